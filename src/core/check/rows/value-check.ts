import type { RowCursor } from '../../engine/row-cursor';
import { budget } from '../budget';
import { tellsLargeIntegersApart } from '../rules/allowed';
import { compile, type Validator } from '../rules/compile';
import { evaluate } from '../rules/evaluate';
import type { Failure } from '../rules/failure';
import type { Rule } from '../rules/rule';
import type { CellReader, CellReading } from './cell-reading';

const STEPS_PER_ROW = 20_000;

/** One schema, and the way to read what it describes from a row. */
export class ValueCheck {
  private validate: Validator | undefined;

  constructor(
    private readonly rule: Rule,
    private readonly isRow: boolean,
    private readonly reading: CellReading,
    /** Leaves out what cannot change the verdict. */
    private readonly readNeeded: CellReader,
    private readonly readWhole: CellReader = readNeeded,
  ) {
    reading.isExact = tellsLargeIntegersApart(rule);
  }

  /** Undefined where the row passes. */
  failures(row: RowCursor): Failure[] | undefined {
    const { reading, rule } = this;
    reading.isIrregular = false;
    budget.earn(STEPS_PER_ROW);
    const value = this.readNeeded(row);
    if (value === undefined) return undefined;
    this.validate ??= compile(rule) ?? (() => false);
    if (!reading.isIrregular && this.validate(value)) return undefined;
    const failures = evaluate(rule, value, this.isRow);
    return failures.length > 0 ? failures : undefined;
  }

  /** What was checked, with every digit. */
  exactValue(row: RowCursor): unknown {
    const { isExact } = this.reading;
    this.reading.isExact = true;
    try {
      return this.readWhole(row);
    } finally {
      this.reading.isExact = isExact;
    }
  }
}

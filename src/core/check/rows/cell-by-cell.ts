import { Stored } from '../../engine/cell';
import type { RowCursor } from '../../engine/row-cursor';
import { provesDocument } from '../quick/document';
import { type Proof, proofOf } from '../quick/proof';
import { Allows, type Named } from '../rules/allowed';
import type { Failure } from '../rules/failure';
import { ANYTHING, isEmptyRule, type Rule, ruleWith } from '../rules/rule';
import { type CellReader, type CellReading, readingOf } from './cell-reading';
import { RowRules } from './row-rules';
import { type Check, ValueCheck } from './value-check';

export interface Property {
  name: string;
  column: number;
  named: Named;
  read: CellReader;
}

class CellCheck {
  private readonly column: number;
  private readonly proof: Proof;
  private readonly check: ValueCheck;
  private readonly isBoolean: boolean;
  private readonly isDocument: boolean;
  private readonly allowsString: boolean;
  private readonly isNullAbsent: boolean;

  constructor(
    private readonly property: Property,
    rule: Rule,
    private readonly requiredBy: Rule | undefined,
    reading: CellReading,
  ) {
    const { ofNull, isBoolean, isDocument } = readingOf(property.named);
    this.column = property.column;
    this.proof = proofOf(rule);
    this.check = new ValueCheck(rule, false, reading, property.read);
    this.isBoolean = isBoolean;
    this.isDocument = isDocument;
    this.allowsString = ((property.named ?? 0) & Allows.string) !== 0;
    this.isNullAbsent = ofNull === undefined;
  }

  isProved(row: RowCursor): boolean {
    const { column, proof } = this;
    const stored = row.stored(column);
    if (stored === Stored.Text) return this.isTextProved(row);
    if (stored === Stored.Null) return this.isNullAbsent ? !this.requiredBy : proof.literals[0]!;
    if (stored === Stored.Blob) return false;
    const number = row.number(column);
    if (this.isBoolean && (number === 0 || number === 1)) return proof.literals[number === 0 ? 1 : 2]!;
    return Math.abs(number) <= Number.MAX_SAFE_INTEGER && proof.number(number);
  }

  failures(row: RowCursor): Failure[] | undefined {
    const { name } = this.property;
    if (this.requiredBy && this.isNullAbsent && row.stored(this.column) === Stored.Null) {
      return [{ keyword: 'required', path: [name], rule: this.requiredBy, value: undefined }];
    }
    const failures = this.check.failures(row);
    if (failures) for (const failure of failures) placeUnder(name, failure);
    return failures;
  }

  private isTextProved(row: RowCursor): boolean {
    const span = row.textBytes?.(this.column);
    if (span === undefined) return false;
    // Whether such text is a string or a document is for the reader to say.
    if (this.isDocument) return !this.allowsString && provesDocument(this.proof, span);
    return this.proof.text(span, span.start, span.end, -1);
  }
}

function placeUnder(name: string, failure: Failure): void {
  failure.path = [name, ...failure.path];
  failure.reasons?.forEach((reason) => placeUnder(name, reason));
}

/** For a row schema that judges each property alone: only cells in doubt are decoded. */
export class CellByCell implements Check {
  private readonly cells: CellCheck[];

  constructor(
    root: Rule,
    properties: Property[],
    reading: CellReading,
    private readonly whole: Check,
  ) {
    const rules = new RowRules(root);
    this.cells = properties.flatMap((property) => {
      const parts = rules.rulesFor(property.name);
      const rule = parts.length === 1 ? parts[0]! : ruleWith(ANYTHING, { allOf: parts });
      const requiredBy = rules.rules.find(({ required }) => required?.includes(property.name));
      return isEmptyRule(rule) ? [] : [new CellCheck(property, rule, requiredBy, reading)];
    });
  }

  failures(row: RowCursor): Failure[] | undefined {
    const { cells } = this;
    let failures: Failure[] | undefined;
    for (let i = 0; i < cells.length; i++) {
      const found = cells[i]!.isProved(row) ? undefined : cells[i]!.failures(row);
      if (found) failures = failures ? failures.concat(found) : found;
    }
    return failures;
  }

  exactValue(row: RowCursor): unknown {
    return this.whole.exactValue(row);
  }
}

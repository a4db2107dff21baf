import type { Table } from '../../engine/catalog-types';
import { Stored } from '../../engine/cell';
import type { Database } from '../../engine/database';
import type { Finding, Unchecked } from '../../finding';
import type { BoundSchema, DocumentDecoder } from '../../schema/source';
import { setProperty } from '../../values/json';
import { Allows, namedTypes } from '../rules/allowed';
import { Malformed } from '../rules/json-values';
import { type Rule, UnusableSchema } from '../rules/rule';
import { type CellReader, CellReading } from './cell-reading';
import { layOutRow } from './row-layout';
import { namedCells } from './row-match';
import { RowRules } from './row-rules';
import { ValueCheck } from './value-check';

/** One version of a schema, fitted to a table. */
export interface Binding {
  bound: BoundSchema;
  check: ValueCheck;
  /** For a row schema, the position of each property's column. */
  columns?: Map<string, number>;
  drift: Finding[];
  unchecked: Unchecked[];
}

/** Generated, since stores by a computed name take longer than all the checks on them. */
function objectReader(names: string[], readers: CellReader[]): CellReader {
  const stores = names.map((name, index) => {
    const key = JSON.stringify(name);
    const store = name === '__proto__' ? `setProperty(object, ${key}, value)` : `object[${key}] = value`;
    return `if ((value = read${index}(row)) !== undefined) ${store};`;
  });
  const body = `const [${names.map((_, index) => `read${index}`).join()}] = readers;
    return (row) => { const object = {}; let value; ${stores.join('\n')} return object; };`;
  return new Function('readers', 'setProperty', body)(readers, setProperty) as CellReader;
}

export function bindRow(db: Database, table: Table, bound: BoundSchema, root: Rule): Binding {
  if (!((namedTypes(root) ?? Allows.object) & Allows.object)) {
    throw new UnusableSchema(
      'invalid-schema',
      'a row is an object, which it does not allow. To describe one column, give its column_name',
    );
  }
  const rules = new RowRules(root);
  const { columns, excuses, drift, unchecked } = layOutRow(db, table, bound, rules);
  const reading = new CellReading();
  const names = [...columns.keys()];
  const whole = [...columns].map(([name, column]) =>
    reading.property(column, rules.namedTypes(name), rules.rulesFor(name)),
  );
  const needed = [...columns].map(([name, column], index): CellReader => {
    return rules.allowsAnything(name) ? (row) => (row.stored(column) === Stored.Null ? null : true) : whole[index]!;
  });
  const check = new ValueCheck(
    rules.excusing(excuses),
    true,
    reading,
    objectReader(names, needed),
    objectReader(names, whole),
  );
  return { bound, check, columns, drift, unchecked };
}

export function bindColumn(
  table: Table,
  column: number,
  bound: BoundSchema,
  root: Rule,
  decoders: DocumentDecoder[],
): Binding {
  const reading = new CellReading();
  const read = reading.document(column, namedTypes(root));
  const own = decoders.filter((decoder) => decoder.table === table.name && decoder.column === bound.column);
  const steps = [...own.map(({ decode }) => decode), ...(bound.decode ? [bound.decode] : [])];
  const cellsOf = namedCells(table);
  const readDecoded: CellReader = (row) => {
    const document = read(row);
    if (document === undefined || document instanceof Malformed) return document;
    return steps.reduce((decoded: unknown, decode) => decode(decoded, cellsOf(row)), document);
  };
  return {
    bound,
    check: new ValueCheck(root, false, reading, steps.length > 0 ? readDecoded : read),
    drift: [],
    unchecked: [],
  };
}

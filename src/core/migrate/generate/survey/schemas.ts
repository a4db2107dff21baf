// What JSON Schemas and frameworks say of each column.
import type { Cell } from '../../../engine/cell';
import type { Database } from '../../../engine/database';
import type { TextFile } from '../../../files/input-file';
import { collectSchemas } from '../../../frameworks/collect-schemas';
import { unusableBy } from '../../../check/plan';
import { parseSchema } from '../../../json-schema/parse';
import { SchemaLibrary } from '../../../json-schema/resources';
import { reachable, type Rule } from '../../../json-schema/rule';
import type { BoundSchema, SchemaSet, ValueHint } from '../../../schema/source';
import { versionGroups } from '../../../schema/versions';
import type { Table } from '../../../engine/catalog-types';
import type { Field, Kind } from '../field';
import { flatten, FORMATS } from '../values/documents';
import type { Survey } from './survey';
import { namesTime } from './uses';

const KINDS: Partial<Record<ValueHint | (string & {}), Kind>> = {
  ...{ json: 'json', boolean: 'boolean', 'julian-day': 'julian-day' },
  ...{ 'unix-seconds': 'seconds', 'unix-milliseconds': 'milliseconds' },
  ...FORMATS,
};

/** A database's schemas, each parsed when it is first needed. */
export class Schemas {
  private readonly current: BoundSchema[];
  private readonly library: SchemaLibrary;
  private readonly rules = new Map<BoundSchema, Rule | undefined>();

  constructor(
    readonly db: Database,
    readonly set: SchemaSet,
  ) {
    this.current = versionGroups(set.schemas).map((group) => group[0]!);
    this.library = new SchemaLibrary(set.schemas);
  }

  /** Tells the columns of an old table what these schemas say of their namesakes that have the same affinity. */
  describe(survey: Survey, old: Table): void {
    const table = this.db.table(old.name);
    if (!table) return;
    const fieldNamed = (name: string | undefined): Field | undefined => {
      const field = survey.field(old, name);
      const column = table.columns.find((each) => each.name === field?.name);
      return column?.affinity === field?.column.affinity ? field : undefined;
    };
    for (const bound of this.current) {
      const rule = this.db.table(bound.table) === table && !bound.rowMatch ? this.ruleOf(bound) : undefined;
      if (!rule) continue;
      const document = fieldNamed(bound.column);
      if (document) Object.assign(document, { kind: document.kind ?? 'json', rule: document.rule ?? rule });
      for (const [name, property] of bound.column === undefined ? (flatten(rule).properties ?? []) : []) {
        const field = fieldNamed(bound.columns?.[name] ?? name);
        if (field) follow(field, property);
      }
    }
    for (const { table: name, column, hint } of this.set.labels) {
      const field = hint && name === table.name ? fieldNamed(column) : undefined;
      if (field) field.kind ??= KINDS[hint!];
    }
  }

  private ruleOf(bound: BoundSchema): Rule | undefined {
    try {
      if (!this.rules.has(bound)) this.rules.set(bound, parseSchema(bound, this.library).root);
    } catch (error) {
      if (!unusableBy(error)) throw error;
      this.rules.set(bound, undefined);
    }
    return this.rules.get(bound);
  }
}

function cellOf(value: unknown): Cell[] {
  if (typeof value === 'boolean' || Number.isInteger(value)) return [BigInt(value as number)];
  return ['string', 'number', 'bigint'].includes(typeof value) ? [value as Cell] : [];
}

function follow(field: Field, property: Rule): void {
  const rule = flatten(property);
  const types = rule.type?.filter((type) => type !== 'null') ?? [];
  const listed = reachable(property, (each) => [...(each.anyOf ?? []), ...(each.oneOf ?? [])]);
  const values = [rule, ...listed].flatMap((each) => each.enum ?? each.const ?? []).flatMap(cellOf);
  if (values.length > 0) field.choices ??= [...new Set(values)];
  if (types[0] === 'object' || types[0] === 'array') field.kind ??= 'json';
  if (field.kind === 'json' || rule.pattern) field.rule ??= property;
  field.kind ??= types.join() === 'boolean' ? 'boolean' : KINDS[rule.format ?? ''];
  // Without a declared type, only the schema tells text from numbers.
  if (field.column.declaredType === '' && types.length === 1)
    field.kind ??= types[0] === 'string' ? 'text' : namesTime(field.name) ? 'milliseconds' : 'integer';
  const bound = (exact: unknown, open: unknown, step: number): number | undefined =>
    exact === undefined ? (open === undefined ? undefined : Number(open) + step) : Number(exact);
  const step = types[0] === 'number' ? 0.001 : 1;
  field.range.min ??= bound(rule.minimum, rule.exclusiveMinimum, step);
  field.range.max ??= bound(rule.maximum, rule.exclusiveMaximum, -step);
  field.length.min ??= rule.minLength;
  field.length.max ??= rule.maxLength;
}

const known = new WeakMap<Database, { files: TextFile[]; schemas: Promise<Schemas> }>();

/** The newest version is asked about at every step, so what is read from the project's files is kept. */
export function schemasOf(db: Database, files: TextFile[]): Promise<Schemas> {
  const read = async (): Promise<Schemas> => new Schemas(db, await collectSchemas(db, files));
  if (files.length === 0) return read();
  if (known.get(db)?.files !== files) known.set(db, { files, schemas: read() });
  return known.get(db)!.schemas;
}

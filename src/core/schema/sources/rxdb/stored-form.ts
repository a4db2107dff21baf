import { createCompressionTable, type JsonSchema as CompressibleSchema } from 'jsonschema-key-compression';
import { isRecord, stringsIn } from '../../records';

type RxSchema = Record<string, unknown>;

const SYSTEM_FIELDS = ['_rev', '_attachments', '_deleted', '_meta'];

/** A collection's schema as it holds for what the storage writes. */
export function storedFormOf(schema: RxSchema): RxSchema {
  // Rounding error fails the multipleOf of 0.01 on write times that RxDB itself made.
  let stored = replaceProperty(schema, ['_meta', 'lwt'], ({ multipleOf, ...rest }) => rest);
  for (const path of stringsIn(schema.encrypted)) {
    stored = replaceProperty(stored, path.split('.'), () => ({ type: 'string', description: 'Encrypted' }));
  }
  return stored;
}

function replaceProperty(schema: RxSchema, path: string[], replace: (property: RxSchema) => RxSchema): RxSchema {
  const [name, ...rest] = path;
  if (name === undefined) return replace(schema);
  const { properties } = schema;
  if (!isRecord(properties) || !Object.hasOwn(properties, name) || !isRecord(properties[name])) return schema;
  return { ...schema, properties: { ...properties, [name]: replaceProperty(properties[name], rest, replace) } };
}

/** Gives back the property names that `keyCompression` shortened to `|a`, `|b` and so on. */
export function keyRestorer(schema: RxSchema): (document: unknown) => unknown {
  const primaryKey = String(isRecord(schema.primaryKey) ? schema.primaryKey.key : schema.primaryKey);
  const table = createCompressionTable(schema as CompressibleSchema, '|', [primaryKey, ...SYSTEM_FIELDS]);
  // The library's own decompressObject would lose a property named __proto__.
  const restore = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(restore);
    if (!isRecord(value)) return value;
    const entries = Object.entries(value);
    return Object.fromEntries(
      entries.map(([key, item]) => [table.uncompressedToCompressed.get(key) ?? key, restore(item)]),
    );
  };
  return restore;
}

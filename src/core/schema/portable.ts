import { isRecord } from './records';
import type { BoundSchema } from './source';
import { idOf } from './versions';

/** A schema as a schema file can hold it. Undefined for one that needs its source's code. */
export function portableForm(given: BoundSchema): BoundSchema | undefined {
  const { fileName, ...bound } = given.adaptedFrom ?? given;
  if (bound.appliesTo || bound.decode) return undefined;
  // Outside its own file, a `$ref` to that file's name finds it by this id.
  const needsId = fileName !== undefined && isRecord(bound.schema) && idOf(bound.schema) === undefined;
  return needsId ? { ...bound, schema: { $id: fileName, ...(bound.schema as object) } } : bound;
}

// Callers may be plain JavaScript, and in Jest their objects come from another realm, where instanceof fails.
import { fileURLToPath } from 'node:url';
import { types } from 'node:util';
import { messageOf, RowlensError } from '../core/errors';
import type { TextFile } from '../core/files/input-file';
import { stringifyExactJson } from '../core/values/json';
import { readTextFiles } from '../node/files';
import type { SchemaOption } from './types';

export function badArgument(message: string): RowlensError {
  return new RowlensError('bad-argument', message);
}

/** Gives every rejection a code. */
export async function withCodes<Result>(work: () => Promise<Result> | Result): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof RowlensError ? error : new RowlensError('internal', messageOf(error), { cause: error });
  }
}

export function pathOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return Object.prototype.toString.call(value) === '[object URL]' ? fileURLToPath(String(value)) : undefined;
}

/** A copy, so that the caller can go on using its own. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (types.isAnyArrayBuffer(value)) return new Uint8Array(value).slice();
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice()
    : undefined;
}

export function wholeNumberOf(value: unknown, name: string): number | undefined {
  if (value === undefined || (Number.isInteger(value) && (value as number) >= 0)) return value as number | undefined;
  throw badArgument(`${name} is ${String(value)}. Give a whole number, 0 or more.`);
}

export function schemaFilesOf(schema: SchemaOption | undefined): TextFile[] {
  const given: unknown[] = schema === undefined ? [] : Array.isArray(schema) ? schema : [schema];
  return given.flatMap((content, position) => {
    const path = pathOf(content);
    if (path !== undefined && !/[{<\n]/.test(path)) return readTextFiles(path);
    const bytes = bytesOf(content);
    const text = path ?? (bytes ? new TextDecoder().decode(bytes) : stringifyExactJson(content));
    return [{ path: given.length > 1 ? `schema ${position + 1}` : 'schema', text: text.replace(/^\ufeff/, '') }];
  });
}

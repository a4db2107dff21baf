import { formatReal } from '../../engine/sql-text';
import { messageOf } from '../../errors';
import { countOf } from '../../plain-text';
import { previewBytes } from '../byte-text';
import { formatDate, toDate } from '../dates';
import { formatUuid } from '../uuid';
import type { ValueNode } from '../value-tree';
import { isBinaryPlist, parseBinaryPlist, type Plist, PlistDate, Uid } from './binary-plist';
import { type Archived, ArchivedObject, openKeyedArchive } from './keyed-archive';

type Value = Plist | Archived;

function container(type: 'list' | 'object', name: string, keys: string[], member: (i: number) => Value): ValueNode {
  function* children(): Generator<[string, ValueNode]> {
    for (const [i, key] of keys.entries()) yield [key, guarded(() => plistTree(member(i)))];
  }
  const text = `${name} (${countOf(keys.length, type === 'list' ? 'item' : 'key')})`.trimStart();
  return { type, text, children: keys.length > 0 ? children : undefined };
}

/** One bad reference spoils its own row only. */
function guarded(make: () => ValueNode): ValueNode {
  try {
    return make();
  } catch (error) {
    return { type: 'null', text: messageOf(error) };
  }
}

function list(name: string, items: Value[]): ValueNode {
  return container('list', name, Object.keys(items), (i) => items[i] ?? null);
}

function archivedTree(object: ArchivedObject): ValueNode {
  const [keys, members, uuid] = ['NS.keys', 'NS.objects', 'NS.uuidbytes'].map((key) => object.get(key));
  const fields = object.keys();
  if (uuid instanceof Uint8Array && uuid.length === 16) return { type: 'bytes', text: `UUID ${formatUuid(uuid)}` };
  if (Array.isArray(members) && fields.length === 1) return list(object.className, members);
  if (Array.isArray(members) && Array.isArray(keys) && fields.length === 2 && keys.length === members.length) {
    const isPlain = keys.every((key) => typeof key !== 'object');
    if (isPlain) return container('object', object.className, keys.map(String), (i) => members[i] ?? null);
  }
  return container('object', object.className, fields, (i) => object.get(fields[i] ?? ''));
}

function dataTree(bytes: Uint8Array): ValueNode {
  const node: ValueNode = { type: 'bytes', text: previewBytes(bytes, bytes.length, 32) };
  if (!isBinaryPlist(bytes)) return node;
  return { ...node, children: () => [['plist', guarded(() => documentTree(parseBinaryPlist(bytes)))]] };
}

/** A plist as it is written: an archive shows as its table of objects. */
export function plistTree(value: Value): ValueNode {
  if (value === null) return { type: 'null', text: 'nil' };
  if (typeof value === 'string') return { type: 'string', text: value };
  if (typeof value === 'boolean') return { type: 'boolean', text: String(value) };
  if (typeof value === 'bigint') return { type: 'number', text: String(value) };
  if (typeof value === 'number')
    return { type: 'number', text: Number.isFinite(value) ? formatReal(value) : String(value) };
  if (value instanceof Uint8Array) return dataTree(value);
  if (value instanceof Uid) return { type: 'number', text: `UID ${value.index}` };
  if (value instanceof ArchivedObject) return archivedTree(value);
  if (value instanceof PlistDate) {
    const date = toDate(value.secondsSince2001, 'core-data');
    return { type: 'date', text: date ? formatDate(date) : `${value.secondsSince2001} seconds from 2001` };
  }
  if (Array.isArray(value)) return list('Array', value);
  const keys = [...value.keys()];
  return container('object', 'Dictionary', keys, (i) => value.get(keys[i] ?? '') ?? null);
}

/** A plist as its app sees it: an archive shows as its root object. */
export function documentTree(plist: Plist): ValueNode {
  const top = openKeyedArchive(plist);
  return guarded(() => plistTree(top?.keys().join() === 'root' ? top.get('root') : (top ?? plist)));
}

import { badPlist, type Plist, PlistDate, Uid } from './binary-plist';

/** A value of an NSKeyedArchiver archive. Foundation's wrappers of strings, data and dates are taken off. */
export type Archived = Exclude<Plist, Uid | Plist[] | Map<string, Plist>> | ArchivedObject | Archived[];

/** An archive's graph has cycles, so references are followed only when asked for. */
class Archive {
  private readonly resolved = new Map<Plist, Archived>();

  constructor(private readonly objects: Plist[]) {}

  resolve(value: Plist | undefined): Archived {
    const target = value instanceof Uid ? this.target(value) : (value ?? null);
    if (!Array.isArray(target) && !(target instanceof Map)) return target instanceof Uid ? null : target;
    return this.resolved.get(target) ?? (Array.isArray(target) ? this.list(target) : this.object(target));
  }

  private target({ index }: Uid): Plist {
    const target = this.objects[index];
    if (target === undefined) throw badPlist(`its archive has no object ${index}`);
    if (Array.isArray(target)) throw badPlist(`object ${index} of its archive has no class`);
    return index === 0 && target === '$null' ? null : target;
  }

  private list(items: Plist[]): Archived[] {
    const list = items.map((item) => this.resolve(item));
    this.resolved.set(items, list);
    return list;
  }

  private object(fields: Map<string, Plist>): Archived {
    const field = (name: string): Plist | undefined => {
      const value = fields.get(name);
      return value instanceof Uid ? this.target(value) : value;
    };
    const [text, data, time, type] = ['NS.string', 'NS.data', 'NS.time', '$class'].map(field);
    if (fields.size === 2) {
      if (typeof text === 'string') return text;
      if (data instanceof Uint8Array) return data;
      if (typeof time === 'number') return new PlistDate(time);
    }
    const className = type instanceof Map ? type.get('$classname') : undefined;
    const object = new ArchivedObject(typeof className === 'string' ? className : '', fields, this);
    this.resolved.set(fields, object);
    return object;
  }
}

export class ArchivedObject {
  constructor(
    readonly className: string,
    private readonly fields: Map<string, Plist>,
    private readonly archive: Archive,
  ) {}

  keys(): string[] {
    return [...this.fields.keys()].filter((key) => key !== '$class');
  }

  /** Null for nil, and for a key that was not written. */
  get(key: string): Archived {
    return this.archive.resolve(this.fields.get(key));
  }

  object(key: string): ArchivedObject | undefined {
    const value = this.get(key);
    return value instanceof ArchivedObject ? value : undefined;
  }

  text(key: string): string | undefined {
    const value = this.get(key);
    return typeof value === 'string' ? value : undefined;
  }

  number(key: string): number | undefined {
    const value = this.get(key);
    return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : undefined;
  }

  /** The members of the array or set, or the values of the dictionary, under `key`. */
  list(key: string): Archived[] {
    const value = this.get(key);
    if (Array.isArray(value)) return value;
    const members = value instanceof ArchivedObject ? value.get('NS.objects') : null;
    return Array.isArray(members) ? members : [];
  }

  objects(key: string): ArchivedObject[] {
    return this.list(key).filter((member) => member instanceof ArchivedObject);
  }
}

/** The archive's `$top`, whose `root` is usually all there is. Undefined for a plist that is no keyed archive. */
export function openKeyedArchive(plist: Plist): ArchivedObject | undefined {
  if (!(plist instanceof Map) || !plist.has('$archiver')) return undefined;
  const [objects, top] = [plist.get('$objects'), plist.get('$top')];
  return Array.isArray(objects) && top instanceof Map ? new ArchivedObject('', top, new Archive(objects)) : undefined;
}

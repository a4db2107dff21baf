import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileError } from '../../node/file-source';
import { DATA_SUFFIXES, familyOf } from '../devices/container';
import { folderContainer } from '../devices/folder-container';
import { copyWhole, type FoundDatabase, untilWhole } from '../devices/whole-copy';
import { type PinnedFile, pinFile } from './pinned-file';

/** A database on this machine is copied up to this size, which takes a moment, and read in place beyond it. */
const COPIED_BYTES = 32 << 20;
/** Marking rows takes the earlier copy, which a checkpoint would overwrite in place. */
const COPIED_BYTES_WATCHED = 256 << 20;

/** A main file and its sidecars at one moment, by suffix. */
export type Capture = Map<string, PinnedFile>;

function sizeWithSidecars(path: string): number {
  const sizes = familyOf(path, DATA_SUFFIXES).map((member) => statSync(member, { throwIfNoEntry: false })?.size ?? 0);
  return sizes.reduce((sum, size) => sum + size);
}

/** SQLite keeps sidecars beside the target of a link. */
export function localDatabase(path: string): FoundDatabase {
  try {
    const real = realpathSync(path);
    const container = folderContainer(dirname(real), () => undefined);
    return { container, path: basename(real), size: sizeWithSidecars(real) };
  } catch (error) {
    throw fileError(path, error);
  }
}

function pinFamily(path: string, name: string): Capture {
  return new Map(
    familyOf('', DATA_SUFFIXES).flatMap((suffix) => {
      const file = pinFile(path + suffix, name + suffix, suffix === '-wal');
      return file ? [[suffix, file] as const] : [];
    }),
  );
}

/** `folder` is an empty one, which must last as long as the capture is read. */
export async function capture(
  database: FoundDatabase,
  name: string,
  folder: string,
  watched: boolean,
): Promise<Capture> {
  const inPlace = database.container.folder && join(database.container.folder, database.path);
  if (inPlace && sizeWithSidecars(inPlace) > (watched ? COPIED_BYTES_WATCHED : COPIED_BYTES)) {
    return untilWhole(name, async () => {
      const files = pinFamily(inPlace, name);
      return files.has('') && [...files.values()].every((file) => file.isIntact()) ? files : undefined;
    });
  }
  const copy = join(folder, 'database');
  await copyWhole(database, copy);
  return pinFamily(copy, name);
}

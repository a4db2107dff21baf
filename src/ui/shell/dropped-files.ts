import { LIMITS, limitError } from '../../core/files/limits';
import { groupDigits } from '../../core/plain-text';
import type { Input } from '../state/files';

async function* entriesOf(folder: FileSystemDirectoryEntry): AsyncGenerator<FileSystemEntry> {
  const reader = folder.createReader();
  // Each call gives at most a hundred.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return;
    yield* batch;
  }
}

async function walk(folder: FileSystemDirectoryEntry, files: Promise<Input[]>[]): Promise<void> {
  for await (const entry of entriesOf(folder)) {
    if (files.length > LIMITS.members) {
      throw limitError(`The folder holds more than ${groupDigits(LIMITS.members)} files`, 'Drop a folder inside it.');
    }
    if (entry.isDirectory) await walk(entry as FileSystemDirectoryEntry, files);
    else files.push(fileOf(entry as FileSystemFileEntry));
  }
}

/** A running app removes its temporary files at any moment, and one that has gone is passed over. */
function fileOf(entry: FileSystemFileEntry): Promise<Input[]> {
  return new Promise((resolve) =>
    entry.file(
      (blob) => resolve([{ path: entry.fullPath.slice(1), handle: { kind: 'blob', blob } }]),
      () => resolve([]),
    ),
  );
}

/** Call it during the drop event, after which the browser empties the transfer. */
export async function droppedFiles(transfer: DataTransfer): Promise<Input[]> {
  const items = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const files: Promise<Input[]>[] = [];
  for (const { entry, file } of items) {
    if (entry?.isDirectory) await walk(entry as FileSystemDirectoryEntry, files);
    else if (file) files.push(Promise.resolve([file]));
  }
  return (await Promise.all(files)).flat();
}

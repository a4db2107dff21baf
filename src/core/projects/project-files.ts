import type { Host } from '../engine/host';
import type { ByteSource } from '../files/byte-source';
import type { DatabaseFiles, TextFile } from '../files/input-file';
import { LIMITS, limitError, sizeOf } from '../files/limits';
import { hasDatabaseName, isMetadata } from '../files/relevance';
import { HEAD_BYTES, sniff } from '../files/sniff';
import { decodeText, encodingOf } from '../files/text';
import { isMigrationFile } from '../frameworks/manifests';
import type { Project } from '../frameworks/project';
import { Program } from '../source-code/program';
import { badConfig, type Config, readConfig } from './config';
import { CONFIG_FILE, isForeignFolder, isProjectText, isTestFile } from './paths';

/** A file of a project, which is opened only if it is needed. */
export interface ProjectEntry {
  /** Within the project, with forward slashes. */
  path: string;
  size: number;
  open(): ByteSource;
}

/** macOS may store an accent apart from its letter, where an editor writes the two as one. */
const tidy = (path: string): string =>
  path
    .normalize()
    .replaceAll('\\', '/')
    .replace(/^(\.\/)+|\/+$/g, '');
const isUnder = (path: string, given: string): boolean =>
  `${path.normalize()}/`.startsWith(`${tidy(given)}/`) || tidy(given) === '.';

/** A stray byte in some comment must not stop the reading of a project. SQL is run, and so has to be exact. */
function textOf({ path, size, open }: ProjectEntry): TextFile {
  const bytes = open().read(0, size);
  const isExact = isMigrationFile(path) || path === CONFIG_FILE;
  return { path, text: isExact ? decodeText(bytes, path) : new TextDecoder(encodingOf(bytes)).decode(bytes) };
}

/** All that was given of an app's folder. */
export class ProjectFiles {
  readonly config: Config;

  constructor(
    readonly name: string,
    private readonly entries: ProjectEntry[],
  ) {
    const file = entries.find(({ path }) => path === CONFIG_FILE);
    this.config = file ? readConfig(textOf(file)) : {};
  }

  /** What the frameworks get to look at. */
  read(host: Host): Project {
    const { exclude = [], include = [] } = this.config;
    const own = this.entries.filter(({ path }) => {
      if (isMetadata(path) || exclude.some((given) => isUnder(path, given))) return false;
      return include.some((given) => isUnder(path, given)) || !(isForeignFolder(path) || isTestFile(path));
    });
    const texts = own.filter(
      ({ path, size }) => isProjectText(path) && (size <= LIMITS.textFileBytes || isMigrationFile(path)),
    );
    if (texts.reduce((sum, { size }) => sum + size, 0) > LIMITS.projectBytes) {
      const advice = `Name the app's own folder, or list others under "exclude" in ${CONFIG_FILE}.`;
      throw limitError(`${this.name} holds more than ${sizeOf(LIMITS.projectBytes)} of source code and JSON`, advice);
    }
    const files = texts.map(textOf);
    const databases = this.databasesAmong(own);
    const misnamed = own
      .map(({ path }) => path)
      .filter((path) => hasDatabaseName(path) && !databases.some(({ name }) => name === path));
    return { files, databases, misnamed, program: new Program(files, host), host };
  }

  /** The schemas and migrations at a path that the configuration names. */
  textsAt(given: string, isWanted: (path: string) => boolean): TextFile[] {
    return this.entriesAt(given)
      .filter(({ path }) => path.normalize() === tidy(given) || isWanted(path))
      .map(textOf);
  }

  textAt(given: string): TextFile {
    const [file] = this.textsAt(given, () => false);
    if (!file) throw badConfig(`${given} is a folder. Name one .sql file.`);
    return file;
  }

  databasesAt(given: string): DatabaseFiles[] {
    const found = this.databasesAmong(this.entriesAt(given), true);
    if (found.length === 0) throw badConfig(`${given} holds no database. Correct the path.`);
    return found;
  }

  private entriesAt(given: string): ProjectEntry[] {
    const found = this.entries.filter(({ path }) => isUnder(path, given));
    if (found.length === 0)
      throw badConfig(`${given} is not in the project. Give a path inside it, outside build output.`);
    return found;
  }

  private databasesAmong(entries: ProjectEntry[], byAnyName = false): DatabaseFiles[] {
    return entries.flatMap(({ path, size, open }) => {
      const main = byAnyName || hasDatabaseName(path) ? open() : undefined;
      const content = main && sniff(main.read(0, HEAD_BYTES), size);
      const mayBeEncrypted = content === 'random' && byAnyName && hasDatabaseName(path);
      if (!main || (content !== 'database' && !mayBeEncrypted)) return [];
      return { name: path, main, wal: this.entries.find((other) => other.path === `${path}-wal`)?.open() };
    });
  }
}

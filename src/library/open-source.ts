import { type Database, openDatabase } from '../core/engine/database';
import { bytesSource } from '../core/files/byte-source';
import { chooseDatabase, problemsError, problemsOf } from '../core/files/choose';
import { discover } from '../core/files/discover';
import { findDatabases, type FoundDatabases } from '../node/files';
import { nodeHost } from '../node/host';
import { badArgument, bytesOf, pathOf, wholeNumberOf } from './arguments';
import type { NamedBytes, OpenOptions, Source } from './types';

export interface OpenedSource {
  db: Database;
  /** The files that were read, none of which may be written. */
  paths: string[];
  close(): void;
}

const WHAT_OPENS = "Give a path, or files as [{ name: 'app.db', bytes }].";

async function findInMemory(files: readonly NamedBytes[]): Promise<FoundDatabases> {
  const inputs = files.map((file, position) => {
    const bytes = bytesOf(file?.bytes);
    if (!bytes || typeof file.name !== 'string')
      throw badArgument(`File ${position + 1} lacks a name or bytes. ${WHAT_OPENS}`);
    return { path: file.name.replaceAll('\\', '/'), source: bytesSource(bytes), found: false };
  });
  const discovery = await discover(inputs);
  const problems = problemsOf(discovery, inputs.length === 1 ? inputs[0]!.path : 'What was given');
  if (discovery.databases.length === 0) throw problemsError(problems);
  return { databases: discovery.databases, problems, notes: discovery.notes, paths: [], close() {} };
}

export async function openSource(source: Source, options: OpenOptions = {}): Promise<OpenedSource> {
  const path = pathOf(source);
  if (path === undefined && !Array.isArray(source)) throw badArgument(`There is nothing to open. ${WHAT_OPENS}`);
  const at = wholeNumberOf(options.at, 'at');
  const found = await (path === undefined ? findInMemory(source as NamedBytes[]) : findDatabases(path));
  try {
    const { key = process.env.ROWLENS_KEY || undefined, salt = process.env.ROWLENS_SALT || undefined } = options;
    const db = await openDatabase(chooseDatabase(found.databases, options.db), nodeHost, { key, salt, at });
    const close = (): void => {
      db.close();
      found.close();
    };
    return { db, paths: found.paths, close };
  } catch (error) {
    found.close();
    throw error;
  }
}

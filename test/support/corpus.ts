import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Other people's databases, which are not part of the project: see docs/development.md. */
export const corpusFolder = resolve(import.meta.dirname, '../..', process.env.ROWLENS_CORPUS ?? '../shared/corpus');
export const hasCorpus = existsSync(join(corpusFolder, 'index.json'));

if (!hasCorpus) console.warn(`No corpus in ${corpusFolder}: its tests are skipped. Set ROWLENS_CORPUS to run them.`);

export const corpusPath = (...parts) => join(corpusFolder, ...parts);

export const corpusDatabases = hasCorpus
  ? JSON.parse(readFileSync(corpusPath('index.json'), 'utf8')).flatMap((set) =>
      set.databases.map((database) => ({ ...database, path: corpusPath(set.dir, database.file) })),
    )
  : [];

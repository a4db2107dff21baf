import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProject } from '../../../../src/node/read-project';
import { roomApp, sqlApp, verified } from './apps';
import { projectFolder } from '../../../support/project';

const NOTE = 'CREATE TABLE note (id INTEGER NOT NULL, PRIMARY KEY(id))';
const ROOM = roomApp({ 1: NOTE, 2: NOTE, 3: NOTE }, { '1-2': [], '2-3': [] });
const SQLDELIGHT = {
  'db/src/main/sqldelight/app/Note.sq': `${NOTE};`,
  'db/src/main/sqldelight/migrations/0.sqm': `${NOTE};`,
};
const DRIFT = {
  'lib/db.dart': `import 'package:drift/drift.dart';
@DriftDatabase(tables: []) class Db extends _$Db { @override int get schemaVersion => 2; }`,
  'drift_schemas/drift_schema_v2.json': JSON.stringify({
    _meta: { description: 'This file contains a serialized version of schema entities for drift.', version: '1.2.0' },
    options: {},
    entities: [],
  }),
};

test.each([
  ['app/schemas/Notes/1.json', '{"formatVersion": 1, "database": {"ver', ROOM],
  ['app/schemas/Notes/3.json', '<<<<<<< HEAD', ROOM],
  ['drift_schemas/drift_schema_v1.json', '', DRIFT],
  ['db/src/main/sqldelight/databases/1.db', 'version https://git-lfs.github.com/spec/v1', SQLDELIGHT],
])('a damaged %s is an error that names it', async (file, text, app) => {
  const damaged = async (files) => (await verified(files)).findings.filter(({ rule }) => rule === 'unbuilt-version');
  expect(await damaged(app)).toEqual([]);
  expect(await damaged({ ...app, [file]: text })).toMatchObject([{ severity: 'error', file }]);
});

test('a damaged export before the oldest version to verify is none', async () => {
  expect((await verified({ ...ROOM, 'app/schemas/Notes/1.json': '' }, { from: 2 })).faults).toEqual([]);
});

test('a journal that is cut short is refused', async () => {
  const app = { 'drizzle/meta/_journal.json': '{"entries": [', 'drizzle/0000_a.sql': NOTE };
  await expect(verified(app)).rejects.toThrow(/_journal\.json, line 1/);
});

test('a migration that is a broken link is refused', async () => {
  const folder = projectFolder(sqlApp(NOTE));
  symlinkSync('gone.sql', join(folder, 'migrations/2.sql'));
  await expect(readProject(folder)).rejects.toThrow(/2\.sql/);
});

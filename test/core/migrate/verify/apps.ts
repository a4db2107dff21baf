import { onTestFinished } from 'vitest';
import { verify } from '../../../../src/core/operations/verify';
import { nodeHost } from '../../../../src/node/host';
import { readProject } from '../../../../src/node/read-project';
import { Sqlite } from '../../../support/native';
import { projectFolder } from '../../../support/project';
import { exportOf } from '../../frameworks/room/export-of';

/** `versions` has the SQL of each export. `steps` has statements under `1-2`, each on a line of its own. */
export function roomApp(versions, steps, builder = '') {
  const migrations = Object.entries(steps).map(([span, statements]) =>
    [`Migration(${span.replace('-', ', ')}) { db ->`, ...statements.map((sql) => `db.execSQL("${sql}")`), '},'].join(
      '\n',
    ),
  );
  return {
    'app/src/main/Notes.kt': `import androidx.room.*
@Database(entities = [], version = ${Object.keys(versions).at(-1)}) abstract class Notes : RoomDatabase()
fun open(context: Context) = Room.databaseBuilder(context, Notes::class.java, "notes.db")${builder}.addMigrations(
${migrations.join('\n')}
).build()`,
    ...Object.fromEntries(
      Object.entries(versions).map(([version, sql]) => [
        `app/schemas/Notes/${version}.json`,
        exportOf(Number(version), sql),
      ]),
    ),
  };
}

/** Numbered files, from 1. */
export const sqlApp = (...files) => Object.fromEntries(files.map((sql, at) => [`migrations/${at + 1}.sql`, sql]));

/** An Expo app at `newest`, whose function is given as its lines, with SQL in backticks. */
export const ladderApp = (newest, ...lines) => ({
  'App.ts': `import * as SQLite from 'expo-sqlite';
export async function migrate(db: SQLite.SQLiteDatabase) {
  let { user_version: version } = await db.getFirstAsync('PRAGMA user_version');
${lines.join('\n').replace(/run `(.*?)`/g, 'await db.execAsync(`$1`);')}
  await db.execAsync('PRAGMA user_version = ${newest}');
}`,
});

export async function verified(files, options) {
  const app = await readProject(projectFolder(files));
  onTestFinished(() => app.close());
  const [database] = (await verify(app, nodeHost, options)).databases;
  return {
    ...database,
    statuses: database.steps.map(({ from, to, status }) => `${from}-${to} ${status}`),
    faults: database.findings.map(({ from, to, severity, rule }) => `${from}-${to} ${severity} ${rule}`),
  };
}

/** A finding's example in native SQLite. */
export function replay({ example }) {
  const db = new Sqlite(':memory:');
  onTestFinished(() => void db.close());
  return db.exec(example);
}

export const countIn = (db, table) => db.prepare(`SELECT count(*) FROM ${table}`).pluck().get();

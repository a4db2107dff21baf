import { expect, test } from 'vitest';
import { replay, roomApp, verified } from './apps';

const note = (columns, rest = '') => `CREATE TABLE note (id INTEGER NOT NULL PRIMARY KEY, ${columns}); ${rest}`;

function helperApp(newest, ...rungs) {
  const lines = rungs.map((sql, at) => `if (from < ${at + 2}) db.execSQL("${sql}");`);
  return {
    'app/src/main/Notes.java': `public class Notes extends SQLiteOpenHelper {
  public Notes(Context context) { super(context, "notes.db", null, ${rungs.length + 1}); }
  public void onCreate(SQLiteDatabase db) { db.execSQL("CREATE TABLE note (${newest})"); }
  public void onUpgrade(SQLiteDatabase db, int from, int to) { ${lines.join('\n')} }
}`,
    'first.sql': 'CREATE TABLE note (body TEXT, color TEXT)',
    'rowlens.config.json': JSON.stringify({ platform: 'bundled', steps: [{ from: 0, to: 1, sql: 'first.sql' }] }),
  };
}

test('a first version from the configuration is carried through each rung, and held against onCreate', async () => {
  const rungs = ['ALTER TABLE note ADD tag TEXT', 'ALTER TABLE note DROP color', 'ALTER TABLE note ADD size INTEGER'];
  const { faults, statuses, findings } = await verified(helperApp('body TEXT, tag TEXT, size INTEGER', ...rungs));
  expect([statuses, faults]).toEqual([['1-2 passed', '2-3 failed', '3-4 passed'], ['2-3 error column-dropped']]);
  expect(replay(findings[0]).pragma('user_version', { simple: true })).toBe(2);
  const forgetful = helperApp('body TEXT, color TEXT, tag TEXT, size INTEGER', rungs[0]);
  expect((await verified(forgetful)).faults).toEqual(['1-2 error missing-column']);
});

test('a failure that the code catches is found by what it leaves unmade', async () => {
  const unique = 'CREATE UNIQUE INDEX by_body ON note (body)';
  const app = roomApp({ 1: note('body TEXT'), 2: note('body TEXT', unique) }, { '1-2': [unique] });
  const path = 'app/src/main/Notes.kt';
  app[path] = app[path].replace(/db.execSQL.*/, 'try { $& } catch (e: Exception) { }');
  const { findings } = await verified(app);
  expect(findings).toMatchObject([{ rule: 'missing-index', when: 'two rows of note have the same body' }]);
  expect(() => replay(findings[0]).exec(unique)).toThrow(/UNIQUE/);
});

test('a version without an export is not held against an older one where the next step fails', async () => {
  const index = 'CREATE INDEX index_note_body ON note (body)';
  const steps = { '1-2': [index], '2-3': ['ALTER TABLE notes ADD tag TEXT'] };
  const app = roomApp({ 1: note('body TEXT'), 3: note('body TEXT, tag TEXT', index) }, steps);
  expect((await verified(app)).faults).toEqual(['2-3 error statement-failed']);
});

test('what a step is seen to lose is not blamed on a later one too', async () => {
  const checked = note("body TEXT CHECK (body <> '')");
  const { faults } = await verified({
    'db/src/main/sqldelight/app/Note.sq': `${checked} CREATE TABLE tag (name TEXT);`,
    'db/src/main/sqldelight/migrations/0.sqm': checked,
    'db/src/main/sqldelight/migrations/1.sqm': `${note('body TEXT').replace('note', 'fresh')}
      INSERT INTO fresh SELECT * FROM note; DROP TABLE note; ALTER TABLE fresh RENAME TO note;`,
    'db/src/main/sqldelight/migrations/2.sqm': 'CREATE TABLE tag (name TEXT);',
  });
  expect(faults).toEqual(['1-2 error check-lost', '1-2 error missing-check']);
});

test.each([
  ["file.execSync('PRAGMA foreign_keys = ON');\nawait migrate(drizzle(file), all);", 'error rows-vanished'],
  ["file.execSync('PRAGMA foreign_keys = ON');\nexport const db = drizzle(file);", 'error rows-vanished'],
  ["await migrate(drizzle(file), all);\nfile.execSync('PRAGMA foreign_keys = ON');", 'warning cascade'],
  [
    "export function later() {\n  file.execSync('PRAGMA foreign_keys = ON');\n}\nmigrate(drizzle(file));",
    'warning cascade',
  ],
])("Drizzle's rebuild cascades where the app has turned foreign keys on: %s", async (code, fault) => {
  const pieces = (...statements) => statements.join(';--> statement-breakpoint\n');
  const folder = (name) => `CREATE TABLE ${name} (id INTEGER PRIMARY KEY, name TEXT)`;
  const entries = ['0000_a', '0001_b'].map((tag, idx) => ({ idx, tag, when: idx + 1, breakpoints: true }));
  const { faults } = await verified({
    'src/db.ts': code,
    'drizzle/meta/_journal.json': JSON.stringify({ version: '7', dialect: 'sqlite', entries }),
    'drizzle/0000_a.sql': pieces(folder('folder'), note('folder_id INTEGER REFERENCES folder ON DELETE CASCADE')),
    'drizzle/0001_b.sql': pieces(
      ...['PRAGMA foreign_keys=OFF', folder('fresh'), 'INSERT INTO fresh SELECT * FROM folder', 'DROP TABLE folder'],
      'ALTER TABLE fresh RENAME TO folder',
    ),
  });
  expect(faults).toEqual([`1-2 ${fault}`]);
});

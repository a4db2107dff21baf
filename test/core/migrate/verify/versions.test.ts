import { expect, test } from 'vitest';
import { replay, roomApp, sqlApp, verified } from './apps';

const note = (columns, rest = '') => `CREATE TABLE note (id INTEGER NOT NULL PRIMARY KEY, ${columns}); ${rest}`;
const [ONE, TWO] = [note('body TEXT'), note('tag TEXT, body TEXT')];
const ADD_TAG = ['ALTER TABLE note ADD tag TEXT'];

test('harmless differences from a fresh install are no findings', async () => {
  const app = roomApp(
    { 1: ONE, 2: note('rank INTEGER NOT NULL, body TEXT') },
    { '1-2': ['ALTER TABLE note ADD rank INTEGER NOT NULL DEFAULT 0'] },
  );
  expect(await verified(app)).toMatchObject({ statuses: ['1-2 passed'], findings: [] });
});

test.each([
  ['name TEXT UNIQUE', 'extra-index'],
  ["name TEXT CHECK (name <> '')", 'extra-check'],
])('a constraint that only upgraded databases have is an error: %s', async (column, rule) => {
  const tag = (definition) => `CREATE TABLE tag (id INTEGER NOT NULL PRIMARY KEY, ${definition})`;
  const { faults, findings } = await verified(roomApp({ 1: ONE, 2: ONE + tag('name TEXT') }, { '1-2': [tag(column)] }));
  expect(faults).toEqual([`1-2 error ${rule}`]);
  expect(findings[0].message).toMatch(/refuses rows that a fresh install takes$/);
});

test.each([
  ['CREATE UNIQUE INDEX by_tag ON note (tag);', 'error extra-index'],
  ['CREATE INDEX by_tag ON note (tag);', 'warning extra-index'],
])('a framework that never compares does not excuse a constraint: %s', async (upgraded, fault) => {
  const { faults } = await verified({
    'db/src/main/sqldelight/app/Note.sq': TWO,
    'db/src/main/sqldelight/migrations/0.sqm': ONE,
    'db/src/main/sqldelight/migrations/1.sqm': `${ADD_TAG}; ${upgraded}`,
  });
  expect(faults).toEqual([`1-2 ${fault}`]);
});

test('a missing index is reported once, at the step that should have made it', async () => {
  const indexed = note('tag TEXT, body TEXT', 'CREATE INDEX index_note_tag ON note (tag)');
  const app = roomApp({ 1: ONE, 2: TWO, 3: indexed, 4: indexed }, { '1-2': ADD_TAG, '2-3': [], '3-4': [] });
  const { faults, statuses } = await verified(app);
  expect(faults).toEqual(['2-3 error missing-index']);
  expect(statuses).toEqual(['1-2 passed', '2-3 failed', '3-4 passed']);
});

test('a difference that a later step mends harms nobody', async () => {
  const app = roomApp({ 1: ONE, 2: TWO, 3: TWO }, { '1-2': [], '2-3': ADD_TAG });
  const { findings } = await verified(app);
  expect(findings).toMatchObject([{ from: 2, to: 3, rule: 'statement-failed', versions: [2] }]);
});

test('a step that harms old users only names their versions', async () => {
  const copy = [
    'CREATE TABLE fresh (id INTEGER NOT NULL PRIMARY KEY, tag TEXT, body TEXT)',
    'INSERT INTO fresh SELECT * FROM note',
    'DROP TABLE note',
    'ALTER TABLE fresh RENAME TO note',
  ];
  const app = roomApp(
    { 1: ONE, 2: ONE, 3: TWO, 4: TWO, 5: TWO },
    { '1-2': [], '2-3': ADD_TAG, '3-4': [], '4-5': copy },
  );
  const { findings } = await verified(app);
  expect(findings.map(({ rule, from, versions }) => [rule, from, versions])).toEqual([
    ['swapped-columns', 4, [1, 2]],
    ['swapped-columns', 4, [1, 2]],
  ]);
  const db = replay(findings[0]);
  const read = () => db.prepare('SELECT tag, body FROM note').raw().get();
  const before = read();
  db.exec(copy.join(';'));
  expect(read()).toEqual(before.toReversed());
});

test.each(['', '.fallbackToDestructiveMigration()'])('an unregistered step is missing %s', async (builder) => {
  const app = roomApp({ 1: ONE, 2: TWO, 3: TWO, 4: TWO }, { '1-2': ADD_TAG, '3-4': [] }, builder);
  expect(await verified(app)).toMatchObject({
    statuses: ['1-2 passed', '2-3 missing', '3-4 passed'],
    faults: ['2-3 error missing-migration'],
  });
});

test('a gap among files is missing, and the files after it are still tried', async () => {
  const { 'migrations/3.sql': _, ...app } = sqlApp(ONE, ADD_TAG[0], '', 'DELETE FROM note', 'CREATE TABLE t (a)');
  const { faults } = await verified(app);
  expect(faults.map((fault) => fault.split(' ')[2])).toEqual(['missing-migration', 'rows-vanished']);
});

test('a jump is a step of its own', async () => {
  const { statuses } = await verified(roomApp({ 1: ONE, 2: TWO, 3: TWO }, { '1-2': ADD_TAG, '2-3': [], '1-3': [] }));
  expect(statuses).toEqual(['1-2 passed', '1-3 failed', '2-3 passed']);
});

test("a step past the app's version is an error", async () => {
  const { faults } = await verified(roomApp({ 1: ONE, 2: TWO }, { '1-2': ADD_TAG, '2-3': [] }));
  expect(faults).toEqual(['2-3 error skipped-migration']);
});

test('without an old version to start from, nothing passes', async () => {
  const { findings, steps, unchecked } = await verified(roomApp({ 2: TWO }, { '1-2': ADD_TAG }));
  expect([steps, unchecked.length]).toEqual([[], 1]);
  expect(findings).toMatchObject([
    { severity: 'error', rule: 'no-old-version', message: expect.stringMatching(/Export the schema/) },
  ]);
});

test('those whose row a step has put there are not said to be spared', async () => {
  const settings = (columns) => `CREATE TABLE settings (id INTEGER NOT NULL PRIMARY KEY CHECK (id = 0)${columns})`;
  const app = roomApp(
    { 1: settings(''), 2: settings(', theme TEXT'), 3: settings('') },
    {
      '1-2': ['ALTER TABLE settings ADD theme TEXT', 'INSERT OR IGNORE INTO settings (id) VALUES (0)'],
      '2-3': ['ALTER TABLE settings DROP COLUMN theme'],
    },
  );
  const { findings } = await verified(app, { platform: 'bundled' });
  expect(findings.map(({ rule, versions }) => [rule, versions])).toEqual([['column-dropped', undefined]]);
});

test('a difference is not pinned on one step where those before it had no export', async () => {
  const { findings } = await verified(roomApp({ 1: ONE, 3: TWO }, { '1-2': [], '2-3': [] }));
  expect(findings).toMatchObject([{ rule: 'missing-column', to: 3 }]);
  expect(findings[0].message).toMatch(/Any step from version 1 on may be the cause/);
});

test("an empty list of entities does not keep a step's code from being read", async () => {
  const app = roomApp({ 1: ONE, 2: ONE }, {});
  app['app/src/main/Notes.kt'] = `import androidx.room.*
@Database(entities = [], version = 2)
abstract class Notes : RoomDatabase()

val COPY = object : Migration(1, 2) {
  override fun migrate(db: SupportSQLiteDatabase) {
    db.execSQL("CREATE TABLE fresh (id INTEGER NOT NULL PRIMARY KEY, body TEXT)")
    val c = db.query("SELECT * FROM note")
    while (c.moveToNext()) {
      db.execSQL("INSERT INTO fresh VALUES (?, ?)", arrayOf(c.getLong(0), c.getString(1)))
    }
    db.execSQL("DROP TABLE note")
    db.execSQL("ALTER TABLE fresh RENAME TO note")
  }
}

fun open(context: Context) = Room.databaseBuilder(context, Notes::class.java, "notes.db").addMigrations(COPY).build()`;
  expect(await verified(app)).toMatchObject({ statuses: ['1-2 passed'], findings: [] });
});

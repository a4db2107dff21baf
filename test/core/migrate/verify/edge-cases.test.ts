// Each harmful step is confirmed by native SQLite, on its finding's example.
import { expect, test } from 'vitest';
import { countIn, replay, sqlApp, verified } from './apps';

const SHOP = `CREATE TABLE folder (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE item (
  id INTEGER PRIMARY KEY, folder_id INTEGER, email TEXT UNIQUE, phone TEXT, body TEXT, price REAL, amount INTEGER,
  remote_id INTEGER, seen_at INTEGER UNIQUE, starts INTEGER, ends INTEGER, data TEXT, tags TEXT, is_archived INTEGER
);`;
const retyped = (column, type) => `ALTER TABLE item ADD fresh ${type}; UPDATE item SET fresh = ${column};
  ALTER TABLE item DROP ${column}; ALTER TABLE item RENAME fresh TO ${column}`;
const rebuilt = (from, to) =>
  `${SHOP.split(';')[1].replace('item', 'fresh').replace(from, to)};
  INSERT INTO fresh SELECT * FROM item; DROP TABLE item; ALTER TABLE fresh RENAME TO item`;
const errorsOf = async (step) =>
  (await verified(sqlApp(SHOP, step))).findings.filter(({ severity }) => severity === 'error');

test.each([
  ["INSERT INTO folder VALUES (1, 'Inbox')", 'folder.id is 1'],
  ['INSERT INTO folder SELECT id, coalesce(body, id) FROM item', 'item.id is the same as folder.id of some row'],
  ['UPDATE item SET email = lower(email)', 'two rows of item have the same email but for letter case'],
  ['CREATE UNIQUE INDEX i ON item (trim(email))', 'two rows of item have the same email but for a space at the end'],
  ['CREATE UNIQUE INDEX i ON item (seen_at / 86400000)', 'two rows of item have nearly the same seen_at'],
  [rebuilt('ends INTEGER', 'ends INTEGER CHECK (ends <> starts)'), 'item.ends equals starts'],
  [
    "CREATE TABLE kind (name NOT NULL); INSERT INTO kind SELECT data ->> '$.kind' FROM item WHERE data NOT NULL",
    'item.data has no $.kind',
  ],
  [
    'CREATE TABLE tag (item, name, PRIMARY KEY (item, name)); INSERT INTO tag SELECT item.id, value FROM item, json_each(tags)',
    'item.tags has an item twice',
  ],
  ['CREATE TABLE newest (id NOT NULL); INSERT INTO newest SELECT max(id) FROM item', 'item is empty'],
])('%s fails when %s', async (step, when) => {
  const failure = (await errorsOf(step)).find(({ rule }) => rule === 'statement-failed');
  expect(failure.when).toBe(when);
  expect(() => replay(failure).exec(step)).toThrow(/constraint failed/);
});

test.each([
  ['UPDATE item SET price = CAST(price * 100 AS INTEGER)', 'item.price is 19.99', 'price / 100'],
  ['UPDATE item SET price = round(price, 2)', 'item.price has many decimals', 'price'],
  ['UPDATE item SET amount = abs(amount)', 'item.amount is negative', 'amount'],
  ['UPDATE item SET amount = min(amount, 50000)', 'item.amount is 50001', 'amount'],
  ['UPDATE item SET body = substr(body, 1, 10000)', 'item.body has a length of 10001', 'body'],
  ['UPDATE item SET body = trim(body)', 'item.body has spaces around it', 'body'],
  ["UPDATE item SET body = replace(body, 'ô', '?')", "item.body contains 'ô'", 'body'],
  ['UPDATE item SET body = CAST(body AS INTEGER)', 'item.body is not a number', 'body'],
  [rebuilt('phone TEXT', 'phone INTEGER'), 'item.phone starts with a zero', 'phone'],
  [rebuilt('remote_id INTEGER', 'remote_id REAL'), 'item.remote_id takes 64 bits', 'remote_id'],
])('%s loses a value when %s', async (step, when, back) => {
  const finding = (await errorsOf(step)).find((each) => each.when === when);
  const db = replay(finding);
  const read = (sql) => db.prepare(`SELECT CAST(${sql} AS TEXT) FROM item`).pluck().all();
  const before = read(finding.column);
  expect(db.exec(step) && read(back)).not.toEqual(before);
});

test('a new foreign key meets the orphans that the old version allows', async () => {
  const step = rebuilt('folder_id INTEGER', 'folder_id INTEGER REFERENCES folder');
  const errors = await errorsOf(step);
  expect(errors).toMatchObject([{ rule: 'foreign-key', when: 'item.folder_id matches no row of folder' }]);
  expect(replay(errors[0]).exec(step).pragma('foreign_key_check')).toHaveLength(1);
});

test('a LIMIT is met by one row more', async () => {
  const step = 'DELETE FROM folder WHERE id NOT IN (SELECT id FROM folder ORDER BY id DESC LIMIT 100)';
  const errors = await errorsOf(step);
  expect(errors).toMatchObject([{ rule: 'rows-vanished', when: 'folder has more than 100 rows' }]);
  const db = replay(errors[0]);
  expect([countIn(db, 'folder'), countIn(db.exec(step), 'folder')]).toEqual([101, 100]);
});

test.each([
  'UPDATE item SET price = round(price * 100)',
  'UPDATE item SET body = json_quote(body) WHERE body NOT NULL',
  "INSERT OR IGNORE INTO folder VALUES (1, 'Inbox')",
  'INSERT INTO folder (name) SELECT body FROM item WHERE body NOT NULL',
  rebuilt('amount INTEGER', 'amount REAL'),
  retyped('body', 'TEXT'),
  `ALTER TABLE item ADD archived_at INTEGER; UPDATE item SET archived_at = unixepoch() WHERE is_archived;
   ALTER TABLE item DROP is_archived`,
])('%s harms no row', async (step) => {
  expect(await errorsOf(step)).toEqual([]);
});

test('rows that are gathered into lists have not vanished', async () => {
  const gather = (rest) => `CREATE TABLE note_tags (note_id INTEGER NOT NULL, tags TEXT NOT NULL);
    INSERT INTO note_tags SELECT note_id, ${rest} FROM tags GROUP BY note_id; DROP TABLE tags`;
  const tags = 'CREATE TABLE tags (note_id INTEGER NOT NULL, tag TEXT NOT NULL CHECK (length(tag) BETWEEN 9 AND 20))';
  const rulesOf = async (rest) => (await verified(sqlApp(tags, gather(rest)))).findings.map(({ rule }) => rule);
  expect(await rulesOf('group_concat(tag)')).not.toContain('rows-vanished');
  expect(await rulesOf('min(tag)')).toContain('rows-vanished');
});

test('a row is added beside those that an earlier step put there', async () => {
  const app = sqlApp(`${SHOP} INSERT INTO folder VALUES (1, 'Inbox')`, "INSERT INTO folder VALUES (2, 'Sent')");
  expect((await verified(app)).findings).toEqual([]);
});

test('the steps after one that needs a row are still tried', async () => {
  const needsRow = 'CREATE TABLE newest (id NOT NULL); INSERT INTO newest SELECT max(id) FROM item';
  const { faults } = await verified(sqlApp(SHOP, needsRow, 'DROP TABLE folder'));
  expect(faults).toEqual(['1-2 error statement-failed', '2-3 error table-dropped']);
});

test.each(['', 'CREATE VIRTUAL TABLE search USING fts5(body);'])(
  "SQL's clock and random numbers are the same on each run %s",
  async (otherEngine) => {
    const step = `${otherEngine} UPDATE item SET body = hex(randomblob(4)) || random(), amount = unixepoch()`;
    const [first, second] = [await errorsOf(step), await errorsOf(step)];
    expect(first.map(({ message }) => message).join()).toContain('amount is 1735732800 throughout');
    expect([first.length, first]).toEqual([2, second]);
  },
);

test('a step that needs FTS4 and FTS5 together is not run, and not said to fail', async () => {
  const table = (name, module) => `CREATE VIRTUAL TABLE ${name} USING ${module}(body);`;
  const together = sqlApp(table('old', 'fts4'), `${table('new', 'fts5')} INSERT INTO new SELECT * FROM old`);
  expect((await verified(together)).statuses).toEqual(['0-1 passed', '1-2 not-run']);
  expect((await verified(sqlApp(SHOP, table('old', 'fts4'), table('new', 'fts5')))).findings).toEqual([]);
});

test.each([
  'code IS date(code)',
  "json_valid(code) AND json_type(code) = 'array'",
  "length(code) = 36 AND substr(code, 9, 1) = '-'",
  'code = upper(code) AND length(code) = 3',
  "code NOT GLOB '*[^0-9]*' AND length(code) > 4",
])('a table is filled under CHECK (%s)', async (check) => {
  const step = 'DELETE FROM item WHERE note IS NULL';
  const { findings } = await verified(
    sqlApp(`CREATE TABLE item (code TEXT NOT NULL CHECK (${check}), note TEXT)`, step),
  );
  expect(findings).toMatchObject([{ rule: 'rows-vanished', when: 'item.note is NULL' }]);
  expect(countIn(replay(findings[0]).exec(step), 'item')).toBe(0);
});

test.each([
  [{ type: 'string' }, [], 'item.data has no $.nick'],
  [{ type: ['string', 'null'] }, ['nick'], 'item.data has null at $.nick'],
  [{ type: 'string' }, ['nick'], undefined],
])('a member that is %j, with %j required, fails when %s', async (nick, required, when) => {
  const schema = JSON.stringify({ type: 'object', properties: { nick }, required });
  const first = `CREATE TABLE item (data TEXT NOT NULL); CREATE TABLE _json_schema (table_name, column_name, schema);
    INSERT INTO _json_schema VALUES ('item', 'data', '${schema}')`;
  const step = "CREATE TABLE nick (name NOT NULL); INSERT INTO nick SELECT data ->> '$.nick' FROM item";
  const { findings } = await verified(sqlApp(first, step));
  expect(findings.map((finding) => finding.when)).toEqual(when ? [when] : []);
  for (const finding of findings) expect(() => replay(finding).exec(step)).toThrow(/NOT NULL/);
});

test('values that a GLOB allows differ, so that only a duplicate breaks a new key', async () => {
  const first = "CREATE TABLE item (code TEXT NOT NULL CHECK (code GLOB '[A-Z][A-Z]-[0-9][^a-z]?*'))";
  const { findings } = await verified(sqlApp(first, 'CREATE UNIQUE INDEX i ON item (code)'));
  expect(findings).toMatchObject([{ when: 'two rows of item have the same code' }]);
});

test('a step that fails on every row is not said to have met none', async () => {
  const first = 'CREATE TABLE item (body TEXT NOT NULL)';
  const step = `CREATE TABLE fresh (body INTEGER) STRICT;
    INSERT INTO fresh SELECT body || 'x' FROM item;
    DROP TABLE item`;
  const { unchecked } = await verified(sqlApp(first, step));
  expect(unchecked.map(({ reason }) => reason)).toEqual(['item is changed, but no run with rows in it got to the end']);
});

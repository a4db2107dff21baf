import { parseXml } from '@rgrove/parse-xml';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rowlens } from '../support/cli';
import { CONTACT_SCHEMA, makeContacts } from '../support/contacts';
import { copyDatabase, makeDatabase, scratchFolder } from '../support/native';
import { numbers } from '../support/rewrite';

const SOUND = "INSERT INTO contacts VALUES (2, 'Cy', NULL)";
const MANY_BAD = `${numbers(30)} INSERT INTO contacts SELECT n + 1, '', NULL FROM numbers`;

async function checkJson(...args) {
  const { status, stdout, stderr } = await rowlens(['check', ...args, '--format', 'json']);
  return { status, stderr, ...JSON.parse(stdout) };
}

function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

const filesBeside = (path) =>
  readdirSync(dirname(path)).map((name) => [name, readFileSync(join(dirname(path), name)).toString('base64')]);

describe.concurrent('rowlens check', () => {
  test('reports a bad row that is only in the WAL, exits 1, and leaves the files as they were', async () => {
    const path = makeContacts();
    const before = filesBeside(path);
    const { status, formatVersion, databases } = await checkJson(path);
    expect([status, formatVersion]).toEqual([1, 1]);
    expect(databases).toMatchObject([{ name: 'app.db', userVersion: 3, errors: 1, warnings: 0, truncated: false }]);
    expect(databases[0].tables).toContainEqual({
      name: 'contacts',
      rows: 2,
      invalidRows: 1,
      schemaSource: '_json_schema',
    });
    expect(databases[0].findings).toEqual([
      {
        severity: 'error',
        kind: 'value',
        table: 'contacts',
        rowid: '17',
        key: { id: 17 },
        column: 'address',
        pointer: '/zip',
        rule: 'pattern',
        message: 'address.zip is "1O115", which does not match ^\\d{5}$',
      },
    ]);
    expect(filesBeside(path)).toEqual(before);
  });

  test('says the same in text', async () => {
    const { status, stdout, stderr } = await rowlens(['check', makeContacts()]);
    expect([status, stderr]).toEqual([1, '']);
    expect(stdout).toContain('contacts\n  error    id = 17: address.zip is "1O115"');
    expect(stdout).toMatch(/app\.db: 1 error, no warnings; 1 row flagged\n$/);
  });

  test('exits 0 on a sound database, on warnings, and before the commit that broke it', async () => {
    expect((await checkJson(makeContacts({ inWal: SOUND }))).status).toBe(0);
    const path = makeContacts();
    expect((await checkJson(path, '--at', '0')).status).toBe(0);
    rmSync(`${path}-wal`);
    expect(await checkJson(path)).toMatchObject({ status: 0, databases: [{ findings: [{ rule: 'missing-wal' }] }] });
  });

  test('says that there is no schema, fails for it only when told to, and takes a file', async () => {
    const path = makeContacts({ stored: false });
    expect(await rowlens(['check', path])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('has no schema'),
    });
    expect(await checkJson(path, '--require-schema')).toMatchObject({ status: 2, problems: [{ code: 'no-schema' }] });
    const schema = scratchFile('contacts.json', JSON.stringify(CONTACT_SCHEMA));
    expect((await checkJson(path, '--require-schema', '--schema', schema)).status).toBe(1);
  });

  test('--only chooses among the checks', async () => {
    const path = makeContacts({
      inWal: `CREATE TABLE calls (who REFERENCES contacts, length CHECK (length > 0)); PRAGMA ignore_check_constraints = ON;
        INSERT INTO calls VALUES (9, 0); INSERT INTO contacts VALUES (2, '', NULL)`,
    });
    const rulesUnder = async (only) =>
      (await checkJson(path, '--only', only)).databases[0].findings.map(({ rule }) => rule);
    expect(await rulesUnder('schema')).toEqual(['minLength']);
    expect(await rulesUnder('references')).toEqual(['foreign-key']);
    expect(await rulesUnder('integrity,schema')).toEqual(['check', 'minLength']);
  });

  test('--max-findings cuts the list and not the counts', async () => {
    const path = makeContacts({ inWal: MANY_BAD });
    const [cut] = (await checkJson(path, '--max-findings', '3')).databases;
    expect(cut).toMatchObject({
      errors: 30,
      truncated: true,
      findings: [{ rowid: '2' }, { rowid: '3' }, { rowid: '4' }],
    });
    expect((await checkJson(path, '--max-findings', '0')).databases[0].findings).toHaveLength(30);
  });

  test('reports the other databases when one cannot be checked, and exits 2', async () => {
    const { status, stderr, databases, problems } = await checkJson(
      scratchFile('empty.db', ''),
      makeContacts(),
      'nowhere.db',
    );
    expect(status).toBe(2);
    expect(databases).toMatchObject([{ errors: 1 }]);
    expect(problems).toHaveLength(2);
    expect(stderr).toMatch(/empty\.db is empty.*\n.*nowhere\.db does not exist/);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  test('checks every database of a folder, or the one that --db names', async () => {
    const folder = scratchFolder();
    for (const [name, inWal] of [
      ['one', undefined],
      ['two', SOUND],
    ]) {
      mkdirSync(join(folder, name));
      copyDatabase(makeContacts({ inWal }), join(folder, name));
    }
    expect(await checkJson(folder)).toMatchObject({
      status: 1,
      databases: [{ name: 'one/app.db' }, { name: 'two/app.db' }],
    });
    expect(await checkJson(folder, '--db', 'two/app.db')).toMatchObject({
      status: 0,
      databases: [{ name: 'two/app.db' }],
    });
  });

  test.each([
    ['--only', 'all'],
    ['--format', 'yaml'],
    ['--max-findings', '-1'],
    ['--schema', 'nowhere.json'],
    ['--at', '99'],
    ['--fast'],
  ])('exits 2 on %s %s', async (...flags) => {
    const { status, stderr } = await rowlens(['check', makeContacts(), ...flags]);
    expect(status).toBe(2);
    expect(stderr).toContain(flags.at(-1));
  });

  test('--out writes the report, and never over an input', async () => {
    const path = makeContacts();
    const before = filesBeside(path);
    for (const out of [path, `${path}-wal`]) expect((await rowlens(['check', path, '--out', out])).status).toBe(2);
    expect(filesBeside(path)).toEqual(before);
    const out = join(scratchFolder(), 'report.json');
    expect(await rowlens(['check', path, '--format', 'json', '--out', out])).toMatchObject({ status: 1, stdout: '' });
    expect(JSON.parse(readFileSync(out, 'utf8')).databases[0].errors).toBe(1);
  });
});

describe.concurrent('reports', () => {
  const NAME = '<img src=x onerror="a()">]]>&\u001b[2J\u0001';
  const hostile = () =>
    makeDatabase(`CREATE TABLE '${NAME}' (a CHECK (a = 1)); CREATE TABLE fine (a); PRAGMA ignore_check_constraints = ON;
      INSERT INTO '${NAME}' VALUES ('</td><script>a()</script>' || char(27, 65535))`);
  const descendants = (node, name) =>
    (node.children ?? []).flatMap((child) => (child.name === name ? [child] : descendants(child, name)));

  test('JUnit is well-formed, fails the table, skips what was not checked, and counts a bad input as an error', async () => {
    const { stdout } = await rowlens(['check', hostile(), 'nowhere.db', '--format', 'junit']);
    const { root } = parseXml(stdout);
    const [failure] = descendants(root, 'failure');
    expect(root.attributes).toMatchObject({
      failures: '1',
      errors: '1',
      tests: String(descendants(root, 'testcase').length),
    });
    expect(failure.parent.attributes.name).toBe('<img src=x onerror="a()">]]>&\\u001b[2J\\u0001');
    expect(failure.text).toContain('</td><script>');
    expect(descendants(root, 'skipped').map(({ parent }) => parent.attributes.name)).toContain('fine (schema)');
  });

  test('JUnit fails for errors that the list leaves out', async () => {
    const path = makeContacts({
      inWal: `${MANY_BAD}; CREATE TABLE later (who REFERENCES contacts); INSERT INTO later VALUES (99)`,
    });
    const { root } = parseXml((await rowlens(['check', path, '--format', 'junit', '--max-findings', '1'])).stdout);
    expect(descendants(root, 'failure').map(({ parent }) => parent.attributes.name)).toEqual([
      '(database)',
      'contacts',
      'later',
    ]);
  });

  test('HTML loads nothing, and keeps text as text', async () => {
    const { stdout } = await rowlens(['check', hostile(), '--format', 'html']);
    expect(stdout).not.toMatch(/<(img|script|link)/);
    expect(stdout).toContain('&lt;/td&gt;&lt;script&gt;');
  });

  test('text holds no control character of the database', async () => {
    const { stdout } = await rowlens(['check', hostile()]);
    expect(stdout).toContain('\\u001b[2J');
    expect(stdout).not.toContain('\u001b');
  });
});

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeEncrypted } from '../core/storage/native-cipher';
import { rowlens } from '../support/cli';
import { makeMusicApp, MUSIC_APP } from '../support/music-app';
import { makeDatabase, scratchFolder, Sqlite } from '../support/native';
import { DATABASE_FILE, databaseSource, makeNotesApp } from '../support/notes-app';
import { projectFolder } from '../support/project-folder';

function replayed({ example, from }) {
  const db = new Sqlite(':memory:').exec(example);
  expect(db.pragma('user_version', { simple: true })).toBe(from);
  expect([db.pragma('integrity_check', { simple: true }), db.pragma('foreign_key_check')]).toEqual(['ok', []]);
  return db;
}

/** Native SQLite must take every example. */
async function verify(cwd, ...flags) {
  const { status, stdout, stderr } = await rowlens(['verify', ...flags, '--format', 'json'], { cwd });
  const report = JSON.parse(stdout);
  const findings = report.databases.flatMap(({ findings, accepted }) => [...findings, ...accepted]);
  for (const finding of findings.filter(({ example }) => example !== undefined)) replayed(finding).close();
  return { status, stdout, stderr, report, database: report.databases[0] };
}

const statuses = ({ steps }) => steps.map(({ from, to, status }) => `${from}-${to} ${status}`);

describe.concurrent('rowlens verify', () => {
  test('finds each fault at its step, with the fewest rows that show it in native SQLite', async () => {
    const { status, stderr, report, database } = await verify(makeMusicApp());
    expect([status, stderr, report.formatVersion]).toEqual([1, '', 1]);
    expect(database).toMatchObject({ framework: 'sql', version: 4, errors: 2, warnings: 0, accepted: [] });
    expect(statuses(database).slice(-3)).toEqual(['1-2 passed', '2-3 failed', '3-4 failed']);
    const [dropped, failed] = database.findings;
    expect(dropped).toMatchObject({ rule: 'column-dropped', table: 'album', column: 'cover', from: 2, to: 3 });
    expect(replayed(dropped).prepare('SELECT count(cover) FROM album').pluck().get()).toBe(1);
    expect(failed).toMatchObject({ rule: 'statement-failed', file: 'migrations/4.sql', line: 2, from: 3, to: 4 });
    const example = replayed(failed);
    expect(example.prepare('SELECT count(*) FROM album UNION ALL SELECT count(*) FROM track').pluck().all()).toEqual([
      2, 0,
    ]);
    expect(() => example.exec(MUSIC_APP['migrations/4.sql'])).toThrow('UNIQUE constraint failed: album.name');
  });

  test('passes a Room app whose step adds a column, and fails one that forgets to', async () => {
    const sound = await verify(scratchFolder(), makeNotesApp());
    expect([sound.status, sound.database]).toMatchObject([
      0,
      { name: 'NotesDatabase', framework: 'room', platform: 'android:26', findings: [], errors: 0 },
    ]);
    expect(sound.database.steps).toMatchObject([{ from: 1, to: 2, file: DATABASE_FILE, status: 'passed' }]);
    const faulty = await verify(makeNotesApp({ [DATABASE_FILE]: databaseSource('') }));
    expect([faulty.status, statuses(faulty.database)]).toEqual([1, ['1-2 failed']]);
  });

  test('gives one report for one seed', async () => {
    const [first, second, other] = await Promise.all(
      ['7', '7', '8'].map((seed) => verify(makeMusicApp(), '--seed', seed)),
    );
    expect(second.stdout).toBe(first.stdout);
    expect(other.database.findings.map(({ rule }) => rule)).toEqual(first.database.findings.map(({ rule }) => rule));
    expect(other.database.findings[1].example).not.toBe(first.database.findings[1].example);
  });

  test('--from leaves older steps out, and --platform sets the SQLite', async () => {
    const { database } = await verify(makeMusicApp(), '--from', '3');
    expect(statuses(database)).toEqual(['3-4 failed']);
    const old = await verify(makeMusicApp(), '--platform', 'android:26');
    expect(old.database.findings).toContainEqual(expect.objectContaining({ rule: 'sqlite-version', to: 3 }));
  });

  test('after --accept, only what is new fails', async () => {
    const [folder, cwd] = [makeMusicApp(), scratchFolder()];
    const file = join(folder, 'rowlens.accepted.json');
    const accepting = await verify(cwd, folder, '--accept');
    expect([accepting.status, accepting.stderr]).toEqual([0, expect.stringContaining('now has 2 entries. Commit it')]);
    expect(JSON.parse(readFileSync(file, 'utf8')).accepted).toMatchObject([
      { from: 2, to: 3, table: 'album', column: 'cover', rule: 'column-dropped' },
      { from: 3, to: 4, rule: 'statement-failed' },
    ]);
    const known = await verify(cwd, folder, '--seed', '5');
    expect([known.status, known.database]).toMatchObject([0, { findings: [], accepted: { length: 2 }, errors: 0 }]);
    writeFileSync(join(folder, 'migrations/5.sql'), 'DROP TABLE track');
    const later = await verify(folder);
    expect([later.status, later.database.findings]).toMatchObject([1, [{ rule: 'table-dropped', to: 5 }]]);
    expect((await verify(folder, '--accept', '--from', '4')).status).toBe(0);
    expect(JSON.parse(readFileSync(file, 'utf8')).accepted).toHaveLength(3);
  });

  test('--accepted names another file', async () => {
    const folder = makeMusicApp();
    await verify(folder, '--accept', '--accepted', 'known.json');
    expect(existsSync(join(folder, 'rowlens.accepted.json'))).toBe(false);
    const runs = await Promise.all([verify(folder, '--accepted', 'known.json'), verify(folder)]);
    expect(runs.map(({ status }) => status)).toEqual([0, 1]);
  });

  test('a fixture shows what no generated row does, and --redact quotes none of it', async () => {
    const first = 'CREATE TABLE member (id INTEGER PRIMARY KEY, email TEXT NOT NULL);';
    const folder = projectFolder({
      'migrations/1.sql': first,
      'migrations/2.sql':
        "UPDATE member SET email = substr(email, 1, 8) WHERE hex(email) = '6B69' || '6D407365637265742E74657374';",
    });
    const fixture = makeDatabase(`${first} INSERT INTO member VALUES (1, 'kim@secret.test'); PRAGMA user_version = 1`);
    const bytes = readFileSync(fixture);
    const [plain, redacted] = await Promise.all(
      [[], ['--redact']].map((flags) => verify(folder, '--fixture', fixture, ...flags)),
    );
    for (const { status, database } of [plain, redacted])
      expect([status, database.findings]).toMatchObject([1, [{ table: 'member', fixture: 'app.db', to: 2 }]]);
    expect([plain.stdout.includes('kim@'), redacted.stdout.includes('kim@')]).toEqual([true, false]);
    expect(readFileSync(fixture)).toEqual(bytes);
  });

  test("the configuration's fixtures are opened with the key", async () => {
    const first = 'CREATE TABLE member (id INTEGER PRIMARY KEY, email TEXT);';
    const encrypted = makeEncrypted({ legacy: 4 }, 'sesame', `${first} PRAGMA user_version = 1`);
    const folder = projectFolder({
      'migrations/1.sql': first,
      'migrations/2.sql': 'ALTER TABLE member ADD name TEXT',
      'rowlens.config.json': JSON.stringify({ fixtures: ['old.db'] }),
    });
    writeFileSync(join(folder, 'old.db'), readFileSync(encrypted));
    const { stdout, stderr, status } = await rowlens(['verify', folder], { env: { ROWLENS_KEY: 'sesame' } });
    expect([status, stderr, stdout]).toEqual([0, '', expect.stringContaining('old.db was taken from version 1 to 2')]);
  });

  test('a command of the project runs only under --allow-run', async () => {
    const command = [process.execPath, '-e', "require('fs').writeFileSync('ran', '')"];
    const folder = makeMusicApp({ 'rowlens.config.json': JSON.stringify({ steps: [{ to: 4, command }] }) });
    const refused = await verify(folder, '--from', '3');
    expect([refused.status, statuses(refused.database), existsSync(join(folder, 'ran'))]).toEqual([
      1,
      ['3-4 not-run'],
      false,
    ]);
    const allowed = await verify(folder, '--from', '3', '--allow-run');
    expect([allowed.status, statuses(allowed.database), existsSync(join(folder, 'ran'))]).toEqual([
      0,
      ['3-4 passed'],
      true,
    ]);
  });

  test('a command is given rows, since what it reads cannot be seen', async () => {
    const native = createRequire(import.meta.url).resolve('better-sqlite3');
    const code = `require(${JSON.stringify(native)})(process.argv[1]).exec('DELETE FROM tag WHERE name IS NULL')`;
    const folder = projectFolder({
      'migrations/1.sql': 'CREATE TABLE tag (name TEXT)',
      'migrations/2.sql': '-- Done by a command.',
      'rowlens.config.json': JSON.stringify({ steps: [{ from: 1, to: 2, command: [process.execPath, '-e', code] }] }),
    });
    const { database } = await verify(folder, '--allow-run');
    expect(database.findings).toMatchObject([{ rule: 'rows-vanished', when: 'tag.name is NULL' }]);
  });

  test('the configuration finds a file whose accents are stored apart from their letters', async () => {
    const sql = 'db/añadir.sql';
    const config = JSON.stringify({ steps: [{ to: 4, sql }] });
    const folder = makeMusicApp({
      'rowlens.config.json': config,
      [sql.normalize('NFD')]: 'ALTER TABLE album ADD year',
    });
    expect(statuses((await verify(folder, '--from', '3')).database)).toEqual(['3-4 passed']);
  });

  test.each([
    ['an empty folder', () => [scratchFolder()], 'no-declaration', 'is empty'],
    [
      'a folder without a database',
      () => [projectFolder({ 'main.kt': 'fun main() {}' })],
      'no-declaration',
      'declares no',
    ],
    ['a missing folder', () => ['nowhere'], 'not-found', 'nowhere'],
    ['a file', () => ['migrations/1.sql'], 'bad-argument', 'is a file'],
    [
      'a broken configuration',
      () => [makeMusicApp({ 'rowlens.config.json': '{ "steps": ' })],
      'invalid-json',
      'rowlens.config.json',
    ],
    [
      'a broken accepted file',
      () => [makeMusicApp({ 'rowlens.accepted.json': '[]' })],
      'bad-accepted-file',
      'rowlens.accepted.json',
    ],
    ['a missing accepted file', () => ['--accepted', 'none.json'], 'not-found', 'none.json'],
    ['a missing fixture', () => ['--fixture', 'none.db'], 'not-found', 'none.db'],
    ['an unknown database', () => ['--db', 'Other'], 'no-declaration', 'Other'],
    ['a seed that is no number', () => ['--seed', 'x'], 'bad-argument', 'whole number'],
    ['a report over a migration', () => ['--out', 'migrations/1.sql'], 'would-overwrite', '1.sql'],
    [
      'a report over the accepted file',
      () => ['--accept', '--out', 'rowlens.accepted.json'],
      'would-overwrite',
      'accepted',
    ],
  ])('refuses %s', async (_, flags, code, words) => {
    const folder = makeMusicApp();
    const { status, stderr, report } = await verify(folder, ...flags());
    expect([status, report]).toMatchObject([2, { formatVersion: 1, databases: [], problems: [{ code }] }]);
    expect(stderr).toContain(words);
    expect(readFileSync(join(folder, 'migrations/1.sql'), 'utf8')).toBe(MUSIC_APP['migrations/1.sql']);
  });

  test.each([
    ['json', 'verify.json'],
    ['sarif', 'verify.sarif.json'],
    ['html', 'verify.html'],
  ])('--out replaces its own %s report in the project', async (format, out) => {
    const cwd = makeMusicApp();
    for (let run = 0; run < 2; run++) {
      const result = await rowlens(['verify', '--from', '3', '--format', format, '--out', out], { cwd });
      expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(`The report is in ${out}`) });
    }
  });

  test('SARIF has paths from the root of the repository, wherever it is run', async () => {
    const files = Object.entries(MUSIC_APP).map(([path, text]) => [`apps/my music/${path}`, text]);
    const [repository, plain] = [{ '.git/HEAD': '' }, {}].map((more) =>
      projectFolder({ ...Object.fromEntries(files), ...more }),
    );
    const runs = [
      [repository, 'apps/my music/'],
      [join(repository, 'apps/my music'), '.'],
      [plain, join(plain, 'apps/my music')],
    ].map(([cwd, folder]) => rowlens(['verify', folder, '--from', '3', '--format', 'sarif'], { cwd }));
    const { example } = (await verify(join(plain, 'apps/my music'))).database.findings.at(-1);
    const rehearsal = ['rehearse', makeDatabase(example), '--project', 'apps/my music', '--format', 'sarif'];
    runs.push(rowlens(rehearsal, { cwd: repository }));
    for (const { stdout } of await Promise.all(runs)) {
      expect(JSON.parse(stdout).runs[0].results[0].locations[0].physicalLocation).toEqual({
        artifactLocation: { uri: 'apps/my%20music/migrations/4.sql' },
        region: { startLine: 2 },
      });
    }
  });
});

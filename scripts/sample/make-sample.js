// Has native SQLite write the page's sample: a hiking app's database, copied while the app has it open.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hike, photoOf, savedTrails, settings, trails, users, waypointsOf } from './rows.js';
import { SCHEMAS, TABLES } from './schema.js';

const Sqlite = createRequire(new URL('../../test/', import.meta.url))('better-sqlite3');

const NAME = 'trailhead.db';
const output = join(import.meta.dirname, '../../public/sample');
const scratch = mkdtempSync(join(tmpdir(), 'rowlens-sample-'));
const db = new Sqlite(join(scratch, NAME));

function insert(table, rows) {
  for (const row of rows) {
    const columns = Object.keys(row);
    // The driver would bind every number as a REAL.
    const values = Object.values(row).map((value) => (Number.isInteger(value) ? BigInt(value) : value));
    db.prepare(`INSERT INTO ${table} (${columns}) VALUES (${columns.map(() => '?')})`).run(values);
  }
}

const commit = (write) => db.transaction(typeof write === 'string' ? () => db.exec(write) : write)();

db.exec('PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 0; PRAGMA foreign_keys = OFF');
commit(() => {
  db.exec(TABLES);
  const hikes = Array.from({ length: 180 }, (_, index) => hike(index + 1));
  insert('trails', trails);
  insert('users', users);
  insert('hikes', hikes);
  insert(
    'waypoints',
    hikes.flatMap((row) => waypointsOf(row)),
  );
  insert('photos', hikes.filter((row) => row.started_at && row.id % 9 === 1).map(photoOf));
  insert('saved_trails', savedTrails);
  // The units are still in the shape of version 1: no migration moved them on.
  insert('settings', settings);
  insert(
    '_json_schema',
    SCHEMAS.map(({ table, schema, column = null, match, version = null }) => ({
      table_name: table,
      schema: JSON.stringify(schema),
      column_name: column,
      row_match: match ? JSON.stringify(match) : null,
      version,
    })),
  );
  // A letter O for a zero, and a boolean written as text.
  db.exec(`UPDATE users SET address = '{"city":"Portland","zip":"972O5"}' WHERE id = 8`);
  db.exec(`UPDATE hikes SET is_shared = 'true' WHERE id = 17`);
});
db.pragma('wal_checkpoint(TRUNCATE)');

// Everything from here on is only in the WAL.
const today = hike(181, 'active');
commit(() => insert('hikes', [today, hike(182, 'planned')]));
commit(() => insert('waypoints', waypointsOf(today, 8)));
commit(`UPDATE hikes SET status = 'archvied' WHERE id = 4; UPDATE hikes SET status = 'archived' WHERE id = 5`);
commit(() => insert('photos', [photoOf(today)]));
// A sync writes a number as text, and seconds for milliseconds.
commit(`UPDATE hikes SET weather = '{"sky":"rain","temp_c":"11"}' WHERE id = 9;
  UPDATE hikes SET started_at = started_at / 1000 WHERE id = 181`);
// With foreign keys off, deleting a hike leaves its photo behind.
commit(`DELETE FROM waypoints WHERE hike_id = (SELECT hike_id FROM photos WHERE id = 5);
  DELETE FROM hikes WHERE id = (SELECT hike_id FROM photos WHERE id = 5)`);

mkdirSync(output, { recursive: true });
for (const file of [NAME, `${NAME}-wal`]) copyFileSync(join(scratch, file), join(output, file));
db.close();
rmSync(scratch, { recursive: true });

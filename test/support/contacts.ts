import { makeWalDatabase } from './native';

export const CONTACT_SCHEMA = {
  type: 'object',
  required: ['id', 'name'],
  properties: {
    id: { type: 'integer' },
    name: { type: 'string', minLength: 1 },
    address: { type: 'object', properties: { zip: { type: 'string', pattern: '^\\d{5}$' } } },
  },
};

/** Contact 1 is sound and in the main file. `inWal` runs after the checkpoint, and by default adds the bad contact 17. */
export function makeContacts({
  inWal = `INSERT INTO contacts VALUES (17, 'Bo', '{"zip":"1O115"}')`,
  stored = true,
  name = 'app.db',
} = {}) {
  return makeWalDatabase(
    (db) => {
      db.exec(`PRAGMA user_version = 3; CREATE TABLE contacts (id INTEGER PRIMARY KEY, name TEXT, address TEXT);
        INSERT INTO contacts VALUES (1, 'Ada', '{"zip":"10115"}')`);
      if (!stored) return;
      db.exec('CREATE TABLE _json_schema (table_name TEXT NOT NULL, schema TEXT NOT NULL)');
      db.prepare("INSERT INTO _json_schema VALUES ('contacts', ?)").run(JSON.stringify(CONTACT_SCHEMA));
    },
    inWal,
    name,
  );
}

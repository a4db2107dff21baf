// The best plain script: better-sqlite3 iterates raw rows into one compiled Ajv validator.
const { createRequire } = require('node:module');
const Ajv = require('ajv');
const addFormats = require('ajv-formats');

const Sqlite = createRequire(`${__dirname}/../../test/`)('better-sqlite3');
const [path, depth] = process.argv.slice(2);
const db = new Sqlite(path);
const [table, schema] = db.prepare('SELECT table_name, schema FROM _json_schema').raw().get();
const validate = addFormats(new Ajv({ allErrors: true, strict: false })).compile(JSON.parse(schema));
const findings = [];

function check(rowid, value) {
  if (!validate(value)) for (const { keyword } of validate.errors) findings.push([String(rowid), keyword]);
}

if (table === 'messages') {
  for (const row of db.prepare('SELECT * FROM messages').raw().iterate()) {
    check(row[0], {
      id: row[0],
      uuid: row[1],
      sender: row[2],
      status: row[3],
      is_read: row[4] === 0 ? false : row[4] === 1 ? true : row[4],
      score: row[5],
      sent_at: row[6],
      body: row[7],
      meta: JSON.parse(row[8]),
    });
  }
} else {
  for (const row of db.prepare('SELECT rowid, value FROM documents').raw().iterate()) check(row[0], JSON.parse(row[1]));
}
if (depth === 'full') {
  db.pragma('integrity_check');
  db.pragma('foreign_key_check');
}
console.log(JSON.stringify(findings));

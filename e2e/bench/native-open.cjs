// Native SQLite recovers a WAL and answers a query. It exits without closing, which would checkpoint.
const Sqlite = require('node:module').createRequire(`${__dirname}/../../test/`)('better-sqlite3');

const [path, sql] = process.argv.slice(2);
console.log(new Sqlite(path, { readonly: true }).prepare(sql).pluck().get());
process.exit();

import { openDatabase } from '../../src/core/engine/database';
import { refusalOf } from '../../src/core/engine/sql-error';
import { quoteName } from '../../src/core/engine/sql-text';
import { bytesSource } from '../../src/core/files/byte-source';
import { nodeHost } from '../../src/node/host';

/** Opens bytes as a database with its sidecars, reads every table, and hands the database to `use`. */
export async function readEverything({ main, wal, journal }, options = {}, use = undefined) {
  const files = {
    name: 'app.db',
    main: bytesSource(main),
    wal: wal && bytesSource(wal),
    journal: journal && bytesSource(journal),
  };
  const db = await openDatabase(files, nodeHost, options);
  try {
    for (const { name } of db.catalog.tables) refusalOf(() => db.all(`SELECT * FROM ${quoteName(name)} LIMIT 1000`));
    await use?.(db);
  } finally {
    db.close();
  }
}

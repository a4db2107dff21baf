import assert from 'node:assert';
import { parseIndex, parseTable, parseVirtualTable } from '../../../src/core/engine/ddl';
import { isWriting } from '../../../src/core/engine/read-only';
import { splitStatements, tokenize } from '../../../src/core/engine/sql-tokens';
import { restoreCollations, standInCollations } from '../../../src/core/engine/stand-ins/collations';
import { asText, type FuzzTarget } from '../target';

export default {
  seeds: () => [
    `CREATE TABLE "a""b" (id INTEGER PRIMARY KEY DESC ON CONFLICT FAIL, [n] TEXT COLLATE LOCALIZED CHECK (n <> ''), g AS (id * 2),
      CONSTRAINT u UNIQUE (n, id), CHECK (id > 0) /* why */) WITHOUT ROWID, STRICT`,
    'CREATE UNIQUE INDEX i ON t (lower(a) COLLATE `x y` DESC, b) WHERE b > 1e3 -- some',
    "CREATE VIRTUAL TABLE f USING fts5 (a, b UNINDEXED, tokenize = 'porter icu', content = '')",
    "CREATE TRIGGER t AFTER INSERT ON a BEGIN SELECT x'00', :p; END; WITH c(n) AS (SELECT 1) DELETE FROM a; PRAGMA main.x = 1",
  ],
  words: [
    '(',
    ')',
    ',',
    ';',
    '"',
    "'",
    '/*',
    '--',
    ' COLLATE ',
    ' CHECK ',
    ' PRIMARY ',
    ' CONSTRAINT ',
    ' USING ',
    ' END ',
  ],
  run(input) {
    const sql = asText(input);
    const withoutSpace = (text) => text.replace(/[ \t\n\f\r\ufeff]/g, '');
    assert.equal(
      withoutSpace(
        tokenize(sql, { comments: true })
          .map(({ text }) => text)
          .join(''),
      ),
      withoutSpace(sql),
    );
    for (const parse of [parseTable, parseIndex, parseVirtualTable]) parse(sql);
    splitStatements(sql).forEach(isWriting);
    assert.equal(withoutSpace(restoreCollations(standInCollations(sql))), withoutSpace(sql));
  },
} satisfies FuzzTarget;

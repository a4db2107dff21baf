import { findExpo } from '../../../src/core/frameworks/expo/find';
import { findGrdb } from '../../../src/core/frameworks/grdb/find';
import { findWatermelon } from '../../../src/core/frameworks/watermelon/find';
import { Program } from '../../../src/core/source-code/program';
import { nodeHost } from '../../../src/node/host';
import { runSteps } from '../run-steps';
import { asText, type FuzzTarget } from '../target';

const SEEDS = [
  [
    'a.ts',
    findExpo,
    `import * as SQLite from 'expo-sqlite';
enum K { A, B = 'b' }
class R { constructor(private db) {} run(list) { for (const [i, s] of list.entries()) this.db.runSync(\`\${s} \${i}\`, [K.B]); } }
export async function migrate(db) {
  let { user_version: v = 0 } = await db.getFirstAsync('PRAGMA user_version');
  switch (v) { case 0: new R(db).run(['CREATE TABLE t (a)']); case 1: try { v++; } catch (e) { throw new Error(e?.message); } }
  db.execSync('PRAGMA user_version = 2');
}`,
  ],
  [
    'b.js',
    findWatermelon,
    `import { appSchema, tableSchema } from '@nozbe/watermelondb';
import { addColumns, schemaMigrations } from '@nozbe/watermelondb/Schema/migrations';
const columns = [{ name: 'a', type: 'string' }];
export default appSchema({ version: 2, tables: [tableSchema({ name: 't', columns })] });
schemaMigrations({ migrations: [{ toVersion: 2, steps: [addColumns({ table: 't', columns: [...columns] })] }] });`,
  ],
  [
    'c.swift',
    findGrdb,
    `enum C: String, ColumnExpression { case a, b = #"x"# }
func make() -> DatabaseMigrator {
  var m = DatabaseMigrator()
  m.registerMigration("a") { db in
    try db.create(table: "t") { $0.column(C.a.name, .text).notNull().check { $0 != nil } }
    for i in 0..<2 where i > 0 { guard let n = try? Int.fetchOne(db, sql: "SELECT \\(i)") else { continue } }
    switch C.b { case .a: break
    default: try db.execute(sql: "SELECT ?", arguments: [1.5]) }
  }
  return m
}`,
  ],
];

export default {
  async seeds() {
    // Compiling a grammar takes seconds, which would count as a case that hangs.
    const program = new Program(
      SEEDS.map(([path, , text]) => ({ path, text })),
      nodeHost,
    );
    for (const family of ['javascript', 'swift']) await program.find(family, /./);
    await new Promise((resolve) => setTimeout(resolve));
    return SEEDS.map(([, , text]) => text);
  },
  words: ['{', '}', '(', ')', '[', '"', '`', '${', '\\(', '.', '?', ',', '\n', '!', 'nil', 'null', '...', 'return '],
  weight: 0.05,
  async run(input, seedIndex) {
    const [path, find] = SEEDS[seedIndex];
    const files = [{ path, text: asText(input) }];
    const declared = await find({ files, databases: [], program: new Program(files, nodeHost), host: nodeHost });
    await runSteps(declared.flatMap(({ steps }) => steps));
  },
} satisfies FuzzTarget;

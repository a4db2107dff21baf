import room from '../../../src/core/frameworks/room';
import helper from '../../../src/core/frameworks/sqlite-open-helper';
import { Program } from '../../../src/core/source-code/program';
import { nodeHost } from '../../../src/node/host';
import { runSteps } from '../run-steps';
import { asText, type FuzzTarget } from '../target';

const SEEDS = {
  'A.kt': `package a
@Database(entities = [], version = 2)
abstract class A : RoomDatabase() { companion object { const val T = "t" } }
val M = object : Migration(1, 2) {
  override fun migrate(db: SupportSQLiteDatabase) {
    for ((k, v) in mapOf("a" to 1)) db.execSQL("""ALTER TABLE \${A.T} ADD $k DEFAULT $v""".trimIndent())
    try { db.query("SELECT 1").use { c -> while (!c.isAfterLast) c.moveToNext() } } catch (e: Exception) { return }
    when (val n = -1) { in 0..3 -> db.execSQL("%s".format(n)); else -> {} }
  }
}
fun open(c: Context) = Room.databaseBuilder(c, A::class.java, "a").addMigrations(*arrayOf(M)).build()`,
  'B.java': `package a;
class B extends SQLiteOpenHelper {
  static final String[] T = {"t"}; enum K { X(1); K(int a) {} }
  B(Context c) { super(c, "b", null, 3); }
  public void onCreate(SQLiteDatabase db) { for (String t : T) db.execSQL("CREATE TABLE " + t + " (a)"); }
  public void onUpgrade(SQLiteDatabase db, int old, int now) {
    switch (old) { case 1: onCreate(db); case 2: try (Cursor c = db.rawQuery("SELECT 1", null)) { old += (int) 1.5; } break; }
    for (int i = 0; i < 2; i++) db.execSQL(String.format("DROP TABLE t%d", i > 0 ? i : K.X.ordinal()));
  }
}`,
};

export default {
  seeds: () => Object.values(SEEDS),
  words: [
    '{',
    '}',
    '(',
    ')',
    '"',
    '"""',
    '${',
    '.',
    ',',
    ';',
    '\n',
    '->',
    '::',
    '@',
    '!',
    'null',
    'this',
    'object ',
    'class ',
    'return ',
  ],
  weight: 0.05,
  async run(input, seedIndex) {
    const files = [{ path: Object.keys(SEEDS)[seedIndex], text: asText(input) }];
    const project = { files, databases: [], program: new Program(files, nodeHost), host: nodeHost };
    for (const { steps, install } of [...(await room.find(project)), ...(await helper.find(project))]) {
      await runSteps([...steps, install ?? []].flat());
    }
  },
} satisfies FuzzTarget;

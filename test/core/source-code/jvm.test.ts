import { describe, expect, test } from 'vitest';
import { Interpreter } from '../../../src/core/source-code/interpreter/interpreter';
import { projectOf } from '../../support/project';

async function resultOf(files, ...path) {
  const { program } = projectOf(files);
  await program.load('jvm');
  const interpreter = new Interpreter(program);
  const at = { file: Object.keys(files)[0], line: 1 };
  const start = interpreter.valueOfName(path[0], program.module(at.file), at);
  return interpreter.call(path[1] ? interpreter.member(start, path[1], at) : start, [], at);
}
const kotlin = (body, others = {}) =>
  resultOf({ 'a/Main.kt': `package a\nfun main(): Any? {\n${body}\n}`, ...others }, 'main');
const java = (body, members = '', others = {}) =>
  resultOf(
    { 'a/Main.java': `package a;\nclass Main { static Object main() {\n${body}\n}\n${members} }`, ...others },
    'Main',
    'main',
  );

describe('Kotlin', () => {
  test.each([
    ['val _t = "x"; return "$_t.a ${_t + 1} \\$b $ \\u0041\\n}"', 'x.a x1 $b $ A\n}'],
    ['val t = "x"; return """\n    a $t \\n\n      ${\'$\'}b "q"\n    """.trimIndent()', 'a x \\n\n  $b "q"'],
    ['return """\n  |a\n  b\n  |c""".trimMargin()', 'a\n  b\nc'],
    ['val l = listOf("a"); return !l.contains("b") && -l.size + 3 == 2', true],
    ['return listOf(1, 2).joinToString(prefix = "(", postfix = ")") { "c$it" }', '(c1, c2)'],
    ['var s = ""; for (i in 6 downTo 0 step 2) { if (i == 4) continue; if (i == 0) break; s += i }; return s', '62'],
    ['var s = ""; listOf(1, 2, 3).forEach { if (it == 2) return@forEach; s += it }; return s', '13'],
    ['listOf(1, 2).forEach { if (it == 1) return "early" }; return "late"', 'early'],
    ['return listOf("a").map { buildString { append(it); append(it) } }', ['aa']],
    ['val size = 7; return mutableListOf(1).run { size }', 7n],
    ['return when (val n = 5) { 1, 2 -> "few"; in 3..9 -> "n$n"; else -> "many" }', 'n5'],
    ['return mapOf("a" to 1, "b" to 2).map { (k, v) -> "$k=$v" }', ['a=1', 'b=2']],
    ['return runCatching { "x".toInt() }.getOrDefault(-1)', -1n],
    ['return try { "x".toLong() } catch (e: IllegalArgumentException) { 0 }', 0n],
    ['return "%2\\$s %1\\$d%%".format(7 / 2, 1.0)', '1.0 3%'],
    ['data class P(val x: Int)\nreturn P(1) == P(1) && P(1) != P(2)', true],
    ['class C(val a: Int) { constructor() : this(4); val b get() = a * 2 }\nreturn C().b', 8n],
    ['data class P(val x: Int, val y: String?)\nreturn P(1, "a").copy(y = null) == P(1, null)', true],
    [
      'open class A\nclass B : A()\nreturn listOf(B() is A, A() is B, null is A?, 1 is String)',
      [true, false, true, false],
    ],
    ['return listOf("a", 1, null).map { it as? String ?: "no" }', ['a', 'no', 'no']],
    ['class L(val all: List<Int>) : List<Int> by all\nreturn L(listOf(1, 2)).map { it - 1 }', [0n, 1n]],
    ['return "a-1, b-2".replace(Regex("""(\\w)\\-(\\d)"""), "$2$1").split(",\\\\s*".toRegex())', ['1a', '2b']],
    [
      'return listOf("ab".matches(Regex("a|ab")), "abc".matches(Regex("b")), "abc".contains(Regex("b")))',
      [true, false, true],
    ],
  ])('%s', async (body, expected) => expect(await kotlin(body)).toEqual(expected));

  test('reads the body of a class that delegates, and trusts no list that overrides', async () => {
    const withBody = (body) => ({
      'a/L.kt': `package a\nclass L(val all: List<Int>) : List<Int> by all {\n${body}\n}`,
    });
    expect(
      await kotlin('return L.of().joinToString()', withBody('companion object { fun of() = L(listOf(1, 2)) }')),
    ).toBe('1, 2');
    await expect(kotlin('return L(listOf(1)).first()', withBody('override fun get(index: Int) = 0'))).rejects.toThrow(
      'not understood',
    );
  });

  test('finds names through packages, imports and Java', async () => {
    const files = {
      'a/Main.kt':
        'package a\nimport b.Names.Companion.T as TABLE\nimport b.*\nfun main() = TABLE.quoted() + SAME + c.d.Keys.ID + Names.ALL.size',
      'a/Other.kt': 'package a\nconst val SAME = "."',
      'a/Hidden.kt': 'package a\nprivate const val SAME = "?"',
      'b/Names.kt':
        'package b\nclass Names { companion object { const val T = "t"; val ALL = mutableListOf(1); init { ALL.add(2) } } }\nfun String.quoted() = "`$this`"',
      'c/d/Keys.java': 'package c.d; public interface Keys { String ID = "id"; }',
    };
    expect(await resultOf(files, 'main')).toBe('`t`.id2');
  });

  test.each([
    ['val a = 1\nreturn Library.make(a).size', 4],
    ['return "%05d".format(1)', 3],
    ['outer@ for (i in 1..2) { for (j in 1..2) { break@outer } }\nreturn 1', 3],
    ['while (true) { }', 3],
    ['return 1 is Long', 3],
    ['return "é".replace(Regex("\\\\w"), "")', 3],
    ['return "a".repeat(99).matches(Regex("(a+)+b"))', 3],
  ])('stops at %s', (body, line) => expect(kotlin(body)).rejects.toMatchObject({ place: { file: 'a/Main.kt', line } }));

  test('does not choose between two flavours of a constant', async () => {
    const flavours = { 'free/T.kt': 'package a\nval T = "a"', 'paid/T.kt': 'package a\nval T = "b"' };
    await expect(kotlin('return T.trim()', flavours)).rejects.toThrow('not understood');
  });
});

describe('Java', () => {
  test.each([
    ['return 1 + 2 + "a" + 1 + 2 + \'\\101\';', '3a12A'],
    ['return """\n    a \\\n    b\n      c\n    """;', 'a b\n  c\n'],
    ['double d = 1; return (int) (d / 2 * 3) + " " + d + " " + 010;', '1 1.0 8'],
    [
      'String s = ""; switch (2) { case 1: s += 1; case 2: case 3: s += 2; case 4: s += 4; break; default: s += 0; } return s;',
      '24',
    ],
    [
      'StringBuilder b = new StringBuilder(); for (int i = 0, j = 5; i < 3; i++, j--) { if (i == 1) continue; b.append(j); } return b.toString();',
      '53',
    ],
    ['return String.format(java.util.Locale.US, "%s-%d", "a,b,,".split(",").length, 4);', '2-4'],
    [
      'List<String> l = new ArrayList<>(Arrays.asList("a")); l.add("b"); return String.join("+", l) + l.size();',
      'a+b2',
    ],
    ['return "a1.b22..".replaceAll("[0-9]+", "_").split("\\\\.");', ['a_', 'b_']],
    ['Object o = "a"; return o instanceof String && !(o instanceof Long);', true],
  ])('%s', async (body, expected) => expect(await java(body)).toEqual(expected));

  test('follows static blocks, enums, inherited constants and Kotlin objects', async () => {
    const members = `static final List<String> ALL = new ArrayList<>(); static { ALL.add("s"); }
      enum Kind { A, B } interface Base { String ID = "id"; } static class Entry implements Base {}`;
    const body =
      'switch (Kind.B) { case A: return "a"; case B: return ALL.get(0) + Entry.ID + K.INSTANCE.getName(); } return null;';
    expect(await java(body, members, { 'a/K.kt': 'package a\nobject K { val name = "k" }' })).toBe('sidk');
  });

  test('does not compare strings by identity', () =>
    expect(java('return "a".trim() == "a";')).rejects.toThrow('not understood'));
});

import { expect, test } from 'vitest';
import { Interpreter } from '../../../src/core/source-code/interpreter/interpreter';
import { projectOf } from '../../support/project';

async function run(text, others = {}, args = []) {
  const { program } = projectOf({ 'pubspec.yaml': 'name: app', 'lib/main.dart': text, ...others });
  await program.load('dart');
  const [interpreter, at] = [new Interpreter(program), { file: 'lib/main.dart', line: 1 }];
  return interpreter.call(interpreter.valueOfName('main', program.module(at.file), at), args, at);
}

test.each([
  ['10 - 3 - 2', 5n],
  ['2 + 3 * 4 == 14 && !false', true],
  ['[7 ~/ 2, 7 / 2, -7 % 3, 1_000]', [3n, 3.5, 2n, 1000n]],
  [`'a\\n' "b\${1 + 1}" /* c */ r'\\$d'`, 'a\nb2\\$d'],
  ["'''  \r\n  a'b\r\n'''", "  a'b\n"],
  ['[for (var i = 0; i < 4; i++) if (i != 1) i, ...?null]', [0n, 2n, 3n]],
  ["{for (final k in ['a', 'b']) k: 1}.keys.join(',')", 'a,b'],
  ['([3, 1]..add(2)..sort()).first', 1n],
  ['[(1, 2)].map<int>((set) => set.$2).toList()', [2n]],
  ["{'a': 'b'}['c']?.trim().length ?? -1", -1n],
  ["switch (2) { 1 || 2 => 'low', _ => 'high' }", 'low'],
  ['const Duration(minutes: 1, seconds: 30).inMilliseconds', 90000n],
  ['DateTime.timestamp().toIso8601String()', '2025-01-01T12:00:00.000Z'],
  [
    `jsonEncode(jsonDecode('{"b": 1.0, "1": [9007199254740993, null]}')..['c'] = 'é/')`,
    '{"b":1.0,"1":[9007199254740993,null],"c":"é/"}',
  ],
  [`json.decode('[1]') is List<dynamic>`, true],
  [`'a  b1'.replaceAll(RegExp(r'\\d'), r'$0').split(RegExp(' +'))`, ['a', 'b$0']],
])('%s', async (code, value) => expect(await run(`main() => ${code};`)).toEqual(value));

test('follows constructors, mixins, enums and extensions', async () => {
  const text = `
    enum Kind { note, list }
    mixin Loud { String shout() => name.toUpperCase(); }
    extension on Base { String get twice => name + name; }
    class Base { final String name; const Base(this.name); }
    class Item extends Base with Loud {
      final int size;
      late final label = '$name$size';
      Item(super.name, {int count = 1}) : size = count;
      Item.big() : this('b', count: 9);
    }
    main() => [Item('a').label, Item.big().label, Item.big().shout(), Item('c').twice, '\${Kind.list} \${Kind.list.index}'];`;
  expect(await run(text)).toEqual(['a1', 'b9', 'B', 'cc', 'Kind.list 1']);
});

test('a case ends by itself, unless it is empty or continues', async () => {
  const text = `main(int n) { final seen = []; switch (n) { case 0: case 1: seen.add(1); continue two; two: case 2: seen.add(2); case 3: seen.add(3); } return seen; }`;
  expect(await run(text, {}, [0n])).toEqual([1n, 2n]);
});

test('finds names through exports, prefixes and parts, and minds hide', async () => {
  const others = {
    'lib/all.dart': "export 'src/one.dart' hide b;",
    'lib/src/one.dart': 'const a = 1, b = 0;',
    'lib/two.dart': 'const b = 2;',
    'lib/piece.dart': "part of 'main.dart';\nfinal _c = a + b;",
  };
  const text = `import 'package:app/all.dart';\nimport 'two.dart';\nimport 'src/one.dart' as one;\npart 'piece.dart';\nmain() => [_c, one.b];`;
  expect(await run(text, others)).toEqual([3n, 0n]);
});

test.each(['f(?x, {]);', 'if (n case [int a, ...]) {}', 'g(1 2 {3} => );', '[1].map((x) => x);'])(
  '%s costs only its own block',
  async (code) => {
    const text = `main(int n) {\n  if (n < 2) {\n    ${code}\n  }\n  return 'read';\n}`;
    expect(await run(text, {}, [2n])).toBe('read');
    await expect(run(text, {}, [1n])).rejects.toThrow('is not understood');
  },
);

test('a cast of null throws', () =>
  expect(run('main() => null as String;')).rejects.toMatchObject({ type: 'TypeError' }));

import { strangeAnswer } from '../failures';

export type TextPlist = string | TextPlist[] | Map<string, TextPlist>;

const MAX_DEPTH = 64;
const SPACE = /\s*/y;
const BARE_WORD = /[^\s"{}()<>=;,]+/y;
const DATA = /<[^>]*>|\{length = \d+, bytes = [^}]*\}/y;
const STRING_PIECE = /[^"\\]+|\\(?:U[\da-f]{4}|[0-7]{3}|[^])/iy;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function unescape(piece: string): string {
  if (!piece.startsWith('\\')) return piece;
  if (piece.length === 6) return String.fromCharCode(parseInt(piece.slice(2), 16));
  if (piece.length === 4) return String.fromCharCode(parseInt(piece.slice(1), 8));
  return ESCAPES[piece.slice(1)] ?? piece.slice(1);
}

/** Reads the old-style property list that `simctl listapps` prints. Numbers and data stay text. */
export function parseTextPlist(text: string): TextPlist {
  let at = 0;

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const match = pattern.exec(text)?.[0];
    at += match?.length ?? 0;
    return match;
  }

  function skip(mark: string): boolean {
    take(SPACE);
    const found = text[at] === mark;
    if (found) at++;
    return found;
  }

  function fail(expected: string): never {
    const line = text.slice(0, at).split('\n').length;
    throw strangeAnswer('xcrun simctl listapps', `line ${line} should go on with ${expected}`);
  }

  function word(): string {
    if (!skip('"')) return take(BARE_WORD) ?? fail('a value');
    let result = '';
    for (let piece = take(STRING_PIECE); piece; piece = take(STRING_PIECE)) result += unescape(piece);
    return skip('"') ? result : fail('a closing quote');
  }

  function dictionary(depth: number): TextPlist {
    const entries = new Map<string, TextPlist>();
    while (!skip('}')) {
      const key = word();
      if (!skip('=')) fail('"="');
      entries.set(key, value(depth));
      if (!skip(';')) fail('";"');
    }
    return entries;
  }

  function array(depth: number): TextPlist {
    const items: TextPlist[] = [];
    while (!skip(')')) {
      items.push(value(depth));
      if (!skip(',') && text[at] !== ')') fail('"," or ")"');
    }
    return items;
  }

  function value(depth: number): TextPlist {
    if (depth > MAX_DEPTH) fail('less nesting');
    take(SPACE);
    return take(DATA) ?? (skip('{') ? dictionary(depth + 1) : skip('(') ? array(depth + 1) : word());
  }

  const result = value(0);
  take(SPACE);
  return at === text.length ? result : fail('nothing');
}

import type { ValueNode } from './value-tree';

const SCALAR_END = /[,\]}\s]|$/g;
const NOT_SPACE = /\S/g;
const STRUCTURE = /["[\]{}]/g;

function find(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? text.length;
}

function stringEnd(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); ; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text[quote - backslashes - 1] === '\\') backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
}

function valueEnd(text: string, start: number): number {
  if (text[start] === '"') return stringEnd(text, start);
  if (text[start] !== '{' && text[start] !== '[') return find(SCALAR_END, text, start);
  let depth = 0;
  let at = start;
  do {
    at = find(STRUCTURE, text, at);
    if (text[at] === '"') at = stringEnd(text, at);
    else depth += '{['.includes(text.charAt(at++)) ? 1 : -1;
  } while (depth > 0);
  return at;
}

function* members(text: string, start: number): Generator<[string, ValueNode]> {
  let at = find(NOT_SPACE, text, start + 1);
  for (let index = 0; text[at] !== '}' && text[at] !== ']'; index++) {
    let key = String(index);
    if (text[start] === '{') {
      const keyEnd = stringEnd(text, at);
      key = JSON.parse(text.slice(at, keyEnd)) as string;
      at = find(NOT_SPACE, text, text.indexOf(':', keyEnd) + 1);
    }
    const end = valueEnd(text, at);
    yield [key, nodeOf(text.slice(at, end))];
    at = find(NOT_SPACE, text, end);
    if (text[at] === ',') at = find(NOT_SPACE, text, at + 1);
  }
}

const PREVIEW = 120;

function nodeOf(text: string): ValueNode {
  const first = text.charAt(0);
  if (first === '{' || first === '[') {
    const isEmpty = find(NOT_SPACE, text, 1) === text.length - 1;
    const preview = text.slice(0, PREVIEW).replace(/\s*\n\s*/g, ' ') + (text.length > PREVIEW ? '…' : '');
    return {
      type: first === '{' ? 'object' : 'list',
      text: preview,
      openText: first === '{' ? '{…}' : '[…]',
      children: isEmpty ? undefined : () => members(text, 0),
    };
  }
  if (first !== '"') return { type: first === 'n' ? 'null' : 'tf'.includes(first) ? 'boolean' : 'number', text };
  const value = JSON.parse(text) as string;
  // redux-persist and its like keep JSON inside JSON strings.
  return {
    type: 'string',
    text: value,
    openText: 'JSON in a string',
    children: startsLikeJson(value) ? jsonTree(value)?.children : undefined,
  };
}

export function startsLikeJson(text: string): boolean {
  return /^\s*(\{\s*["}]|\[\s*([-\d"[\]{]|true|false|null))/.test(text.slice(0, 200));
}

/**
 * The tree is read from the text, and not from what JSON.parse returns: that would round large numbers, move
 * numeric keys to the front and hide a repeated key. Undefined where the text is not JSON.
 */
export function jsonTree(text: string): ValueNode | undefined {
  try {
    JSON.parse(text);
  } catch {
    return undefined;
  }
  return nodeOf(text.trim());
}

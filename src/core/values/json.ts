// JSON whose integers keep every digit: one past 2^53 is a bigint.

const LONG_DIGITS = /\d{16}/;
const INTEGER = /^(-?\d{16,400})(\.0+)?$/;
const SCALAR = /[^\s,:\]}]+/y;

/** As JSON.parse, whose SyntaxError it throws. */
export function parseExactJson(text: string): unknown {
  const rounded: unknown = JSON.parse(text);
  return mayHoldLargeInteger(text) ? parseValidJson(text) : rounded;
}

export function mayHoldLargeInteger(text: string): boolean {
  return LONG_DIGITS.test(text);
}

/** An assignment would take `__proto__` for the prototype. */
export function setProperty(object: object, name: string, value: unknown): void {
  Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
}

/** A number where that is exact. */
export function narrowInteger(integer: bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

function stringEnd(text: string, start: number): number {
  let at = start + 1;
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}

function parseValidJson(text: string): unknown {
  const result: unknown[] = [];
  const open: object[] = [result];
  let name: string | undefined;
  const add = (value: unknown): void => {
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    else if (name === undefined) name = value as string;
    else {
      setProperty(parent, name, value);
      name = undefined;
    }
  };
  for (let at = 0; at < text.length;) {
    const first = text[at]!;
    let end = at + 1;
    if (first === '{' || first === '[') {
      const container = first === '{' ? {} : [];
      add(container);
      open.push(container);
    } else if (first === '}' || first === ']') open.pop();
    else if (first === '"') add(JSON.parse(text.slice(at, (end = stringEnd(text, at)))));
    else if (first > ' ' && first !== ',' && first !== ':') {
      SCALAR.lastIndex = at;
      const token = SCALAR.exec(text)![0];
      const digits = INTEGER.exec(token)?.[1];
      add(digits ? narrowInteger(BigInt(digits)) : JSON.parse(token));
      end = at + token.length;
    }
    at = end;
  }
  return result[0];
}

/** As JSON.stringify, with a bigint written as its digits and infinity as SQLite writes it. */
export function stringifyExactJson(value: unknown, indent = 0): string {
  const write = (item: unknown, margin: string): string => {
    if (typeof item === 'bigint') return String(item);
    if (item === Infinity || item === -Infinity) return item > 0 ? '9e999' : '-9e999';
    if (typeof item !== 'object' || item === null) return JSON.stringify(item) ?? 'null';
    const inner = margin + ' '.repeat(indent);
    const members = Array.isArray(item)
      ? item.map((member) => write(member, inner))
      : Object.entries(item)
          .filter(([, member]) => member !== undefined)
          .map(([name, member]) => `${JSON.stringify(name)}:${indent ? ' ' : ''}${write(member, inner)}`);
    const body = members.length === 0 ? '' : inner + members.join(`,${inner}`) + margin;
    return Array.isArray(item) ? `[${body}]` : `{${body}}`;
  };
  return write(value, indent ? '\n' : '');
}

export function pointerOf(path: readonly (string | number)[]): string {
  return path.map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

export function pathOfPointer(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

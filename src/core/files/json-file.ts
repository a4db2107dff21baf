import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { groupDigits } from '../plain-text';
import type { TextFile } from './input-file';
import { LIMITS, offsetPastNesting } from './limits';
import { TextError } from './text';

const REASONS: Record<ReturnType<typeof printParseErrorCode>, string> = {
  InvalidSymbol: 'this is not JSON; names and strings need straight double quotes',
  InvalidNumberFormat: 'this is not a JSON number',
  PropertyNameExpected: 'a name in double quotes is expected',
  ValueExpected: 'a value is expected',
  ColonExpected: 'a colon is expected',
  CommaExpected: 'a comma is expected',
  CloseBraceExpected: 'a closing } is expected',
  CloseBracketExpected: 'a closing ] is expected',
  EndOfFileExpected: 'the JSON has ended, but the file goes on',
  InvalidCommentToken: 'this comment is malformed',
  UnexpectedEndOfComment: 'this comment is never closed',
  UnexpectedEndOfString: 'this string is never closed',
  UnexpectedEndOfNumber: 'this number is incomplete',
  InvalidUnicode: 'this string has a \\u without four hex digits',
  InvalidEscapeCharacter: 'this string has an unknown escape; write a backslash as \\\\',
  InvalidCharacter: 'this string holds a tab or another control character, which must be escaped',
  '<unknown ParseErrorCode>': 'this is not JSON',
};

/** JSON with comments and trailing commas. A fault throws a TextError, with the code `invalid-json`. */
export function parseJsonFile(file: TextFile): unknown {
  return JSON.parse(strictJsonOf(file));
}

/** The file as standard JSON, for a caller that must see its numbers' digits. */
export function strictJsonOf(given: TextFile): string {
  const file = { path: given.path, text: given.text.replace(/^\ufeff/, '') };
  return isStrictJson(file.text) ? file.text : withoutExtensions(file);
}

function isStrictJson(text: string): boolean {
  // JSON.parse takes some fifty bytes of memory for each bracket that is open.
  if (offsetPastNesting(text) >= 0) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** jsonc-parser's own values would turn a property named `__proto__` into a prototype, so it only finds what to cut. */
function withoutExtensions(file: TextFile): string {
  const cuts: [offset: number, length: number][] = [];
  let depth = 0;
  let lastComma = -1;
  const open = (offset: number): void => {
    lastComma = -1;
    if (++depth <= LIMITS.nesting) return;
    const reason = `this is nested more than ${groupDigits(LIMITS.nesting)} levels deep, which is past rowlens's limit. Flatten it with $ref.`;
    throw new TextError('limit-exceeded', file, offset, reason);
  };
  const close = (): void => {
    depth--;
    if (lastComma >= 0) cuts.push([lastComma, 1]);
    lastComma = -1;
  };
  visit(
    file.text,
    {
      onObjectBegin: open,
      onArrayBegin: open,
      onObjectEnd: close,
      onArrayEnd: close,
      onLiteralValue: () => void (lastComma = -1),
      onSeparator: (separator, offset) => void (lastComma = separator === ',' ? offset : -1),
      onComment: (offset, length) => void cuts.push([offset, length]),
      onError(code: ParseErrorCode, offset) {
        const reason = file.text.trim() ? REASONS[printParseErrorCode(code)] : 'the file is empty';
        throw new TextError('invalid-json', file, offset, `${reason}.`);
      },
    },
    { allowTrailingComma: true },
  );
  let kept = '';
  let from = 0;
  for (const [offset, length] of cuts.sort((a, b) => a[0] - b[0])) {
    kept += file.text.slice(from, offset);
    from = offset + length;
  }
  return kept + file.text.slice(from);
}

import type { Random } from '../../../random';

const ATOM = /\\.|\[(?:\\.|[^\]])*\]|\((?:\?:)?|./y;
const QUANTIFIER = /(?:[*+?]|\{(\d+)(?:,\d*)?\})\??/y;
const PRINTABLE = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at));

function charactersOf(atom: string): string[] {
  if (!/^[\\[.]/.test(atom)) return [atom];
  try {
    const pattern = new RegExp(atom);
    const matching = PRINTABLE.filter((character) => pattern.test(character));
    const plain = matching.filter((character) => /[a-z\d]/i.test(character));
    return plain.length > 0 ? plain : matching;
  } catch {
    return [];
  }
}

/** Text that a plain regular expression is likely to match. It takes the first of any alternatives. */
export function textMatching(random: Random, source: string): string {
  let position = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const match = pattern.exec(source);
    position += match?.[0].length ?? 0;
    return match;
  };
  const sequence = (): string => {
    let text = '';
    for (let atom; (atom = take(ATOM)?.[0]) !== undefined && atom !== ')';) {
      if (atom === '|') return (sequence(), text);
      if (atom === '^' || atom === '$') continue;
      const choices = atom.startsWith('(') ? [sequence()] : charactersOf(atom);
      const quantifier = take(QUANTIFIER);
      const count = quantifier?.[1] ? Number(quantifier[1]) || 1 : /^[*+]/.test(quantifier?.[0] ?? '') ? 4 : 1;
      for (let made = 0; made < count && text.length < 1000; made++) text += random.pick(choices) ?? '';
    }
    return text;
  };
  return sequence();
}

import { reachable, Rule } from '../../../json-schema/rule';
import { isRecord } from '../../../records';
import { setProperty } from '../../../values/json';
import type { Kind } from '../field';
import { namesTime } from '../survey/uses';
import { textMatching } from './pattern-text';
import type { Random } from '../../../random';
import { fitLength, integerWithin, realWithin, scalarOf } from './scalars';

/** Deeper than this, only what is required is made, so that a recursive schema ends. */
const FULL_DEPTH = 3;
const MAX_DEPTH = 12;
export const FORMATS: Record<string, Kind> = {
  'date-time': 'iso-time',
  date: 'date',
  uri: 'url',
  email: 'email',
  uuid: 'uuid',
};

/** One rule with the keywords of all that apply to the same value, and of one alternative where there are several. */
export function flatten(root: Rule, pick = (rules: Rule[]): Rule | undefined => rules[0]): Rule {
  const choose = (rules: Rule[] = []): Rule[] => {
    const chosen = pick(rules.filter(({ type }) => type?.join() !== 'null'));
    return chosen ? [chosen] : [];
  };
  const flat = new Rule(root.schema);
  for (const rule of reachable(root, (it) => [...(it.allOf ?? []), ...choose(it.anyOf), ...choose(it.oneOf)])) {
    const properties = new Map([...(flat.properties ?? []), ...(rule.properties ?? [])]);
    const required = [...(flat.required ?? []), ...(rule.required ?? [])];
    const said = Object.entries(rule).filter(([, value]) => value !== undefined);
    Object.assign(flat, Object.fromEntries(said), properties.size > 0 && { properties }, { required });
  }
  return flat;
}

export function sampleOf(random: Random, root: Rule, name: string, depth = 0): unknown {
  const rule = flatten(root, (rules) => random.pick(rules));
  const listed = (rule.const ?? rule.enum)?.filter((value) => value !== null);
  if (listed) return random.pick(listed) ?? null;
  if (depth > MAX_DEPTH) return null;
  const implied = rule.properties || depth === 0 ? 'object' : rule.items ? 'array' : 'string';
  const type = rule.type ? (rule.type.find((each) => each !== 'null') ?? 'null') : implied;
  const sample = (part: Rule | undefined, key: string): unknown =>
    sampleOf(random, part ?? new Rule(true), key, depth + 1);
  if (type === 'null') return null;
  if (type === 'boolean') return random.below(2) === 1;
  if (type === 'object') {
    const optional = depth < FULL_DEPTH ? [...(rule.properties ?? [])].filter(([, it]) => !it.never) : [];
    const keys = [...new Set([...optional.map(([key]) => key), ...rule.required!])];
    if (!rule.properties && !rule.additionalProperties?.never) keys.push('name');
    return Object.fromEntries(
      keys.map((key) => [key, sample(rule.properties?.get(key) ?? rule.additionalProperties, key)]),
    );
  }
  if (type === 'array') {
    const usual = rule.prefixItems?.length ?? (depth < FULL_DEPTH ? 2 : 0);
    const length = Math.min(Math.max(rule.minItems ?? 0, usual), rule.maxItems ?? 100);
    return Array.from({ length }, (_, at) => sample(rule.prefixItems?.[at] ?? rule.items, name));
  }
  if (type === 'string') {
    if (rule.pattern) return textMatching(random, rule.pattern.source);
    const text = String(scalarOf(random, FORMATS[rule.format ?? ''] ?? 'text', name));
    return fitLength(random, text, { min: rule.minLength, max: rule.maxLength });
  }
  const [min, max] = [rule.minimum ?? rule.exclusiveMinimum, rule.maximum ?? rule.exclusiveMaximum];
  const range = { min: Number(min ?? -Infinity), max: Number(max ?? Infinity) };
  if (type === 'number' && !rule.multipleOf) return realWithin(random, range);
  const factor = Number(rule.multipleOf ?? 1);
  return Math.ceil(integerWithin(random, range) / factor) * factor;
}

/** The steps of a path as SQLite reads it: `$.a[0]`, `$."a b"` or a bare name. */
function stepsOf(path: string): (string | number)[] {
  if (!path.startsWith('$')) return [path];
  const steps = [...path.matchAll(/\."([^"]*)"|\.([^.[]+)|\[(\d{1,2}|#[^\]]*)\]/g)];
  return steps.map(([, quoted, bare, index]) => quoted ?? bare ?? (Number(index) || 0));
}

/** The document with a member at the path: `value`, or else the one that is there, or else a new one. */
export function withMember(random: Random, document: unknown, path: string, value?: unknown): unknown {
  const put = (part: unknown, [step, ...rest]: (string | number)[], name: string): unknown => {
    if (step === undefined) {
      return value === undefined ? (part ?? scalarOf(random, namesTime(name) ? 'milliseconds' : 'text', name)) : value;
    }
    if (typeof step === 'number') {
      const items = Array.isArray(part) ? [...part] : [];
      while (items.length < step) items.push(put(undefined, rest, name));
      items[step] = put(items[step], rest, name);
      return items;
    }
    const members = isRecord(part) ? { ...part } : {};
    setProperty(members, step, put(Object.hasOwn(members, step) ? members[step] : undefined, rest, step));
    return members;
  };
  return put(document, stepsOf(path), 'item');
}

export function withoutMember(document: unknown, path: string): unknown {
  const drop = (part: unknown, [step, ...rest]: (string | number)[]): unknown => {
    if (Array.isArray(part))
      return rest.length === 0
        ? part.slice(0, Number(step))
        : part.map((it, at) => (at === step ? drop(it, rest) : it));
    if (!isRecord(part)) return part;
    const members = Object.entries(part).filter(([key]) => key !== step || rest.length > 0);
    return Object.fromEntries(members.map(([key, value]) => [key, key === step ? drop(value, rest) : value]));
  };
  return drop(document, stepsOf(path));
}

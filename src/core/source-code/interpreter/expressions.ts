import type { Node, NodeOf } from '../syntax';
import {
  ClassValue,
  Instance,
  isNumber,
  known,
  Native,
  NotUnderstood,
  Thrown,
  Unknown,
  type Value,
  Version,
} from '../values';
import { contains } from '../walk';
import { argumentsOf, invoke } from './calls';
import { instanceOf } from './classes';
import type { Interpreter } from './interpreter';
import { isLogging } from './logging';
import { itemAt, memberOf, ofInstance, operate, read } from './members';
import { isTrue, lookUp, meaningsOf, ownValue } from './names';
import { apply, limited, stringOf } from './operators';
import type { Scope } from './scope';

const MIRRORED: Record<string, string> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=', '==': '==', '!=': '!=' };

/** Whether the code under the condition holds a ladder of its own, or hands the version on. */
function looksAgain(guarded: Node | undefined, operand: Node): boolean {
  if (!guarded || guarded.kind === 'while') return guarded !== undefined;
  const isIt = (node?: Node): boolean => node?.kind === 'name' && operand.kind === 'name' && node.name === operand.name;
  // One comparison is only a special case within a rung.
  let rungs = 0;
  return contains(guarded, (node) => {
    if (node.kind === 'while' && node.condition.kind === 'binary')
      return isIt(node.condition.left) || isIt(node.condition.right);
    if (node.kind === 'binary') {
      const operator = isIt(node.left) ? node.operator : isIt(node.right) ? MIRRORED[node.operator] : undefined;
      return ['<', '<=', '=='].includes(operator ?? '') && ++rungs > 1;
    }
    if (node.kind === 'call') return !isLogging(node) && node.args.some(({ value }) => isIt(value));
    return node.kind === 'switch' && isIt(node.subject);
  });
}

/** As one side of a loose comparison sees itself beside the other. */
function loosened(value: Value, other: Value, { at }: Node): Value {
  if ([value, other].some((it) => it === null || it instanceof Unknown) || value instanceof Version) return value;
  if (typeof value === typeof known(other)) return value;
  if (typeof value === 'object' || typeof value === 'function') throw new NotUnderstood(at, 'This comparison');
  return Number(value);
}

function binary(run: Interpreter, node: NodeOf<'binary'>, scope: Scope): Value {
  const { operator, at } = node;
  let left = run.evaluate(node.left, scope);
  if (operator === '&&' || operator === '||' || operator === '??') {
    // The right side may touch the database, so it cannot be left in doubt.
    if (left instanceof Unknown && !contains(node.right, ({ kind }) => kind === 'call' || kind === 'assign'))
      return left;
    const isDecided = operator === '??' ? known(left) !== null : isTrue(run, left, scope, at) === (operator === '||');
    const result = isDecided ? left : run.evaluate(node.right, scope);
    return left instanceof Version && isNumber(result) ? left.with(result) : result;
  }
  let right = run.evaluate(node.right, scope);
  if (node.isLoose) [left, right] = [loosened(left, right, node), loosened(right, left, node)];
  if (operator in MIRRORED && left instanceof Version && isNumber(right))
    return left.compare(operator, Number(right), at, looksAgain(run.guarded, node.left));
  if (operator in MIRRORED && right instanceof Version && isNumber(left))
    return right.compare(MIRRORED[operator]!, Number(left), at, looksAgain(run.guarded, node.right));
  return apply(run, operator, left, right, scope, at);
}

function unary(run: Interpreter, { operator, operand, at }: NodeOf<'unary'>, scope: Scope): Value {
  const value = run.evaluate(operand, scope);
  if (value instanceof Unknown) return value;
  if (operator === '!') return !isTrue(run, value, scope, at);
  if (operator === '-') return apply(run, '*', value, -1n, scope, at);
  if (value === null) throw new Thrown(at, 'NullPointerException', 'A value that must not be null is null');
  return value;
}

function setMember(run: Interpreter, object: Value, name: string, value: Value): boolean {
  if (object instanceof ClassValue && object.node.isObject && !object.scope.declarations.has(name))
    object = instanceOf(run, object);
  if (object instanceof Instance) object.fields.set(name, value);
  else if (object instanceof ClassValue) object.scope.variables.set(name, value);
  else if (object instanceof Map) object.set(name, value);
  else
    return (
      object instanceof Native &&
      !!Object.getOwnPropertyDescriptor(object.members, name)?.set &&
      Reflect.set(object.members, name, value)
    );
  return true;
}

function setName(run: Interpreter, name: string, value: Value, scope: Scope): boolean {
  for (const each of scope.chain()) {
    const old = ownValue(run, each, name);
    if (old !== undefined)
      return !!each.variables.set(name, old instanceof Version && isNumber(value) ? old.with(value) : value);
    const { receiver } = each.parts;
    const has =
      receiver instanceof Instance ? receiver.fields.has(name) : receiver instanceof Native && name in receiver.members;
    if (has && !run.program.languageOf(scope.module).isDynamic) return setMember(run, receiver!, name, value);
  }
  return false;
}

function store(run: Interpreter, target: Node, value: Value, scope: Scope): boolean {
  if (target.kind === 'name') return setName(run, target.name, value, scope);
  if (target.kind === 'member') return setMember(run, run.evaluate(target.object, scope), target.name, value);
  if (target.kind !== 'index') return false;
  const [object, index] = [run.evaluate(target.object, scope), known(run.evaluate(target.index, scope))];
  if (object instanceof Map) return !!object.set(index, value);
  if (Array.isArray(object) && isNumber(index) && index >= 0 && index <= object.length) object[Number(index)] = value;
  else return operate(run, object, '[]=', [index, value], scope, target.at) !== undefined;
  return true;
}

function assign(run: Interpreter, { target, operator, yieldsOld, at, ...node }: NodeOf<'assign'>, scope: Scope): Value {
  const old = operator ? run.evaluate(target, scope) : null;
  if (operator === '??' && known(old) !== null) return old;
  const given = run.evaluate(node.value, scope);
  const value = operator && operator !== '??' ? apply(run, operator, old, given, scope, at) : given;
  if (!store(run, target, value, scope)) throw new NotUnderstood(at, 'This assignment');
  return yieldsOld ? old : value;
}

/** Undefined where `?.` met null. */
function member(run: Interpreter, { object, name, isOptional, at }: NodeOf<'member'>, scope: Scope): Value | undefined {
  const instance = scope.nearest('receiver');
  if (object.kind === 'super' && instance instanceof Instance) {
    const above = instance.classes.slice(instance.classes.indexOf(scope.nearest('owner')!) + 1);
    return read(run, ofInstance(run, instance, above, name, at) ?? new Unknown(at, `super.${name}`), scope, at);
  }
  const value = run.evaluate(object, scope);
  return value === null && isOptional ? undefined : memberOf(run, value, name, scope, at);
}

const isData = (value: Value): boolean =>
  Array.isArray(value) || value instanceof Set || (typeof value !== 'object' && typeof value !== 'function');

/** A variable does not hide a function of its name. */
function calleeOf(run: Interpreter, node: Node, scope: Scope): Value {
  const value = run.evaluate(node, scope);
  if (node.kind !== 'name' || !isData(value)) return value;
  for (const other of meaningsOf(run, node.name, scope, node.at))
    if (other !== undefined && !isData(other)) return other;
  return value;
}

function call(run: Interpreter, node: NodeOf<'call'>, scope: Scope): Value {
  const { callee, args, typeArguments, at } = node;
  if (isLogging(node)) {
    // What is logged may be the result of a statement, which still has to run.
    for (const { value } of args) run.leniently(() => run.evaluate(value, scope));
    return null;
  }
  const target = callee.kind === 'member' ? member(run, callee, scope) : calleeOf(run, callee, scope);
  if (target === undefined) return null;
  // An enum's `values` and a list's `size` are properties in some languages and methods in others.
  if (args.length === 0 && isData(target)) return target;
  return invoke(run, target, { ...argumentsOf(run, args, scope), typeArguments }, scope, at);
}

function map(run: Interpreter, { entries, at }: NodeOf<'map'>, scope: Scope): Value {
  const pairs = entries.flatMap(({ key, value }): [Value, Value][] => {
    if (key) return [[known(run.evaluate(key, scope)), run.evaluate(value, scope)]];
    const spread = known(run.evaluate(value, scope));
    if (spread !== null && !(spread instanceof Map)) throw new NotUnderstood(at, 'This spread');
    return [...(spread ?? [])];
  });
  return new Map(pairs);
}

function receiverOf(scope: Scope, label: string | undefined): Value | undefined {
  for (const { parts } of scope.chain()) {
    const names = [undefined, parts.owner?.node.name, parts.frame?.node.name, parts.frame?.node.returnLabel];
    if (parts.receiver !== undefined && names.includes(label)) return parts.receiver;
  }
  return undefined;
}

/** Undefined for a statement. */
export function evaluateExpression(run: Interpreter, node: Node, scope: Scope): Value | undefined {
  switch (node.kind) {
    case 'literal':
      return node.value;
    case 'template': {
      const parts = node.parts.map((part) => run.evaluate(part, scope));
      const unknown = parts.find((part) => part instanceof Unknown);
      return unknown ?? limited(parts.map((part) => stringOf(run, part, scope, node.at)).join(''), node.at);
    }
    case 'name':
      return read(run, lookUp(run, node.name, scope, node.at), scope, node.at);
    case 'this':
    case 'super':
      return receiverOf(scope, node.label) ?? new Unknown(node.at, node.kind);
    case 'member':
      return member(run, node, scope) ?? null;
    case 'index':
      return itemAt(run, run.evaluate(node.object, scope), run.evaluate(node.index, scope), scope, node.at);
    case 'call':
      return call(run, node, scope);
    case 'list':
      return limited(argumentsOf(run, node.items, scope).args, node.at);
    case 'map':
      return map(run, node, scope);
    case 'unary':
      return unary(run, node, scope);
    case 'binary':
      return node.operator in MIRRORED || node.operator === '||' || node.operator === '&&'
        ? run.deciding(() => binary(run, node, scope))
        : binary(run, node, scope);
    case 'assign':
      return assign(run, node, scope);
    default:
      return undefined;
  }
}

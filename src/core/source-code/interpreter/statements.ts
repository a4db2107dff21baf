import { isRefusal } from '../../engine/sql-error';
import type { Catch, Node, NodeOf } from '../syntax';
import {
  Closure,
  Instance,
  isNumber,
  known,
  Native,
  NotUnderstood,
  sameValue,
  Thrown,
  typeNameOf,
  Unknown,
  type Value,
  Version,
} from '../values';
import { Return } from './calls';
import { classOf, construct } from './classes';
import type { Interpreter } from './interpreter';
import { onlyLogs } from './logging';
import { itemsOf } from './members';
import { bind, declareAll, isTrue } from './names';
import type { Scope } from './scope';

export class Jump {
  constructor(readonly kind: 'break' | 'continue') {}
}

const ANY_EXCEPTION = /^(Throwable|Exception|Object|Error|unknown|any)$/;
const CHECKED_EXCEPTION = /^(JSON|IO|Parse)?Exception$/;
const SQL_EXCEPTION = /^(SQL|SQLite|Sqlite|Database|SqfliteDatabase)(Exception|Error)$/;

const SUBCLASSES: Record<string, RegExp> = {
  SQLException: /^SQLite/,
  SQLiteException: /^SQLite/,
  IllegalArgumentException: /FormatException$/,
  IndexOutOfBoundsException: /IndexOutOfBoundsException$/,
};

export function block(run: Interpreter, body: Node[], around: Scope): Value {
  const scope = declareAll(
    around.child(),
    body.filter(({ kind }) => kind === 'function' || kind === 'class'),
  );
  return body.reduce((_: Value, node) => run.evaluate(node, scope), null);
}

function test(run: Interpreter, condition: Node, guarded: Node, scope: Scope): Value {
  const outer = run.guarded;
  run.guarded = guarded;
  try {
    return run.deciding(() => run.evaluate(condition, scope));
  } finally {
    run.guarded = outer;
  }
}

function branch(run: Interpreter, node: NodeOf<'if'>, around: Scope): Value {
  const scope = around.child();
  const condition = test(run, node.condition, node.then, scope);
  if (condition instanceof Unknown && onlyLogs(node.then) && onlyLogs(node.else)) return null;
  const [taken, other] = isTrue(run, condition, scope, node.at) ? [node.then, node.else] : [node.else, node.then];
  run.passOver(other, scope);
  return taken ? run.evaluate(taken, scope) : null;
}

/** Returns whether to go on. */
function round(run: Interpreter, body: Node, scope: Scope): boolean {
  try {
    run.evaluate(body, scope);
    return true;
  } catch (signal) {
    if (signal instanceof Jump) return signal.kind === 'continue';
    throw signal;
  }
}

function choose(run: Interpreter, { subject, cases, fallsThrough, at }: NodeOf<'switch'>, around: Scope): Value {
  const scope = around.child();
  let value: Value | undefined;
  function matches(node: Node): boolean {
    // Java names an enum's constant here without its type.
    const constants = value instanceof Instance ? value.classes[0]?.node.cases : undefined;
    if (node.kind === 'name' && constants?.some(({ name }) => name === node.name))
      return (value as Instance).fields.get('name') === node.name;
    const wanted = run.evaluate(node, scope);
    if (value instanceof Version && isNumber(wanted)) return value.compare('==', Number(wanted), node.at, false);
    return value === undefined ? isTrue(run, wanted, scope, at) : sameValue(value, wanted);
  }
  let first = run.deciding(() => {
    value = subject && run.evaluate(subject, scope);
    return cases.findIndex(({ tests }) => tests.some(matches));
  });
  if (first < 0) first = cases.findIndex(({ tests }) => tests.length === 0);
  if (first < 0 || !fallsThrough) return first < 0 ? null : run.evaluate(cases[first]!.body, scope);
  for (const { tests, body } of cases.slice(first)) {
    const isLater = (node: Node): boolean =>
      value instanceof Version && !value.fallsInto(Number(known(run.evaluate(node, scope))));
    if (body !== cases[first]!.body && tests.some(isLater)) break;
    try {
      run.evaluate(body, scope);
    } catch (signal) {
      if (signal instanceof Jump && signal.kind === 'break') break;
      throw signal;
    }
  }
  return null;
}

function catches({ types }: Catch, error: Error): boolean {
  const isIt = (type: string): boolean => {
    if (type === 'RuntimeException') return !(error instanceof Thrown && CHECKED_EXCEPTION.test(error.type));
    if (error instanceof Thrown) return type === error.type || (SUBCLASSES[type]?.test(error.type) ?? false);
    return SQL_EXCEPTION.test(type) || (/Constraint/.test(type) && /constraint/.test(error.message));
  };
  return types.length === 0 || types.some((type) => ANY_EXCEPTION.test(type) || isIt(type));
}

/** An error as the app's code sees it. */
export function caught(error: Error): Native<Error> {
  const { message } = error;
  const members = { message, localizedMessage: message, getMessage: () => message, toString: () => message };
  return new Native('Exception', members, error);
}

function attempt(run: Interpreter, node: NodeOf<'try'>, scope: Scope): Value {
  let isStopped = false;
  try {
    return run.evaluate(node.body, scope);
  } catch (error) {
    isStopped = error instanceof NotUnderstood;
    const handler = (error instanceof Thrown || isRefusal(error)) && node.catches.find((each) => catches(each, error));
    if (!handler) throw error;
    const inner = scope.child();
    if (handler.name) inner.variables.set(handler.name, caught(error as Error));
    return run.evaluate(handler.body, inner);
  } finally {
    if (node.finally && !isStopped) run.evaluate(node.finally, scope);
  }
}

function raise(run: Interpreter, { value: node, at }: NodeOf<'throw'>, scope: Scope): never {
  const causes =
    node.kind === 'call' ? node.args.map(({ value }) => run.leniently(() => run.evaluate(value, scope))) : [];
  const value = node.kind === 'call' ? null : run.evaluate(node, scope);
  const cause = [value, ...causes].find(
    (each): each is Native<Error> => each instanceof Native && each.data instanceof Error,
  );
  if (cause) throw cause.data;
  const type =
    node.kind === 'call' && 'name' in node.callee
      ? node.callee.name!
      : value instanceof Instance
        ? typeNameOf(value)
        : 'Error';
  throw new Thrown(at, type, [value, ...causes].find((each) => typeof each === 'string') ?? '', value);
}

function leave(run: Interpreter, { value, label }: NodeOf<'return'>, scope: Scope): never {
  const frames = [...scope.chain()].flatMap(({ parts }) => parts.frame ?? []);
  const frame = frames.find(({ node }) => node.returnLabel === label || (label !== undefined && node.name === label));
  throw new Return(frame ?? frames[0], value ? run.evaluate(value, scope) : null);
}

export function evaluateStatement(run: Interpreter, node: Node, scope: Scope): Value {
  switch (node.kind) {
    case 'function':
      return new Closure([node], scope);
    case 'class':
      return node.name ? null : construct(run, classOf(node, scope), { args: [] }, node.at);
    case 'variable':
      bind(run, node.target, node.value ? run.evaluate(node.value, scope) : null, scope, node.at);
      return null;
    case 'block':
      return block(run, node.body, scope);
    case 'if':
      return branch(run, node, scope);
    case 'switch':
      return choose(run, node, scope);
    case 'for': {
      const items = [...itemsOf(run, run.evaluate(node.iterable, scope), scope, node.at)];
      if (items.length === 0) run.passOver(node.body, scope);
      for (const item of items) {
        const inner = scope.child();
        bind(run, node.target, item, inner, node.at);
        if (!round(run, node.body, inner)) break;
      }
      return null;
    }
    case 'while':
      for (let count = 0; ; count++) {
        if ((count > 0 || !node.runsFirst) && !isTrue(run, test(run, node.condition, node, scope), scope, node.at)) {
          if (count === 0) run.passOver(node.body, scope);
          return null;
        }
        if (!round(run, node.body, scope)) return null;
        if (node.update) run.evaluate(node.update, scope);
      }
    case 'try':
      return attempt(run, node, scope);
    case 'return':
      return leave(run, node, scope);
    case 'throw':
      return raise(run, node, scope);
    case 'break':
    case 'continue':
      throw new Jump(node.kind);
    default:
      throw new NotUnderstood(node.at, node.kind === 'unsupported' ? node.what : 'This code');
  }
}

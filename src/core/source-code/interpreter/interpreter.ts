import { isRefusal } from '../../engine/sql-error';
import type { Place } from '../../finding';
import { MAX_CALL_DEPTH, MAX_STEPS, STEPS_PER_ROW } from '../limits';
import type { Program } from '../program';
import type { ClassNode, Module, Node } from '../syntax';
import { type Arguments, type Instance, isNumber, Native, NotUnderstood, Thrown, Unknown, type Value } from '../values';
import { childrenOf, namesAlong, type Site } from '../walk';
import { invoke, Return } from './calls';
import { evaluateExpression } from './expressions';
import { isLogging } from './logging';
import { findMember, itemsOf, memberOf, read } from './members';
import { lookUp, moduleScope } from './names';
import type { Scope } from './scope';
import { anyInstance, classIn, scopeAt } from './sites';
import { evaluateStatement, Jump } from './statements';

type Operand = string | number | bigint;

const MAX_OPERANDS = 50;
const isOperand = (value: Value): value is Operand => typeof value === 'string' || isNumber(value);

/**
 * Follows a project's code without running it. A framework makes one for each database, with stand-ins for its own
 * library as `externals`. While a step runs, anything that is not understood stops it. Elsewhere, as in a constant or
 * under `valueAt`, that only gives an `Unknown`.
 */
export class Interpreter {
  readonly modules = new Map<Module, Scope>();
  isLenient = false;
  /** The code under the condition that is being evaluated. */
  guarded: Node | undefined;
  /** Hears of the text and numbers that each condition comes across. */
  onCondition: ((operands: Operand[]) => void) | undefined;
  private operands: Operand[] | undefined;
  private stepsLeft = MAX_STEPS;
  private depth = 0;
  private hasReadData = false;
  private handles = new Set<Value>();

  constructor(
    readonly program: Program,
    /** By the name that the library exports, or in JavaScript by the package's. They come before the project's imports. */
    readonly externals: Record<string, Value> = {},
  ) {}

  /** The value of a node, or of a part of it, as far as that can be known without calling the function around it. */
  valueAt(site: Site, node: Node = site.node): Value {
    this.restart();
    return this.leniently(() => this.nested(node.at, () => this.evaluate(node, scopeAt(this, site))));
  }

  /** An instance of a class, of which the constructor's arguments are unknown. */
  instanceAt(site: Site<ClassNode>): Instance {
    this.restart();
    return anyInstance(this, classIn(this, site.node, scopeAt(this, site)));
  }

  /** As the name is seen at the top of a module. */
  valueOfName(name: string, module: Module, at: Place): Value {
    const scope = moduleScope(this, module);
    return this.leniently(() => this.nested(at, () => read(this, lookUp(this, name, scope, at), scope, at)));
  }

  /** `at` must be in a source file, whose language then applies. Unknown where there is no such member. */
  member(value: Value, name: string, at: Place): Value {
    return memberOf(this, value, name, this.scopeOf(at), at);
  }

  call(callee: Value, given: Value[] | Arguments, at: Place): Value {
    return invoke(this, callee, Array.isArray(given) ? { args: given } : given, this.scopeOf(at), at);
  }

  items(value: Value, at: Place): Value[] {
    return itemsOf(this, value, this.scopeOf(at), at);
  }

  /** Gives a new run its budget. */
  restart(): void {
    [this.stepsLeft, this.hasReadData, this.handles] = [MAX_STEPS, false, new Set()];
  }

  /** For a stand-in of a database to say that the app's rows, and not its structure, were read through it. */
  noteRows(count: number, handle: Value): void {
    this.stepsLeft += count * STEPS_PER_ROW;
    this.hasReadData = true;
    this.handles.add(handle);
  }

  evaluate(node: Node, scope: Scope): Value {
    if (--this.stepsLeft < 0) throw new NotUnderstood(node.at, 'Code that runs this long');
    const value = evaluateExpression(this, node, scope);
    if (value === undefined) return evaluateStatement(this, node, scope);
    if (this.operands && this.operands.length < MAX_OPERANDS) {
      const items = Array.isArray(value) || value instanceof Set ? [...value].slice(0, MAX_OPERANDS) : [value];
      this.operands.push(...items.filter(isOperand));
    }
    return value;
  }

  /** For code that decides which way to go. */
  deciding<Result>(act: () => Result): Result {
    if (this.operands || !this.onCondition) return act();
    const operands: Operand[] = (this.operands = []);
    try {
      return act();
    } finally {
      this.operands = undefined;
      this.onCondition(operands);
    }
  }

  nested<Result>(at: Place, act: () => Result): Result {
    if (this.depth >= MAX_CALL_DEPTH) throw new NotUnderstood(at, 'A call nested this deeply');
    this.depth++;
    try {
      return act();
    } catch (error) {
      throw error instanceof RangeError ? new NotUnderstood(at, 'Code of this size') : error;
    } finally {
      this.depth--;
    }
  }

  /** What is not understood gives an `Unknown`. */
  leniently(act: () => Value): Value {
    const was = this.isLenient;
    this.isLenient = true;
    try {
      return this.attempt(act);
    } finally {
      this.isLenient = was;
    }
  }

  /** As `leniently` where that already holds, and otherwise plainly. */
  attempt(act: () => Value): Value {
    try {
      return act();
    } catch (error) {
      if (!this.isLenient || isRefusal(error)) throw error;
      if (error instanceof NotUnderstood) return new Unknown(error.place, error.what);
      if (error instanceof Thrown) return new Unknown(error.place, `Code that throws ${error.type}`);
      if (error instanceof Return || error instanceof Jump) return null;
      throw error;
    }
  }

  /** Other rows may take a branch that these did not. So it must not hand the database to what is not understood. */
  passOver(node: Node | undefined, scope: Scope): void {
    if (!node || !this.hasReadData || isLogging(node)) return;
    const valueOf = (part: Node): Value => (part.kind === 'name' ? lookUp(this, part.name, scope, part.at) : null);
    if (node.kind === 'call') {
      const { callee, args, at } = node;
      const object = callee.kind === 'member' ? valueOf(callee.object) : null;
      const isMissing =
        callee.kind === 'member' &&
        object instanceof Native &&
        this.handles.has(object) &&
        findMember(this, object, callee.name, scope, at) === undefined &&
        lookUp(this, callee.name, scope, at) instanceof Unknown;
      const isHandedOn =
        args.some(({ value }) => this.handles.has(valueOf(value))) &&
        (object instanceof Unknown || valueOf(callee) instanceof Unknown);
      if (isMissing || isHandedOn) throw new NotUnderstood(at, `The call of ${namesAlong(callee).join('.')}`);
    }
    for (const child of childrenOf(node)) this.passOver(child, scope);
  }

  private scopeOf({ file }: Place): Scope {
    return moduleScope(this, this.program.module(file)!);
  }
}

import type { Place } from '../finding';
import type { Interpreter } from './interpreter/interpreter';
import type { Scope } from './interpreter/scope';
import type { ClassNode, FunctionNode } from './syntax';

/** An integer is a bigint, but in TypeScript, where every number is a double. A `Map` is also a record. */
export type Value =
  | (null | boolean | string | number | bigint | Uint8Array)
  | (Value[] | Map<Value, Value> | Set<Value>)
  | (Closure | NativeFunction | Native | ClassValue | Instance | Version | Unknown);

/** The interpreter has met something that it does not know, and will not guess. */
export class NotUnderstood extends Error {
  constructor(
    readonly place: Place,
    readonly what: string,
  ) {
    super(`${what} is not understood`);
  }
}

/** An exception in the app's code, which its own `catch` can take. */
export class Thrown extends Error {
  constructor(
    readonly place: Place,
    /** The simple name of its class. */
    readonly type: string,
    message: string,
    readonly value?: Value,
  ) {
    super(message);
  }
}

/** A value that cannot be known here. It does no harm until something depends on it. */
export class Unknown {
  constructor(
    readonly place: Place,
    readonly what: string,
  ) {}

  refuse(): never {
    throw new NotUnderstood(this.place, this.what);
  }
}

export interface Arguments {
  /** In the order written, named ones too. */
  args: Value[];
  /** For each of `args`, its name where it has one. */
  names?: (string | undefined)[];
  hasTrailing?: boolean;
  typeArguments?: string[];
}

export interface Call extends Arguments {
  place: Place;
  interpreter: Interpreter;
  /** Calls a function that was given. A lambda can be given a `this`. */
  invoke(callee: Value | undefined, args?: Value[], receiver?: Value): Value;
  /** The argument of that name, or else the unnamed one at that position. */
  arg(position: number, name?: string): Value | undefined;
  /** As `arg`, and not understood unless it is a string. */
  text(position: number, name?: string): string;
  integer(position: number, name?: string): number;
  /** As the caller's language writes the value into a string. */
  stringOf(value: Value): string;
  /** Stops at this call. */
  refuse(what: string): never;
}

export type NativeFunction = (call: Call) => Value | undefined | void;

/**
 * An object of a library, which we stand in for. Besides names, its members can be `()` to call it, `[]` and `[]=` to
 * index it, `iterate` to list its items, `toString`, an operator, and `*`, which gets the name of any other member.
 */
export class Native<Data = unknown> {
  constructor(
    readonly type: string,
    readonly members: Record<string, Value>,
    readonly data?: Data,
  ) {}
}

export class Closure {
  constructor(
    readonly overloads: FunctionNode[],
    readonly scope: Scope,
    readonly bound: { receiver?: Value; takesReceiver?: boolean } = {},
  ) {}
}

/** Where a callback is written, if it is the app's own code. */
export const placeOfCallback = (value: Value, otherwise: Place): Place =>
  value instanceof Closure ? value.overloads[0]!.at : otherwise;

export class ClassValue {
  /** Of an object, and of an enum by its constants' names. */
  readonly instances = new Map<string, Instance>();

  constructor(
    readonly node: ClassNode,
    /** Holds its static members. */
    readonly scope: Scope,
  ) {}
}

export class Instance {
  readonly fields = new Map<string, Value>();
  /** Its class, and then each superclass that the project declares. */
  readonly classes: ClassValue[] = [];
  /** What the first superclass from a library made of its arguments. */
  base: Value | undefined;
  /** What it hands the members of an interface on to. */
  delegate: Value | undefined;
  baseArguments: Arguments = { args: [] };
}

/** The version that a ladder of `if (version < N)` is given, which can tell its rungs apart. */
export abstract class Version {
  abstract readonly value: number | bigint;
  /** `isOuter`: the comparison guards a loop or further comparisons, and is no rung itself. */
  abstract compare(operator: string, other: number, place: Place, isOuter: boolean): boolean;
  /** Whether a `switch` on it goes on into this case. */
  abstract fallsInto(other: number): boolean;
  /** After the app's code has assigned to it. */
  abstract with(value: number | bigint): Version;
}

export const isNumber = (value: unknown): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint';

/** The value itself, for whatever depends on it. */
export function known<Given extends Value | undefined>(
  value: Given,
): Exclude<Given, Unknown | Version> | number | bigint {
  if (value instanceof Unknown) value.refuse();
  return value instanceof Version ? value.value : (value as Exclude<Given, Unknown | Version>);
}

export function sameValue(first: Value, second: Value): boolean {
  const [a, b] = [known(first), known(second)];
  if (isNumber(a) && isNumber(b)) return a >= b && a <= b;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((it, at) => sameValue(it, b[at]!));
  const [type, other] = [a, b].map((it) => (it instanceof Instance ? it.classes[0]?.node : undefined));
  if (type === other && type?.modifiers?.includes('data')) {
    const names = type.constructors[0]!.parameters.map(({ target }) => target as string);
    return names.every((name) => sameValue((a as Instance).fields.get(name)!, (b as Instance).fields.get(name)!));
  }
  return a === b;
}

export function typeNameOf(value: Value): string {
  if (value instanceof Native) return value.type;
  if (value instanceof Instance) return value.classes[0]?.node.name || 'an object';
  if (value instanceof ClassValue) return value.node.name;
  if (value instanceof Closure) return 'a function';
  if (Array.isArray(value)) return 'a list';
  if (value === null) return 'null';
  return typeof value === 'object' ? 'a collection' : `a ${typeof value === 'bigint' ? 'number' : typeof value}`;
}

import { pragmaOf } from '../../engine/read-only';
import { tokenize } from '../../engine/sql-tokens';
import { Interpreter } from '../../source-code/interpreter/interpreter';
import { dependencyOn } from '../../source-code/languages/dart/packages';
import type { Program } from '../../source-code/program';
import type { Module, Node, NodeOf } from '../../source-code/syntax';
import { known, NotUnderstood, placeOfCallback, Thrown, Unknown, type Value } from '../../source-code/values';
import { namesAlong, type Site, sitesIn } from '../../source-code/walk';
import { codeStep, unknownStep } from '../code-step';
import { databaseFilesIn, tablesMadeBy } from '../declare-steps';
import { readLadder } from '../ladder';
import type { DeclaredDatabase } from '../project';
import { type StepConnection, StepFailure } from '../step';
import { planByVersion } from '../version-path';
import { databaseOf, LIBRARY } from './database';

type Opening = NodeOf<'call'>;

/** The pragmas that change what a migration does. */
const KEPT_PRAGMAS = ['legacy_alter_table', 'recursive_triggers', 'case_sensitive_like'];

/** The statements that a callback runs where every query is empty, and what stopped it. */
function statementsOf(
  interpreter: Interpreter,
  run: (connection: StepConnection) => void,
): { sql: string[]; stop?: Unknown } {
  const sql: string[] = [];
  const connection: StepConnection = {
    run: (text) => (sql.push(text), { columns: [], rows: [] }),
    report() {},
    giveUp: (place, reason) => new Unknown(place, reason).refuse(),
  };
  interpreter.restart();
  try {
    run(connection);
    return { sql };
  } catch (error) {
    if (error instanceof NotUnderstood) return { sql, stop: new Unknown(error.place, error.what) };
    if (error instanceof Thrown || error instanceof StepFailure)
      return { sql, stop: new Unknown(error.place, 'Code that throws') };
    throw error;
  }
}

function declare(site: Site<Opening>, program: Program): DeclaredDatabase {
  const { node, ancestors } = site;
  const { at } = node;
  const interpreter = new Interpreter(program, LIBRARY);
  function option(name: string): Value {
    const given = node.args.find((argument) => argument.name === name);
    return given ? interpreter.valueAt(site, given.value) : null;
  }
  const [given = null, onCreate = null, onUpgrade = null, onConfigure = null] = [
    'version',
    'onCreate',
    'onUpgrade',
    'onConfigure',
  ].map(option);
  const isFfi =
    dependencyOn('sqflite_common_ffi', program) !== undefined && dependencyOn('sqflite', program) === undefined;
  const call = (callback: Value, connection: StepConnection, ...versions: Value[]): void => {
    if (callback !== null) interpreter.call(known(callback), [databaseOf(connection, isFfi), ...versions], at);
  };

  const configured = statementsOf(interpreter, (connection) => call(onConfigure, connection));
  const pragmas = configured.sql.map((sql) => ({ sql, name: pragmaOf(tokenize(sql))?.name }));
  const foreignKeys = pragmas.findLast(({ name, sql }) => name === 'foreign_keys' && /[=(]/.test(sql))?.sql ?? '';
  const stop =
    (typeof given === 'bigint'
      ? configured.stop
      : new Unknown(given instanceof Unknown ? given.place : at, 'The version of this database')) ??
    (pragmas.some(({ name }) => name === undefined)
      ? new Unknown(placeOfCallback(onConfigure, at), 'An onConfigure that runs more than pragmas')
      : undefined);

  const current = typeof given === 'bigint' ? Number(given) : undefined;
  const run = (connection: StepConnection, from: Value, to: Value): void => call(onUpgrade, connection, from, to);
  const ladder = readLadder({
    name: 'onUpgrade',
    ...placeOfCallback(onUpgrade, at),
    interpreter,
    first: onCreate === null ? 0 : 1,
    current,
    run,
  });
  const { version } = ladder;
  function create(connection: StepConnection): void {
    if (onCreate === null) run(connection, 0n, BigInt(version));
    else call(onCreate, connection, BigInt(version));
    connection.run(`PRAGMA user_version = ${version}`, at);
  }
  const label = { name: 'onCreate', from: 0, to: version, ...placeOfCallback(onCreate ?? onUpgrade, at) };
  const owner = ancestors.find((each) => each.kind === 'class');
  return {
    ...{ name: owner?.name ?? at.file.replace(/.*\/|\.dart$/g, ''), framework: 'sqflite', ...at, version },
    fileNames: databaseFilesIn(program.textOf(at.file)!),
    tables: statementsOf(interpreter, create).sql.flatMap(tablesMadeBy),
    steps: stop
      ? ladder.steps.map(({ name, from, to, file, line }) => unknownStep({ name, from, to, file, line }, stop))
      : ladder.steps,
    install: stop ? unknownStep(label, stop) : codeStep(label, interpreter, create),
    snapshots: new Map(),
    schemaFiles: [],
    platform: isFfi ? { id: 'bundled', reason: 'sqflite_common_ffi in pubspec.yaml' } : undefined,
    notes: [],
    plan: (upgrade) => ({
      ...(stop ? planByVersion(upgrade) : ladder.plan(upgrade)),
      prepare: pragmas.filter(({ name = '' }) => KEPT_PRAGMAS.includes(name)).map(({ sql }) => sql),
      foreignKeys: /[=(]\W*(on|1|true|yes)\b/i.test(foreignKeys) ? 'on' : 'off',
      transaction: 'all',
    }),
  };
}

export function findDatabases(program: Program, modules: Module[]): DeclaredDatabase[] {
  const isOpening = (node: Node): node is Opening =>
    node.kind === 'call' &&
    /(^|\.)(openDatabase|OpenDatabaseOptions)$/.test(namesAlong(node.callee).at(-1) ?? '') &&
    node.args.some(({ name }) => name === 'onCreate' || name === 'onUpgrade');
  const all = modules.flatMap((module) => sitesIn(module, isOpening)).map((site) => declare(site, program));
  // An app often opens one database in a call for each system.
  const keyOf = ({ name, version, install }: DeclaredDatabase): string =>
    [name, version, install!.file, install!.line].join();
  return all.filter((each, at) => all.findIndex((other) => keyOf(other) === keyOf(each)) === at);
}

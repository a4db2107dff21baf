import type { Interpreter } from '../../source-code/interpreter/interpreter';
import type { FunctionNode } from '../../source-code/syntax';
import { Unknown } from '../../source-code/values';
import { childrenOf, type Site } from '../../source-code/walk';
import { callWithDatabase, methodOf } from '../android-api/methods';
import { codeStep } from '../code-step';
import type { Step } from '../step';
import type { Setting } from './builders';
import { exportName } from './match';
import { creationSql } from './pre-packaged';
import type { RoomExport } from './room-export';
import { roomSetupSql } from './verdict';

export function snapshotOf(exported: RoomExport): Step {
  const { path, version } = exported;
  // An app may have hundreds of exports, so their SQL is not kept.
  const statements = (): string[] => [
    ...creationSql(exported),
    ...roomSetupSql(exported),
    `PRAGMA user_version = ${version}`,
  ];
  const place = { file: path, line: 1 };
  return {
    ...place,
    name: exportName(exported),
    from: 0,
    to: version,
    get sql() {
      return statements().join(';\n');
    },
    run: (connection) => statements().forEach((sql) => connection.run(sql, place)),
  };
}

/** One that only hands its database to `super` can add rows through a DAO later, but is no part of the creation. */
function usesDatabase({ parameters, body }: FunctionNode): boolean {
  const uses = (node: Site['node']): boolean =>
    node.kind === 'call' && node.callee.kind === 'member' && node.callee.object.kind === 'super'
      ? false
      : node.kind === 'unsupported' ||
        (node.kind === 'name' && node.name === parameters[0]?.target) ||
        childrenOf(node).some(uses);
  return body !== undefined && uses(body);
}

/** The tables of the current version, and then each callback's `onCreate`. */
export function installOf(snapshot: Step, interpreter: Interpreter, settings: Setting[]): Step {
  const callbacks = settings
    .filter(({ method }) => method === 'addCallback')
    .flatMap(({ args: [callback = null], place }) => {
      if (callback instanceof Unknown) return [callback];
      const method = methodOf(interpreter, callback, 'onCreate', place);
      return method && usesDatabase(method.overloads[0]!) ? [method] : ([] as (Unknown | NonNullable<typeof method>)[]);
    });
  if (callbacks.length === 0) return snapshot;
  const step = codeStep(snapshot, interpreter, (connection) => {
    void snapshot.run(connection);
    for (const callback of callbacks)
      callWithDatabase(interpreter, callback instanceof Unknown ? callback.refuse() : callback, connection);
  });
  return { ...step, sql: snapshot.sql };
}

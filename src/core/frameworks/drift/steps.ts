// A database's `MigrationStrategy` as steps.
import type { Place } from '../../finding';
import type { Interpreter } from '../../source-code/interpreter/interpreter';
import { Closure, known, Native, placeOfCallback, Unknown, type Value } from '../../source-code/values';
import { contains } from '../../source-code/walk';
import { codeStep, unknownStep } from '../code-step';
import { type Ladder, readLadder } from '../ladder';
import type { Plan, Upgrade } from '../migration-plan';
import type { Step, StepConnection } from '../step';
import { longestJump, migrationsAlong } from '../version-path';
import type { Driver } from './runtime/driver';
import type { StepTable } from './runtime/step-by-step';

const MAX_UNREAD_STEPS = 500;

export interface Strategy {
  interpreter: Interpreter;
  driver: Driver;
  migrator: Native;
  /** What the getter `migration` gives. */
  value: Value;
  version: number;
  at: Place;
}

/** drift takes the one step that starts at each version, and throws where there is none. */
function planSteps(upgrade: Upgrade, version: number, at: Place): Plan {
  const { from, target = version, steps } = upgrade;
  const path: Step[] = [];
  let reached = from;
  for (let step; reached < target && (step = longestJump(steps, reached, target)); reached = step.to!) path.push(step);
  const message = `No migration goes on from version ${reached} towards ${target}, so drift throws when it opens the database`;
  return {
    migrations: migrationsAlong(path, { ...upgrade, target }),
    findings:
      reached < target ? [{ severity: 'error', kind: 'migration', rule: 'missing-migration', message, ...at }] : [],
  };
}

/** Some apps migrate there too. Otherwise it does what the app does at every start, which is no part of a migration. */
function looksAtVersions(beforeOpen: Value): boolean {
  const names = ['hadUpgrade', 'wasCreated', 'versionBefore'];
  return (
    beforeOpen instanceof Closure &&
    contains(beforeOpen.overloads[0]!, (it) => it.kind === 'member' && names.includes(it.name))
  );
}

export function readStrategy({
  interpreter,
  driver,
  migrator,
  value,
  version,
  at,
}: Strategy): Omit<Ladder, 'version'> & { install: Step } {
  const callback = (name: string): Value => interpreter.leniently(() => interpreter.member(value, name, at));
  const [onCreate, onUpgrade, beforeOpen] = [callback('onCreate'), callback('onUpgrade'), callback('beforeOpen')];

  function open(connection: StepConnection, from: Value, to: Value): void {
    driver.connection = connection;
    try {
      interpreter.call(
        known(from === null ? onCreate : onUpgrade),
        from === null ? [migrator] : [migrator, from, to],
        at,
      );
      if (!looksAtVersions(beforeOpen) || Number(known(to)) !== version) return;
      const details = { wasCreated: from === null, hadUpgrade: from !== null, versionBefore: from, versionNow: to };
      interpreter.call(beforeOpen, [new Native('OpeningDetails', details)], at);
    } finally {
      driver.connection = undefined;
    }
  }
  const install = codeStep(
    { name: 'onCreate', from: 0, to: version, ...placeOfCallback(onCreate, at) },
    interpreter,
    (connection) => {
      open(connection, null, BigInt(version));
      connection.run(`PRAGMA user_version = ${version}`, at);
    },
  );

  const listed = (steps: Step[]) => ({ install, steps, plan: (upgrade: Upgrade) => planSteps(upgrade, version, at) });
  if (onUpgrade === null) return listed([]);
  if (onUpgrade instanceof Unknown) {
    const starts = Array.from(
      { length: Math.min(version, MAX_UNREAD_STEPS) - 1 },
      (_, position) => version - 1 - position,
    ).reverse();
    return listed(
      starts.map((from) => unknownStep({ name: `onUpgrade to ${from + 1}`, from, to: from + 1, ...at }, onUpgrade)),
    );
  }
  if (onUpgrade instanceof Native && onUpgrade.type === 'stepByStep') {
    const callbacks = (onUpgrade.data as StepTable).callbacks.filter(({ to }) => to <= version);
    return listed(
      callbacks.map(({ name, from, to, file, line }) =>
        codeStep({ name, from, to, file, line }, interpreter, (connection) =>
          open(connection, BigInt(from), BigInt(to)),
        ),
      ),
    );
  }
  return {
    install,
    ...readLadder({
      name: 'onUpgrade',
      ...placeOfCallback(onUpgrade, at),
      interpreter,
      first: 1,
      current: version,
      run: open,
    }),
  };
}

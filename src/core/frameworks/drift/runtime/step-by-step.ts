// `stepByStep` and `runMigrationSteps`. Each step gets the schema of the version that it leads to.
import type { Place } from '../../../finding';
import { declarationsOf } from '../../../source-code/program';
import {
  type Call,
  known,
  Native,
  placeOfCallback,
  Thrown,
  Unknown,
  type Value,
  Version,
} from '../../../source-code/values';
import type { DriftExport } from '../export-file';
import { entityValue } from './database';
import { dataOf, type Driver } from './driver';
import { migratorOf } from './migrator';

export interface Callback extends Place {
  name: string;
  from: number;
  to: number;
  callback: Value;
}

export interface StepTable {
  callbacks: Callback[];
  /** The call that lists them. */
  call: Call;
}

function tableOf(call: Call): StepTable {
  const callbacks = call.args.map((callback, position): Callback => {
    const name = call.names?.[position] ?? '';
    const [, from, to] = /^from(\d{1,9})To(\d{1,9})$/.exec(name) ?? call.refuse('This list of steps');
    const place = placeOfCallback(callback, call.place);
    return { name, from: Number(from), to: Number(to), callback, ...place };
  });
  return { callbacks, call };
}

/** The generated class is what the app runs. Where it was not committed, it is what drift generates from the export. */
function schemaAt(driver: Driver, version: number, exports: DriftExport[], listing: Call): Value {
  const { interpreter, place } = listing;
  const [{ program }, name] = [interpreter, `Schema${version}`];
  const module = program.module(place.file)!;
  const lookUp = (it: string) => program.languageOf(module).lookUp(it, module, program);
  const generated = (lookUp('stepByStep') ?? lookUp('migrationSteps'))?.module;
  if (generated && declarationsOf(generated, name).length > 0)
    return interpreter.call(
      interpreter.valueOfName(name, generated, place),
      { args: [driver.handle], names: ['database'] },
      place,
    );
  const exported = exports.find((each) => each.version === version);
  if (!exported) return new Unknown(place, `${name}, of which there is neither the generated class nor an export,`);
  // The generated class leaves out the queries that run at creation.
  const entities = exported.entities
    .filter(({ kind }) => kind !== 'query')
    .map((entity) => entityValue(driver, entity));
  const byGetter = Object.fromEntries(entities.map((value) => [value.data!.getter, value]));
  return new Native(name, { database: driver.handle, version: BigInt(version), entities, ...byGetter });
}

export function stepLibrary(
  driver: Driver,
  exports: DriftExport[],
): Record<'stepByStep' | 'migrationSteps' | 'VersionedSchema' | 'runMigrationSteps', Value> {
  function runSteps(
    { callbacks, call: listing }: StepTable,
    from: Value | undefined,
    to: Value | undefined,
    call: Call,
  ): void {
    // Within a ladder, each step is a rung.
    if (from instanceof Version) {
      for (const { to: version, file, line } of callbacks) from.compare('<', version, { file, line }, false);
      if (call.interpreter.isLenient) return;
    }
    for (let version = Number(known(from)); version < Number(known(to));) {
      const step = callbacks.find((each) => each.from === version && each.to > version);
      if (!step) throw new Thrown(listing.place, 'ArgumentError', `Unknown migration from ${version}`);
      const schema = schemaAt(driver, step.to, exports, listing);
      const entities = call.interpreter.leniently(() => call.interpreter.member(schema, 'entities', call.place));
      listing.invoke(step.callback, [migratorOf(driver, entities), schema]);
      driver.execute(`pragma user_version = ${(version = step.to)}`, listing);
    }
  }
  function onUpgrade(table: StepTable): Native<StepTable> {
    return new Native('stepByStep', { '()': (call) => runSteps(table, call.args[1], call.args[2], call) }, table);
  }
  const runMigrationSteps = (call: Call): void =>
    runSteps(dataOf(call.arg(-1, 'steps'), 'migrationSteps', call), call.arg(-1, 'from'), call.arg(-1, 'to'), call);
  return {
    stepByStep: (call) => onUpgrade(tableOf(call)),
    migrationSteps: (call) => new Native('migrationSteps', {}, tableOf(call)),
    runMigrationSteps,
    VersionedSchema: new Native('VersionedSchema', {
      '()': (call) =>
        new Native('VersionedSchema', { database: driver.handle, version: call.arg(-1, 'version') ?? null }),
      stepByStepHelper: (call) => onUpgrade(dataOf(call.arg(-1, 'step'), 'migrationSteps', call)),
      runMigrationSteps,
    }),
  };
}

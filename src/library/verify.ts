import type { Database as Fixture } from '../core/engine/database';
import { problemsError } from '../core/files/choose';
import type { DatabaseFiles } from '../core/files/input-file';
import type { VerifyReport } from '../core/migrate/verify/verify-report';
import { redactFixtures } from '../core/report/verify/redact';
import { acceptedFileOf } from '../node/accepted-file';
import { findDatabases } from '../node/files';
import { nodeHost } from '../node/host';
import { openInNode } from '../node/open';
import type { OpenedProject } from '../node/read-project';
import { accepting } from './accepting';
import { badArgument, pathOf, withCodes } from './arguments';
import { borrow } from './database';
import { keyOf } from './open-source';
import { verifyOptionsOf } from './options';
import { stepsOf } from './project';
import type { Database, Source, VerifyOptions } from './types';

/** What a verification holds open. */
interface Inputs {
  paths: string[];
  opened: { close(): void }[];
}

async function appOf({ project = '.', steps, allowRun, db }: VerifyOptions): Promise<OpenedProject> {
  if (steps !== undefined) {
    if (!Array.isArray(steps) || steps.length === 0)
      throw badArgument('There is no step. Give them as [{ version: 1, migrate(db) {} }].');
    const { appOfSteps } = await import('../core/operations/verify');
    return { ...appOfSteps(db ?? 'database', stepsOf(steps)), paths: [], close() {} };
  }
  const folder = pathOf(project);
  if (folder === undefined) throw badArgument("project is no path. Give the folder of the app's source code.");
  return (await import('../node/read-project')).readProject(folder, allowRun);
}

/** A path gives every database under it. */
async function openFixture(given: Source | Database, { key, salt }: VerifyOptions, inputs: Inputs): Promise<Fixture[]> {
  const path = pathOf(given);
  const source = await (path === undefined ? borrow(given, { key, salt }) : findDatabases(path));
  inputs.opened.push(source);
  inputs.paths.push(...source.paths);
  if ('db' in source) return [source.db];
  if (source.problems.length > 0) throw problemsError(source.problems);
  const fixtures: Fixture[] = [];
  for (const files of source.databases) {
    fixtures.push(await openInNode(files, { key: keyOf(key), salt }));
    inputs.opened.push(fixtures.at(-1)!);
  }
  return fixtures;
}

function fixturesOf({ fixture = [] }: VerifyOptions): (Source | Database)[] {
  const isList = Array.isArray(fixture) && !fixture.some((item) => item?.bytes !== undefined);
  return isList ? fixture : [fixture as Source | Database];
}

async function verifyWith(options: VerifyOptions, inputs: Inputs): Promise<VerifyReport> {
  const settings = verifyOptionsOf(options);
  const app = await appOf(options);
  inputs.opened.push(app);
  inputs.paths.push(...app.paths);
  const fixtures: Fixture[] = [];
  for (const given of fixturesOf(options)) fixtures.push(...(await openFixture(given, options, inputs)));
  const { accept, steps, project = '.' } = options;
  const accepted = options.accepted ?? (steps ? undefined : acceptedFileOf(pathOf(project)!, accept));
  const open = (files: DatabaseFiles): Promise<Fixture> =>
    openInNode(files, { key: keyOf(options.key), salt: options.salt });
  const operation = await import('../core/operations/verify');
  return accepting({ accepted, accept }, inputs.paths, (known) =>
    operation.verify(app, nodeHost, { ...settings, fixtures, open, accepted: known }),
  );
}

/** Tries every upgrade of an app's databases on generated rows. Takes the app's folder, or its own `steps`. */
export function verify(given?: string | URL | VerifyOptions, moreOptions?: VerifyOptions): Promise<VerifyReport> {
  return withCodes(async () => {
    const project = pathOf(given);
    if (project === undefined && given !== undefined && (typeof given !== 'object' || !given || Array.isArray(given)))
      throw badArgument("verify takes the app's folder, or { steps: [{ version: 1, migrate(db) {} }] }.");
    const options =
      project === undefined ? { ...(given as VerifyOptions), ...moreOptions } : { ...moreOptions, project };
    if (options.project !== undefined && options.steps !== undefined)
      throw badArgument('verify takes either a project or steps. Leave one of them out.');
    const inputs: Inputs = { paths: [], opened: [] };
    try {
      const report = await verifyWith(options, inputs);
      return options.redact ? redactFixtures(report) : report;
    } finally {
      for (const input of inputs.opened.reverse()) input.close();
    }
  });
}

import type { AcceptedFindings } from '../accepted/accepted-findings';
import { type Database, openDatabase } from '../engine/database';
import { openDraft } from '../engine/draft';
import type { Host } from '../engine/host';
import { RowlensError } from '../errors';
import type { DatabaseFiles } from '../files/input-file';
import { declareSteps } from '../frameworks/declare-steps';
import type { Step } from '../frameworks/step';
import type { Rehearsal } from '../migrate/rehearse';
import { Upgrader } from '../migrate/verify/upgrader';
import { verifyDatabase, type VerifyProgress } from '../migrate/verify/verify-database';
import type { VerifiedDatabase, VerifyFinding, VerifyReport } from '../migrate/verify/verify-report';
import { nearestName } from '../nearest-name';
import { declarationsOf } from '../projects/match';
import type { App, AppDatabase } from '../projects/read-app';

export type { VerifyProgress };

export interface VerifyOptions {
  /** The name of the one database to verify, or of its file. */
  db?: string;
  /** The oldest version to verify. */
  from?: number;
  platform?: string;
  seed?: number;
  /** Real databases, besides those of the configuration. */
  fixtures?: Database[];
  /** Opens one of the configuration's, which may need a key. */
  open?(files: DatabaseFiles): Promise<Database>;
  accepted?: AcceptedFindings;
  onProgress?(progress: VerifyProgress): void;
}

/** An app that is known by its steps alone. */
export function appOfSteps(name: string, steps: Step[]): App {
  const declared = declareSteps({ name, framework: 'sql', file: steps[0]?.file ?? name, line: 1 }, steps);
  // A function names no tables by which a fixture could be matched to it.
  return { name, databases: [{ ...declared, recognises: () => true, fixtures: [], ownSchemaFiles: [] }] };
}

function chosenDatabases(app: App, { db, from }: VerifyOptions): AppDatabase[] {
  const chosen = app.databases.filter(({ name, fileNames }) => db === undefined || [name, ...fileNames].includes(db));
  if (chosen.length === 0) {
    const names = app.databases.map(({ name }) => name);
    const nearest = nearestName(db!, names);
    const advice = nearest ? `Did you mean ${nearest}?` : `It has: ${names.join(', ')}.`;
    throw new RowlensError('no-declaration', `${app.name} declares no database ${db}. ${advice}`);
  }
  if (chosen.every(({ migratesItself }) => migratesItself))
    throw new RowlensError('no-migrations', `${app.name} has no steps to verify. ${chosen[0]!.migratesItself}`);
  const newest = Math.max(...chosen.map(({ version }) => version));
  if (from !== undefined && from >= newest)
    throw new RowlensError(
      'bad-argument',
      `The app is at version ${newest}. Give an older one than ${from} to start from.`,
    );
  return chosen;
}

function ownerOf(fixture: Database, chosen: AppDatabase[], app: App): AppDatabase {
  const owners = declarationsOf(fixture, app.databases).filter((owner) => chosen.includes(owner));
  if (owners.length === 1) return owners[0]!;
  const names = (owners.length > 0 ? owners : chosen).map(({ name }) => name).join(', ');
  throw new RowlensError(
    'no-declaration',
    owners.length > 0
      ? `The fixture ${fixture.name} fits several databases: ${names}. Choose one with --db.`
      : `The fixture ${fixture.name} is not a database of ${names}. Give one that the app made.`,
  );
}

export async function verify(app: App, host: Host, options: VerifyOptions = {}): Promise<VerifyReport> {
  const { seed = 1, accepted, from = 0 } = options;
  const chosen = chosenDatabases(app, options);
  const given = (options.fixtures ?? []).map((db) => ({ db, owner: ownerOf(db, chosen, app) }));
  const databases: VerifiedDatabase[] = [];
  for (const declared of chosen) {
    const opened: Database[] = [];
    try {
      for (const files of declared.fixtures) opened.push(await (options.open?.(files) ?? openDatabase(files, host)));
      // Fixtures at the top of the configuration are listed for every database.
      const own = opened.filter((db) => ownerOf(db, app.databases, app) === declared);
      const fixtures = [...own, ...given.flatMap(({ db, owner }) => (owner === declared ? db : []))];
      const verified = await verifyDatabase(declared, host, { ...options, seed, fixtures });
      const covers = (entry: { from?: number }): boolean => entry.from !== undefined && entry.from >= from;
      const scope = { database: declared.name, hasSiblings: app.databases.length > 1, countsRows: false, covers };
      const sorted = accepted?.sortOut(verified.findings, scope);
      const findings = sorted?.kept ?? verified.findings;
      const errors = findings.filter(({ severity }) => severity === 'error').length;
      const acceptance = { accepted: sorted?.accepted ?? [], ...(sorted && { acceptance: sorted.acceptance }) };
      databases.push({ ...verified, findings, ...acceptance, errors, warnings: findings.length - errors });
    } finally {
      for (const db of opened) db.close();
    }
  }
  accepted?.placeStaleEntries(databases);
  return { formatVersion: 1, seed, databases };
}

/** A finding's example, and what its step makes of it. The caller closes `before` and the rehearsal's `result`. */
export async function rehearseExample(
  declared: AppDatabase,
  finding: VerifyFinding & { example: string },
  host: Host,
  platform?: string,
): Promise<{ before: Database; rehearsal: Rehearsal }> {
  const upgrader = await Upgrader.open(declared, host, platform);
  const { empty } = upgrader;
  const draft = await openDraft(empty, finding.example);
  try {
    draft.exec(finding.example);
    const before = await empty.withEdits(draft.edits());
    return {
      before,
      rehearsal: await upgrader.rehearse(before, await upgrader.plan(before, finding), { sampleRows: 10 }),
    };
  } finally {
    draft.close();
    empty.close();
  }
}

import type { Database } from '../../engine/database';
import type { Host } from '../../engine/host';
import { versionIn } from '../../frameworks/project';
import type { AppDatabase } from '../../projects/read-app';
import { verifyFixture } from './fixtures';
import { FreshInstalls } from './fresh-installs';
import { Origins } from './origins';
import { Results } from './results';
import { Upgrader } from './upgrader';
import type { VerifiedDatabase } from './verify-report';
import type { Verification } from './verification';
import { walkVersions } from './walk';
import { verifyWholeWays } from './whole-way';

export interface VerifyProgress {
  database: string;
  done: number;
  total: number;
  message: string;
}

export interface DatabaseOptions {
  /** The oldest version to verify. */
  from?: number;
  platform?: string;
  seed: number;
  fixtures: Database[];
  onProgress?(progress: VerifyProgress): void;
}

const NOTHING_TO_START_FROM =
  'No old version can be built, so no step was tried. Export the schema of each released version, give the first as the step from 0 under "steps" in rowlens.config.json, or add a real database with --fixture';

function reportUnreachable({ upgrader: { declared }, origins, results }: Verification, hasFixtures: boolean): void {
  const { version, steps } = declared;
  for (const step of steps.filter(({ to }) => to! > version)) {
    const message = `${step.name} never runs: it leads to version ${step.to}, and the app is at ${version}. Raise the app's version`;
    const finding = { severity: 'error', kind: 'migration', rule: 'skipped-migration', message } as const;
    results.add(finding, { ...step, from: step.from!, to: step.to! });
  }
  const hasNone = results.lacksOldVersions || (origins.versions.length === 0 && (steps.length > 0 || version > 1));
  if (!hasNone || hasFixtures) return;
  const finding = {
    severity: 'error',
    kind: 'migration',
    rule: 'no-old-version',
    message: NOTHING_TO_START_FROM,
  } as const;
  results.add(finding, { ...declared, from: version, to: version });
}

function reportDamagedExports({ upgrader: { declared }, results }: Verification): void {
  for (const [version, file] of declared.damagedExports ?? []) {
    const message = `${file} is not a usable export, so version ${version} cannot be built. Restore it, or export that version again`;
    const finding = { severity: 'error', kind: 'migration', rule: 'unbuilt-version', message, file } as const;
    results.add(finding, { from: version, to: version, file, line: 1 });
  }
}

/** Accepted findings are still among `findings`, and nothing is counted yet. */
export async function verifyDatabase(
  declared: AppDatabase,
  host: Host,
  { from, platform, seed, fixtures, onProgress }: DatabaseOptions,
): Promise<Omit<VerifiedDatabase, 'accepted' | 'errors' | 'warnings'>> {
  const { name, framework, version, file, line, migratesItself } = declared;
  const upgrader = await Upgrader.open(declared, host, platform);
  const results = new Results(from);
  const job = {
    upgrader,
    results,
    seed,
    logs: new Map(),
    fresh: new FreshInstalls(upgrader, results),
    origins: new Origins(upgrader, from),
  };
  const notes = [...declared.notes];
  const total = declared.steps.length + 1 + fixtures.length;
  let done = 0;
  const tell = (message: string, limit: number): void =>
    onProgress?.({ database: name, done: Math.min(done++, limit), total, message });
  try {
    if (migratesItself) results.addUntried({ reason: `${name} has no steps to verify. ${migratesItself}` });
    else {
      reportDamagedExports(job);
      await walkVersions(job, (edge) => tell(`Version ${edge.from} to ${edge.to}`, declared.steps.length));
      await verifyWholeWays(job, (origin) => tell(`The whole way from version ${origin}`, declared.steps.length));
      for (const fixture of fixtures) {
        tell(fixture.name, total - 1);
        notes.push(await verifyFixture(job, fixture));
      }
      const isOld = (db: Database): boolean => versionIn(db, declared) < version;
      reportUnreachable(job, fixtures.some(isOld));
    }
  } finally {
    for (const open of [job.fresh, job.origins, upgrader.empty]) open.close();
  }
  const { id, reason } = upgrader.platform;
  return { name, framework, version, platform: id, platformReason: reason, file, line, ...results.sorted(), notes };
}

import type { Database } from '../../core/engine/database';
import { problemsError } from '../../core/files/choose';
import { verify, type VerifyOptions } from '../../core/operations/verify';
import { acceptedFileOf } from '../../node/accepted-file';
import { nodeHost } from '../../node/host';
import { Job } from '../job';
import { openWithKey } from '../open-database';
import { showProgress } from '../terminal';
import { type ReportFlags, writeReport } from '../write-report';

export type VerifyFlags = ReportFlags<Omit<VerifyOptions, 'fixtures'>> & { fixture?: string[] };

const onProgress: VerifyOptions['onProgress'] = ({ database, done, total, message }) =>
  showProgress(`${database}: ${done} of ${total}  ${message}`);

/** They stay open until the process ends. */
async function openFixtures(job: Job, paths: string[]): Promise<Database[]> {
  const fixtures: Database[] = [];
  for (const path of new Set(paths)) {
    const { databases, problems } = await job.find(path);
    if (problems.length > 0) throw problemsError(problems);
    for (const files of databases) fixtures.push(await openWithKey(files));
  }
  return fixtures;
}

export function runVerify(folder: string, given: VerifyFlags): Promise<void> {
  const { db, from, platform, seed, format, fixture = [] } = given;
  async function verifyProject(job: Job): Promise<void> {
    const fixtures = await openFixtures(job, fixture);
    const app = await job.project(folder);
    const accepted = job.accepted(acceptedFileOf(folder, given.accept));
    const options = { db, from, platform, seed, fixtures, accepted, onProgress, open: openWithKey };
    const report = await job.read(folder, () => verify(app, nodeHost, options));
    await writeReport(job, report, format);
  }
  return Job.run([folder, ...fixture], given, verifyProject, { databases: [] });
}

import type { View } from '../core/report/findings-text';
import type { ReportFormat } from '../core/report/formats';
import { redactReport, renderReport, type Report, verdictsOf } from '../core/report/render';
import type { Job, JobFlags } from './job';
import { paintFor } from './paint';
import { locatorFor } from './repository';
import { printNote } from './terminal';

/** The flags of a command that writes a report: its operation's options under their own names, and the job's. */
export type ReportFlags<Options> = Omit<Options, 'schemaFiles' | 'accepted'> & JobFlags & { format: ReportFormat };

export async function writeReport(
  job: Job,
  report: Report,
  format: ReportFormat,
  paths?: View['paths'],
): Promise<void> {
  const { out, maxFindings } = job.flags;
  for (const { errors } of 'databases' in report ? report.databases : [report]) job.addErrors(errors);
  await job.saveAccepted();
  if (job.flags.redact) redactReport(report);
  const locate = job.projectFolder === undefined ? undefined : locatorFor(job.projectFolder);
  const view = { paint: paintFor(out), listsAll: maxFindings === 0, folder: process.cwd(), paths, locate };
  await job.write(await renderReport(report, format, view));
  if (out !== undefined) printNote([...verdictsOf(report), `The report is in ${out}.`].join('\n'));
}

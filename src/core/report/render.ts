import type { VerifyReport } from '../migrate/verify/verify-report';
import { stringifyExactJson } from '../values/json';
import { checkDigest } from './check/digest';
import { checkHtml } from './check/html';
import { checkJson } from './check/json';
import { checkJunit } from './check/junit';
import { type CheckRun, verdictOf as checkVerdict } from './check/summary';
import { checkText } from './check/text';
import { comparisonDigest } from './compare/digest';
import { comparisonHtml } from './compare/html';
import { comparisonJunit } from './compare/junit';
import { type ComparisonReport, verdictOf as comparisonVerdict } from './compare/summary';
import type { Digest } from './digest';
import { unpainted, type View } from './findings-text';
import type { ReportFormat } from './formats';
import { digestMarkdown } from './markdown';
import { redact } from './redact';
import { digestSarif } from './sarif';
import { verifyDigest } from './verify/digest';
import { verifyHtml } from './verify/html';
import { verifyJunit } from './verify/junit';
import { redactFixtures } from './verify/redact';
import { verdictOf as verifyVerdict } from './verify/summary';
import { verifyText } from './verify/text';

export type Report = CheckRun | ComparisonReport | VerifyReport;

const isVerification = (report: Report): report is VerifyReport => 'seed' in report;

type Renderer<Of> = (report: Of, view: View) => string | Generator<string> | Promise<Generator<string>>;

interface Renderers {
  check: Renderer<CheckRun>;
  comparison: Renderer<ComparisonReport>;
  verification: Renderer<VerifyReport>;
}

function located(digest: Digest, { locate = String }: View): Digest {
  const sections = digest.sections.map((section) => ({
    ...section,
    findings: section.findings.map((it) => (it.file === undefined ? it : { ...it, file: locate(it.file) })),
  }));
  return { ...digest, sections };
}

const fromDigest = (render: Renderer<Digest>): Renderers => ({
  check: (run, view) => render(located(checkDigest(run, view), view), view),
  comparison: (report, view) => render(located(comparisonDigest(report, view), view), view),
  verification: (report, view) => render(located(verifyDigest(report), view), view),
});

const json = (report: object): string => `${stringifyExactJson(report, 2)}\n`;

/** Its table of the widths of characters is slow to load. */
const comparisonText: Renderers['comparison'] = async (report, view) =>
  (await import('./compare/text')).comparisonText(report, view);

const RENDERERS: Record<ReportFormat, Renderers> = {
  text: { check: checkText, comparison: comparisonText, verification: verifyText },
  json: { check: checkJson, comparison: json, verification: ({ seed, ...report }) => json({ ...report, seed }) },
  junit: { check: checkJunit, comparison: comparisonJunit, verification: verifyJunit },
  html: { check: checkHtml, comparison: comparisonHtml, verification: verifyHtml },
  markdown: fromDigest(digestMarkdown),
  sarif: fromDigest(digestSarif),
};

/** In pieces, since a report of millions of findings would not fit in one string. */
export async function renderReport(
  report: Report,
  format: ReportFormat,
  given: Partial<View> = {},
): Promise<Iterable<string>> {
  const view = { paint: unpainted, listsAll: false, ...given };
  const { check, comparison, verification } = RENDERERS[format];
  const text = await (isVerification(report)
    ? verification(report, view)
    : 'databases' in report
      ? check(report, view)
      : comparison(report, view));
  return typeof text === 'string' ? [text] : text;
}

/** One line for each database that was checked, or one for the comparison. */
export function verdictsOf(report: Report): string[] {
  if (isVerification(report)) return report.databases.map((database) => `${database.name}: ${verifyVerdict(database)}`);
  if (!('databases' in report)) return [comparisonVerdict(report)];
  return report.databases.map((database) => `${database.name}: ${checkVerdict(database)}`);
}

/** In place. */
export function redactReport(report: Report): void {
  if (isVerification(report)) redactFixtures(report);
  else redact(report);
}

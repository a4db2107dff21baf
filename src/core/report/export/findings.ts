import type { DatabaseReport, Finding, KeyValue, Unchecked } from '../../finding';
import { countOf, groupDigits, oneLine } from '../../plain-text';

/** In a code span no markup, link, image or @mention acts. Only a bar still ends a table's cell. */
function code(text: string | undefined): string {
  if (!text) return '';
  const line = oneLine(text).replaceAll('|', '\\|');
  const longestRun = (line.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const fence = '`'.repeat(longestRun + 1);
  return longestRun > 0 ? `${fence} ${line} ${fence}` : fence + line + fence;
}

function table(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function keyText(value: KeyValue): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  return 'int' in value ? value.int : `base64 ${value.base64}`;
}

function rowText({ key, rowid }: Finding): string | undefined {
  if (!key) return rowid && `rowid ${rowid}`;
  return Object.entries(key)
    .map(([name, value]) => `${name} = ${keyText(value)}`)
    .join(', ');
}

const findingRow = (finding: Finding): string[] => [
  finding.severity,
  ...[finding.table, rowText(finding), finding.column, finding.rule, finding.message].map(code),
];

const uncheckedRow = (item: Unchecked): string[] => [item.check, ...[item.table, item.column, item.reason].map(code)];

/** For a bug report, in GitHub's flavour of Markdown. */
export function findingsMarkdown(report: DatabaseReport): string {
  const { findings, unchecked } = report;
  const facts = [
    `${countOf(report.errors, 'error')} and ${countOf(report.warnings, 'warning')}.`,
    report.framework && `Framework: ${report.framework}.`,
    `User version: ${report.userVersion}.`,
    report.truncated && `Only the first ${groupDigits(findings.length)} findings are listed.`,
  ];
  const sections = [`## Findings in ${code(report.name)}`, facts.filter(Boolean).join(' ')];
  if (findings.length > 0) {
    sections.push(table(['Severity', 'Table', 'Row', 'Column', 'Rule', 'Message'], findings.map(findingRow)));
  }
  if (unchecked.length > 0) {
    sections.push('### Not checked', table(['Check', 'Table', 'Column', 'Reason'], unchecked.map(uncheckedRow)));
  }
  return `${sections.join('\n\n')}\n`;
}

/** What `rowlens check --format json` prints for this database. */
export function findingsJson(report: DatabaseReport): string {
  return `${JSON.stringify({ formatVersion: 1, databases: [report] }, null, 2)}\n`;
}

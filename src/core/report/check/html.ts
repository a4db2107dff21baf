import type { DatabaseReport } from '../../finding';
import { findingsHtml, htmlPage, htmlTable, uncheckedHtml } from '../html';
import { type Markup, markup } from '../markup';
import { type CheckRun, cutNotice, factsOf, hasSchema, verdictOf } from './summary';

function databaseHtml(report: DatabaseReport): Markup {
  const tone = report.errors > 0 ? 'error' : report.warnings > 0 ? 'warning' : 'good';
  const tables = report.tables.map(({ name, rows, invalidRows, schemaSource }) => [
    name,
    rows ?? 'unreadable',
    invalidRows,
    schemaSource ?? markup`<span class="quiet">none</span>`,
  ]);
  const cut = cutNotice(report);
  return markup`<section><h2>${report.name}</h2>
<p class="quiet">${factsOf(report)}</p>
<p class="${tone}">${verdictOf(report)}</p>
${!hasSchema(report) && markup`<p>This database has no schema.</p>`}${cut && markup`<p>${cut}</p>`}
${findingsHtml(report.findings)}
<h3>Tables</h3>${htmlTable(['Table', 'Rows', 'Flagged rows', 'Schema'], tables)}
${uncheckedHtml(report.unchecked)}</section>\n`;
}

export function checkHtml({ databases, problems }: CheckRun): string {
  const failures = problems.map(({ message }) => markup`<p><span class="error">Not checked:</span> ${message}</p>\n`);
  return htmlPage('rowlens check', [failures, databases.map(databaseHtml)]);
}

import { stringifyExactJson } from '../../values/json';
import { type Paint, unpainted } from '../findings-text';
import { comparisonHtml } from './html';
import { comparisonJunit } from './junit';
import type { ComparisonReport } from './summary';
import { comparisonText } from './text';

export type ReportFormat = 'text' | 'json' | 'junit' | 'html';

export function writeComparison(report: ComparisonReport, format: ReportFormat, paint: Paint = unpainted): string {
  if (format === 'json') return `${stringifyExactJson(report, 2)}\n`;
  if (format === 'text') return [...comparisonText(report, paint)].join('');
  return format === 'junit' ? comparisonJunit(report) : comparisonHtml(report);
}

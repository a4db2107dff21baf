import type { ComparisonReport } from '../../core/report/compare/summary';
import type { Bound } from '../bridge/service';
import { type OpenDatabase, service } from '../state';

type Module = typeof import('../../../workers/services/compare');

export const comparing = service<Module>('compare');

export type CompareWorker = Bound<Module>;

/** A finished comparison, with the worker that still holds it. */
export interface Session {
  database: OpenDatabase;
  /** Which side the open database is, and so which rows the grid can show. */
  shows: 'before' | 'after';
  report: ComparisonReport;
  worker: CompareWorker;
}

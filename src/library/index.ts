export { RowlensError } from '../core/errors';
export type { CheckName, DatabaseReport, Finding, KeyValue, TableReport, Unchecked } from '../core/finding';
export { open } from './open';
export type * from './types';

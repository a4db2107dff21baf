export { RowlensError } from '../core/errors';

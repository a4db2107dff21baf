import { rowRefOf, rowWhere } from '../../engine/row-identity';
import { quoteName } from '../../engine/sql-text';
import type { RowCondition } from '../../schema/source';
import { eachRow, flagRow, type TableScope } from './context';

/** The rules that a framework states in SQL. */
export function checkConditions(scope: TableScope, conditions: RowCondition[] = [], kind: RowCondition['kind']): void {
  const { db, table } = scope;
  for (const condition of conditions) {
    if (condition.kind !== kind || db.table(condition.table) !== table) continue;
    eachRow(scope, { where: condition.where, columns: [] }, (row) =>
      flagRow(scope, row, condition, () => {
        const { where, parameters } = rowWhere(table, rowRefOf(row, table) ?? []);
        const sql = `SELECT ${condition.message} FROM main.${quoteName(table.name)} WHERE ${where}`;
        const message = db.value(sql, parameters);
        return typeof message === 'string' ? message : `The row breaks the rule ${condition.rule}`;
      }),
    );
  }
}

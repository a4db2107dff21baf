export const TABLE_FILTER_ID = 'table-filter';

export function focusTableList(): void {
  document.getElementById(TABLE_FILTER_ID)?.focus();
}

import { Ban } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TableProps } from '../extensions/types';
import { Button, Empty } from '../kit';
import { showPanel, useApp } from '../state';
import './rows.css';
import { TableRows } from './table-rows';

export function RowsPanel({ database, table }: TableProps): ReactNode {
  const visit = useApp((state) => state.visit);
  if (table.unreadable === undefined) {
    // Rows on the screen outlast a newer copy only while its columns are the same.
    const columns = JSON.stringify(table.columns.map(({ name }) => name));
    return <TableRows key={`${visit} ${columns}`} database={database} table={table} />;
  }
  const structure = <Button onClick={() => showPanel('structure')}>See its definition</Button>;
  return (
    <Empty icon={Ban} title={`${table.name} cannot be read`} actions={structure}>
      {table.unreadable}
    </Empty>
  );
}

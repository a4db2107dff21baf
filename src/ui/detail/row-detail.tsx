import { MousePointerClick, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { rowKey } from '../../core/engine/browse/shown-cell';
import type { Finding } from '../../core/finding';
import { hasSlot, Slot } from '../extensions/registry';
import type { CellProps } from '../extensions/types';
import { Empty, IconButton } from '../kit';
import { focusGrid } from '../rows/focus';
import type { Relations } from '../rows/relations';
import { useApp } from '../state';
import './detail.css';
import { References } from './references';

interface RowDetailProps {
  cell: CellProps | undefined;
  /** Those of the whole row. */
  findings: Finding[];
  relations: Relations;
  choose(column: string): void;
}

function titleOf({ table, row: { ref } }: CellProps): string {
  if (ref === undefined) return '';
  return `${typeof ref === 'bigint' ? (table.rowidAlias ?? 'rowid') : table.primaryKey.join(', ')} ${rowKey(ref)}`;
}

function Sections({ cell, findings, relations }: RowDetailProps & { cell: CellProps }): ReactNode {
  const { database, table, row, column } = cell;
  return (
    <div className="scroll detail-sections" tabIndex={0} role="group" aria-label="About the row">
      {hasSlot('valueViewer') && (
        <section>
          <h3 className="truncate">{column.name}</h3>
          <Slot name="valueViewer" props={cell} />
        </section>
      )}
      <References {...{ database, table, row, relations }} />
      <Slot name="rowDetail" props={{ database, table, row, findings }} />
    </div>
  );
}

function close(): void {
  useApp.setState({ detailOpen: false });
  focusGrid();
}

export default function RowDetail({ cell, ...props }: RowDetailProps): ReactNode {
  return (
    <aside
      className="stack detail"
      aria-label="Row detail"
      onKeyDown={(event) => event.key === 'Escape' && !event.defaultPrevented && close()}
    >
      <div className="toolbar">
        <h2>Row</h2>
        <span className="muted truncate">{cell && titleOf(cell)}</span>
        <span className="spacer" />
        <IconButton icon={X} label="Close the row's detail" onClick={close} />
      </div>
      {cell ? (
        <Sections cell={cell} {...props} />
      ) : (
        <Empty icon={MousePointerClick} title="No row is chosen">
          Choose a cell to see its row here.
        </Empty>
      )}
    </aside>
  );
}

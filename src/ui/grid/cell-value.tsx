import type { ReactNode } from 'react';
import type { ShownCell } from '../../core/engine/browse/shown-cell';
import { cellText } from './cell-text';
import './cell-value.css';
import type { CellFormatter } from './types';

/** A value on one line, as the grid shows it. */
export function CellValue({ cell, format }: { cell: ShownCell; format?: CellFormatter }): ReactNode {
  const { text, kind, tag, title } = cellText(cell, format);
  return (
    <span className="cell-value" data-kind={kind} title={title}>
      {tag && <span className="tag">{tag}</span>}
      {text}
    </span>
  );
}

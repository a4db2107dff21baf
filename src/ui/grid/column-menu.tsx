import {
  ArrowDown,
  ArrowLeft,
  ArrowRight,
  ArrowUp,
  Copy,
  Eye,
  EyeOff,
  MoveHorizontal,
  Pin,
  PinOff,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { copyText, MenuItem, MenuSeparator } from '../kit';
import { withHiddenToggled, withMoved, withPinToggled } from './layout';
import type { ColumnLayout, GridProps } from './types';
import type { PlacedColumn } from './use-columns';

interface ColumnItemsProps extends Pick<GridProps, 'columns' | 'sort' | 'onSortChange'> {
  column: PlacedColumn;
  placed: PlacedColumn[];
  layout: ColumnLayout;
  onLayoutChange(layout: ColumnLayout): void;
  fit(column: PlacedColumn): void;
}

export function ColumnItems(props: ColumnItemsProps): ReactNode {
  const { column, columns, placed, layout, sort, onSortChange, onLayoutChange } = props;
  const { id } = column;

  const sortItem = (descending: boolean): ReactNode => {
    const isSo = sort?.some((term) => term.column === id && term.descending === descending);
    return (
      <MenuItem
        icon={descending ? ArrowDown : ArrowUp}
        checked={isSo || undefined}
        onSelect={() => onSortChange?.(isSo ? [] : [{ column: id, descending }])}
      >
        Sort {descending ? 'descending' : 'ascending'}
      </MenuItem>
    );
  };

  const moveItem = (step: number): ReactNode => {
    const neighbour = placed[column.place + step];
    return (
      <MenuItem
        icon={step < 0 ? ArrowLeft : ArrowRight}
        disabled={!neighbour}
        onSelect={() => neighbour && onLayoutChange(withMoved(layout, columns, id, neighbour.id))}
      >
        Move {step < 0 ? 'left' : 'right'}
      </MenuItem>
    );
  };

  return (
    <>
      {onSortChange && sortItem(false)}
      {onSortChange && sortItem(true)}
      <MenuSeparator />
      <MenuItem icon={column.isPinned ? PinOff : Pin} onSelect={() => onLayoutChange(withPinToggled(layout, id))}>
        {column.isPinned ? 'Unpin' : 'Pin'}
      </MenuItem>
      {moveItem(-1)}
      {moveItem(1)}
      <MenuItem icon={MoveHorizontal} onSelect={() => props.fit(column)}>
        Fit the width
      </MenuItem>
      <MenuItem
        icon={EyeOff}
        disabled={placed.length === 1}
        onSelect={() => onLayoutChange(withHiddenToggled(layout, id))}
      >
        Hide
      </MenuItem>
      {placed.length < columns.length && (
        <MenuItem icon={Eye} onSelect={() => onLayoutChange({ ...layout, hidden: [] })}>
          Show all columns
        </MenuItem>
      )}
      <MenuItem icon={Copy} onSelect={() => copyText(column.name)}>
        Copy the name
      </MenuItem>
      <MenuSeparator />
    </>
  );
}

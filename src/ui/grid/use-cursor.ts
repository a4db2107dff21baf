import { type RefObject, useEffect, useEffectEvent, useState } from 'react';
import { HEADER_ROW } from './metrics';
import { type Area, areaBetween, type Selection, type Spot, spotOf } from './selection';
import type { PlacedColumn } from './use-columns';
import type { RowWindow } from './use-row-window';

/** The grid's active cell and its selection. */
export interface Cursor {
  active?: Spot;
  /** The corner that Shift moves. */
  corner?: Spot;
  /** Absent while the cursor is on a header. */
  area?: Area;
  select(active: Spot, corner?: Spot): void;
  /** Chooses a cell in the first row in view. */
  enter(place: number): void;
  scrollIntoView(spot: Spot, centred?: boolean): void;
  shift(rows: number): void;
  reset(): void;
}

interface Options {
  scroller: RefObject<HTMLElement | null>;
  rows: RowWindow;
  placed: PlacedColumn[];
  count: number;
  initial?: Selection['active'];
}

export function useCursor({ scroller, rows, placed, count, initial }: Options): Cursor {
  const [selection, setSelection] = useState<Selection | undefined>(initial && { active: initial });
  const active = selection && placed.length > 0 ? spotOf(selection.active, placed, count) : undefined;
  const corner = selection?.corner ? spotOf(selection.corner, placed, count) : active;
  const named = ({ row, place }: Spot): Selection['active'] => ({ row, column: placed[place]?.id ?? '' });

  const showColumn = (column: PlacedColumn | undefined, element: HTMLElement): void => {
    if (!column || column.isPinned) return;
    const covered = placed.find(({ isPinned }) => !isPinned)!.left;
    const least = column.left + column.width - element.clientWidth;
    element.scrollLeft = Math.min(Math.max(element.scrollLeft, least), column.left - covered);
  };

  // A pane that opens beside the grid, as the row's detail does, must not cover the cell that it is about.
  const keepInView = useEffectEvent((element: HTMLElement, earlierWidth: number): void => {
    const column = active && placed[active.place];
    const wasInView = column && column.left >= element.scrollLeft && column.left < element.scrollLeft + earlierWidth;
    if (wasInView) showColumn(column, element);
  });
  useEffect(() => {
    const element = scroller.current!;
    let width = element.clientWidth;
    const observer = new ResizeObserver(() => {
      if (element.clientWidth > 0 && element.clientWidth < width) keepInView(element, width);
      width = element.clientWidth;
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [scroller]);

  return {
    active,
    corner,
    area: active && corner && active.row !== HEADER_ROW ? areaBetween(active, corner) : undefined,
    select: (first, second) => setSelection({ active: named(first), corner: second && named(second) }),
    enter: (place) => setSelection({ active: named({ row: Math.min(Math.ceil(rows.position()), count - 1), place }) }),
    scrollIntoView({ row, place }, centred = false) {
      if (scroller.current) showColumn(placed[place], scroller.current);
      const top = rows.position();
      if (row === HEADER_ROW || (row >= top && row + 1 <= top + rows.rowsInView)) return;
      if (centred) rows.scrollTo(Math.round(row - rows.rowsInView / 3));
      else rows.scrollTo(row < top ? row : row + 1 - rows.rowsInView);
    },
    reset() {
      // Sorting from the keyboard leaves the cursor on the header.
      setSelection((last) => (last?.active.row === HEADER_ROW ? last : undefined));
      rows.scrollTo(0);
    },
    shift(by) {
      if (by === 0) return;
      const moved = (cell: Selection['active']): Selection['active'] =>
        cell.row === HEADER_ROW ? cell : { ...cell, row: Math.max(0, cell.row + by) };
      setSelection((last) => last && { active: moved(last.active), corner: last.corner && moved(last.corner) });
      rows.scrollTo(rows.position() + by);
    },
  };
}

import { NARROWEST_COLUMN } from './metrics';
import type { ColumnLayout, GridColumn } from './types';

const toggled = (ids: string[], id: string): string[] =>
  ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id];

export const withHiddenToggled = (layout: ColumnLayout, id: string): ColumnLayout => ({
  ...layout,
  hidden: toggled(layout.hidden, id),
});

export const withPinToggled = (layout: ColumnLayout, id: string): ColumnLayout => ({
  ...layout,
  pinned: toggled(layout.pinned, id),
});

export const withWidth = (layout: ColumnLayout, id: string, width: number): ColumnLayout => ({
  ...layout,
  widths: new Map(layout.widths).set(id, Math.max(NARROWEST_COLUMN, width)),
});

/** Puts a column where another is, among the pinned ones if that one is pinned. */
export function withMoved(layout: ColumnLayout, columns: GridColumn[], id: string, targetId: string): ColumnLayout {
  const all = [...new Set([...layout.pinned, ...layout.order, ...columns.map((column) => column.id)])];
  const order = all.filter((other) => other !== id).toSpliced(all.indexOf(targetId), 0, id);
  return { ...layout, order, pinned: order.filter((other) => layout.pinned.includes(other === id ? targetId : other)) };
}

import { oneLine } from '../../core/plain-text';
import type { Box, Size } from '../../core/report/graph-layout';
import type { DiagramTable, Relation } from './model';

export const HEADER = 26;
export const ROW = 18;
export const PADDING = 10;
/** Around the whole picture, with room for a table's loop to itself. */
export const MARGIN = 32;
/** Kept free for the mark of a finding, so that the layout does not move when findings arrive. */
export const MARK_WIDTH = 16;
const LOOP = 26;
const LONGEST_TEXT = 40;

/** Short, and free of the characters that XML forbids. */
export function clip(text: string): string {
  const characters = [...oneLine(text).replace(/[\ufffe\uffff]/g, '\ufffd')];
  return characters.length > LONGEST_TEXT ? `${characters.slice(0, LONGEST_TEXT - 1).join('')}…` : characters.join('');
}

export function sizesOf(tables: DiagramTable[]): Size[] {
  const context = new OffscreenCanvas(1, 1).getContext('2d')!;
  context.font = `600 12px ${getComputedStyle(document.body).fontFamily}`;
  const widthOf = ({ name, note }: { name: string; note: string }): number =>
    context.measureText(`${clip(name)}   ${clip(note)}`).width + 2 * PADDING + MARK_WIDTH;
  return tables.map((table) => {
    const rows = table.columns.length + (table.hidden > 0 ? 1 : 0);
    return {
      width: 2 * Math.ceil(Math.max(120, ...[table, ...table.columns].map(widthOf)) / 2),
      height: HEADER + (rows > 0 ? rows * ROW + 6 : 0),
    };
  });
}

/** The middle of a column's row, or of the header for -1. */
export const rowMiddle = (column: number): number => (column < 0 ? HEADER / 2 : HEADER + 3 + (column + 0.5) * ROW);

/** From the child's column to the parent's, where it ends in an arrowhead. */
export function relationPath(relation: Relation, boxes: Box[], route: Box[]): { line: string; head: string } {
  const [child, parent] = [boxes[relation.child]!, boxes[relation.parent]!];
  const isLeftward = parent.x < child.x;
  const near = (box: Box): number => (isLeftward ? box.x + box.width : box.x);
  const far = (box: Box): number => (isLeftward ? box.x : box.x + box.width);
  const arrow = (x: number, y: number, tail: number): string =>
    `M${x + tail},${y - 3.5}L${x},${y}L${x + tail},${y + 3.5}`;
  let [x, y] = [far(child), child.y + rowMiddle(relation.childColumn)];
  const endY = parent.y + rowMiddle(relation.parentColumn);
  if (child === parent) {
    const spread = y === endY ? 6 : 0;
    const [from, to] = [y + spread, endY - spread];
    return { line: `M${x},${from}C${x + LOOP},${from} ${x + LOOP},${to} ${x},${to}`, head: arrow(x, to, 6) };
  }
  let path = `M${x},${y}`;
  const curveTo = (toX: number, toY: number): string => `C${(x + toX) / 2},${y} ${(x + toX) / 2},${toY} ${toX},${toY}`;
  for (const stretch of route.toReversed()) {
    path += `${curveTo(near(stretch), stretch.y)}H${far(stretch)}`;
    [x, y] = [far(stretch), stretch.y];
  }
  const tail = isLeftward ? 6 : -6;
  return {
    line: `${path}${curveTo(near(parent) + tail, endY)}H${near(parent)}`,
    head: arrow(near(parent), endY, tail),
  };
}

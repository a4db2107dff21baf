// Each generated row has parents of its own. An example is smaller where its rows can have the same.
import type { GeneratedRow } from '../generate/generated-row';
import { incidental, shrink, unlessRefused } from './shrink';

type Rows = GeneratedRow[];

const MAX_ROWS = 40;

/** Without `gone`, and with whatever referred to it referring to `kept`. */
function merged(rows: Rows, kept: GeneratedRow, gone: GeneratedRow): Rows {
  const copies = new Map(rows.map((row) => [row, { ...row, cells: new Map(row.cells) }]));
  const copyOf = (row: GeneratedRow): GeneratedRow => copies.get(row === gone ? kept : row) ?? row;
  for (const copy of copies.values()) {
    for (const { parent, columns } of copy.references ?? [])
      if (parent === gone) for (const [from, to] of columns) copy.cells.set(from, kept.cells.get(to)!);
    copy.parents = copy.parents.map(copyOf);
    copy.references = copy.references?.map((reference) => ({ ...reference, parent: copyOf(reference.parent) }));
  }
  return rows.filter((row) => row !== gone).map(copyOf);
}

/** Only a row that nothing but a reference needs can give way, and none whose key is part of a child's own. */
function canGo(row: GeneratedRow, rows: Rows): boolean {
  const children = rows.filter((other) => other !== row && other.parents.includes(row) && !row.parents.includes(other));
  const referring = rows.flatMap((child) =>
    (child.references ?? []).flatMap(({ parent, columns }) => (parent === row ? { child, columns } : [])),
  );
  const isReferredTo = ({ child, columns }: (typeof referring)[number]): boolean =>
    rows.some(({ references = [] }) =>
      references.some(
        (it) => it.parent === child && it.columns.some(([, to]) => columns.some(([from]) => from === to)),
      ),
    );
  return (
    row.trait === undefined &&
    referring.length > 0 &&
    children.every((child) => referring.some((it) => it.child === child)) &&
    !referring.some(isReferredTo)
  );
}

/** As many parents go as can, with their own, while the rows still show something. */
export async function withSharedParents(rows: Rows, shows: (rows: Rows) => Promise<boolean>): Promise<Rows> {
  for (const gone of rows.length > MAX_ROWS ? [] : rows.toReversed().filter((row) => canGo(row, rows))) {
    const kept = rows.find((row) => row !== gone && row.table === gone.table && row.trait === undefined);
    const fewer = kept && merged(rows, kept, gone);
    if (fewer && (await unlessRefused(shows(fewer))))
      return withSharedParents(await shrink(fewer, incidental(fewer), [], shows), shows);
  }
  return rows;
}

import { useEffect } from 'react';
import type { Slots } from '../extensions/types';
import type { CellFormatter } from '../grid/types';
import { useTask } from '../kit';
import { service } from '../state';
import { formatCell } from './format-cell';
import { setGuesses, useMeanings } from './meanings';

const values = service<typeof import('../../../workers/services/values')>('values');

/** Below this, even rows of huge values are sampled too quickly to hold up the grid's own worker. */
const SMALL_DATABASE_BYTES = 16 << 20;

export default function CellFormats({ database, table, onChange }: Slots['cellFormats']): null {
  useTask(
    async (signal) => {
      const isQuick =
        table.kind === 'table' && database.storage.pageCount * database.storage.pageSize < SMALL_DATABASE_BYTES;
      const guesses = await (isQuick ? values.on(database) : values.once(database, signal)).meanings(table.name);
      if (!signal.aborted) setGuesses({ database, table }, guesses);
    },
    [database.key, table.name],
  );

  const meanings = useMeanings({ database, table });
  useEffect(() => {
    const formatterOf =
      (column: string): CellFormatter =>
      (cell) =>
        formatCell(cell, meanings.of(column));
    onChange(new Map(table.columns.map(({ name }) => [name, formatterOf(name)])));
  }, [meanings, table, onChange]);
  return null;
}

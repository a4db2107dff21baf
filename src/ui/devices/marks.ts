import { messageOf } from '../../core/errors';
import { databaseById, service, setMarks } from '../state';
import { type Copy, updateLink } from './store';

const comparing = service<typeof import('../../../workers/services/changed-rows')>('changed-rows');

export function clearMarks(id: string): void {
  setMarks(id, undefined);
  updateLink(id, { baseline: undefined, changes: undefined, unmarked: undefined });
}

export async function markChanges(id: string, baseline: Copy | undefined): Promise<void> {
  const database = databaseById(id);
  if (!database || !baseline) return clearMarks(id);
  try {
    const { marks, ...changes } = await comparing.once(database).changedSince(baseline.recipe);
    if (databaseById(id)?.key !== database.key) return;
    setMarks(id, marks);
    updateLink(id, { baseline, changes, unmarked: undefined });
  } catch (error) {
    clearMarks(id);
    updateLink(id, { unmarked: messageOf(error) });
  }
}

import type { ReactNode } from 'react';
import type { DatabaseProps } from '../extensions/types';
import { Button, Notice, notifyFailure } from '../kit';
import { refreshAll } from './refresh';
import { updateLink, useServed } from './store';

export default function LinkNotices({ database: { id } }: DatabaseProps): ReactNode {
  const link = useServed((state) => state.links.get(id));
  if (!link) return null;
  const { problem, unmarked, takenAt } = link;
  return (
    <>
      {problem && (
        <Notice
          severity="warning"
          actions={<Button onClick={() => refreshAll(id).catch(notifyFailure)}>Try again</Button>}
        >
          {problem} This is the copy from {takenAt.toLocaleTimeString()}.
        </Notice>
      )}
      {unmarked && (
        <Notice onDismiss={() => updateLink(id, { unmarked: undefined })}>
          No row is marked, because this copy could not be compared with the one before. {unmarked}
        </Notice>
      )}
    </>
  );
}

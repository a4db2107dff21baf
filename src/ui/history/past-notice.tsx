import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DatabaseProps } from '../extensions/types';
import { Button, IconButton, Notice } from '../kit';
import { browseAt, browsedCommit, commitCount, selectCommit } from './commits';

export default function PastNotice({ database }: DatabaseProps): ReactNode {
  const commit = browsedCommit(database);
  const latest = commitCount(database);
  const turnTo = (other: number) => async (): Promise<void> => {
    if (await browseAt(database, other)) selectCommit(database, other);
  };
  const actions = (
    <>
      <IconButton icon={ChevronLeft} label="Earlier commit" disabled={commit === 0} onClick={turnTo(commit - 1)} />
      <IconButton icon={ChevronRight} label="Later commit" disabled={commit === latest} onClick={turnTo(commit + 1)} />
      <Button onClick={turnTo(latest)}>Back to the latest</Button>
    </>
  );
  return (
    <Notice actions={actions}>
      Rows, queries and findings are as of{' '}
      <strong>
        commit {commit} of {latest}
      </strong>
      .
    </Notice>
  );
}

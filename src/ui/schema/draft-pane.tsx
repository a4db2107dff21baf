import { Braces, Pencil, Sparkles } from 'lucide-react';
import { lazy, type ReactNode, Suspense } from 'react';
import type { DatabaseProps } from '../extensions/types';
import { Button, Empty, Loading } from '../kit';
import { infer, startFromCurrent } from './actions';
import { useDrafts, useJobs } from './drafts';

const DraftEditor = lazy(() => import('./draft-editor'));

export function DraftPane({ database }: DatabaseProps): ReactNode {
  const draft = useDrafts((drafts) => drafts[database.id]);
  const job = useJobs((jobs) => jobs[database.id]);
  if (draft) {
    return (
      <Suspense fallback={<Loading>Opening the editor…</Loading>}>
        <DraftEditor database={database} draft={draft} job={job} />
      </Suspense>
    );
  }
  if (job) return <Loading onCancel={job.cancel}>{job.message}</Loading>;

  const hasSchema = database.schemas?.schemas.some((schema) => !schema.partial);
  const actions = (
    <>
      <Button variant={hasSchema ? 'plain' : 'primary'} icon={Sparkles} onClick={() => void infer(database)}>
        Infer a schema
      </Button>
      {hasSchema && (
        <Button icon={Pencil} onClick={() => void startFromCurrent(database)}>
          Edit the current schemas
        </Button>
      )}
    </>
  );
  return (
    <Empty icon={Braces} title={hasSchema ? 'Try other rules' : 'Let the data propose a schema'} actions={actions}>
      {hasSchema
        ? 'Edit a copy of the schemas, or infer them for the tables that have none. Findings follow as you type, and the database is never changed.'
        : 'Types, required fields, enums, formats and the shape of JSON columns are read from the rows. The few values that disagree are flagged as suspects.'}
    </Empty>
  );
}

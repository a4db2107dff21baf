import type { GivenFile } from '../../../workers/services/intake';
import type { Snapshot, Source } from '../../core/server-api';
import { notifyFailure } from '../kit';
import { addFiles, databaseById, showDatabase, showPanel, useApp } from '../state';
import { entryById } from '../state/databases';
import { inputsOf, refresh } from './refresh';
import { server } from './server';
import { linkOf, setLink, useServed } from './store';

interface Taken extends Snapshot {
  source: Source;
}

const take = async (source: Source): Promise<Taken> => ({ source, ...(await server.snapshot(source)) });

/** One that cannot be read is reported, and harms no other. */
async function takeAll(sources: Source[]): Promise<Taken[]> {
  const taken = await Promise.all(sources.map((source) => take(source).catch(notifyFailure)));
  return taken.flatMap((one) => one ?? []);
}

async function inputsWithSchemas(data: Taken[]): Promise<GivenFile[]> {
  const schemas = await takeAll(useServed.getState().schemas.map(({ source }) => source));
  return [...data, ...schemas].flatMap(inputsOf);
}

function link(ids: string[], taken: Taken[]): void {
  for (const id of ids) {
    // A database inside an archive is named after the archive, unless that was all that was given.
    const from = taken.find(({ source }) => `${entryById(id)?.name}/`.startsWith(`${source.path}/`)) ?? taken[0];
    if (from) setLink(id, { source: from.source, stamp: from.stamp, takenAt: new Date() });
  }
}

/** Opens what `rowlens open` was given. */
export async function openSession(): Promise<void> {
  let taken: Taken[] = [];
  const inputs = server.session().then(async ({ sources, watch }) => {
    const schemas = sources.filter(({ kind }) => kind === 'schema').map((source) => ({ source }));
    useServed.setState({ watch, schemas });
    taken = await takeAll(sources.filter(({ kind }) => kind === 'data'));
    return inputsWithSchemas(taken);
  });
  link(await addFiles(inputs), taken);
}

export function openIdOf(source: Source): string | undefined {
  const { databases, unopened } = useApp.getState();
  return [...databases, ...unopened].find(({ id }) => linkOf(id)?.source.id === source.id)?.id;
}

/** Pulls an app's database and turns to it. */
export async function openSource(source: Source): Promise<void> {
  let id = openIdOf(source);
  if (id !== undefined) await refresh(id);
  else {
    const taken = [await take(source)];
    const ids = await addFiles(await inputsWithSchemas(taken));
    link(ids, taken);
    [id] = ids;
  }
  if (id === undefined) return;
  showDatabase(id);
  showPanel(databaseById(id) ? 'rows' : 'start');
}

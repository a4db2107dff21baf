import type { Finding } from '../finding';
import type { ByteSource } from './byte-source';
import { baseName, type DatabaseFiles, type Problem } from './input-file';
import { type Content, HEAD_BYTES, sniff } from './sniff';
import { explainUnusable, pullAgain, toolErrorOf } from './unusable';

export type SidecarKind = 'wal' | 'journal' | 'shm';

export const SIDECAR_KINDS: SidecarKind[] = ['wal', 'journal', 'shm'];

export interface Sidecar {
  path: string;
  kind: SidecarKind;
  /** The path of the database that its name points to. */
  databaseName: string;
  source: ByteSource;
}

/** What browsers and file managers add to the name of a second copy. */
const COPY_MARK = / ?\(\d+\)| - Copy| copy( \d+)?|[ -]\d{1,2}(?=\.[^.]*$)/gi;
const SIDECAR_NAME = /^(.+)-(wal|journal|shm)(?: ?\(\d+\)| copy(?: \d+)?| \d+|\.bin|\.txt|\.\d+)?$/i;

/** What a file is a sidecar of, by its content where that tells, and else by its name. */
export function sidecarRole(path: string, content?: Content): Pick<Sidecar, 'kind' | 'databaseName'> | undefined {
  if (content === 'database') return undefined;
  const [, databaseName = path.replace(/\.(wal|journal)$/i, ''), suffix] = SIDECAR_NAME.exec(path) ?? [];
  const kind =
    content === 'wal' || content === 'journal' ? content : (suffix?.toLowerCase() as SidecarKind | undefined);
  return kind && { kind, databaseName };
}

/** Whether SQLite itself would take this for the database's sidecar. */
export function belongsTo(sidecar: Pick<Sidecar, 'path' | 'kind'>, databaseName: string): boolean {
  return sidecar.path === `${databaseName}-${sidecar.kind}`;
}

/**
 * The databases to offer for a sidecar that belongs to none by name, likeliest first: those whose names differ only as
 * renamed downloads do, or else all that lack such a sidecar.
 */
export function pairingCandidates(sidecar: Sidecar, databases: DatabaseFiles[]): DatabaseFiles[] {
  const { kind } = sidecar;
  if (kind === 'shm' || sidecar.source.size === 0) return [];
  const original = (path: string): string => baseName(path).replace(COPY_MARK, '').toLowerCase();
  const lacking = (files: DatabaseFiles): number => Number(!files[kind]);
  const alike = databases.filter(({ name }) => original(name) === original(sidecar.databaseName));
  if (alike.length > 0) return alike.sort((a, b) => lacking(b) - lacking(a));
  return databases.filter((files) => lacking(files) && (kind === 'journal' || mayBeInWalMode(files.main)));
}

function mayBeInWalMode(main: ByteSource): boolean {
  return main.read(0, 20)[18] !== 1;
}

/** The database with this sidecar in place of any earlier one. One that was damaged on its way becomes a finding. */
export function withSidecar(files: DatabaseFiles, { path, kind, source }: Sidecar): DatabaseFiles {
  if (kind === 'shm') return files;
  const rule = `unusable-${kind}`;
  const findings = files.findings?.filter((finding) => finding.rule !== rule) ?? [];
  const head = source.read(0, HEAD_BYTES);
  const content = sniff(head, source.size);
  if (content !== 'tool-error' && content !== 'reencoded') return { ...files, [kind]: source, findings };
  // A script that fetches every sidecar saves this error for those that do not exist, and nothing is lost.
  const wasAbsent = content === 'tool-error' && toolErrorOf(head).includes('No such file');
  const finding: Finding = {
    severity: wasAbsent ? 'warning' : 'error',
    kind: 'file',
    rule,
    message:
      content === 'reencoded'
        ? explainUnusable(path, content, head, source.size).message
        : `${path} holds an adb error and was left out: "${toolErrorOf(head)}". ${wasAbsent ? 'Delete it.' : pullAgain(path)}`,
  };
  return { ...files, [kind]: undefined, findings: [...findings, finding] };
}

export function loneSidecarProblem({ path, kind, databaseName }: Omit<Sidecar, 'source'>): Problem {
  const role = { wal: 'a write-ahead log', journal: 'a rollback journal', shm: 'the index of a write-ahead log' }[kind];
  const request =
    databaseName === path
      ? `Add its database, and name this file as that one with -${kind} at the end.`
      : `Add ${baseName(databaseName)}, the database that it belongs to.`;
  return { path, code: 'sidecar-alone', message: `${path} is ${role}, which cannot be read alone. ${request}` };
}

import { RowlensError } from '../errors';
import type { DatabaseFiles } from '../files/input-file';
import type { Finding } from '../finding';
import { asRollbackFile, hasNoTables, isInWalMode, pageCountIn, pageSizeIn } from './header';
import type { Mount, MountOptions, Probe } from './mount-types';
import { mainPages } from './stored-pages';
import { openWal, pagesAtCommit } from './wal';
import { indexWal } from './wal-index';

export async function mount(files: DatabaseFiles, options: MountOptions = {}, _probe?: Probe): Promise<Mount> {
  const pageSize = pageSizeIn(files.main.read(0, 100));
  if (!pageSize) throw new RowlensError('damaged', `${files.name} has a damaged header. Pull it again.`);
  const walIndex = files.wal && (options.reuse?.walIndex ?? indexWal(files.wal));
  const wal = files.wal && walIndex && openWal(files.wal, walIndex);
  const base = mainPages(files.main, pageSize);
  const commit = options.at ?? wal?.commits ?? 0;
  const stored = wal ? pagesAtCommit(base, wal, commit) : base;
  const page = (number: number): Uint8Array => {
    const bytes = stored.page(number);
    if (!bytes) throw new RowlensError('damaged', `Page ${number} is missing from ${files.name}. Pull it again.`);
    return bytes;
  };
  const pageCount = pageCountIn(page(1)) ?? stored.pageCount;
  const first = asRollbackFile(page(1), pageCount);
  const findings: Finding[] = [...(files.findings ?? [])];
  if (isInWalMode(page(1)) && !files.wal) {
    const message = `${files.name} is in WAL mode, so recent writes may be missing. Add ${files.name}-wal.`;
    findings.push({ severity: hasNoTables(first) ? 'error' : 'warning', kind: 'file', rule: 'missing-wal', message });
  }
  return {
    pages: { pageSize, pageCount, page: (number) => (number === 1 ? first : page(number)) },
    journalMode: isInWalMode(page(1)) ? 'wal' : 'rollback',
    wal: wal && {
      commits: wal.commits,
      frames: wal.index.commitEnds[commit - 1] ?? 0,
      pages: stored.replaced.size,
      bytes: files.wal?.size ?? 0,
    },
    findings,
    reuse: { walIndex },
  };
}

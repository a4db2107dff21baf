import { unlessDamaged } from '../errors';
import type { DatabaseFiles } from '../files/input-file';
import type { Finding } from '../finding';
import { brokenJournal, otherPageSize, rolledBack, undecidedJournal } from './file-findings';
import { pageSizeIn } from './header';
import { readJournal, superJournalOf } from './journal';
import { damagedHeaderError, type Decode } from './plain-pages';
import { layOver, mainPages, type StoredPages } from './stored-pages';

/** The main file with a hot journal rolled back. `pageSize` is undefined where its header states none. */
export function recoverMain(
  { name, main, journal }: DatabaseFiles,
  pageSize: number | undefined,
  decode: Decode | undefined,
): { base: StoredPages; findings: Finding[] } {
  const asItIs = (...findings: Finding[]): ReturnType<typeof recoverMain> => {
    if (!pageSize) throw damagedHeaderError(name);
    return { base: mainPages(main, pageSize), findings };
  };
  const decrypt = decode && ((number: number, page: Uint8Array) => unlessDamaged(() => decode(number, page)));
  const rollback = journal && readJournal(journal, { pageSize, decrypt });
  if (!rollback) return asItIs();
  const superJournal = superJournalOf(journal);
  if (superJournal !== undefined) return asItIs(undecidedJournal(name, superJournal));

  // A VACUUM can change the page size, and its journal then has the earlier one.
  const base = layOver(mainPages(main, rollback.pageSize), rollback);
  const restoredSize = decode ? pageSize : pageSizeIn(base.page(1) ?? new Uint8Array());
  if (pageSize && restoredSize && restoredSize !== rollback.pageSize && rollback.pageCount > 0) {
    return asItIs(otherPageSize(name, 'journal', rollback.pageSize, pageSize));
  }
  return { base, findings: [rollback.isWhole ? rolledBack(name, rollback.distinctPages) : brokenJournal(name)] };
}

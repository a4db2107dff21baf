import type { Finding } from '../finding';
import type { PageSource } from './page-source';

export interface MountOptions {
  /** A passphrase, `x'<64 hex digits>'` or `x'<96 hex digits>'`. */
  key?: string;
  salt?: string;
  /** The WAL commit to stop at, counted from 1; 0 is the main file alone. */
  at?: number;
}

export interface WalSummary {
  commits: number;
  /** Committed frames that were applied. */
  frames: number;
  /** Distinct pages that come from the WAL. */
  pages: number;
  bytes: number;
}

export interface Mount {
  /** One plain rollback-mode file, as SQLite would read it after recovery. */
  pages: PageSource;
  journalMode: 'wal' | 'rollback';
  wal?: WalSummary;
  /** For example `SQLCipher 4`. */
  cipher?: string;
  /** Findings of kind `file`: a missing WAL, a rolled-back journal, a repaired or cut-short copy. */
  findings: Finding[];
}

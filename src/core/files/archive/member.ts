import { RowlensError } from '../../errors';
import type { ByteSource } from '../byte-source';

/** A file in an archive. It can be read only until the next is asked for. */
export interface Member {
  path: string;
  size: number;
  /** Its first bytes. */
  head(): Uint8Array;
  /** All of it, or as much as an archive that is cut short holds. */
  open(): ByteSource;
  /** For a hard link, the member whose content it shares. */
  linkTo?: string;
  /** The one file that a gzip holds, which stands in its place. */
  isAlone?: boolean;
}

export function damagedArchive(path: string, problem: string): RowlensError {
  return new RowlensError(
    'damaged-archive',
    `${path} is cut short or damaged: ${problem}. Copy it again; from adb, use exec-out and not shell.`,
  );
}

export function unsupportedArchive(path: string, feature: string): RowlensError {
  return new RowlensError(
    'unsupported-archive',
    `${path} ${feature}, which rowlens does not read. Unpack it and open the folder.`,
  );
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** Archives from older tools do not say what their names are written in. */
export function decodeName(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  }
}

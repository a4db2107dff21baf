import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Test workers are ended without an exit event, so one folder holds all that they make. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'rowlens-run-'));
  process.env.ROWLENS_TEST_TMP = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}

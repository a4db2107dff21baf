import type { ByteSource, HostHandle } from '../files/byte-source';
import type { MountHost } from '../storage/mount-types';

export type EngineName = 'sql.js' | 'sqlite-wasm';

/** What the core needs from the browser or from Node. */
export interface Host extends Pick<MountHost, 'loadAes'> {
  /** In drafts, SQL's clock stands still and its random numbers are seeded. */
  isRepeatable?: boolean;
  compileEngine(engine: EngineName): Promise<WebAssembly.Module>;
  /** A WebAssembly file that is shipped beside the code: tree-sitter, or one of its grammars. */
  readAsset(name: string): Promise<Uint8Array>;
  /** Called before a grammar is loaded from these bytes. */
  prepareGrammar?(bytes: Uint8Array): Promise<void>;
  openHandle(handle: HostHandle): ByteSource;
}

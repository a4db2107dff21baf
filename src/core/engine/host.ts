import type { ByteSource, HostHandle } from '../files/byte-source';

export type EngineName = 'sql.js' | 'sqlite-wasm';

/** What the core needs from the browser or from Node. */
export interface Host {
  compileEngine(engine: EngineName): Promise<WebAssembly.Module>;
  openHandle(handle: HostHandle): ByteSource;
}

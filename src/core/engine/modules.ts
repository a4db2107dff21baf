import type { EngineName } from './host';

interface VirtualTableModule {
  engine: EngineName;
  /** A table `t` keeps its data in `t_<suffix>`. */
  shadowSuffixes: string[];
  tokenizers?: string[];
}

const FTS3: VirtualTableModule = {
  engine: 'sql.js',
  shadowSuffixes: ['content', 'segments', 'segdir', 'docsize', 'stat'],
  tokenizers: ['simple', 'porter', 'unicode61'],
};
const FTS5: VirtualTableModule = {
  engine: 'sqlite-wasm',
  shadowSuffixes: ['content', 'data', 'idx', 'docsize', 'config'],
  tokenizers: ['unicode61', 'ascii', 'porter', 'trigram'],
};
const RTREE: VirtualTableModule = { engine: 'sqlite-wasm', shadowSuffixes: ['node', 'parent', 'rowid'] };

const MODULES = new Map<string | undefined, VirtualTableModule>([
  ['fts3', FTS3],
  ['fts4', FTS3],
  ['fts4aux', { engine: 'sql.js', shadowSuffixes: [] }],
  ['fts3tokenize', { engine: 'sql.js', shadowSuffixes: [] }],
  ['fts5', FTS5],
  ['fts5vocab', { engine: 'sqlite-wasm', shadowSuffixes: [] }],
  ['rtree', RTREE],
  ['rtree_i32', RTREE],
]);

/** Undefined for a module that neither engine has. */
export function moduleNamed(name: string | undefined): VirtualTableModule | undefined {
  return MODULES.get(name);
}

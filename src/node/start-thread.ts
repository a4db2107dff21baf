import { loadChunk } from './chunk-loader';

loadChunk('./check.thread.cjs');

import { loadChunk } from '../node/chunk-loader';

loadChunk('./main.cjs');

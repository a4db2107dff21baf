import type { Plugin } from 'vite';

const GETTER =
  /^Object\.defineProperty\(exports, (["'][\w$]+["']), \{\s*enumerable: true,\s*get: function ?\(\) \{\s*return ([\w$]+);\s*\}\s*\}\);$/gm;

/**
 * The bundler exports each name of a CommonJS chunk through a getter, which V8 does not inline: the leaf scanner runs
 * at half its speed. No export is ever assigned again, so a plain property does the same.
 */
export function plainExports(): Plugin {
  return { name: 'plain-exports', renderChunk: (code) => code.replace(GETTER, 'exports[$1] = $2;') };
}

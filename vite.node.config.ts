import { defineConfig } from 'vite';
import { plainExports } from './build/plain-exports.ts';

/** The command line and the library: CommonJS, so that Jest can load it, with every dependency bundled for a quick start. */
export default defineConfig({
  publicDir: false,
  plugins: [plainExports()],
  define: { 'import.meta.dirname': '__dirname', 'import.meta.filename': '__filename' },
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/node',
    license: { fileName: 'third-party-licenses.md' },
    rolldownOptions: {
      input: {
        cli: 'src/cli/start.ts',
        main: 'src/cli/main.ts',
        library: 'src/library/index.ts',
        ...Object.fromEntries(
          ['chunk-loader', 'start-thread', 'check.thread'].map((name) => [name, `src/node/${name}.ts`]),
        ),
      },
      output: {
        format: 'cjs',
        entryFileNames: '[name].cjs',
        chunkFileNames: '[name]-[hash].cjs',
        dynamicImportInCjs: false,
        // V8 folds a `const` into the code that uses it, and loads a `var` each time.
        topLevelVar: false,
        banner: (chunk) => (chunk.name === 'cli' ? '#!/usr/bin/env node' : ''),
      },
    },
  },
});

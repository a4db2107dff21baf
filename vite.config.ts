import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { offlineApp } from './build/offline-app.ts';

/** The page: static files that work from any sub-path. */
export default defineConfig({
  base: './',
  plugins: [react(), offlineApp()],
  // V8 folds a `const` into the code that uses it, and loads a `var` each time.
  worker: { format: 'es', rolldownOptions: { output: { topLevelVar: false } } },
  build: {
    outDir: 'dist/page',
    target: 'es2023',
    // Inlined data: URLs would need a looser content security policy.
    assetsInlineLimit: 0,
    license: { fileName: 'third-party-licenses.md' },
    reportCompressedSize: false,
    // e2e/first-load.spec.ts holds the limit that counts: the gzipped size of the first load.
    chunkSizeWarningLimit: 800,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
});

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { build, type Plugin, type ResolvedConfig } from 'vite';
import { HEADER_POLICY, PAGE_POLICY } from '../src/core/content-policy.ts';

const SERVICE_WORKER = 'offline.js';
/** Netlify and Cloudflare Pages read this file, and do not serve it. */
const HOST_HEADERS = '_headers';

function describeRelease(folder: string): { id: string; files: string[] } {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .filter((path) => path !== SERVICE_WORKER && path !== HOST_HEADERS && !/^\.|\.(map|md)$/.test(path))
    .sort();
  const hash = createHash('sha256');
  for (const path of files) hash.update(path).update(readFileSync(join(folder, path)));
  return { id: hash.digest('hex').slice(0, 16), files };
}

/** Makes the built page an installable app that works offline and may reach no other origin. */
export function offlineApp(): Plugin {
  let config: ResolvedConfig;
  return {
    name: 'rowlens:offline-app',
    apply: 'build',
    configResolved(resolved) {
      config = resolved;
    },
    transformIndexHtml: {
      order: 'pre',
      handler: () => [
        {
          tag: 'meta',
          attrs: { 'http-equiv': 'Content-Security-Policy', content: PAGE_POLICY },
          injectTo: 'head-prepend',
        },
        { tag: 'link', attrs: { rel: 'manifest', href: './manifest.webmanifest' }, injectTo: 'head' },
        { tag: 'link', attrs: { rel: 'apple-touch-icon', href: './icon-192.png' }, injectTo: 'head' },
        { tag: 'script', attrs: { type: 'module', src: '/src/ui/offline/register.ts' }, injectTo: 'body' },
      ],
    },
    async writeBundle() {
      const outDir = resolve(config.root, config.build.outDir);
      await build({
        configFile: false,
        publicDir: false,
        logLevel: 'warn',
        define: { RELEASE: JSON.stringify(describeRelease(outDir)) },
        build: {
          outDir,
          emptyOutDir: false,
          rolldownOptions: {
            input: resolve(config.root, 'workers/offline.ts'),
            output: { format: 'iife', entryFileNames: SERVICE_WORKER },
          },
        },
      });
      writeFileSync(join(outDir, HOST_HEADERS), `/*\n  Content-Security-Policy: ${HEADER_POLICY}\n`);
    },
  };
}

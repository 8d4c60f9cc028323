import { readFileSync } from 'node:fs';
import { lezer } from '@lezer/generator/rollup';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import type { Plugin, UserConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';
import { licenceNotices } from './licences.config.ts';
import { PAGE_POLICY } from './src/launcher/security-headers.ts';

/** Node cannot fetch a file by URL, so outside the app WebAssembly travels as a data URL. */
function inlineWasm(): Plugin {
  return {
    name: 'inline-wasm',
    enforce: 'pre',
    load(id) {
      if (!id.endsWith('.wasm?url')) return undefined;
      const base64 = readFileSync(id.slice(0, -'?url'.length)).toString('base64');
      return `export default "data:application/wasm;base64,${base64}"`;
    },
  };
}

/** Binds the page on a host that sends no headers, until the service worker adds them. */
const pagePolicy: Plugin = {
  name: 'page-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: PAGE_POLICY } },
  ],
};

const licences = licenceNotices();

const app = (): UserConfig => ({
  base: './',
  plugins: [
    svelte(),
    lezer(),
    pagePolicy,
    licences.write,
    VitePWA({
      strategies: 'injectManifest',
      srcDir: 'workers/service',
      filename: 'service-worker.ts',
      injectRegister: false,
      manifest: false,
      injectManifest: { globPatterns: ['**/*'], maximumFileSizeToCacheInBytes: 20e6, rollupFormat: 'iife' },
    }),
  ],
  worker: { format: 'es', plugins: () => [lezer(), licences.collect()] },
  build: {
    outDir: 'dist/app',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
});

const library = (): UserConfig => ({
  publicDir: false,
  plugins: [inlineWasm(), lezer(), licences.write],
  build: {
    outDir: 'dist/lib',
    minify: false,
    lib: { entry: 'src/hunt/index.ts', formats: ['es'], fileName: 'index' },
  },
});

const launcher = (): UserConfig => ({
  publicDir: false,
  build: { outDir: 'dist/launcher', ssr: 'src/launcher/main.ts', target: 'node20' },
});

export default defineConfig(({ mode }) => {
  if (mode === 'library') return library();
  if (mode === 'launcher') return launcher();
  if (mode !== 'test') return app();
  return {
    plugins: [inlineWasm(), svelte(), lezer()],
    test: { include: ['tests/unit/**/*.test.ts'], testTimeout: 60_000, pool: 'threads' },
  };
});

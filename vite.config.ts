import { readFileSync } from 'node:fs';
import { lezer } from '@lezer/generator/rollup';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import type { Plugin, UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';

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

const app = (): UserConfig => ({
  base: './',
  plugins: [svelte(), lezer()],
  worker: { format: 'es', plugins: () => [lezer()] },
  build: { outDir: 'dist/app', assetsInlineLimit: 0 },
});

const library = (): UserConfig => ({
  publicDir: false,
  plugins: [inlineWasm(), lezer()],
  build: {
    outDir: 'dist/lib',
    minify: false,
    lib: { entry: 'src/hunt/index.ts', formats: ['es'], fileName: 'index' },
  },
});

export default defineConfig(({ mode }) => {
  if (mode === 'library') return library();
  if (mode !== 'test') return app();
  return {
    plugins: [inlineWasm(), svelte(), lezer()],
    test: { include: ['tests/unit/**/*.test.ts'], testTimeout: 60_000, pool: 'threads' },
  };
});

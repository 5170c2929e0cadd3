/// <reference types="vitest/config" />
import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  // Every browser with WebGPU, and most without, takes the source's own syntax.
  build: {
    target: 'es2023',
    cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
    chunkSizeWarningLimit: 2000,
    license: { fileName: 'licences.txt' },
  },
  worker: {
    format: 'es',
    rolldownOptions: {
      // A service worker sees only the pages in its own folder and below.
      output: { entryFileNames: ({ name }) => (name === 'isolating-worker' ? '[name].js' : 'assets/[name]-[hash].js') },
    },
  },
  server: { headers: { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' } },
  test: {
    include: ['test/**/*.test.ts'],
    // The solver already uses every core.
    fileParallelism: false,
    // The files share their imports, and one device with its compiled kernels.
    isolate: false,
    unstubEnvs: true,
    tags: [
      { name: 'slow', description: 'Takes seconds. Leave these out while working: --tagsFilter="not slow".' },
      { name: 'long', description: 'Takes minutes, and is left out of `npm test`.' },
    ],
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});

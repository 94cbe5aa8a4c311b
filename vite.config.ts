import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';

// `vite build` makes the site, and `vite build --ssr` makes the command line.
export default defineConfig(({ isSsrBuild }) => ({
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  build: isSsrBuild
    ? {
        outDir: 'dist/cli',
        copyPublicDir: false,
        target: 'node20',
        rolldownOptions: { input: { garland: 'src/cli/main.ts' }, output: { postBanner: '#!/usr/bin/env node' } },
      }
    : { outDir: 'dist/site', chunkSizeWarningLimit: 1600 },
  test: { include: ['src/**/*.test.ts'], testTimeout: 120_000 },
}));

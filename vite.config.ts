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
    : {
        outDir: 'dist/site',
        chunkSizeWarningLimit: 1700,
        // Libraries leave hints for React's compiler, which mean nothing in a bundle.
        rolldownOptions: {
          onLog: (level, log, print) => void (log.code === 'MODULE_LEVEL_DIRECTIVE' || print(level, log)),
        },
      },
  test: { include: ['src/**/*.test.ts'], testTimeout: 120_000 },
}));

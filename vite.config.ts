import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vitest/config';
import { POLICY } from './src/formats/policy.ts';

/** In the page itself, so that it holds on any host. The development server's inline scripts would break it. */
const policy: Plugin = {
  name: 'policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(/<meta charset.*/, `$&\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />`),
};

/** Writes the service worker, with the list of everything in the site. */
const offline: Plugin = {
  name: 'offline',
  enforce: 'post',
  generateBundle(_, bundle) {
    const files = JSON.stringify([
      './',
      ...readdirSync('public'),
      ...Object.keys(bundle)
        .filter((name) => name !== 'index.html')
        .sort(),
    ]);
    const version = createHash('sha256').update(files).digest('hex').slice(0, 16);
    const source = `const [VERSION, FILES] = ['${version}', ${files}];\n${readFileSync('src/ui/offline/serviceWorker.js', 'utf8')}`;
    this.emitFile({ type: 'asset', fileName: 'offline.js', source });
  },
};

/** The types of the entry for scripts. They need only these two files. */
const declarations: Plugin = {
  name: 'declarations',
  async generateBundle() {
    const { default: ts } = await import('typescript');
    for (const name of ['api/index', 'model/model']) {
      const { outputText } = ts.transpileDeclaration(readFileSync(`src/${name}.ts`, 'utf8'), {});
      this.emitFile({
        type: 'asset',
        fileName: `types/${name}.d.ts`,
        source: outputText.replace("/model/model'", "/model/model.js'"),
      });
    }
  },
};

/** HiGHS imports this only when it finds itself in Node. */
const NODE_ONLY = ['node:module'];

// `vite build` makes the site, and `vite build --ssr` makes the command line.
export default defineConfig(({ isSsrBuild }) => ({
  base: './',
  plugins: [react(), policy, isSsrBuild ? declarations : offline],
  // MiniSat's build has calls of eval, in helpers that nothing here uses.
  worker: { format: 'es', rolldownOptions: { external: NODE_ONLY, checks: { eval: false } } },
  // Node takes long to load a library of many small files.
  ssr: { noExternal: ['zod'] },
  build: isSsrBuild
    ? {
        outDir: 'dist/cli',
        copyPublicDir: false,
        target: 'node20',
        rolldownOptions: {
          input: { garland: 'src/cli/main.ts', sweepThread: 'src/cli/sweepThread.ts', api: 'src/api/index.ts' },
          // All in one folder, from which commands find the site and their threads.
          output: { postBanner: '#!/usr/bin/env node', chunkFileNames: '[name]-[hash].js' },
        },
      }
    : {
        outDir: 'dist/site',
        chunkSizeWarningLimit: 1700,
        // Libraries leave hints for React's compiler, which mean nothing in a bundle.
        rolldownOptions: {
          onLog: (level, log, print) =>
            void (['MODULE_LEVEL_DIRECTIVE', 'EVAL'].includes(log.code!) || print(level, log)),
        },
      },
  test: { include: ['src/**/*.test.ts'], testTimeout: 120_000, maxWorkers: '100%' },
}));

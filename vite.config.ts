import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig, normalizePath, type Plugin, type Rolldown } from 'vite';
import { lean } from './scripts/lean.ts';
import { manual } from './scripts/manual/plugin.ts';
import { POLICY } from './src/cli/policy.ts';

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
    // The names of the files in assets/ change with their contents, so only the others' contents are hashed.
    const hash = createHash('sha256').update(files).update(readFileSync('index.html'));
    for (const name of readdirSync('public')) hash.update(readFileSync(`public/${name}`));
    for (const file of Object.values(bundle)) {
      if (file.type === 'asset' && file.fileName.startsWith('manual/')) hash.update(file.source);
    }
    const version = hash.digest('hex').slice(0, 16);
    const source = `const [VERSION, FILES] = ['${version}', ${files}];\n${readFileSync('src/ui/offline/serviceWorker.js', 'utf8')}`;
    this.emitFile({ type: 'asset', fileName: 'offline.js', source });
  },
};

/** Vite would bundle each worker apart. As entries of the page's own bundle, they share the core with it. */
const sharedWorkers: Plugin = {
  name: 'shared-workers',
  apply: 'build',
  enforce: 'pre',
  transform: {
    filter: { id: /\/src\/ui\//, code: '.worker.ts' },
    handler(code, id) {
      const entry = (path: string): string => this.emitFile({ type: 'chunk', id: resolve(dirname(id), path) });
      return code.replace(
        /new URL\('([^']+\.worker\.ts)', import\.meta\.url\)/g,
        (_, path: string) => `import.meta.ROLLUP_FILE_URL_${entry(path)}`,
      );
    },
  },
};

/** Vite's wrapper of `import()` needs a window, which a worker lacks, and fails in words that users cannot act on. */
const plainImports: Plugin = {
  name: 'plain-imports',
  apply: 'build',
  transform: {
    filter: { id: /vite\/preload-helper/ },
    handler: () => `export const __vitePreload = (load) => load().catch((cause) => {
      throw new Error('A part of Garland could not be loaded. Check the connection, then reload the page.', { cause });
    });`,
  },
};

/** The editor's own letters and weights, in the style sheet. The rest of the font loads when a user's text needs it. */
const commonLetters: Plugin = {
  name: 'common-letters',
  enforce: 'pre',
  transform: {
    filter: { id: /\/src\/ui\/styles\/index\.css$/ },
    async handler(css) {
      const require = createRequire(import.meta.url);
      const codes = [...Array(95).keys()].map((k) => 32 + k);
      const letters = `${String.fromCharCode(...codes)}\u00a0…−–’“”×·±•`;
      const font: Buffer = await require('subset-font')(
        readFileSync(require.resolve('@fontsource-variable/inter/files/inter-latin-wght-normal.woff2')),
        letters,
        {
          targetFormat: 'woff2',
          variationAxes: { wght: { min: 400, max: 700 } },
          keepFeatures: ['kern', 'tnum'],
        },
      );
      const range = [...letters.slice(codes.length)].map((letter) => `U+${letter.charCodeAt(0).toString(16)}`);
      // Of faces with the same name and weights, the last that has a letter is used.
      return `${css}@font-face {
        font-family: 'Inter Variable';
        font-weight: 100 900;
        src: url(data:font/woff2;base64,${font.toString('base64')});
        unicode-range: U+20-7e, ${range.join(', ')};
      }`;
    },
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

interface ModuleGraph {
  getModuleInfo(id: string): { readonly importedIds: readonly string[] } | null;
}

/** Gives a test of whether an entry imports a module, directly or through others. */
function importedBy(entry: string): (id: string, graph: ModuleGraph) => boolean {
  let modules: Set<string> | undefined;
  return (id, graph) => {
    if (!modules) {
      modules = new Set(graph.getModuleInfo(normalizePath(resolve(entry)))?.importedIds);
      for (const known of modules) {
        for (const imported of graph.getModuleInfo(known)?.importedIds ?? []) modules.add(imported);
      }
    }
    return modules.has(id);
  };
}

const inPage = importedBy('src/ui/main.tsx');
const inEngine = importedBy('src/worker/engine.worker.ts');
const SOURCES = normalizePath(resolve('src'));

/** Workers load these too, so none of them may need a window. */
function suitsWorkers(id: string): boolean {
  if (/\/node_modules\/(comlink|idb)\/|vite\/preload-helper|\/ui\/storage\/database\.ts$/.test(id)) return true;
  return id.startsWith(`${SOURCES}/`) && !id.startsWith(`${SOURCES}/ui/`);
}

/** Left alone, the bundler cuts the first screen into some thirty files, and small files compress badly. */
const FIRST_SCREEN: Rolldown.CodeSplittingGroup[] = [
  { debugName: 'core', name: (id, graph) => (inPage(id, graph) && suitsWorkers(id) ? 'core' : null) },
  // The tag leaves out the parts of a library that only on-demand code uses.
  { debugName: 'page', name: (id, graph) => (inPage(id, graph) ? 'page' : null), tags: ['$initial'] },
  { debugName: 'engine', name: (id, graph) => (inEngine(id, graph) ? 'engine' : null) },
];

/** HiGHS imports this only when it finds itself in Node. */
const NODE_ONLY = ['node:module'];

// `vite build` makes the site, and `vite build --ssr` makes the command line.
export default defineConfig(({ isSsrBuild }) => ({
  base: './',
  plugins: [
    react(),
    policy,
    isSsrBuild ? declarations : [sharedWorkers, plainImports, lean, commonLetters, manual(POLICY), offline],
  ],
  // The canvas library brings a stand-in for older versions of React.
  resolve: { alias: { 'react-compiler-runtime': 'react/compiler-runtime' } },
  // Node takes long to load a library of many small files.
  ssr: { noExternal: ['zod'] },
  build: isSsrBuild
    ? {
        outDir: 'dist/cli',
        copyPublicDir: false,
        target: 'node20',
        rolldownOptions: {
          input: { garland: 'src/cli/main.ts', sweepThread: 'src/cli/sweep/thread.ts', api: 'src/api/index.ts' },
          // All in one folder, from which commands find the site and their threads.
          output: { postBanner: '#!/usr/bin/env node', chunkFileNames: '[name]-[hash].js' },
        },
      }
    : {
        outDir: 'dist/site',
        chunkSizeWarningLimit: 1700,
        // Only the first screen is preloaded.
        modulePreload: {
          polyfill: false,
          resolveDependencies: (_, files, { hostType }) => (hostType === 'html' ? files : []),
        },
        rolldownOptions: {
          external: NODE_ONLY,
          output: { codeSplitting: { groups: FIRST_SCREEN } },
          // Radix labels every function for debuggers, which would keep the unused ones.
          treeshake: { manualPureFunctions: ['__name'] },
          // Libraries leave hints for React's compiler, and MiniSat calls eval in helpers that nothing here uses.
          onLog: (level, log, print) =>
            void (['MODULE_LEVEL_DIRECTIVE', 'EVAL'].includes(log.code!) || print(level, log)),
        },
      },
}));

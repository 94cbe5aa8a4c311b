// The Vite plugin that puts the manual into the site, under manual/.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import type { Plugin } from 'vite';
import { htmlName, INDEX, renderPage, sectionsOf } from './pages.ts';

const FONT = '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

const readText = (path: string): string => readFileSync(path, 'utf8');

/** Each file of the manual, by its path in the site, with the function that makes its contents. */
function manualFiles(policy: string): Map<string, () => string | Buffer> {
  const files = new Map<string, () => string | Buffer>();
  const sections = sectionsOf(readText(`docs/${INDEX}`));
  for (const page of readdirSync('docs').filter((name) => name.endsWith('.md'))) {
    files.set(`manual/${htmlName(page)}`, () => renderPage(page, readText(`docs/${page}`), sections, policy));
  }
  for (const picture of readdirSync('docs/pictures')) {
    files.set(`manual/pictures/${picture}`, () => readFileSync(`docs/pictures/${picture}`));
  }
  files.set('manual/manual.css', () => readText('src/ui/styles/theme.css') + readText('scripts/manual/manual.css'));
  files.set('manual/theme.js', () => readText('scripts/manual/theme.js'));
  files.set('manual/inter.woff2', () => readFileSync(createRequire(import.meta.url).resolve(FONT)));
  return files;
}

/** @param policy The site's content security policy, which each page carries. */
export function manual(policy: string): Plugin {
  return {
    name: 'manual',
    generateBundle() {
      for (const [fileName, make] of manualFiles(policy)) this.emitFile({ type: 'asset', fileName, source: make() });
    },
    // Pages are rendered on request, so a reload shows an edit.
    configureServer(server) {
      server.middlewares.use((request, response, next) => {
        const path = (request.url ?? '').replace(/\?.*/, '').replace(/\/$/, '/index.html').slice(1);
        const make = path.startsWith('manual/') ? manualFiles(policy).get(path) : undefined;
        if (!make) return next();
        response.setHeader('Content-Type', CONTENT_TYPES[extname(path)] ?? 'application/octet-stream');
        response.end(make());
      });
    },
  };
}

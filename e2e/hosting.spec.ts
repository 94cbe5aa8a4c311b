import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Editor, expect, SITE, test } from './editor';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.wasm': 'application/wasm' };

/** Serves the built site as one release after another. Each has its own folder of parts, and replaces the last. */
async function serveReleases() {
  let release = 1;
  const server = createServer((request, response) => {
    const folder = `assets/${release}/`;
    const path = request.url.replace(/\/$/, '/index.html');
    try {
      if (path.includes('assets/') && !path.includes(folder)) throw new Error('That release is gone.');
      let body = readFileSync(`dist/site${path.replace(folder, 'assets/')}`);
      if (path === '/index.html') body = String(body).replaceAll('assets/', folder);
      if (path === '/offline.js') {
        const [list, ...code] = String(body).split('\n');
        body = [list.replaceAll('assets/', folder).replace("['", `['${release}-`), ...code].join('\n');
      }
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      response.writeHead(200, { 'Content-Type': type, 'Cache-Control': 'no-store' }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    deploy: () => release++,
    close: () => server.close().closeAllConnections(),
  };
}

/** The releases that the browser has kept. */
const kept = (page) =>
  page.evaluate(async () => {
    const releases = [];
    for (const name of await caches.keys()) {
      const files = await (await caches.open(name)).keys();
      if (files.length > 0) releases.push(Number(/ (\d+)-/.exec(name)[1]));
    }
    return releases;
  });

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('a tab loads its analyses after later deployments, and unused versions go @slow', async ({ page, context }) => {
    const site = await serveReleases();
    try {
      await page.goto(site.url);
      await page.waitForFunction(() => navigator.serviceWorker.controller);
      site.deploy();
      await page.reload();
      await expect.poll(() => kept(page)).toEqual([1, 2]);
      site.deploy();
      const later = await context.newPage();
      await later.goto(site.url);
      await expect.poll(() => kept(later)).toEqual([1, 2, 3]);

      await new Editor(page).button('Verify').click();
      await expect(page.locator('.lead .verdict')).toHaveText('free');

      await Promise.all([page.close(), later.close()]);
      const next = await context.newPage();
      await next.goto(site.url);
      await expect.poll(() => kept(next)).toEqual([3]);
    } finally {
      site.close();
    }
  });
});

test('from file:// the page says how to serve it, and from a server it does not', async ({ page }) => {
  await page.goto(pathToFileURL(resolve('dist/site/index.html')).href);
  await expect(page.getByText('garland serve')).toBeVisible();
  await page.route('**/assets/*.js', (route) => route.abort());
  await page.goto(SITE);
  await expect(page.getByText('Garland is loading')).toBeVisible();
  await expect(page.getByText('garland serve')).toBeHidden();
});

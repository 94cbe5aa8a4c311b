// The editor's engine, in the built site's own worker in Chromium and in Node.
import { chromium } from '@playwright/test';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import sirv from 'sirv';
import { chromiumOptions } from '../../scripts/browsers.js';
import { fromRoot } from '../../scripts/garland.js';
import { loadEngine } from '../measuring.js';

const SLICES = 1000;

/** Cycles a second in the fastest of many calls, each so short that some are not interrupted on a busy machine. */
async function fastestSlice(engine, model, slices) {
  await engine.load(model);
  let best = 0;
  let cycle = 0;
  for (let slice = 0; slice < slices; slice++) {
    const from = cycle;
    const start = performance.now();
    cycle = await engine.seek(from + 1000);
    best = Math.max(best, (1000 * (cycle - from)) / (performance.now() - start));
  }
  return best;
}

async function inChromium(model) {
  const site = sirv(fromRoot('dist/site'));
  const comlink = sirv(fromRoot('node_modules/comlink/dist/esm'));
  const blank = (response) => response.writeHead(200, { 'content-type': 'text/html' }).end();
  const server = createServer((request, response) =>
    site(request, response, () => comlink(request, response, () => blank(response))),
  ).unref();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const script = readdirSync(fromRoot('dist/site/assets')).find((name) => name.startsWith('engine.worker'));
  const browser = await chromium.launch(chromiumOptions());
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/blank`);
    const engine = `wrap(new Worker('/assets/${script}', { type: 'module' }))`;
    const work = `(${fastestSlice})(${engine}, ${JSON.stringify(model)}, ${SLICES})`;
    return await page.evaluate(`import('/comlink.mjs').then(({ wrap }) => ${work})`);
  } finally {
    await browser.close();
  }
}

export async function workerRates(file) {
  const model = JSON.parse(readFileSync(file, 'utf8'));
  const engine = await loadEngine();
  return { browser: await inChromium(model), node: await fastestSlice(engine, model, SLICES) };
}

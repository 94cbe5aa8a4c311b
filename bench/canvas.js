// Measures the canvas in Chromium beside a plain React Flow page. The method is in docs/benchmarks.md.
/* global window, document, requestAnimationFrame, MouseEvent, WheelEvent, PerformanceObserver, Buffer */
import { chromium } from '@playwright/test';
import { createServer } from 'node:http';
import { basename } from 'node:path';
import sirv from 'sirv';
import { build, runnerImport } from 'vite';
import { chromiumOptions } from '../scripts/browsers.js';

const COLUMNS = 25;
const ROWS = 40;
const SECONDS = 4;
/** A model file to open, for the longest task. */
const LARGE = process.argv[2];

/** Rows of queues between a random source and a random sink. */
function grid() {
  const name = (row, column) => `n${row}_${column}`;
  const places = Array.from({ length: ROWS * COLUMNS }, (_, k) => [Math.floor(k / COLUMNS), k % COLUMNS]);
  const kindAt = (column) => {
    if (column === 0) return { kind: 'source', mode: 'fair' };
    if (column === COLUMNS - 1) return { kind: 'sink', mode: 'fair' };
    return { kind: 'queue' };
  };
  const nodes = places.map(([row, column]) => ({
    name: name(row, column),
    ...kindAt(column),
    at: [160 * column, 80 * row],
  }));
  const channels = places.flatMap(([row, column], k) =>
    column === 0 ? [] : { name: `c${k}`, from: `${name(row, column - 1)}.o`, to: `${name(row, column)}.i` },
  );
  return { name: 'main', nodes, channels };
}

async function serve(folder) {
  const server = createServer(sirv(folder)).unref();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return `http://127.0.0.1:${server.address().port}/`;
}

/** In the page: gives one input a frame, and counts the frames in which something changed. */
async function frames([kind, x, y, seconds]) {
  const cycle = () => document.querySelector('.cycle input')?.value;
  const inputs = {
    drag: (k) =>
      window.dispatchEvent(
        new MouseEvent('mousemove', {
          view: window,
          buttons: 1,
          clientX: x + 30 * Math.cos(k / 3),
          clientY: y + 30 * Math.sin(k / 3),
        }),
      ),
    pan: (k) =>
      document
        .querySelector('.react-flow__pane')
        .dispatchEvent(new WheelEvent('wheel', { bubbles: true, cancelable: true, deltaX: k % 10 < 5 ? 6 : -6 })),
    play: (k) => window.showCycle?.(k),
  };
  const start = performance.now();
  let count = 0;
  let last = cycle();
  for (let k = 0; performance.now() - start < seconds * 1000; k++) {
    inputs[kind](k);
    await new Promise(requestAnimationFrame);
    if (kind !== 'play' || last === undefined || cycle() !== last) count++;
    last = cycle();
  }
  return (1000 * count) / (performance.now() - start);
}

async function measure(page, [x, y], startPlaying) {
  const rate = (kind) => page.evaluate(frames, [kind, x, y, SECONDS]);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 10, y + 10, { steps: 2 });
  const drag = await rate('drag');
  await page.mouse.up();
  const pan = await rate('pan');
  await startPlaying?.();
  return { drag, pan, play: await rate('play') };
}

async function open(page, name, buffer) {
  await page.locator('input[type=file]').setInputFiles({ name, mimeType: 'application/json', buffer });
  await page.getByRole('img', { name: 'from afar' }).waitFor({ timeout: 600_000 });
  await page.locator('.transport button:enabled').first().waitFor({ timeout: 600_000 });
}

await build({
  root: 'bench/plain-flow',
  configFile: false,
  logLevel: 'error',
  build: { outDir: '../../dist/plain-flow', emptyOutDir: true },
});
const { executablePath, args } = chromiumOptions();
// Without the limit of 60 frames a second, so that a ratio can be read.
const browser = await chromium.launch({ executablePath, args: [...args, '--disable-frame-rate-limit'] });
const newPage = () => browser.newPage({ viewport: { width: 1920, height: 1080 }, serviceWorkers: 'block' });
const drawing = grid();
const site = await serve('dist/site');

const editor = await newPage();
const { serveMetered } = (await runnerImport('./e2e/metered.ts')).module;
const metered = await serveMetered('dist/site');
await editor.goto(metered.url);
await editor.locator('[data-channel][data-state]').first().waitFor({ state: 'attached' });
const firstScreen = metered.total();
await open(
  editor,
  'grid.xmas.json',
  Buffer.from(JSON.stringify({ format: 'garland', version: 1, top: 'main', modules: [drawing] })),
);
const { at } = drawing.nodes[COLUMNS * (ROWS / 2) + 12];
const grip = await editor.locator('.react-flow__viewport').evaluate((viewport, [x, y]) => {
  const { left, top } = document.getElementById('canvas').getBoundingClientRect();
  const { a, e, f } = new window.DOMMatrix(viewport.style.transform);
  return [left + e + a * x, top + f + a * y];
}, at);
const ours = await measure(editor, grip, async () => {
  if (await editor.getByRole('button', { name: 'Undo' }).isDisabled()) throw new Error('The drag moved nothing.');
  await editor.getByLabel('Speed').selectOption('100');
  await editor.getByRole('button', { name: 'Play' }).click();
});
const { width, height } = await editor.locator('#canvas').boundingBox();
await editor.close();

const plain = await newPage();
await plain.setViewportSize({ width: Math.round(width), height: Math.round(height) });
await plain.addInitScript((given) => (window.drawing = given), drawing);
await plain.goto(await serve('dist/plain-flow'));
await plain.locator('.react-flow__edge').first().waitFor({ state: 'attached' });
const box = await plain.locator(`[data-id="n${ROWS / 2}_12"]`).boundingBox();
const theirs = await measure(plain, [box.x + box.width / 2, box.y + box.height / 2]);
await plain.close();

console.log(`Chromium ${browser.version()}, ${drawing.nodes.length} nodes in view, in frames a second`);
const rounded = (value) => Number(value.toFixed(1));
const table = {};
for (const kind of Object.keys(ours)) {
  table[kind] = {
    Garland: rounded(ours[kind]),
    plain: rounded(theirs[kind]),
    ratio: rounded(ours[kind] / theirs[kind]),
  };
}
console.table(table);
console.log(`The first screen fetches ${(firstScreen / 1000).toFixed(0)} kB gzipped, workers and fonts included.`);

/** Opens a large model, works on it, and prints the longest time for which each step blocks the page. */
async function measureLongestTasks(file) {
  const page = await newPage();
  await page.goto(site);
  await page.locator('#canvas').waitFor();
  await page.evaluate(() => {
    window.tasks = [];
    new PerformanceObserver((list) => window.tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: 'longtask',
    });
  });
  const longest = async (what) => {
    await page.waitForTimeout(1000);
    await page.waitForFunction(
      () => !document.querySelector('.notice.busy') && document.querySelector('[data-autosave=saved]'),
      undefined,
      { timeout: 600_000, polling: 250 },
    );
    await page.waitForTimeout(1000);
    const milliseconds = await page.evaluate(() => Math.max(0, ...window.tasks.splice(0)));
    console.log(`${what}: the longest task took ${milliseconds} ms (0 means under 50).`);
  };
  const start = performance.now();
  await page.locator('input[type=file]').setInputFiles(file);
  await page.waitForFunction(
    (stem) => document.title.startsWith(stem) && !document.querySelector('.notice.busy'),
    basename(file).split('.')[0],
    { timeout: 600_000, polling: 250 },
  );
  await longest(`${basename(file)} opens in ${((performance.now() - start) / 1000).toFixed(0)} s`);
  await page.locator('#canvas').focus();
  const press = async (what, keys) => {
    for (const key of keys) await page.keyboard.press(key, { delay: 300 });
    await longest(what);
  };
  await press('Panning and zooming', ['ArrowRight', 'ArrowDown', ...'------f', ...'+'.repeat(14), 'f']);
  await press('Stepping', [...'...']);
  await press('Selecting and zooming in', ['j', 'j', ...'+'.repeat(14), 'j']);
  await press('Moving a node, undo and autosave', ['ArrowDown', 'Control+z']);
  await press('Deleting a node, checking and autosave', ['Delete']);
}

if (LARGE) await measureLongestTasks(LARGE);
await browser.close();

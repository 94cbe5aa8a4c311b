// Freezes what this build writes, as fixtures that every later release must open: the examples, a link and a
// browser's store. Run it once for each format version, when that is released: `npm run freeze`.
import { chromium } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { chromiumOptions } from './browsers.js';
import { CLI, garlandJson } from './garland.js';

const SAMPLE = 'examples/two-agents.xmas.json';
const { version, title } = JSON.parse(readFileSync(SAMPLE, 'utf8'));
const folder = `src/testing/frozen/v${version}`;
const write = (name, json) => writeFileSync(`${folder}/${name}`, `${JSON.stringify(json, null, 2)}\n`);

function freezeExamples() {
  const names = readdirSync('examples').filter((name) => name.endsWith('.xmas.json'));
  const checks = {};
  for (const name of names) {
    copyFileSync(`examples/${name}`, `${folder}/${name}`);
    const { primitives, problems } = garlandJson('check', `examples/${name}`);
    const errors = problems.filter(({ severity }) => severity === 'error').map(({ code }) => code);
    checks[name] = { primitives, errors };
  }
  write('checks.json', checks);
}

/** Runs in the page. Bytes become text, as `{ utf8 }`. */
async function dumpStore() {
  const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const db = await result(globalThis.indexedDB.open('garland'));
  const stores = [];
  for (const name of db.objectStoreNames) {
    const store = db.transaction(name).objectStore(name);
    const [keys, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
    const plain = (value) => (value instanceof Uint8Array ? { utf8: new TextDecoder().decode(value) } : value);
    stores.push({ name, keyPath: store.keyPath, entries: keys.map((key, k) => [key, plain(values[k])]) });
  }
  return { version: db.version, stores, localStorage: { ...globalThis.localStorage } };
}

async function freezeBrowser(page, url) {
  await page.goto(url);
  await page.locator('#canvas').waitFor();
  await page.locator('#file-input').setInputFiles(SAMPLE);
  await page.waitForFunction((wanted) => globalThis.document.title.startsWith(wanted), title);
  await page.getByLabel('Cycle', { exact: true }).fill('7');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Share', exact: true }).click();
  const link = page.getByRole('textbox', { name: 'Link' });
  while (!(await link.inputValue()).includes('#')) await page.waitForTimeout(100);
  writeFileSync(`${folder}/link.txt`, `${new URL(await link.inputValue()).hash}\n`);
  await page.keyboard.press('Escape');
  await page.getByLabel('Title', { exact: true }).fill('Frozen agents');
  await page.keyboard.press('Enter');
  while (!JSON.stringify(await page.evaluate(dumpStore)).includes('Frozen agents')) await page.waitForTimeout(200);
  write('store.json', await page.evaluate(dumpStore));
}

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
freezeExamples();
const browser = await chromium.launch(chromiumOptions());
const server = spawn(process.execPath, [CLI, 'serve', '--port', '0', '--json']);
try {
  const [report] = await once(server.stdout, 'data');
  const { url } = JSON.parse(report);
  await freezeBrowser(await browser.newPage({ serviceWorkers: 'block' }), url);
} finally {
  server.kill();
  await browser.close();
}
console.log(`Wrote ${folder}`);

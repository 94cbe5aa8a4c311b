import AxeBuilder from '@axe-core/playwright';
import { zipSync } from 'fflate';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Editor, expect, SITE, test } from './editor';

const MAIN = 'const t; uses lib.stage; chan first := Stage(Source(t))[one]; Sink(first);';
const STAGE = 'macro Stage(chan i) => chan o { let o := Queue(2, i); };';
const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

async function choose(page, action, files) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
  await chooser.setFiles(files);
}

test('a missing companion is asked for by name, and the report lists the assumptions', async ({ editor, page }) => {
  const before = await page.title();
  await editor.upload('line.madl', MAIN);
  await expect(editor.alert).toContainText('It needs lib/stage.madl');
  await expect(page).toHaveTitle(before);
  await choose(page, () => editor.button('Add it').click(), file('stage.madl', STAGE));
  await expect(editor.node('one')).toBeVisible();
  await page.getByText('3 notes').click();
  await expect(page.getByRole('listitem').getByText('MaDL has no rates')).toBeVisible();
  await editor.stored();
  await page.reload();
  await expect(page.getByLabel('Description')).toHaveValue(/MaDL has no rates/);
  await expect(editor.button('Step')).toBeEnabled();
});

test('a zip file with several models offers a choice, and a folder opens by command and by drop @slow', async ({
  editor,
  page,
}, info) => {
  const files = { 'a.madl': MAIN, 'b.madl': MAIN, 'lib/stage.madl': STAGE };
  await editor.upload(
    'all.zip',
    Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])))),
  );
  await expect(page.getByRole('dialog').getByRole('option')).toHaveText(['a.madl', 'b.madl']);
  expect((await new AxeBuilder({ page }).include('[role=dialog]').analyze()).violations).toEqual([]);
  await editor.pick('b.madl');
  await expect(page).toHaveTitle('b – Garland');

  const folder = (name) => {
    mkdirSync(info.outputPath(name, 'lib'), { recursive: true });
    writeFileSync(info.outputPath(name, `${name}.madl`), MAIN);
    writeFileSync(info.outputPath(name, 'lib/stage.madl'), STAGE);
    return info.outputPath(name);
  };
  await choose(page, () => editor.command('Open a folder'), folder('chosen'));
  await expect(page).toHaveTitle('chosen – Garland');

  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder('dropped')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  await expect(page).toHaveTitle('dropped – Garland');
});

test("the page's own policy lets no injected script run", async ({ editor, page }) => {
  await expect(page.locator('meta[http-equiv=Content-Security-Policy]')).toHaveAttribute(
    'content',
    /default-src 'none'/,
  );
  const blocked = await page.evaluate(
    () =>
      new Promise((resolve) => {
        document.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
        document.head.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }));
      }),
  );
  expect([blocked, await editor.page.title()]).toEqual(['script-src-elem', expect.stringContaining('Garland')]);
});

test("a browser's store of version 1 opens", async ({ page }) => {
  await page.goto(`${SITE}garland.schema.json`);
  const frozen = JSON.parse(readFileSync('src/testing/frozen/v1/store.json', 'utf8'));
  await page.evaluate(({ version, stores, localStorage: kept }) => {
    Object.assign(localStorage, kept);
    const request = indexedDB.open('garland', version);
    request.onupgradeneeded = () => {
      for (const { name, keyPath, entries } of stores) {
        const store = request.result.createObjectStore(name, { keyPath });
        for (const [key, value] of entries)
          store.put(value.utf8 ? new TextEncoder().encode(value.utf8) : value, keyPath ? undefined : key);
      }
    };
    return new Promise((resolve) => (request.onsuccess = () => resolve(request.result.close())));
  }, frozen);
  const editor = await new Editor(page).start();
  await expect(page).toHaveTitle('Frozen agents – Garland');
  await expect(editor.button('Step')).toBeEnabled();
});

test('what MaDL rejects opens, and shows as a problem @slow', async ({ editor, page }) => {
  await editor.upload('overlap.madl', readFileSync('src/testing/cases/overlap.madl'));
  await page.getByRole('tab', { name: 'Problems' }).click();
  await expect(page.getByText('MaDL rejects a Switch whose cases overlap').first()).toBeVisible();
});

test("the generator's dialog shows its notes, and calls settings by their labels @slow", async ({ editor, page }) => {
  await editor.command('Generate a network');
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Topology').selectOption('graph');
  await dialog.getByLabel('Links: two names').fill('cpu mem\nmem CPU\nmem cpu');
  await expect(dialog.getByRole('note')).toHaveText([/Line 3 .* again/, /"cpu" and "CPU" differ only in case/]);
  await dialog.getByLabel('Topology').selectOption('torus');
  await dialog.getByLabel('Virtual channels').fill('3');
  await dialog.getByLabel('Link', { exact: true }).selectOption('stall-go');
  await expect(dialog.getByRole('alert')).toContainText('Set Virtual channels to 1');
  await expect(dialog.getByRole('note')).toHaveCount(0);
});

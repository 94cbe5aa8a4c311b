import { readFileSync } from 'node:fs';
import { Editor, expect, SITE, test } from './editor';
import { serveMetered } from './metered';

test('the first screen fetches under 400 kB gzipped, workers and fonts included', async ({ page }) => {
  const site = await serveMetered('dist/site');
  try {
    await page.goto(site.url);
    const editor = new Editor(page);
    await editor.button('Step').click();
    await expect(editor.cycle).toHaveValue('1');
    await page.evaluate(() => document.fonts.ready);
    expect(site.sent.map(({ path }) => path).join()).toContain('engine.worker');
    expect(site.total(), JSON.stringify(site.sent)).toBeLessThan(400_000);
  } finally {
    site.close();
  }
});

test('the first example, which skips the reader, is what the reader would make of it', async ({ editor }) => {
  const moved = async () => {
    await editor.moveNode('q1', 0, 60);
    return editor.text();
  };
  const first = await moved();
  await editor.blank();
  await editor.example('pipeline');
  expect(await moved()).toBe(first);
});

test('without a connection the palette takes every key, and parts that cannot load say so @slow', async ({
  editor,
  page,
}) => {
  await page.context().route('**/assets/*.js', (route) => route.abort());
  await editor.press('Control+k');
  await page.keyboard.type('examples');
  await expect(page.getByRole('dialog').getByRole('combobox')).toHaveValue('examples');
  await editor.press('Enter');
  await expect(editor.alert).toContainText('The examples could not be loaded.');
  await editor.button('Menu').click();
  await expect(editor.alert).toContainText('The menu could not be loaded.');
  await editor.upload('a.xmas.json', readFileSync('examples/mac.xmas.json'));
  await expect(editor.alert.last()).toContainText('could not be fetched');
  await editor.button('Step').click();
  await expect(editor.cycle).toHaveValue('1');

  await page.context().unrouteAll();
  await Promise.all([page.waitForEvent('load'), editor.button('Reload').click()]);
  await editor.button('Menu').press('Enter');
  await expect(page.getByRole('menuitem', { name: 'File' })).toBeVisible();
  await editor.press('Escape');
  await editor.button('Markers').click();
  await expect(page.getByRole('dialog', { name: 'Markers' })).toBeVisible();
  await page.context().route('**/assets/rtl-*.js', (route) => route.abort());
  await editor.button('Export RTL').click();
  await expect(editor.alert).toContainText('A part of Garland could not be loaded.');
});

test('statistics that cannot load say so, and the run goes on', async ({ editor, page }) => {
  await page.context().route('**/assets/questions-*.js', (route) => route.abort());
  await editor.button('Step').click();
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await expect(editor.alert).toContainText('A part of Garland could not be loaded.');
  await editor.button('Step').click();
  await expect(editor.cycle).toHaveValue('2');
});

test('the splitter follows the keys, stops at the least sizes, and is remembered', async ({ editor, page }) => {
  const splitter = page.getByRole('separator', { name: 'Height of the panels' });
  const heightOf = async (id) => Math.round((await page.locator(id).boundingBox()).height);
  await splitter.press('ArrowUp');
  await expect(splitter).toHaveAttribute('aria-valuenow', '59');
  await splitter.press('Home');
  expect(await heightOf('#drawing')).toBe(120);
  await splitter.press('End');
  await page.reload();
  await expect(editor.cycle).toBeVisible();
  expect(await heightOf('#dock')).toBe(34);
});

test('a page whose own script does not come is not blank @slow', async ({ page }) => {
  await page.route('**/assets/*.js', (route) => route.abort());
  await page.goto(SITE);
  await expect(page.getByText('check the connection and reload')).toBeVisible();
});

test('a form that comes late still gets the keyboard', async ({ editor, page }) => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.context().route('**/assets/NodeForm-*.js', (route) => released.then(() => route.continue()));
  await editor.node('q1').click();
  await editor.press('F2');
  await expect(editor.field('Name')).toHaveCount(0);
  release();
  await expect(editor.field('Name')).toBeFocused();
});

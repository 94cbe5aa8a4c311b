// What a probe measures: in the statistics, in the waves and in a sweep.
import AxeBuilder from '@axe-core/playwright';
import { readFileSync } from 'node:fs';
import { expect, test } from './editor';

const BURSTS = JSON.parse(readFileSync('src/testing/conformance/v2/bursts.xmas.json', 'utf8'));

test('the statistics of a probe lead to its slowest transaction, whose bar gives both packets', async ({
  editor,
  page,
}) => {
  await editor.open(BURSTS);
  await editor.goTo(500);
  await page.getByRole('tab', { name: 'Statistics' }).click();
  const row = page.getByRole('region', { name: 'Probes' }).getByRole('row', { name: /^read / });
  await expect(row).toContainText(/^read1560\.312/);
  await expect(row.getByRole('cell').nth(7)).toHaveText('7.53');
  expect((await new AxeBuilder({ page }).include('.dock').analyze()).violations).toEqual([]);

  const slowest = row.getByRole('button', { name: '14: go to the slowest of read' });
  const [start, end] = (await slowest.getAttribute('title')).match(/\d+/g).map(Number);
  expect(end - start).toBe(14);
  await slowest.click();
  await expect(editor.cycle).toHaveValue(String(end));
  await expect(editor.lane('read probe')).toContainText(/\d open/);

  // The transaction is in the middle of the view, on one of the row's levels.
  const { x, width } = await editor.waves.boundingBox();
  const { y } = await editor.lane('read probe').boundingBox();
  const tip = page.getByRole('tooltip');
  let level = 0;
  await expect(async () => {
    await page.mouse.move(x + width / 2, y + 9 + 17 * (level++ % 4));
    await expect(tip).toContainText(`Cycle ${start}, start`, { timeout: 300 });
  }).toPass({ intervals: [50], timeout: 20_000 });
  await expect(tip).toContainText('Latency: 14 cycles');
  await expect(tip).toContainText(new RegExp(`Cycle ${end}, end: .*last=1`));

  await editor.goTo(100_000);
  await editor.command('Show the whole run');
  await page.mouse.move(x + width / 2, y + 30);
  await expect(tip).toContainText(/Cycle [\d,]+ to [\d,]+: \d to 3 open/);
});

test('a sweep plots the probe of two designs', async ({ editor, page }) => {
  await editor.open(BURSTS, 'wide.xmas.json');
  await page.getByRole('tab', { name: 'Sweep' }).click();
  await expect(page.getByLabel('Measure')).toHaveValue('read');
  await page.getByLabel('Loads').fill('0.05, 0.25');
  await page.getByLabel('Cycles', { exact: true }).fill('2000');
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    editor.button('Compare with a file…').click(),
  ]);
  const buffer = Buffer.from(JSON.stringify({ ...BURSTS, constants: { OPEN: 1 } }));
  await chooser.setFiles({ name: 'narrow.xmas.json', mimeType: 'application/json', buffer });
  await expect(editor.button('Compared with narrow')).toBeVisible();
  await editor.button('Sweep').click();
  await expect(page.getByText('narrow, read: Saturates between 0.05 and 0.25')).toBeVisible();
  await expect(page.locator('[data-point]')).toHaveCount(4);

  const point = page.getByRole('button', { name: /read: offered 0\.25,.* latency/ });
  const [, latency] = (await point.locator('title').textContent()).match(/latency ([\d.]+)/);
  await point.press('Enter');
  await expect(page.getByText('Cycles 200 to 2,199')).toBeVisible();
  await expect(
    page
      .getByRole('row', { name: /^read / })
      .getByRole('cell')
      .nth(7),
  ).toHaveText(latency);
});

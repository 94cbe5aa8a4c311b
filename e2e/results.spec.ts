// Sweeps that are kept with their document, matrices of flows, the heat of bundles, and long tables.
import AxeBuilder from '@axe-core/playwright';
import { generate } from '../src/noc/generate/generate';
import { Editor, expect, modelOf, test } from './editor';

const tab = (page, name) => page.getByRole('tab', { name }).click();
const points = (page) => page.locator('[data-point]');
const matrix = (page) => page.getByRole('img', { name: /by source and destination/ });
const flawsOf = async (page) => (await new AxeBuilder({ page }).analyze()).violations;

/** Each copy sends in every cycle, but only the first has a queue too small to keep up. */
function lanes(count) {
  const each = `k in [0..${count - 1}]`;
  const nodes = [
    { name: 'src', kind: 'source', for: each },
    { name: 'q', kind: 'queue', size: 'k == 0 ? 1 : 2', for: each },
    { name: 'snk', kind: 'sink', for: each },
  ];
  const model = modelOf(nodes, [], { title: 'Lanes', version: 2 });
  const channels = [
    { name: 'in', from: 'src[k].o', to: 'q[k].i', for: each },
    { name: 'out', from: 'q[k].o', to: 'snk[k].i', for: each },
  ];
  return { ...model, modules: [{ ...model.modules[0], channels }] };
}

async function sweep(editor, loads) {
  const { page } = editor;
  await tab(page, 'Sweep');
  await page.getByLabel('Loads').fill(loads);
  await page.getByLabel('Cycles', { exact: true }).fill('1000');
  await editor.button('Sweep').click();
  await expect(page.getByRole('status').filter({ hasText: /Saturat/ })).toBeVisible();
}

test('a sweep is in the file, through undo and in another browser, and goes stale', async ({
  editor,
  page,
  browser,
}) => {
  await editor.open(lanes(2));
  await editor.goTo(7);
  await sweep(editor, '0.2, 0.9');
  await expect(editor.cycle).toHaveValue('7');
  await expect(page.locator('.plot')).toContainText(/saturation 0\.\d+ \(0\.2–0\.9\)/);
  await editor.command('Undo');
  await expect(points(page)).toHaveCount(0);
  await editor.command('Redo');
  await expect(points(page)).toHaveCount(2);
  const saved = JSON.parse(await editor.text());
  await editor.button('Clear').click();
  expect(JSON.parse(await editor.text()).sweeps).toBeUndefined();
  await editor.command('Undo');
  await expect(points(page)).toHaveCount(2);

  const other = await new Editor(await browser.newPage()).start();
  await expect(other.button('Step')).toBeEnabled();
  await other.open(saved);
  await tab(other.page, 'Sweep');
  await expect(points(other.page)).toHaveCount(2);
  await other.moveNode('q', 0, 40);
  await expect(other.page.locator('.plot')).not.toContainText('stale');
  await other.node('q').click();
  await other.press('Delete');
  await expect(other.page.locator('.plot')).toContainText('Lanes (stale)');
  await points(other.page).first().press('Enter');
  await expect(other.alert).toContainText('cannot be run again');
  await other.page.close();
});

test('a point has percentiles, classes and a matrix @slow', async ({ editor, page }) => {
  await editor.open(generate({ kind: 'mesh', settings: { width: 2, height: 2, endpoint: 'request-response' } }));
  await tab(page, 'Sweep');
  await page.getByLabel('Time each packet').check();
  await sweep(editor, '0.1');
  await page.getByLabel('Show as').selectOption('Table');
  await expect(page.getByRole('row', { name: /round_trip: Saturation is not reached/ })).toBeVisible();
  await expect(page.getByRole('row', { name: /class \d/ })).toHaveCount(2);
  expect(await flawsOf(page)).toEqual([]);
  await expect(page.getByText(/^Loads count the flits of responses/)).toBeVisible();
  await page.getByLabel('Show as').selectOption('Matrix');
  await expect(matrix(page)).toContainText('Requests, one way');
  await page.getByRole('group', { name: 'Matrix of flows' }).focus();
  await editor.press('ArrowDown', 'ArrowDown');
  await expect(page.getByText(/^r1_0\.src → r0_0\.responder: latency/)).toBeVisible();
  expect(await flawsOf(page)).toEqual([]);
});

test('a run of 256 terminals has all its rows, a matrix, and the heat of its hottest copy', async ({
  editor,
  page,
}) => {
  await editor.open(lanes(256));
  await editor.goTo(100);
  await tab(page, 'Statistics');
  await expect(editor.wire('in').locator('.heat')).toHaveText('100%');
  const channels = page.getByRole('group', { name: 'Channel: 512 rows' });
  await channels.evaluate((box) => box.scrollTo(0, box.scrollHeight));
  await expect(channels.getByRole('row').last()).toContainText('out[0]');
  expect(await channels.getByRole('row').count()).toBeLessThan(300);

  await page.getByLabel('Show', { exact: true }).selectOption('matrix');
  await expect(matrix(page)).toBeVisible();
  await page.getByRole('group', { name: 'Matrix of flows' }).focus();
  await editor.press('ArrowDown', 'ArrowDown', 'ArrowRight');
  await expect(page.getByText('src[1] → snk[1]: latency 1.00, at most 1; 99 packets, 0.99 per cycle')).toBeVisible();
  const { x, y } = await page.locator('.pointed').boundingBox();
  await page.mouse.move(x + 2, y - 2);
  await expect(page.getByText('src[0] → snk[1]: no packets')).toBeVisible();
  expect(String(await editor.download(() => editor.button('SVG').click()))).toContain('Mean latency (cycles)');
});

test('a long report scrolls to its last row @slow', async ({ editor, page }) => {
  await editor.open(lanes(256));
  await tab(page, 'Analysis');
  await page.getByRole('list', { name: 'Analyses' }).getByRole('button', { name: 'Packet types' }).click();
  await editor.button('Infer types').click();
  // With so many channels, the report lists only those into the sinks.
  const channels = page.getByRole('group', { name: 'Channel: 256 rows' });
  await channels.scrollIntoViewIfNeeded();
  await channels.evaluate((box) => box.scrollTo(0, box.scrollHeight));
  await expect(channels.getByRole('row').last()).toContainText('snk[255].i');
  expect(await channels.getByRole('row').count()).toBeLessThan(256);
});

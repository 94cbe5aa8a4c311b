import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './editor';

test('a network is generated, swept, and a point opens its run @slow', async ({ editor, page }) => {
  await editor.command('Generate a network');
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Width').fill('two');
  await expect(dialog.getByRole('alert')).toContainText('Width must be a whole number');
  await dialog.getByLabel('Width').fill('2');
  await dialog.getByLabel('Height').fill('2');
  await expect(dialog).toContainText('2×2 mesh: 8 instances');
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await editor.button('Create').click();
  await expect(editor.node('r1_1')).toBeVisible();

  await page.getByRole('tab', { name: 'Sweep' }).click();
  await page.getByLabel('Loads').fill('0.2, 1');
  await page.getByLabel('Cycles', { exact: true }).fill('1000');
  await editor.button('Sweep').click();
  await expect(page.getByText('2×2 mesh: Saturates between 0.2 and 1')).toBeVisible();
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  const [download] = await Promise.all([page.waitForEvent('download'), editor.button('CSV').click()]);
  const rows = Buffer.concat(await (await download.createReadStream()).toArray())
    .toString()
    .split('\r\n');
  const packets = Number(rows.find((row) => row.includes('",0.2,')).split(',')[6]);

  await page.getByRole('button', { name: /offered 0\.2,/ }).press('Enter');
  await expect(editor.cycle).toHaveValue('1100');
  await expect(page.getByText('Cycles 100 to 1,099')).toBeVisible();
  // The statistics leave out the few packets that were under way when the warm-up ended.
  const timed = Number(await page.getByRole('row', { name: /^all / }).getByRole('cell').nth(1).innerText());
  expect(packets - timed).toBeGreaterThanOrEqual(0);
  expect(packets - timed).toBeLessThan(8);
});

test('the routing check draws the cycle of a ring without a dateline', async ({ editor, page }) => {
  await editor.command('Generate a network');
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Topology').selectOption('ring');
  await dialog.getByLabel('Routing').selectOption('clockwise');
  await dialog.getByLabel('Nodes').fill('4');
  await dialog.getByLabel('Virtual channels').fill('1');
  await editor.button('Create').click();
  await expect(editor.node('r3')).toBeVisible();
  await editor.command('Check the routing');
  await expect(page.getByText('with a cycle of 4 queues').first()).toBeVisible();
  await expect(page.locator('#canvas').getByText(/dst=\d/)).toHaveCount(4);
});

test('a mesh is edited, regenerated at 5×5 with both edits, and that is undone', async ({ editor, page }) => {
  const dialog = page.getByRole('dialog');
  const nodeIn = async (module, name) => (await editor.module(module)).nodes.find((node) => node.name === name);
  await editor.command('Generate a network');
  await editor.button('Create').click();
  await editor.node('router1_1').click();
  await editor.set('depth', '8');
  await editor.node('router1_1').dblclick();
  await editor.node('grant').click();
  await page.getByLabel('Policy').selectOption('priority');
  const before = await editor.text();

  await editor.command('Regenerate the network');
  await dialog.getByLabel('Width').fill('1');
  await expect(dialog.getByRole('list', { name: 'Cannot be kept' })).toContainText('The node router1_1 is gone.');
  await dialog.getByLabel('Width').fill('5');
  await dialog.getByLabel('Height').fill('5');
  await expect(dialog).toContainText('Changes width 4 → 5, height 4 → 5.');
  await expect(dialog.getByRole('list', { name: 'Kept', exact: true }).getByRole('listitem')).toHaveText([
    /In mesh: node router1_1, depth: depth → 8/,
    /In router: node grant, policy: .* → priority/,
  ]);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await dialog.getByRole('button', { name: 'Regenerate', exact: true }).click();
  await expect(dialog).toBeHidden();

  expect((await nodeIn('mesh', 'router1_1')).args.depth).toBe(8);
  expect((await nodeIn('mesh', 'router4_4')).module).toBe('router');
  expect((await nodeIn('router', 'grant')).policy).toBe('priority');
  await editor.command('Check the routing');
  await expect(page.getByText('Every route (625) reaches its destination.').first()).toBeVisible({ timeout: 60_000 });
  await editor.command('Undo');
  expect(await editor.text()).toBe(before);
});

test("the generator remembers its values, and takes the document's module as the endpoint", async ({
  editor,
  page,
}) => {
  const dialog = page.getByRole('dialog');
  await editor.command('Generate a network');
  await dialog.getByLabel('Width').fill('2');
  await expect(dialog).toContainText('2×4 mesh');
  await editor.button('Create').click();
  await expect(editor.node('r1_3')).toBeVisible();

  await editor.command('Generate a network');
  await expect(dialog.getByLabel('Width')).toHaveValue('2');
  await dialog.getByLabel('Module').selectOption('endpoint, of this document');
  await expect(dialog.getByLabel('Load', { exact: true })).toBeHidden();
  await expect(dialog).toContainText('endpoint at each terminal');
  await dialog.getByLabel('Topology').selectOption('ring');
  await expect(dialog.getByRole('alert')).toContainText('takes its address from X and Y');
  await expect(dialog.getByLabel('Module')).toHaveAttribute('aria-invalid', 'true');
});

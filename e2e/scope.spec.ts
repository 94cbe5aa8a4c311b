import { expect, test } from './editor';

const verdict = (page) => page.locator('.lead .verdict');
const tab = (page, name) => page.getByRole('tab', { name }).click();

test('a verdict on selected channels says so wherever it starts and shows, and the choice does not linger @slow', async ({
  editor,
  page,
}) => {
  await editor.example('two-paths');
  await editor.selectWire('long');
  await tab(page, 'Analysis');
  await page.getByLabel('Selected channels only').check();
  await expect(editor.button('Verify: long only')).toBeVisible();
  await tab(page, 'Waves');
  await editor.button('Verify: long only').click();
  await expect(verdict(page)).toHaveText('long only: free');
  await expect(page.locator('.lead')).toHaveAttribute('data-tone', 'unsure');

  await editor.example('two-agents-deadlock');
  await editor.selectWire(await page.locator('[data-channel]').first().getAttribute('data-channel'));
  await tab(page, 'Analysis');
  await expect(page.getByLabel('Selected channels only')).not.toBeChecked();
  await editor.button('Verify').click();
  await expect(verdict(page)).toHaveText('found');
});

test('the throughput is that of the selected channel', async ({ editor, page }) => {
  await editor.example('two-paths');
  await editor.selectWire('long');
  await editor.command('Find the throughput at long');
  await expect(page.locator('.lead')).toContainText('long carries 2 packets in 3 cycles');
});

test('flow equivalence does not compare a reloaded document with itself @slow', async ({ editor, page }) => {
  await editor.example('two-paths');
  await editor.command('Size the queues');
  await editor.button('Add 1 slot').click();
  await editor.stored();
  await page.reload();
  await expect(editor.node('lower')).toContainText('3');
  await editor.command('Compare the flows');
  await expect(verdict(page)).toHaveText('unknown');
  await expect(page.locator('.lead')).toContainText('Nothing was compared');
});

test('an assertion leaves the throughput up to date, and shows as failed in the design document @slow', async ({
  editor,
  page,
}) => {
  await editor.example('two-paths');
  await editor.command('Find the throughput');
  await expect(verdict(page)).toHaveText('2/3');
  await editor.selectWire('sum');
  await editor.button('Carries only').click();
  await editor.setExpression('Every packet has', 'false');
  await editor.stored();
  await expect.poll(() => editor.text()).toContain('"carries": "false"');
  await expect(verdict(page)).toHaveText('2/3');
  const html = String(await editor.download(() => editor.command('Design document')));
  expect(html).toContain('1 failed assertion');
  expect(html).toContain('Expectations that hold');
  expect(html).not.toContain('not checked');
});

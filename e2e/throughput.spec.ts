import { AxeBuilder } from '@axe-core/playwright';
import { readFileSync } from 'node:fs';
import { expect, test } from './editor';

const verdict = (page) => page.locator('.lead .verdict');

test('two paths run at 2/3 because of their loop, and at 1 after the fix, which is one undo step', async ({
  editor,
  page,
}) => {
  const original = await editor.example('two-paths');
  await editor.command('Find the throughput');
  await expect(verdict(page)).toHaveText('2/3');
  for (const name of ['A', 'upper', 'rs', 'B', 'lower'])
    await expect(editor.node(name)).toHaveAttribute('data-glow', 'strong');
  await expect(editor.node('src')).not.toHaveAttribute('data-glow');
  await expect(page.locator('.callout')).toHaveText(['+1 slot']);

  await editor.button('Add 1 slot').hover();
  await expect(editor.node('lower')).toContainText('3');
  await editor.button('Add 1 slot').click();
  await editor.button('Find the throughput').click();
  await expect(verdict(page)).toHaveText('1/1');
  await editor.command('Compare the flows');
  await expect(verdict(page)).toHaveText('same');
  await editor.press('Control+z');
  expect(await editor.text()).toBe(original);

  await editor.selectWire('long');
  await editor.command('Pipeline the wire');
  await page.getByLabel('Relay stations').fill('2');
  await editor.press('Enter');
  await editor.command('Find the throughput');
  await expect(verdict(page)).toHaveText('2/5');
});

test('recycling shows its trade-off, and the best design has an empty buffer @slow', async ({ editor, page }) => {
  await editor.example('recycling');
  await editor.command('Retime and recycle');
  await expect(verdict(page)).toHaveText('20 → 15');
  await expect(page.getByRole('img', { name: /rate against the cycle time/ })).toBeVisible();
  expect((await new AxeBuilder({ page }).include('.analysis').analyze()).violations).toEqual([]);
  await editor.button('Apply the best').click();
  await editor.command('Find the throughput');
  await expect(verdict(page)).toHaveText('2/3');
});

test('a static schedule keeps the flows, and another file shows its first other packet @slow', async ({
  editor,
  page,
}) => {
  await editor.example('static-schedule');
  await editor.command('Schedule statically');
  await expect(page.getByRole('row', { name: 'X (10101)' })).toBeVisible();
  await editor.button('Remove the handshakes').click();
  await expect(editor.node('fr')).toContainText('(00010)');
  await editor.command('Compare the flows');
  await expect(verdict(page)).toHaveText('same');

  await editor.command('Elasticise');
  await expect(editor.node('fr')).toContainText('flow');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), editor.command('Compare with a file')]);
  const other = readFileSync('examples/static-schedule.xmas.json', 'utf8').replace('{ "v": 3 }', '{ "v": 4 }');
  await chooser.setFiles({ name: 'other.xmas.json', mimeType: 'application/json', buffer: Buffer.from(other) });
  await expect(verdict(page)).toHaveText('different');
  await expect(page.locator('.callout')).toHaveText(['v=8, not v=9']);
});

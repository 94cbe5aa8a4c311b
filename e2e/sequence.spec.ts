import { readFileSync } from 'node:fs';
import { expect, test } from './editor';

const coherence = JSON.parse(readFileSync('src/testing/conformance/v2/coherence.xmas.json', 'utf8'));

test('a sequence chart tells the story of a deadlock, and leads to its cycles', async ({ editor, page }) => {
  await editor.open({ ...coherence, constants: { N: 3, NETS: 1, HASTY: 0 } });
  await expect(editor.button('Step')).toBeEnabled();
  await editor.button('Verify').click();
  await editor.button('Sequence chart').click({ timeout: 60_000 });
  const chart = page.getByRole('group', { name: 'Messages' });
  await expect(chart).toContainText('cache[2]');
  await expect(chart).toContainText('still in net');

  await chart.getByText('store', { exact: true }).first().click();
  await expect(editor.cycle).toHaveValue('1');

  await editor.node('home').click();
  await editor.button('Chart the selection').click();
  await expect(chart).not.toContainText('cache[2]');
  await editor.node('cache').click();
  await editor.button('Add it').click();
  await expect(chart).toContainText('cache[2]');

  const svg = String(await editor.download(() => editor.button('Download the chart as SVG').click()));
  expect(svg).toContain('req: GetM');
  expect(svg).not.toContain('var(--');
});

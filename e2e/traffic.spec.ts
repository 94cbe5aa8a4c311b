import { generate } from '../src/noc/generate/generate';
import { expect, test } from './editor';

test('the editor says when a trace that plays once is done', async ({ editor, page }) => {
  const model = generate({ kind: 'mesh', settings: { width: 3, height: 3, repeat: 'no' }, trace: '0,0,8' });
  const file = { name: 'once.xmas.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(model)) };
  await page.locator('input[type=file][multiple][hidden]').setInputFiles(file);
  await expect(editor.node('r2_2')).toBeVisible();
  const ending = page.getByText('The trace is done: 1 packet arrived in cycle 5.');
  await editor.cycle.fill('100');
  await editor.cycle.press('Enter');
  await expect(ending).toBeVisible();
  await editor.cycle.fill('5');
  await editor.cycle.press('Enter');
  await expect(ending).toBeHidden();
});

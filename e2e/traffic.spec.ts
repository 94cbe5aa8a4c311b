import { generate } from '../src/noc/generate/generate';
import { expect, test } from './editor';

test('the editor says when a trace that plays once is done', async ({ editor, page }) => {
  const model = generate({ kind: 'mesh', settings: { width: 3, height: 3, repeat: 'no' }, trace: '0,0,8' });
  await editor.open(model);
  await expect(editor.node('r2_2')).toBeVisible();
  const ending = page.getByText('The trace is done: 1 packet arrived in cycle 5.');
  await editor.goTo(100);
  await expect(ending).toBeVisible();
  await editor.goTo(5);
  await expect(ending).toBeHidden();
});

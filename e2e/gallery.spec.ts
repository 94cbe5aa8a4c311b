import { expect, test } from './editor';

async function choose(editor, query, title) {
  await editor.button('Examples').click();
  await editor.page.getByLabel('Search the examples').fill(query);
  await expect(editor.page.getByText('1 example found.')).toBeVisible();
  await editor.page.getByRole('dialog').getByRole('button', { name: title }).click();
}

test('finds an example, follows its guide, and undoes a step', async ({ editor, page }) => {
  await choose(editor, 'clog stalled', /^Two agents/);
  const steps = page.getByRole('list', { name: 'Things to try' });
  await editor.button('Read the warnings').click();
  await expect(page.getByText(/gets credits for 3 packets/)).toHaveCount(4);

  await editor.button('Go to cycle 25, and ask why').click();
  await expect(page.getByLabel('Cycle', { exact: true })).toHaveValue('25');
  await expect(steps).toContainText('r_P is stalled for good');

  await editor.button('Set credits to 1, and verify').click();
  await expect(page.getByLabel('Value of credits')).toHaveValue('1');
  await expect(page.locator('.lead .verdict')).toHaveText('free');
  await page.keyboard.press('Control+z');
  await expect(page.getByLabel('Value of credits')).toHaveValue('3');

  await page.getByLabel('Description').fill('<b>Mine</b>');
  await editor.stored();
  await page.reload();
  await expect(page.getByLabel('Description')).toHaveValue('<b>Mine</b>');
  await expect(steps).toBeVisible();
});

test('MD5 opens at its first digest', async ({ editor, page }) => {
  await choose(editor, 'md5', /MD5/);
  await expect(page.getByLabel('Cycle', { exact: true })).toHaveValue('1089');
  await expect(page.getByLabel('The packet on digest')).toContainText(/d98c1dd4/i);
});

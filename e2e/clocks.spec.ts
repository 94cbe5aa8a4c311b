import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './editor';

async function ask(editor, title, verb) {
  await editor.page.getByRole('tab', { name: 'Analysis' }).click();
  await editor.page.getByRole('list', { name: 'Analyses' }).getByRole('button', { name: title }).click();
  await editor.button(verb).click();
}

test('a sink moves to a second clock, and the crossing gets a synchroniser and an MTBF', async ({ editor, page }) => {
  await editor.button('Add a clock').click();
  await editor.button('Add a clock').click();
  await editor.node('snk').click();
  await page.getByLabel('Clock', { exact: true }).selectOption('clock2');
  await expect(page.locator('.islands')).toContainText('clock2: period 2');
  await page.getByRole('tab', { name: 'Problems' }).click();
  await page.getByRole('tabpanel').getByRole('button', { name: 'Insert a synchroniser' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('No problems');

  await ask(editor, 'MTBF', 'Work out the MTBF');
  // The faster side sets it: e^(400 / 20) × 500 ps × 1,000 ps / 30 ps.
  await expect(page.locator('.lead .verdict')).toHaveText('8.1 s');
  await editor.set('Stages', '3');
  await editor.button('Work out the MTBF').click();
  await expect(page.locator('.lead .verdict')).toContainText('years');
  await editor.press('Escape', 'Escape');
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
});

test('self-timed channels show their levels, and the styles are compared @slow', async ({ editor, page }) => {
  await editor.example('mousetrap');
  await editor.goTo(3);
  await expect(page.locator('[data-lane="a valid"]')).toHaveText('request1');
  await expect(page.locator('[data-lane="a ready"]')).toHaveText('acknowledge0');
  await ask(editor, 'Async styles', 'Compare the styles');
  await expect(page.getByRole('row', { name: /Doubly latched/ })).toContainText('4-phase8101216');
});

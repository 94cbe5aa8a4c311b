import { readFileSync } from 'node:fs';
import { expect, test } from './editor';

const example = (name) => JSON.parse(readFileSync(new URL(`../examples/${name}.xmas.json`, import.meta.url), 'utf8'));

test('a faulty fork says what it would do, and one click makes it eager', async ({ editor, page }) => {
  await editor.open(example('lazy-forks'));
  await page.getByRole('tab', { name: /Problems/ }).click();
  const problems = page.locator('.problems li');
  await expect(problems).toHaveText([/it oscillates/, /can latch into deadlock/]);
  await editor.button('Make fork1 eager').click();
  await expect(problems).toHaveCount(1);
  await editor.button('Make fork2 eager').click();
  await expect(problems).toHaveCount(0);
  await expect(editor.node('fork2')).toContainText('eager');
  await editor.press('Control+z');
  await expect(problems).toHaveText([/can latch into deadlock/]);
});

test('the library is grouped by topic, and an early join grows an input for each condition @slow', async ({
  editor,
  page,
}) => {
  await editor.example('early');
  await editor.node('anti').click();
  await editor.button('Add an input').click();
  await expect(editor.port('anti.i3')).toBeAttached();
  await editor.button('Remove input i1').click();
  await expect(editor.port('anti.i3')).not.toBeAttached();

  await expect(editor.button('relay_station')).toBeHidden();
  await page.locator('summary', { hasText: 'Elastic' }).click();
  await editor.button('relay_station').click();
  await expect(editor.node('relay_station')).toBeVisible();
});

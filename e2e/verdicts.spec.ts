import { expect, test } from './editor';

test('the headline is red while an assertion fails, and replays the failure', async ({ editor, page }) => {
  await editor.selectWire('out');
  await editor.button('Carries only').click();
  await editor.setExpression('Every packet has', 'v < 14');
  await editor.button('Verify').click();
  const lead = page.locator('.lead');
  await expect(lead.locator('.verdict')).toHaveText('violated');
  await expect(lead).toHaveAttribute('data-tone', 'bad');
  await expect(lead).toContainText(/An assertion fails\. No deadlock.* Watched: the output of 1 source/);
  await expect(lead.getByRole('button', { name: 'Replay' })).toBeEnabled();
});

test('after a deadlock the invariants are folded, and a stall without end is said to last @slow', async ({
  editor,
  page,
}) => {
  await editor.example('two-agents-deadlock');
  await editor.button('Verify').click();
  await expect(page.locator('.lead')).toContainText('A ring of waits');
  await expect(page.getByRole('button', { name: /^Invariant \(/ })).toHaveAttribute('aria-expanded', 'false');

  await editor.goTo(100);
  await editor.button('Run until').click();
  await page.getByLabel('Condition').selectOption('stall');
  await page.getByPlaceholder('its path').fill('P.c0');
  await editor.press('Enter');
  await expect(page.getByText(/P\.c0 is stalled from cycle \d+ on, and stays stalled for ever/)).toBeVisible();
});

import { expect, test } from './editor';

const verdict = (page) => page.locator('.lead .verdict');

async function ask(editor, title, verb) {
  await editor.page.getByRole('tab', { name: 'Analysis' }).click();
  await editor.page.getByRole('list', { name: 'Analyses' }).getByRole('button', { name: title }).click();
  await editor.button(verb).click();
}

test('Verify finds the deadlock, its run replays, and with fewer credits the model is free', async ({
  editor,
  page,
}) => {
  await editor.example('two-agents-deadlock');
  await editor.button('Verify').click();
  await expect(verdict(page)).toHaveText('found');
  await page.locator('.lead').getByRole('button', { name: 'Replay' }).click();
  await expect(page.getByRole('region', { name: 'Answer' })).toContainText('ring of waits');
  for (const name of ['dx_P', 'dx_Q']) {
    await expect(editor.node(name)).toHaveAttribute('data-glow', 'strong');
    await expect(editor.node(name)).toContainText('2/2');
  }

  await page.getByRole('tab', { name: 'Analysis' }).click();
  await editor.moveNode('dx_P', 0, -30);
  await expect(verdict(page)).toHaveText('found');
  await editor.press('Escape', 'Escape');
  await editor.set('Value of credits', '1');
  await expect(verdict(page)).toHaveText('stale');
  await editor.button('Verify').click();
  await expect(verdict(page)).toHaveText('free');
  expect(String(await editor.download(() => editor.command('Design document')))).toContain('<td>free</td>');
});

test('an invariant lights its queues @slow', async ({ editor, page }) => {
  await editor.example('credit-loop');
  await ask(editor, 'Invariants', 'Derive invariants');
  await page.getByRole('button', { name: /cc\.out/ }).click();
  for (const name of ['dx', 'iq', 'cx', 'cq', 'cc'])
    await expect(editor.node(name)).toHaveAttribute('data-glow', 'strong');
  await expect(editor.node('src')).not.toHaveAttribute('data-glow');
});

test('types show a packet that breaks an assertion, and its way', async ({ editor, page }) => {
  await editor.selectWire('out');
  await editor.button('Carries only').click();
  await editor.setExpression('Every packet has', 'v < 14');
  await ask(editor, 'Packet types', 'Infer types');
  await expect(verdict(page)).toHaveText('violated');
  await expect(page.locator('.callout')).toHaveText(['v=7', 'v=14']);
});

test('latency gives a bound from end to end, and how it adds up @slow', async ({ editor, page }) => {
  await editor.example('latency-fabric');
  await ask(editor, 'Worst-case latency', 'Bound the latency');
  const route = page.getByRole('row', { name: /→.* 50 / }).first();
  await route.getByRole('button').click();
  await expect(page.locator('.callout').first()).toBeVisible();
  const terms = await page.locator('.callout p').allTextContents();
  expect(terms.reduce((sum, term) => sum + Number(term), 0)).toBe(50);
});

test('an analysis can be cancelled, and the next one works @slow', async ({ editor, page }) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route(/analysis\.worker/, async (route) => (await held, route.continue().catch(() => {})));
  await editor.button('Verify').click();
  await editor.button('Cancel the analysis').click();
  await expect(page.getByText('Proves the model free')).toBeVisible();
  release();
  await editor.button('Verify').click();
  await expect(verdict(page)).toHaveText('free');
});

test('the word that Undo brings a scenario back goes with the next edit', async ({ editor, page }) => {
  await editor.example('two-agents-deadlock');
  await editor.set('Seed', '77');
  await editor.button('Verify').click();
  await editor.button('Replay').first().click();
  const notice = page.getByText('Undo brings the earlier one back');
  await expect(notice).toBeVisible();
  await editor.button('Add a note').click();
  // Without waiting, since it would soon go by itself.
  expect(await notice.count()).toBe(0);
});

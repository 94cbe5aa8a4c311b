// The forms for assertions on state and for probes.
import { readFileSync } from 'node:fs';
import { expect, modelOf, test } from './editor';

const node = (name, kind, x, rest = {}) => ({ name, kind, at: [x, 0], ...rest });

/** The sink is slow, so the queue fills. */
const ROW = modelOf(
  [
    node('src', 'source', 0, { emit: 'id in [0..3]' }),
    node('q', 'queue', 200, { size: 4 }),
    node('snk', 'sink', 400, { mode: 'pattern', pattern: '0001' }),
  ],
  [
    ['ask', 'src.o', 'q.i'],
    ['answer', 'q.o', 'snk.i'],
  ],
);
const coherence = JSON.parse(readFileSync('src/testing/conformance/v2/coherence.xmas.json', 'utf8'));
const offer = (page, text) => page.getByRole('option').filter({ hasText: text }).first();

test('an assertion is made from a queue, fails in a run, and is found again from there', async ({ editor, page }) => {
  await editor.open(ROW);
  await editor.node('q').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Assert on state…' }).click();
  await expect(editor.field('Always')).toBeFocused();
  await editor.setExpression('Always', 'q.count < 2');
  await editor.node('snk').click();
  await editor.goTo(2);
  await expect(editor.alert).toContainText('q_ok');
  await editor.alert.getByRole('button', { name: 'Show' }).click();
  await expect(editor.field('Always')).toHaveText('q.count < 2');

  await editor.node('q').click();
  await editor.set('Name', 'fifo');
  expect((await editor.module()).assert).toEqual([{ name: 'q_ok', always: 'fifo.count < 2' }]);
});

test('paths and states are completed, and a mistake shows in its field', async ({ editor, page }) => {
  await editor.open(coherence);
  await editor.button('Add an assertion').click();
  await editor.setExpression('Always', '');
  await editor.field('Always').pressSequentially('home.');
  await offer(page, 'state').click();
  await page.keyboard.type(" != 'o");
  await offer(page, "'owned'").click();
  await expect(editor.field('Always')).toHaveText("home.state != 'owned'");

  await editor.setExpression('Always', 'home.ownr == 0');
  await expect(editor.field('Always')).toHaveAttribute('aria-invalid', 'true');
  await editor.inspector.getByRole('button', { name: /^one_writer/ }).click();
  await expect(editor.field('Index 2')).toHaveValue('b');
  await page.getByRole('tab', { name: /Problems/ }).click();
  await page.locator('.problems').getByRole('button', { name: /ownr/ }).click();
  await expect(editor.field('Always')).toHaveText('home.ownr == 0');
  await expect(editor.field('Always')).toBeFocused();

  await editor.button('Remove the assertion assertion').click();
  expect((await editor.module()).assert).toEqual(coherence.modules[0].assert);
});

test('two channels make a probe, in the order of flow', async ({ editor, page }) => {
  await editor.open(ROW);
  await editor.selectWire('answer');
  await page.keyboard.down('Shift');
  await editor.selectWire('ask');
  await page.keyboard.up('Shift');
  await editor.button('Make a probe').click();
  await expect(editor.field('Start')).toHaveText('ask');
  await expect(page.locator('.probe-mark[data-lit=true]')).toHaveCount(2);
  await editor.button('Match by id').click();
  await editor.set('Within, in cycles', '30');
  const probe = { name: 'probe', start: 'ask', end: 'answer', key: 'id', within: 30 };
  expect((await editor.module()).probes).toEqual([probe]);

  await editor.setExpression('Check', 'start.id <= end.id');
  await editor.button('Swap start and end').click();
  await expect(editor.field('Check')).toHaveText('end.id <= start.id');
  await expect(page.locator('.probe-mark[data-side=start]')).toHaveAttribute('data-at', 'answer');

  await editor.selectWire('ask');
  await expect(page.locator('.probe-mark[data-lit=false]')).toHaveCount(2);
  await editor.press('Delete');
  await expect(page.getByText('the probe "probe" still names "ask", which is gone')).toBeVisible();
});

test("typing replaces a new assertion's first text, and a new probe's", async ({ editor, page }) => {
  await editor.open(ROW);
  // The first time, the editor of expressions may still be loading.
  for (const text of ['1 < 2', '2 < 3']) {
    await editor.button('Add an assertion').click();
    await expect(page.locator('[data-part=always] .cm-content')).toBeFocused();
    await page.keyboard.type(text);
  }
  await editor.node('q').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Assert on state…' }).click();
  await expect(editor.field('Always')).toBeFocused();
  await page.keyboard.type('3 < 4');
  await editor.button('Add a probe').click();
  await expect(page.locator('[data-part=start] .cm-content')).toBeFocused();
  await page.keyboard.type('answer');
  const { assert, probes } = await editor.module();
  expect(assert.map(({ always }) => always)).toEqual(['1 < 2', '2 < 3', '3 < 4']);
  expect(probes[0].start).toBe('answer');
});

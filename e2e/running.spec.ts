import { expect, modelOf, test } from './editor';

const answer = (page) => page.getByRole('region', { name: 'Answer' });
const messages = (page) => page.getByRole('region', { name: 'Messages' });

const line = (source = {}, sink = {}, rest = {}) =>
  modelOf(
    [
      { name: 'src', kind: 'source', at: [0, 0], ...source },
      { name: 'q', kind: 'queue', size: 4, at: [160, 0] },
      { name: 'snk', kind: 'sink', at: [320, 0], ...sink },
    ],
    [
      ['a', 'src.o', 'q.i'],
      ['b', 'q.o', 'snk.i'],
    ],
    rest,
  );
const COUNTING = { emit: Array.from({ length: 20 }, (_, v) => ({ v })) };

test('the Cycle box never keeps a text in place of the cycle @slow', async ({ editor, page }) => {
  await editor.cycle.fill('50.');
  await editor.press('Enter');
  await expect(editor.cycle).toHaveValue('50');
  await editor.press('.', '.', ',');
  await expect(editor.cycle).toHaveValue('51');

  await editor.cycle.fill('5x');
  await editor.button('Step').click();
  await expect(editor.cycle).toHaveValue('52');
  await expect(messages(page)).toContainText('“5x” is not a cycle');
});

test('a long jump can be stopped, and the run stays where it got to', async ({ editor, page }) => {
  for (const stop of [() => editor.button('Stop').click(), () => editor.press('Escape')]) {
    await editor.cycle.fill('1e12');
    await editor.press('Enter');
    await expect(messages(page)).toContainText('Running to cycle 1,000,000,000,000');
    await editor.node('src').click();
    await stop();
    await expect(messages(page)).not.toContainText('Running');
    const reached = Number(await editor.cycle.inputValue());
    expect(reached).toBeGreaterThan(0);
    await editor.button('Step').click();
    await expect(editor.cycle).toHaveValue(String(reached + 1));
  }
});

test('a followed packet stays the same after a forcing, or is said to be lost @slow', async ({ editor, page }) => {
  await editor.open(line(COUNTING));
  await editor.goTo(6);
  await editor.selectWire('b');
  await editor.press('g');
  await expect(answer(page)).toContainText('Sent by src as v=5');
  await editor.goTo(5);
  await editor.node('snk').click();
  await editor.button('Wait').click();
  await editor.button('Hold for 1 more cycle').click();
  await expect(answer(page)).toContainText('cycle 8, delivered to snk');
  await expect(answer(page)).toContainText('Sent by src as v=5');

  await editor.goTo(2);
  await editor.node('src').click();
  await editor.button('Wait').click();
  await expect(answer(page)).toContainText('The run has changed before that packet set out');
  await expect(page.locator('[data-glow]')).toHaveCount(0);
  await editor.press('Control+z');
  await expect(answer(page)).toContainText('Sent by src as v=5');

  await editor.node('q').click();
  await editor.set('Size', '1');
  await expect(answer(page)).toContainText('The model has changed');
});

test('a forcing without effect says so @slow', async ({ editor }) => {
  await editor.open(line({}, { mode: 'dead' }));
  await editor.goTo(8);
  await editor.node('src').click();
  await editor.button('Wait').click();
  await expect(editor.node('src')).toContainText('no effect');
  await expect(editor.inspector).toContainText('it is offering already');
  await editor.node('snk').click();
  await editor.button('Wait').click();
  await expect(editor.inspector).toContainText('it makes this choice anyway');
  await editor.button('Ready').click();
  await expect(editor.node('snk')).toContainText('forced');
});

test('a forcing holds for a range of cycles, which is listed and freed as one @slow', async ({ editor, page }) => {
  await editor.open(line());
  await editor.goTo(3);
  await editor.node('snk').click();
  await editor.button('Wait').click();
  await editor.button('Hold for 10 more cycles').click();
  await expect(editor.button('Free cycles 3–13')).toBeVisible();
  await editor.set('Holds for, in cycles', '5');
  const cycles = JSON.parse(await editor.text()).scenario.forced.map(({ cycle }) => cycle);
  expect(cycles).toEqual([3, 4, 5, 6, 7]);
  await editor.goTo(7);
  await expect(editor.wire('b')).toHaveAttribute('data-state', 'stall');
  await editor.goTo(8);
  await expect(editor.wire('b')).toHaveAttribute('data-state', 'transfer');

  await page.locator('.react-flow__pane').click({ position: { x: 20, y: 80 } });
  await expect(page.getByRole('list', { name: 'Forced choices' }).getByRole('listitem')).toHaveText([
    /3–7\s*snk waits/,
  ]);
  await editor.button('Free snk in cycles 3–7').click();
  expect(JSON.parse(await editor.text()).scenario).toBeUndefined();
});

test('a choice is forced between the two cursors @slow', async ({ editor, page }) => {
  await editor.open(line());
  await editor.goTo(3);
  await editor.command('Set or clear the second cursor');
  await editor.goTo(6);
  await editor.node('snk').click();
  await editor.button('Step').click();
  await expect(editor.inspector).toContainText('Between the cursors, in cycles 3–6');
  const wait = page.getByRole('group', { name: 'between the cursors' }).getByRole('button', { name: 'Wait' });
  await wait.click();
  await expect(wait).toHaveAttribute('aria-pressed', 'true');
  expect(JSON.parse(await editor.text()).scenario.forced.map(({ cycle }) => cycle)).toEqual([3, 4, 5, 6]);
  await editor.button('Reset').click();
  await expect(editor.inspector).not.toContainText('Between the cursors');
});

test('the heading of an answer follows the channel from a stall to a transfer @slow', async ({ editor, page }) => {
  await editor.open(line({}, { mode: 'pattern', pattern: '10' }));
  await editor.goTo(3);
  await editor.selectWire('b');
  await editor.press('y');
  await expect(answer(page).getByRole('heading')).toHaveText('Why is b stalled in cycle 3?');
  await editor.button('Step').click();
  await expect(answer(page).getByRole('heading')).toHaveText('b transfers in cycle 4');
});

test('a model with clocks is run and driven in ticks @slow', async ({ editor, page }) => {
  await editor.open(line({}, {}, { clocks: [{ name: 'slow', period: 3 }] }));
  const box = page.getByLabel('Tick', { exact: true });
  await box.fill('4');
  await editor.press('Enter');
  await editor.node('snk').click();
  await expect(editor.inspector).toContainText('Drive in tick 4');
  await editor.button('Wait').click();
  await expect(editor.inspector).toContainText('only in the first tick');
  await editor.selectWire('b');
  await editor.press('g');
  await expect(answer(page)).toContainText('ticks 3–5');
});

test('a forcing without effect keeps the followed packet', async ({ editor, page }) => {
  await editor.goTo(12);
  await editor.selectWire('b');
  await editor.press('g');
  await expect(answer(page)).toContainText('Sent by src');
  const journey = await answer(page).textContent();
  await editor.goTo(2);
  await editor.node('src').click();
  await editor.button('Offer').click();
  await expect(editor.inspector).toContainText('No effect here');
  await expect(answer(page)).toHaveText(journey);
  await editor.button('Hold for 1 more cycle').click();
  await editor.button('Step').click();
  await expect(editor.cycle).toHaveValue('3');
  await expect(editor.inspector).toContainText('No effect here');
  await expect(answer(page)).toHaveText(journey);
});

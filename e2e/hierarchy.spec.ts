import { expect, test } from './editor';

test('builds the credit loop, groups its counter, reloads, and measures 3/5', async ({ editor, page }) => {
  await page.setViewportSize({ width: 1600, height: 1000 });
  await editor.blank();
  const parts = [
    ['Source', 'src', 80, 100],
    ['Join', 'spend', 200, 120],
    ['Queue', 'dx', 340, 120],
    ['Queue', 'iq', 500, 120, '3'],
    ['Fork', 'free', 640, 120],
    ['Sink', 'snk', 780, 100],
    ['Queue', 'cq', 200, 260, '3'],
    ['Queue', 'cx', 360, 260],
    ['Source', 'mint', 320, 440],
    ['Fork', 'issue', 440, 440],
    ['Queue', 'out', 600, 460, '3'],
    ['Join', 'retire', 760, 480],
    ['Sink', 'done', 900, 480],
  ];
  for (const [kind, name, x, y, size] of parts) {
    await editor.button(kind).dragTo(page.locator('#canvas'), { targetPosition: { x, y } });
    if (y === 260) await editor.press('Shift+H');
    await editor.set('Name', name);
    if (size) await editor.set('Size', size);
  }
  const wires =
    'src.o spend.i0, spend.o dx.i, dx.o iq.i, iq.o free.i, free.o0 snk.i, free.o1 retire.i1, mint.o issue.i, ' +
    'issue.o0 cx.i, issue.o1 out.i, out.o retire.i0, retire.o done.i, cx.o cq.i, cq.o spend.i1';
  for (const wire of wires.split(', ')) await editor.connect(...wire.split(' '));

  const [[left, top], [right, bottom]] = [
    await editor.centre(editor.node('mint')),
    await editor.centre(editor.node('done')),
  ];
  await editor.drag([right + 60, bottom + 70], [left - 60, top - 60]);
  await editor.press('Control+g');
  await expect(page.locator('[data-kind=instance]')).toHaveCount(1);
  await expect(editor.node('mint')).toHaveCount(0);

  await page.reload();
  await expect(page.locator('[data-kind=instance]')).toHaveCount(1);
  const received = async (cycle) => {
    await editor.goTo(cycle);
    return Number((await editor.node('snk').locator('.count').textContent()).replace(/\D/g, ''));
  };
  expect(-(await received(20)) + (await received(520))).toBe(300);
});

test("a module's port is renamed and removed at its instances, each in one step @slow", async ({ editor, page }) => {
  const original = await editor.example('credit-loop');
  await editor.node('cc').dblclick();
  await editor.node('back').click();
  await editor.set('Name', 'returned');
  expect(await editor.wiring()).toContain('free.o1 cc.returned');
  await editor.node('returned').click();
  await editor.press('Delete', 'u');
  await expect(editor.port('free.o1')).toHaveClass(/open/);
  await editor.press('Control+z', 'Control+z');
  await expect(page.getByRole('navigation')).toContainText('credit_counter');
  expect(await editor.text()).toBe(original);
});

test('a module cannot be placed in itself @slow', async ({ editor, page }) => {
  await editor.example('credit-loop');
  await editor.node('cc').dblclick();
  await page
    .getByRole('list', { name: 'Modules' })
    .getByRole('button', { name: /^credit_loop/ })
    .dragTo(page.locator('#canvas'));
  await expect(editor.alert).toContainText('A module cannot contain itself');
});

test('a library module is saved with the document, takes arguments, and can be inlined @slow', async ({
  editor,
  page,
}) => {
  await editor.selectWire('out');
  await editor.press('a');
  await editor.pick('credited_link');
  await editor.set('k', '1');
  await editor.goTo(105);
  const rate = await editor.node('snk').locator('.count').textContent();
  expect(rate).toMatch(/got 2[01]$/);
  expect((await editor.module('credit_counter')).nodes).not.toEqual([]);
  await editor.button('Inline the instance').click();
  await editor.press('f');
  await expect(page.locator('[data-kind=join]')).toHaveCount(1);
  await editor.goTo(0);
  await editor.goTo(105);
  await expect(editor.node('snk').locator('.count')).toHaveText(rate);
});

test('Find takes a path, and goes into that very instance', async ({ editor, page }) => {
  await editor.example('two-agents');
  for (const instance of ['Q', 'P']) {
    await editor.press('Control+f');
    await editor.pick(`${instance}.done`);
    await expect(page.locator('.breadcrumbs [aria-current=location]')).toHaveText(new RegExp(`^${instance} `));
    await expect(editor.field('Name')).toHaveValue('done');
  }
});

import { expect, modelOf, test } from './editor';

async function selectNodes(editor, ...names) {
  await editor.page.locator('#canvas').click({ position: { x: 20, y: 90 } });
  for (const name of names) await editor.node(name).click({ modifiers: ['Shift'] });
}

async function repeat(editor, index, count, value?) {
  await editor.inspector.getByRole('button', { name: 'Repeat', exact: true }).click();
  const dialog = editor.page.getByRole('dialog', { name: 'Repeat' });
  await dialog.getByLabel('Index').fill(index);
  await dialog.getByLabel('Count or range').fill(count);
  if (value) await dialog.getByLabel(`New constant ${count}`).fill(value);
  await dialog.getByRole('button', { name: 'Repeat', exact: true }).click();
  await expect(dialog).toBeHidden();
}

const offers = (editor) => editor.page.getByRole('dialog', { name: 'Connect' }).locator('.pattern');

test('an N×M crossbar is drawn from an empty sheet, grows with N, and delivers packets', async ({ editor }) => {
  await editor.blank();
  for (const [k, title] of ['Source', 'Queue', 'Switch', 'Merge', 'Sink'].entries())
    await editor.dropSymbol(title, 90 + 150 * k, 200);
  await editor.connect('src.o', 'q.i');
  await editor.connect('q.o', 'sw.i');
  await editor.connect('merge.o', 'snk.i');
  await selectNodes(editor, 'src', 'q', 'sw');
  await repeat(editor, 'i', 'N', '3');
  await selectNodes(editor, 'merge', 'snk');
  await repeat(editor, 'j', 'M', '2');

  await editor.connect('sw.o0', 'merge.i0');
  await expect(offers(editor).first()).toContainText('All to all');
  await offers(editor).first().click();
  await selectNodes(editor, 'src');
  await editor.setExpression('Emits', 'src == i && dst in [0..M-1]');
  await selectNodes(editor);
  await editor.set('Value of N', '8');

  await selectNodes(editor, 'snk');
  await expect(editor.button('Step')).toBeEnabled();
  await editor.goTo(40);
  await expect(editor.inspector.getByText(/Received [23]\d packets in 40 cycles/)).toBeVisible();
  const { constants, modules } = JSON.parse(await editor.text());
  expect(constants).toEqual({ N: 8, M: 2 });
  expect(modules[0].nodes.map(({ inputs, outputs }) => inputs ?? outputs)).toEqual([
    undefined,
    undefined,
    'M',
    'N',
    undefined,
  ]);
  expect(await editor.wiring()).toContain('sw[i].o[j] merge[j].i[i]');

  await editor.selectWire('c3');
  await expect(editor.field('Pattern').locator('option:checked')).toHaveText('All to all');
});

test('a ring of N stations is built as the manual says @slow', async ({ editor }) => {
  await editor.blank();
  await editor.command('Add a module');
  await editor.set('Name', 'station');
  await editor.button('Add a parameter').click();
  await editor.set('Name of parameter 1', 'ID');
  const symbols = [
    ['Input', 70, 220],
    ['Switch', 200, 220],
    ['Sink', 340, 130],
    ['Source', 320, 310],
    ['Merge', 450, 260],
    ['Queue', 590, 260],
    ['Output', 720, 260],
  ];
  for (const [title, x, y] of symbols) await editor.dropSymbol(title, x, y);
  for (const wire of ['in.o sw.i', 'sw.o0 snk.i', 'sw.o1 merge.i0', 'src.o merge.i1', 'merge.o q.i', 'q.o out.i'])
    await editor.connect(...wire.split(' '));
  await selectNodes(editor, 'sw');
  await editor.setExpression('Condition for o0', 'dst == ID');
  await editor.command('Go up');
  await editor.dropSymbol('station', 300, 200);
  await repeat(editor, 'i', 'N', '5');
  await editor.setExpression('ID', 'i');

  await editor.connect('station.out', 'station.in');
  await expect(offers(editor).first()).toContainText('Next i, wrapping around');
  await offers(editor).filter({ hasText: 'Previous i, wrapping around' }).click();
  expect(await editor.wiring()).toEqual(['station[i].out station[(i+N-1) % N].in']);
  await selectNodes(editor, 'station');
  await editor.setExpression('Last i', 'N');
  expect(await editor.wiring()).toEqual(['station[i].out station[(i+N) % (N+1)].in']);

  await editor.button('Go inside').click();
  await selectNodes(editor, 'src');
  await editor.setExpression('Emits', 'dst in [0..N-1]');
  await editor.field('Mode').selectOption('fair');
  await editor.set('Rate', '0.1');
  await selectNodes(editor, 'snk');
  await expect(editor.button('Step')).toBeEnabled();
  await editor.goTo(200);
  await expect(editor.inspector.getByText(/Received \d\d packets in 200 cycles/)).toBeVisible();
});

test('a number of ports completes constants, and a typed source says what it emits @slow', async ({ editor, page }) => {
  const nodes = [
    { name: 'src', kind: 'source', type: 'flit', at: [0, 0] },
    { name: 'merge', kind: 'merge', at: [200, 0] },
  ];
  const channels = [{ name: 'c', from: 'src.o', to: 'merge.i1' }];
  const declared = { version: 2, constants: { LANES: 3 }, types: { flit: { dst: { max: 3 } } } };
  await editor.open(modelOf([], [], { ...declared, modules: [{ name: 'main', nodes, channels }] }));
  await selectNodes(editor, 'src');
  await expect(editor.inspector.getByText('the whole type; or dst == 0')).toBeVisible();

  await selectNodes(editor, 'merge');
  // The 1 of 12 must not take the wire at i1.
  await editor.setExpression('Inputs', '');
  await page.keyboard.type('12');
  await editor.press('Enter');
  expect(await editor.wiring()).toEqual(['src.o merge.i1']);
  await editor.setExpression('Inputs', '');
  await page.keyboard.type('LA');
  await page.getByRole('option', { name: /LANES/ }).click();
  await editor.press('Enter');
  expect((await editor.module()).nodes[1].inputs).toBe('LANES');
});

import { Editor, expect, modelOf, test } from './editor';

const PIPELINE = ['double.o q2.i', 'q1.o double.i', 'q2.o snk.i', 'src.o q1.i'];
const at = async (editor, name) => (await editor.module()).nodes.find((node) => node.name === name).at;

test('a node dropped on a wire is spliced in, and dissolving it keeps the wire', async ({ editor }) => {
  await editor.button('Delay').click();
  await editor.drag(editor.node('delay'), await editor.onWire('a'));
  expect(await editor.wiring()).toEqual(expect.arrayContaining(['q1.o delay.i', 'delay.o double.i']));
  await editor.press('Shift+Delete');
  expect(await editor.wiring()).toEqual(PIPELINE);
});

test('a wire pulled into empty space picks the next node, and either end can be moved', async ({ editor }) => {
  await editor.node('snk').click();
  await editor.press('Delete');
  const [x, y] = await editor.centre(editor.port('q2.o'));
  await editor.drag([x, y], [x + 60, y + 110]);
  await editor.pick('Fork');
  await editor.drag(editor.port('q2.i'), editor.node('fork'));
  await expect(editor.alert).toContainText('fork.i already has a channel');

  await editor.drag(editor.port('src.o'), editor.port('fork.o1'));
  await editor.node('q2').click();
  await editor.press('Shift+Delete');
  await editor.selectWire('a');
  await editor.press('Delete');
  await editor.drag(editor.port('q1.i'), editor.node('double'));
  expect(await editor.wiring()).toEqual(['double.o fork.i', 'fork.o1 double.i']);
});

test('a wire keeps its bend when a node moves, and a drag shows a guide @slow', async ({ editor, page }) => {
  const [x, y] = await editor.onWire('a');
  await editor.drag([x, y], [x, y + 90]);
  const { via } = (await editor.module()).channels[1];
  expect(via).toHaveLength(1);
  await editor.moveNode('double', 3, -90, () => expect(page.locator('.guide')).toHaveCount(0));
  await editor.moveNode('q2', 0, -88, () => expect(page.locator('.guide')).toHaveCount(1));
  expect((await at(editor, 'q2'))[1]).toBe((await at(editor, 'double'))[1]);
  expect((await editor.module()).channels[1].via).toEqual(via);
});

test('a box selects, and shared properties are edited together @slow', async ({ editor }) => {
  const [[left, y], [right]] = [await editor.centre(editor.node('q1')), await editor.centre(editor.node('q2'))];
  await editor.drag([left - 70, y - 80], [right + 70, y + 80]);
  await expect(editor.inspector).toContainText('3 nodes');
  await editor.node('double').click({ modifiers: ['Shift'] });
  await expect(editor.field('Size')).toHaveAttribute('placeholder', 'mixed');
  await editor.set('Size', '7');
  await expect(editor.node('q1')).toContainText('0/7');
  await expect(editor.node('q2')).toContainText('0/7');
  await editor.moveNode('q1', 0, 80);
  expect((await at(editor, 'q2'))[1]).toBeGreaterThan(40);
  expect((await at(editor, 'double'))[1]).toBe(0);
});

test('adding a port to a fork keeps its wires @slow', async ({ editor }) => {
  await editor.example('credit-loop');
  const before = await editor.wiring();
  await editor.node('free').click();
  await editor.button('Add a port').click();
  await expect(editor.port('free.o2')).toHaveClass(/open/);
  expect(await editor.wiring()).toEqual(before);
});

test('a copy goes to another tab with its modules, and clashing names change @slow', async ({ editor, context }) => {
  await editor.example('credit-loop');
  await editor.node('cc').click();
  await editor.node('cx').click({ modifiers: ['Shift'] });
  await editor.press('Control+c');
  const other = await new Editor(await context.newPage()).start();
  await other.blank();
  await other.press('Control+v');
  await expect(other.node('cc')).toBeVisible();
  await other.press('Control+v');
  await expect(other.node('cc2')).toBeVisible();
  expect(await other.wiring()).toEqual(['cc.credit cx.i', 'cc2.credit cx2.i']);
  expect(JSON.parse(await other.text()).modules.map(({ name }) => name)).toEqual(['main', 'credit_counter']);
  await other.press('Control+x');
  await expect(other.node('cc2')).toHaveCount(0);
});

test('what is cut and pasted back keeps its waves and its forcings @slow', async ({ editor }) => {
  const kept = {
    waves: [{ channel: 'a' }, { queue: 'q1' }, { channel: 'b' }],
    scenario: { forced: [{ cycle: 2, node: 'snk', oracle: false }] },
  };
  await editor.open({ ...JSON.parse(await editor.text()), ...kept });
  await editor.node('q1').click();
  await editor.press('Control+a', 'Control+x');
  await expect(editor.node('q1')).toHaveCount(0);
  await editor.press('Control+v');
  await expect(editor.node('q1')).toBeVisible();
  expect(JSON.parse(await editor.text())).toMatchObject(kept);
});

test('an expression completes the fields that reach it, and a wire tells what it carries', async ({ editor, page }) => {
  await page.mouse.move(...(await editor.onWire('b')));
  await expect(page.getByRole('tooltip')).toContainText('v[2..14]');
  await editor.node('src').click();
  await editor.setExpression('Emits', 'v in [1..3] && colour in {red, green}');
  await editor.node('double').click();
  await editor.setExpression('Rewrite', '');
  await page.keyboard.type('v := col');
  // The list for an earlier letter stays on show for a moment, and takes no click.
  const list = editor.inspector.locator('.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)');
  await list.getByRole('option', { name: /colour/ }).click();
  await page.keyboard.type(" == 'gr");
  await list.getByRole('option', { name: /green/ }).click();
  await page.keyboard.type(' ? 1 : 0');
  await expect(editor.field('Rewrite')).toHaveText("v := colour == 'green' ? 1 : 0");
  await expect(editor.inspector.locator('.token-label')).toHaveText("'green'");
});

test('a field is completed even if its type becomes known after the typing @slow', async ({ editor, page }) => {
  await editor.node('src').click();
  await page.evaluate(() => {
    const [post, held] = [Worker.prototype.postMessage, []];
    Worker.prototype.postMessage = function (...message) {
      held.push(() => post.apply(this, message));
    };
    window.release = () => {
      Worker.prototype.postMessage = post;
      for (const send of held) send();
    };
  });
  await editor.setExpression('Emits', 'v in [1..3] && note in {red, green}');
  await editor.node('double').click();
  await editor.setExpression('Rewrite', '');
  await page.keyboard.type('v := no');
  const offers = editor.inspector.getByRole('option', { name: /^no/ });
  await expect(offers).toHaveText(['not']);
  await page.evaluate(() => window.release());
  await expect(offers).toHaveText([/^note/, 'not']);
});

test('undo and redo work on a Cyrillic keyboard @slow', async ({ editor, page }) => {
  await editor.node('q1').click();
  await editor.press('Delete');
  const press = (key, shiftKey) =>
    page.locator('#canvas').dispatchEvent('keydown', { key, code: 'KeyZ', ctrlKey: true, shiftKey });
  await press('я', false);
  await expect(editor.node('q1')).toBeVisible();
  await press('Я', true);
  await expect(editor.node('q1')).toHaveCount(0);
});

test('a fabric is drawn and run from the keyboard alone', async ({ editor }) => {
  await editor.command('New');
  await expect(editor.node('q1')).toHaveCount(0);
  for (const kind of ['Source', 'Queue', 'Sink']) {
    await editor.press('a');
    await editor.pick(kind);
  }
  await editor.press('k', 'F2');
  await expect(editor.field('Name')).toBeFocused();
  await editor.page.keyboard.type('buffer');
  await editor.press('Enter', 'Escape', 'ArrowDown', 'r');
  await expect(editor.button('Step')).toBeEnabled();
  await editor.press('.', '.', '.');
  await expect(editor.node('snk')).toContainText('got 2');
  expect((await editor.module()).nodes[1]).toMatchObject({ name: 'buffer', rotate: 90 });
});

test('finds a node in another module, and the context menu acts on it @slow', async ({ editor, page }) => {
  await editor.example('credit-loop');
  await editor.press('Control+f');
  await editor.pick('mint');
  await expect(editor.field('Name')).toHaveValue('mint');
  await editor.node('done').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Duplicate' }).click();
  await expect(editor.node('done2')).toBeVisible();
});

test('a frame carries what is in it, and layout tidies up @slow', async ({ editor, page }) => {
  await editor.node('q1').click();
  await editor.press('Shift+N');
  await editor.set('Label', 'Ingress');
  const [x, y] = await editor.centre(page.locator('.frame').getByText('Ingress'));
  await editor.drag([x, y], [x, y + 100]);
  expect((await at(editor, 'q1'))[1]).toBeGreaterThan(50);
  await editor.press('Escape', 'l');
  await expect.poll(async () => new Set((await editor.module()).nodes.map((node) => node.at[1])).size).toBe(1);
});

test('drawing a wire again changes nothing, and a wired output can be aimed elsewhere @slow', async ({ editor }) => {
  await editor.connect('q1.o', 'double.i');
  await expect(editor.button('Undo')).toBeDisabled();
  const [x, y] = await editor.centre(editor.node('q2'));
  await editor.page.mouse.dblclick(x, y + 130);
  await editor.pick('Sink');
  await editor.connect('double.o', 'snk2.i');
  expect(await editor.wiring()).toContain('double.o snk2.i');

  await editor.drag(editor.port('q2.i'), [x - 150, y - 110]);
  await editor.pick('Delay');
  await editor.drag(editor.port('delay.i'), [x + 60, y - 170]);
  await editor.pick('Function');
  expect((await editor.module()).nodes.slice(-2).map(({ flip }) => flip)).toEqual([undefined, true]);
});

test('a large module is a picture from afar, in which things can still be dragged and selected @slow', async ({
  editor,
  page,
}) => {
  const nodes = Array.from({ length: 400 }, (_, k) => ({
    name: `q${k}`,
    kind: 'queue',
    at: [140 * (k % 20), 80 * Math.floor(k / 20)],
  }));
  const channels = nodes.slice(1).map(({ name }, k) => [`c${k}`, `q${k}.o`, `${name}.i`]);
  await editor.open(modelOf(nodes, channels));
  await expect(page.getByRole('img', { name: 'from afar' })).toBeVisible();
  await expect(page.locator('[data-node]')).toHaveCount(0);
  const onPage = (point) =>
    page.locator('.react-flow__viewport').evaluate((viewport, [x, y]) => {
      const { left, top } = document.getElementById('canvas').getBoundingClientRect();
      const { a, e, f } = new DOMMatrix(viewport.style.transform);
      return [left + e + a * x, top + f + a * y];
    }, point);

  await editor.drag(await onPage([-200, 200]), await onPage([350, 370]));
  await expect(editor.inspector).toContainText('6 nodes');
  await editor.drag(await onPage([0, 240]), await onPage([-400, 240]));
  expect((await at(editor, 'q82'))[0]).toBeLessThan(0);
  await page.mouse.click(...(await onPage([1400, 800])));
  await expect(editor.field('Name')).toHaveValue('q210');

  await editor.press('Control+f');
  await editor.pick('q399');
  await expect(editor.node('q399')).toBeInViewport();
  await expect(editor.node('q0')).toHaveCount(0);
});

// An edit does what it shows, or says what else it did.
import { expect, modelOf, test } from './editor';

const node = (name, kind, x, rest = {}) => ({ name, kind, at: [x, 100], ...rest });
const wires = (...ends) => ends.map(([from, to], k) => ({ name: `c${k}`, from, to }));
const line = modelOf(
  [node('a', 'source', 0, { mode: 'eager' }), node('b', 'queue', 200), node('c', 'sink', 400, { mode: 'eager' })],
  [
    ['c0', 'a.o', 'b.i'],
    ['c1', 'b.o', 'c.i'],
  ],
);
const nested = {
  ...line,
  modules: [
    {
      name: 'main',
      nodes: [node('a', 'source', 0), node('P', 'instance', 200, { module: 'pipe' }), node('c', 'sink', 400)],
      channels: wires(['a.o', 'P.in'], ['P.out', 'c.i']),
    },
    {
      name: 'pipe',
      nodes: [node('in', 'input', 0), node('q', 'queue', 200), node('out', 'output', 400)],
      channels: wires(['in.o', 'q.i'], ['q.o', 'out.i']),
    },
  ],
  waves: [{ channel: 'c1' }, { queue: 'P.q' }],
};
const messages = (page) => page.getByRole('region', { name: 'Messages' });
const selected = (page) => page.locator('#canvas .selected');

test('a plain click picks one thing out of a selection, and a drag moves it all @slow', async ({ editor, page }) => {
  const notes = [{ text: 'A note', at: [100, 200] }];
  const frames = [{ label: 'A frame', at: [250, 190], size: [120, 60] }];
  await editor.open({ ...line, modules: [{ ...line.modules[0], notes, frames }] });
  const clicks = {
    Queue: () => editor.node('b').click(),
    Channel: async () => page.mouse.click(...(await editor.onWire('c0', 0.3))),
    Note: () => page.locator('.note').click(),
    Frame: () => page.locator('.frame text').click(),
  };
  for (const [heading, click] of Object.entries(clicks)) {
    await editor.press('Control+a');
    await expect(selected(page)).toHaveCount(7);
    await click();
    await expect(selected(page)).toHaveCount(1);
    await expect(editor.inspector.getByRole('heading', { level: 2 })).toHaveText(heading);
  }
  await editor.press('Control+a');
  await editor.moveNode('b', 0, 40);
  await expect(selected(page)).toHaveCount(7);
  // A hand that trembles still clicks.
  await editor.moveNode('b', 2, 0);
  await expect(selected(page)).toHaveCount(1);
});

test("a module's ports keep their wires through cut and paste @slow", async ({ editor, page }) => {
  await editor.open(nested);
  await editor.node('P').dblclick();
  await editor.press('Control+a', 'Control+x');
  await expect(messages(page)).toContainText('In "main", this removes the wires "c0" and "c1".');
  await editor.press('Control+v');
  await expect(editor.node('q')).toBeVisible();
  await expect(messages(page)).not.toContainText('removes');
  expect(await editor.wiring()).toEqual(['P.out c.i', 'a.o P.in']);
});

test('the rows of the waves follow the top module, and come back with it @slow', async ({ editor, page }) => {
  await editor.open(nested);
  await editor.node('P').dblclick();
  await editor.button('Make this the top module').click();
  await expect(messages(page)).toContainText('This removes 1 row of the waves');
  expect(JSON.parse(await editor.text()).waves).toEqual([{ queue: 'q' }]);
  await editor.button('main').click();
  await editor.button('Make this the top module').click();
  expect(JSON.parse(await editor.text()).waves).toEqual(nested.waves);
});

test('a notice names what else an edit did, and undoes it', async ({ editor, page }) => {
  await editor.open(nested);
  await editor.node('P').click();
  await editor.press('Delete');
  await expect(messages(page)).toContainText('This removes 2 rows of the waves.');
  await editor.button('Undo this').click();
  await expect(editor.node('P')).toBeVisible();
  await expect(messages(page)).not.toContainText('removes');
});

test('a module that is not placed stays open when it is renamed, also through undo @slow', async ({ editor }) => {
  await editor.button('Add a module').click();
  await editor.set('Name', 'router');
  await expect(editor.field('Name')).toHaveValue('router');
  await expect(editor.field('Name')).toBeFocused();
  await editor.press('Control+z');
  await expect(editor.field('Name')).toHaveValue('module');
  await editor.press('Control+y');
  await expect(editor.field('Name')).toHaveValue('router');
});

test('letters after a dropdown are shortcuts @slow', async ({ editor }) => {
  await editor.open(line);
  await editor.node('a').click();
  await editor.field('Mode').focus();
  await editor.press('f', 'd', 'p');
  await expect(editor.field('Mode')).toHaveValue('eager');
  await expect(editor.button('Pause')).toBeVisible();
  await editor.press('ArrowDown');
  await expect(editor.field('Mode')).not.toHaveValue('eager');
});

test('refused text is not lost when another node is clicked @slow', async ({ editor }) => {
  await editor.open(line);
  await editor.node('b').click();
  await editor.field('Name').fill('in.fifo');
  await editor.node('c').click();
  await expect(editor.alert).toContainText('Name was not changed to "in.fifo". A name cannot contain a dot');
  await editor.button('Edit it again').click();
  await expect(editor.field('Name')).toHaveValue('in.fifo');
  await expect(editor.field('Name')).toBeFocused();
  await editor.set('Name', 'fifo');
  await editor.node('c').click();
  await expect(editor.node('fifo')).toBeVisible();
  await expect(editor.alert).toHaveCount(0);
});

test('a name that is still in its field survives a reload @slow', async ({ editor, page }) => {
  await editor.open(line);
  await editor.node('b').click();
  await editor.field('Name').fill('fifo');
  await page.reload();
  await expect(editor.node('fifo')).toBeVisible();
});

test('typing goes on when the expression editor arrives @slow', async ({ editor, page }) => {
  let allow;
  const allowed = new Promise((resolve) => (allow = resolve));
  await page.route(/ExpressionEditor/, (route) => allowed.then(() => route.continue()));
  await editor.open(line);
  await editor.node('a').click();
  await editor.inspector.locator('input.code').click();
  await page.keyboard.type('dst ');
  allow();
  await expect(editor.inspector.locator('.cm-content')).toBeFocused();
  await page.keyboard.type('== 1');
  await expect(editor.inspector.locator('.cm-content')).toHaveText('dst == 1');
});

test('names are trimmed, and those of a file stay @slow', async ({ editor, page }) => {
  const spaced = modelOf([node(' a ', 'source', 0), node('c', 'sink', 200)], [['c0', ' a .o', 'c.i']]);
  await editor.open(spaced);
  await editor.set('Top module', ' system ');
  await editor.button('Add a clock').click();
  await editor.set('Name of clock 1', 'core ');
  await editor.button('Add a parameter').click();
  await editor.set('Name of parameter 1', ' depth');
  await editor.node(' a ').click();
  await editor.field('Name').press('Enter');
  await editor.node('c').click();
  await editor.set('Name', '   ');
  await expect(editor.inspector).toContainText('A name cannot be empty.');
  await editor.set('Name', ' memory ');
  await page.mouse.click(...(await editor.onWire('c0', 0.3)));
  await editor.set('Name', 'bus ');
  const { top, clocks, modules } = JSON.parse(await editor.text());
  expect([top, clocks[0].name, modules[0].params]).toEqual(['system', 'core', { depth: 2 }]);
  expect(modules[0].channels).toEqual([{ name: 'bus', from: ' a .o', to: 'memory.i' }]);
});

test('a menu item over the divider works, and so does the divider @slow', async ({ editor, page }) => {
  await editor.open(line);
  const divider = page.getByRole('separator', { name: 'Height of the panels' });
  const [x, start] = await editor.centre(divider);
  await editor.drag([x, start], [x, start - 60]);
  const [, y] = await editor.centre(divider);
  expect(y).toBeCloseTo(start - 60, -1);

  await page.mouse.click(x, y - 20, { button: 'right' });
  await page.getByRole('menuitem').first().waitFor();
  await page.mouse.click(x + 40, y);
  await expect(page.getByRole('dialog', { name: 'Add a node' })).toBeVisible();
  await editor.press('Escape');

  expect((await editor.centre(divider))[1]).toBe(y);
  await editor.drag([x, y], [x, start]);
  expect((await editor.centre(divider))[1]).toBeCloseTo(start, -1);
});

test('a double click is one press, except on buttons that repeat @slow', async ({ editor, page }) => {
  await editor.open(line);
  await editor.button('Step').dblclick();
  await expect(editor.cycle).toHaveValue('2');
  await editor.button('Add a clock').dblclick();
  await expect(editor.inspector.getByRole('group', { name: /^Clock / })).toHaveCount(1);
  await editor.button('Add a clock').click();
  await editor.button('Remove clock1').dblclick();
  await expect(editor.inspector.getByRole('group', { name: /^Clock / })).toHaveCount(1);
  await editor.button('Undo').click();

  await editor.node('c').click();
  await editor.field('Clock').selectOption('clock2');
  await page.getByRole('tab', { name: 'Problems' }).click();
  await page.getByRole('tabpanel').getByRole('button', { name: 'Insert a synchroniser' }).dblclick();
  await expect(page.locator('[data-kind=synchroniser]')).toHaveCount(1);

  await editor.node('c').click();
  await expect(editor.inspector).toContainText('in 2 ticks');

  await page.getByRole('complementary', { name: 'Palette' }).getByRole('button', { name: 'Fork' }).dblclick();
  await expect(page.locator('[data-kind=fork]')).toHaveCount(1);
  await editor.button('Rotate clockwise').dblclick();
  expect((await editor.module()).nodes.at(-1).rotate).toBe(180);
});

test('the dialog for relay stations stays open with its error @slow', async ({ editor, page }) => {
  await editor.open(modelOf([node('c', 'sink', 200)], [['c0', 'gone.o', 'c.i']]));
  await editor.press('Control+a');
  await editor.command('Pipeline the wire');
  await editor.button('Add').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('there is no such port');
});

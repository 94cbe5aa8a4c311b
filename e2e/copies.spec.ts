// Seeing into arrays and bundles on the canvas.
import { readFileSync } from 'node:fs';
import { expect, modelOf, test } from './editor';

const mesh = () => JSON.parse(readFileSync('examples/mesh.xmas.json', 'utf8'));

/** Lane k is a queue of k + 1 slots, which fills unless k is 0. */
function lanes() {
  const each = { for: 'k in [0..2]' };
  const nodes = [
    { name: 'src', kind: 'source', ...each },
    { name: 'q', kind: 'queue', size: 'k+1', ...each },
    { name: 'snk', kind: 'sink' },
    { name: 'stop', kind: 'sink', mode: 'dead', for: 'k in [1..2]' },
    { name: 'stop', kind: 'sink', if: 'OPEN == 1' },
  ];
  const channels = [
    { name: 'enter', ...each, from: 'src[k].o', to: 'q[k].i' },
    { name: 'pass', from: 'q[0].o', to: 'snk.i' },
    { name: 'block', for: 'k in [1..2]', from: 'q[k].o', to: 'stop[k].i' },
  ];
  return modelOf([], [], { version: 2, constants: { OPEN: 0 }, modules: [{ name: 'main', nodes, channels }] });
}

test('the stepper chooses the copy whose values are shown', async ({ editor, page }) => {
  await editor.open(lanes());
  await editor.goTo(10);
  await expect(editor.wire('enter')).toContainText('enter ×3');
  await expect(editor.node('q')).toContainText('q[0]');
  await expect(editor.wire('block')).toHaveAttribute('data-left-out');
  await expect(page.locator('.part[data-left-out]')).toHaveText(/stop/);
  await expect(editor.wire('block').locator('.tally [data-state=stall]')).toHaveText('2');

  await editor.button('Next index k').click();
  await expect(editor.node('q')).toContainText('2/2');
  await expect(editor.wire('block')).toHaveAttribute('data-state', 'stall');
  await editor.node('q').click();
  await editor.press('i');
  await expect(editor.node('q')).toContainText('3/3');
  await expect(editor.node('src')).toContainText('src[2]');
  await page.getByRole('spinbutton', { name: 'index k' }).press('Home');
  await expect(editor.node('q')).toContainText('q[0]');

  // The two nodes called "stop" are saved under that one name.
  expect((await editor.module()).nodes.map(({ name }) => name)).toEqual(['src', 'q', 'snk', 'stop', 'stop']);
});

test('a mesh unfolds, each router can be entered, and a bundle opens', async ({ editor, page }) => {
  await editor.open(mesh());
  await editor.goTo(20);
  await expect(page.locator('[data-kind=instance]')).toHaveCount(18);
  await expect(editor.wire('row[1][2]').locator('.bead')).toHaveCount(2);
  await expect(editor.wire('row[1][2]')).toHaveAttribute('data-state');

  await editor.node('r[2][1]').dblclick();
  const path = page.getByRole('navigation', { name: 'Module path' });
  await expect(path).toContainText('r[2][1] router');
  await editor.button('Previous x of r').click();
  await expect(path).toContainText('r[1][1] router');
  await editor.command('Go up');
  await expect(editor.node('r[1][1]')).toHaveAttribute('data-chosen');

  await editor.button('Fold r').click();
  await expect(editor.node('r')).toContainText('r[1][1]');
  await editor.wire('local').locator('.beads').click();
  await expect(page.locator('[data-member][data-state]')).toHaveText([/ahead/, /back/]);
  const { nodes, channels } = await editor.module();
  expect([...nodes, ...channels].filter(({ unfolded }) => unfolded).map(({ name }) => name)).toEqual(['local']);
});

test('a problem in one copy marks the drawn node, and leads to that copy', async ({ editor, page }) => {
  const model = lanes();
  model.modules[0].nodes[1].size = 'k == 2 ? 0 : 1';
  await editor.open(model);
  await expect(editor.node('q')).toHaveAttribute('data-problem', 'error');
  await editor.command('Show the problems');
  await page.getByRole('tabpanel').getByText('q[2]').first().click();
  await expect(page.getByRole('spinbutton', { name: 'index k' })).toHaveValue('2');
});

test('a reverse member is drawn by pointer, and an unfolded array moves as one @slow', async ({ editor }) => {
  const model = mesh();
  const endpoint = model.modules.find(({ name }) => name === 'endpoint');
  endpoint.channels = endpoint.channels.filter(({ to }) => to !== 'snk.i');
  await editor.open(model);
  const [before] = await editor.centre(editor.node('r[0][0]'));
  await editor.moveNode('r[1][1]', 60, 0);
  expect((await editor.centre(editor.node('r[0][0]')))[0] - before).toBeGreaterThan(40);

  await editor.node('core[1][0]').dblclick();
  await expect(editor.port('net.i')).toHaveClass(/open/);
  await editor.connect('snk.i', 'net.i');
  await editor.press('Escape');
  await expect(editor.button('Step')).toBeEnabled();
  expect(await editor.wiring('endpoint')).toEqual(['net.i:back snk.i', 'src.o net.i:ahead']);
  expect(JSON.stringify(await editor.module())).not.toContain('look');
});

test('the inspector tells members and copies apart, and the view follows the size of a mesh', async ({
  editor,
  page,
}) => {
  await editor.open(mesh());
  await editor.goTo(20);
  await editor.selectWire('row[0][0]');
  await expect(page.getByRole('group', { name: 'Member ahead' })).toContainText(/transfer.*dx/);
  await expect(page.getByRole('group', { name: 'Member back' })).toContainText(/ready.*dx/);
  await editor.press('Escape');

  await page.getByLabel('Value of W').fill('6');
  await expect(editor.node('core[5][2]')).toBeInViewport({ ratio: 1 });
  await editor.button('Fold r').click();
  await expect(editor.node('core')).toBeInViewport({ ratio: 1 });

  for (const kind of ['parameter', 'constant']) {
    await editor.button(`Add a ${kind}`).click();
    await page.keyboard.type(`new_${kind}\n`);
    await expect(page.getByLabel(`Value of new_${kind}`)).toBeVisible();
  }

  await editor.node('r').dblclick();
  await editor.node('q').click();
  await expect(page.getByLabel('[1].i ←').locator(':checked')).toHaveText('west.o:ahead');
});

test('an answer shows the copies that it is about', async ({ editor, page }) => {
  const model = JSON.parse(readFileSync('examples/crossbar.xmas.json', 'utf8'));
  await editor.open({ ...model, constants: { ...model.constants, N: 8 } });
  await editor.goTo(20);
  await editor.button('Next index i').click();
  await editor.selectWire('head');
  await editor.command('Why stalled?');
  await expect(page.locator('.callout').last()).toHaveText(/^2. arb\[1\] has granted/);
  await expect(editor.node('arb')).toContainText('arb[1]');
  await editor.button('Next index o').click();
  await expect(page.locator('.callout').last()).toContainText('At arb[1], not arb[2]:');
});

test('a router that is made unique stays in its grid, and has its wires when that is folded @slow', async ({
  editor,
  page,
}) => {
  await editor.open(mesh());
  const wires = page.locator('[data-channel]');
  await expect(editor.node('r[1][1]')).toBeVisible();
  const count = await wires.count();
  const place = await editor.node('r[1][1]').boundingBox();
  await editor.node('r[1][1]').click();
  await editor.command('Make this instance unique');
  const own = editor.node('r\u2063[1][1]');
  await expect(own).toBeVisible();
  expect(await own.boundingBox()).toEqual(place);
  await expect(wires).toHaveCount(count);
  await editor.goTo(20);

  await own.click();
  await editor.press('Shift+U');
  await expect(editor.node('r\u2063')).toBeVisible();
  // Each of the two links has a branch to it and one from it, and the local wire has one.
  await expect(wires).toHaveCount(3 + 5);
});

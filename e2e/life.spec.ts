// Seeing from outside where the traffic is, and where it is stuck.
import { readFileSync } from 'node:fs';
import { expect, modelOf, test } from './editor';

const wires = (...pairs) => pairs.map(([name, from, to]) => ({ name, from, to }));

/** Senders, each with a link of two credits to a receiver that takes nothing. */
function blockedLinks(count = 1) {
  const sender = {
    name: 'sender',
    nodes: [
      { name: 'src', kind: 'source', emit: [{ v: 1 }], at: [0, 0] },
      { name: 'spend', kind: 'join', at: [120, 20] },
      { name: 'link', kind: 'output', bundle: 'link', side: 'right', at: [260, 20] },
    ],
    channels: wires(
      ['new', 'src.o', 'spend.i0'],
      ['credit', 'link.i:credit', 'spend.i1'],
      ['paid', 'spend.o', 'link.i:flit'],
    ),
  };
  const receiver = {
    name: 'receiver',
    nodes: [
      { name: 'link', kind: 'input', bundle: 'link', side: 'left', at: [0, 0] },
      { name: 'q', kind: 'queue', size: 2, at: [140, 0] },
      { name: 'free', kind: 'fork', apply: ['', 'drop *'], at: [260, 0] },
      { name: 'snk', kind: 'sink', mode: 'dead', at: [380, -20] },
      { name: 'credits', kind: 'queue', size: 2, init: 2, flip: true, at: [140, 120] },
    ],
    channels: wires(
      ['arrives', 'link.o:flit', 'q.i'],
      ['head', 'q.o', 'free.i'],
      ['leaves', 'free.o0', 'snk.i'],
      ['freed', 'free.o1', 'credits.i'],
      ['credit', 'credits.o', 'link.o:credit'],
    ),
  };
  const places = Array.from({ length: count }, (_, k) => [700 * (k % 8), 220 * Math.floor(k / 8)]);
  const main = {
    name: 'main',
    nodes: places.flatMap(([x, y], k) => [
      { name: `tx${k}`, kind: 'instance', module: 'sender', at: [x, y] },
      { name: `rx${k}`, kind: 'instance', module: 'receiver', at: [x + 340, y] },
    ]),
    channels: wires(...places.map((_, k) => [`hop${k}`, `tx${k}.link`, `rx${k}.link`])),
  };
  const bundles = { link: [{ name: 'flit' }, { name: 'credit', reverse: true }] };
  return modelOf([], [], { version: 2, bundles, modules: [main, sender, receiver] });
}

const lifeOf = (editor, name) => editor.node(name).locator('> svg > .life');

test('instances and their link show packets and stalls, and not the credits', async ({ editor, page }) => {
  await editor.open(blockedLinks());
  await expect(editor.wire('hop0')).toHaveAttribute('data-state', 'transfer');
  await expect(editor.wire('hop0').locator('.packet')).toHaveCount(1);
  await expect(lifeOf(editor, 'rx0')).toHaveAttribute('data-held', '0');
  await expect(page.locator('.life .stalled, .life .level')).toHaveCount(0);

  // The flit flies, and the credit that it spends does not.
  await page.addStyleTag({ content: '.flights .packet rect { animation-play-state: paused !important }' });
  await editor.button('Step').click();
  await expect(page.locator('.flights .packet')).toHaveCount(1);
  await expect(lifeOf(editor, 'rx0')).toHaveAttribute('data-held', '1');
  const level = async () => (await lifeOf(editor, 'rx0').locator('.level').boundingBox()).height;
  const half = await level();

  await editor.goTo(5);
  await expect(lifeOf(editor, 'rx0')).toHaveAttribute('data-held', '2');
  expect(await level()).toBeGreaterThan(1.5 * half);
  await expect(page.locator('.life .stalled')).toHaveCount(2);
  await expect(editor.wire('hop0')).toHaveAttribute('data-state', 'stall');
  await expect(editor.wire('hop0').locator('.packet')).toHaveCount(0);
});

test("an instance shows its machine's state", async ({ editor }) => {
  const model = JSON.parse(readFileSync('examples/msi.xmas.json', 'utf8'));
  const { states } = model.modules.find(({ name }) => name === 'directory').nodes.find(({ name }) => name === 'ctl');
  await editor.open(model);
  const state = lifeOf(editor, 'dir').locator('text');
  await expect(state).toHaveText(states[0]);
  await editor.goTo(20);
  await expect(state).toHaveText(new RegExp(`^(${states.slice(1).join('|')})$`));
});

test('from near an instance shows its inside, live, readable and out of reach', async ({ editor, page }) => {
  await editor.open(blockedLinks());
  await expect(lifeOf(editor, 'rx0')).toBeAttached();
  await expect(page.locator('.inside')).toHaveCount(0);
  const inside = editor.node('rx0').locator('.inside');
  await page.mouse.move(...(await editor.centre(editor.node('rx0'))));
  await page.keyboard.down('Control');
  await expect(async () => {
    await page.mouse.wheel(0, -100);
    await expect(inside).toBeAttached({ timeout: 500 });
  }).toPass();
  await page.keyboard.up('Control');
  await expect(inside).toContainText('credits');
  const held = inside.locator('[data-inner=q] .held');
  await expect(held).toHaveCount(0);
  await editor.goTo(5);
  await expect(held).toHaveCount(1);
  await expect(inside.locator('.inner-wire[data-state=stall]').first()).toBeAttached();

  const sizes = await inside
    .locator('text')
    .evaluateAll((texts) => texts.map((text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a));
  expect(Math.min(...sizes)).toBeGreaterThanOrEqual(9);
  const hit = await page.evaluate(
    ([x, y]) => {
      const element = document.elementFromPoint(x, y);
      return [element.closest('[data-node]')?.dataset.node, element.closest('.inside') !== null];
    },
    await editor.centre(held),
  );
  expect(hit).toEqual(['rx0', false]);
});

test('the overview of a large sheet shows the stalls', async ({ editor, page }) => {
  await editor.open(blockedLinks(120));
  const canvas = page.locator('.overview canvas').first();
  await expect(canvas).toBeVisible();
  const orangeShare = () =>
    canvas.evaluate((own) => {
      const { data } = own.getContext('2d').getImageData(0, 0, own.width, own.height);
      const orange = data.filter((red, k) => k % 4 === 0 && red > data[k + 2] + 80);
      return orange.length / (data.length / 4);
    });
  await expect(editor.button('Step')).toBeEnabled();
  expect(await orangeShare()).toBe(0);
  await editor.goTo(5);
  // The stalled links alone would cover far less.
  await expect.poll(orangeShare).toBeGreaterThan(0.05);
});

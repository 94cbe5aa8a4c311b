import AxeBuilder from '@axe-core/playwright';
import { expect, modelOf, test } from './editor';

const stage = (size, more = []) => ({
  name: 'stage',
  nodes: [
    { name: 'a', kind: 'input', at: [0, 0] },
    { name: 'q', kind: 'queue', size, at: [120, 0] },
    { name: 'b', kind: 'output', at: [240, 0] },
    ...more,
  ],
  channels: [
    { name: 'c1', from: 'a.o', to: 'q.i' },
    { name: 'c2', from: 'q.o', to: 'b.i' },
  ],
});

function row(middle, sinkAt, size) {
  const model = modelOf(
    [
      { name: 'src', kind: 'source', at: [0, 0] },
      { name: 'S', kind: 'instance', module: 'stage', at: [140, 0] },
      middle,
      { name: 'snk', kind: 'sink', at: sinkAt },
    ],
    [
      ['c1', 'src.o', 'S.a'],
      ['c2', 'S.b', `${middle.name}.i`],
      ['c3', `${middle.name}.o`, 'snk.i'],
    ],
  );
  return { ...model, modules: [...model.modules, stage(size)] };
}

async function giveFile(page, action, name, contents) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
  const buffer = Buffer.from(typeof contents === 'string' ? contents : JSON.stringify(contents));
  await chooser.setFiles({ name, mimeType: 'application/json', buffer });
}

const mark = (page, words) => page.locator(`[data-change="${words}"]`);

test('changes since a file show on the canvas and in a list, and follow edits', async ({ editor, page }) => {
  await editor.open(row({ name: 'wait', kind: 'delay', at: [300, 100] }, [440, 100], 5));
  await editor.command('Show changes since');
  const old = row({ name: 'buffer', kind: 'queue', at: [300, 0] }, [440, 0], 2);
  await giveFile(page, () => editor.pick('A file'), 'old.xmas.json', old);
  for (const words of ['added wait', 'removed buffer', 'moved snk', 'changed c2', 'inside S'])
    await expect(mark(page, words)).toBeAttached();

  const list = page.getByRole('region', { name: 'Changes' });
  await list.getByRole('button', { name: /queue q size 2 → 5/ }).click();
  await expect(editor.field('Size')).toHaveValue('5');
  await expect(mark(page, 'changed q')).toBeAttached();
  await editor.set('Size', '2');
  await expect(mark(page, 'changed q')).toHaveCount(0);
  await list.getByRole('button', { name: /queue buffer/ }).click();
  await expect(mark(page, 'removed buffer')).toBeInViewport();
  await expect(mark(page, 'inside S')).toHaveCount(0);

  await list.getByLabel('Show moves and texts').uncheck();
  await expect(mark(page, 'moved snk')).toHaveCount(0);
  await editor.press('Escape');
  await expect(list).toHaveCount(0);
  await expect(page.locator('[data-change]')).toHaveCount(0);
});

test('changes since a stored version, legible in both themes, end with the document @slow', async ({
  editor,
  page,
}) => {
  await editor.open(row({ name: 'buffer', kind: 'queue', at: [300, 0] }, [440, 0], 2));
  await editor.stored();
  await editor.moveNode('snk', 0, 60);
  await editor.stored();
  await page.reload();
  await expect(editor.node('snk')).toBeVisible();
  await editor.command('Show changes since');
  await editor.pick('An earlier version');
  const list = page.getByRole('region', { name: 'Changes' });
  await expect(list).toContainText('The behaviour is the same.');
  await expect(mark(page, 'moved snk')).toBeAttached();
  for (const theme of ['light', 'dark']) {
    await page.evaluate((name) => (document.documentElement.dataset.theme = name), theme);
    expect((await new AxeBuilder({ page }).include('.changes').analyze()).violations).toEqual([]);
  }
  await editor.blank();
  await expect(list).toHaveCount(0);
});

const parts = (module) => ({
  format: 'garland',
  version: 2,
  title: 'Parts',
  constants: { DEPTH: 3 },
  top: 'stage',
  modules: [module],
});

test('a library stays in the palette, and its copies can be updated', async ({ editor, page }) => {
  const ends = [
    { name: 'src', kind: 'source', at: [0, 0] },
    { name: 'snk', kind: 'sink', at: [400, 0] },
  ];
  await editor.open(modelOf(ends, [['c1', 'src.o', 'snk.i']]));
  await giveFile(page, () => editor.button('Add a library…').click(), 'parts.xmas.json', parts(stage('DEPTH')));
  const library = page.getByRole('list', { name: 'Library: Parts' });
  await expect(library).toBeVisible();
  await editor.selectWire('c1');
  await editor.press('a');
  await editor.pick('Parts');
  await editor.stored();
  const placed = await editor.text();
  expect(JSON.parse(placed)).toMatchObject({ version: 2, constants: { DEPTH: 3 } });
  expect((await editor.module('stage')).origin).toMatchObject({ library: 'Parts', module: 'stage' });
  expect(await editor.wiring()).toHaveLength(2);

  await page.reload();
  await expect(library).toBeVisible();
  await expect(editor.button('Update stage')).toHaveCount(0);
  const newer = stage('2 * DEPTH');
  newer.nodes[2].kind = 'sink';
  await giveFile(page, () => editor.button('Read a newer file of Parts').click(), 'v2.xmas.json', parts(newer));
  await editor.button('Update stage').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('size DEPTH → 2 * DEPTH');
  await expect(dialog).toContainText(/the wire \S+ loses its port \S+\.b/);
  await dialog.getByRole('button', { name: 'Update', exact: true }).click();
  await expect(editor.button('Update stage')).toHaveCount(0);
  expect((await editor.module('stage')).nodes[1].size).toBe('2 * DEPTH');
  expect(await editor.wiring()).toHaveLength(1);
  await editor.press('Control+z');
  expect(await editor.text()).toBe(placed);

  await editor.button('Remove Parts').click();
  await expect(library).toHaveCount(0);
  await page.reload();
  await expect(editor.button('Step')).toBeEnabled();
  await expect(library).toHaveCount(0);
});

test('the built-in library leaves a document at version 1, and a bad library is refused @slow', async ({
  editor,
  page,
}) => {
  await editor.blank();
  await editor.button('credit_counter').click();
  const { version, modules } = JSON.parse(await editor.text());
  expect([version, modules[1].name, modules[1].origin]).toEqual([1, 'credit_counter', undefined]);
  await giveFile(page, () => editor.button('Add a library…').click(), 'cut.xmas.json', '{ "format": "garland", ');
  await expect(editor.alert).toContainText('cut.xmas.json');
});

// Room for the drawing, and waves that can be read.
import { expect, modelOf, test } from './editor';

const sheetBox = (page) => page.locator('#canvas').boundingBox();
const search = (page) => page.getByRole('searchbox', { name: 'Search for a part' });

const line = modelOf(
  [
    { name: 'src', kind: 'source', emit: 'dst in [1..2] && v == 7', at: [0, 0] },
    { name: 'q', kind: 'queue', size: 2, at: [120, 0] },
    { name: 'snk', kind: 'sink', at: [240, 0] },
  ],
  [
    ['c3', 'src.o', 'q.i'],
    ['out', 'q.o', 'snk.i'],
  ],
);

test('panels fold, stay folded, and open when they are needed', async ({ editor, page }) => {
  await editor.button('Hide the palette').click();
  await editor.press('2');
  await editor.inspector.getByRole('button').first().focus();
  await editor.press('3');
  await expect(page.locator('#canvas')).toBeFocused();
  await page.reload();
  await expect(editor.button('Show the inspector')).toBeVisible();
  await expect(editor.button('Queue')).toBeHidden();
  await expect(editor.waves).toBeHidden();
  expect((await sheetBox(page)).width).toBe(1280);
  expect((await sheetBox(page)).height).toBeGreaterThan(630);

  await page.getByRole('tab', { name: 'Waves' }).click();
  await expect(editor.waves).toBeVisible();
  await editor.button('Hide the dock').click();
  await editor.button('Verify').click();
  await expect(page.getByRole('tabpanel', { name: 'Analysis' })).toBeVisible();
  await editor.node('q1').click();
  await expect(editor.inspector).toBeHidden();
  await editor.press('F2');
  await expect(editor.field('Name')).toBeFocused();
  await editor.press('Escape', '3');
  await editor.selectWire('out');
  await expect(editor.inspector).toBeHidden();
  await editor.press('Y');
  await expect(editor.inspector).toBeVisible();
});

test('presenting leaves the sheet and the transport, and Escape puts all back', async ({ editor, page }) => {
  await editor.press('1');
  const before = await sheetBox(page);
  await editor.button('Present').click();
  for (const gone of [editor.button('Menu'), editor.inspector, page.getByRole('tablist')])
    await expect(gone).toBeHidden();
  await editor.goTo(3);
  await editor.press('Escape');
  await expect(editor.button('Menu')).toBeVisible();
  expect(await sheetBox(page)).toEqual(before);
});

test('the search finds primitives, modules and the library, and places one', async ({ editor, page }) => {
  await editor.example('two-agents');
  const { modules, top } = JSON.parse(await editor.text());
  const found = page.getByRole('list', { name: 'Found' }).getByRole('button');
  await editor.press('1', '/');
  await expect(search(page)).toBeFocused();
  const { name } = modules.find((module) => module.name !== top);
  await search(page).fill(name);
  await expect(found.first()).toHaveText(`${name}here`);
  await search(page).fill('axi');
  await expect(found.first()).toContainText('axi');
  await search(page).fill('zzz');
  await expect(page.getByText('Nothing matches.')).toBeVisible();
  await editor.press('Escape');
  await expect(editor.button('Fork')).toBeVisible();
  await search(page).fill('merge');
  await expect(found.first()).toHaveText('Merge');
  await editor.press('Enter');
  await expect(editor.inspector.getByRole('heading', { level: 2 })).toContainText('Merge');
});

/** The controls that overlap another, or that reach beyond the sides of their bar. */
function misfits(bar) {
  const room = bar.getBoundingClientRect();
  const controls = [...bar.querySelectorAll('button, select, input, .distance')]
    .map((control) => ({ name: control.ariaLabel ?? control.textContent, box: control.getBoundingClientRect() }))
    .filter(({ box }) => box.width > 0);
  const overlap = (a, b) =>
    a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
  return controls
    .filter(
      ({ box }) =>
        box.left < room.left ||
        box.right > room.right ||
        controls.some((other) => other.box !== box && overlap(box, other.box)),
    )
    .map(({ name }) => name);
}

test('at 1024 px the header and the bar of each tab fit', async ({ editor, page }) => {
  await page.setViewportSize({ width: 1024, height: 700 });
  await editor.goTo(1200);
  expect(await page.locator('.header').evaluate(misfits)).toEqual([]);
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await expect(page.getByRole('tabpanel')).not.toBeEmpty();
    expect(await page.locator('.dock > .bar').evaluate(misfits)).toEqual([]);
  }
});

test('an automatic name gives way to the ends, and pointing at a packet shows all of it', async ({ editor, page }) => {
  await editor.open(line);
  await editor.goTo(5);
  await expect(page.getByLabel('Colour packets by')).toHaveValue('dst');
  await expect(editor.lane('c3 state').locator('.name')).toHaveText('src → q');
  const { x } = await editor.waves.boundingBox();
  await page.mouse.move(x + 8, (await editor.centre(editor.lane('c3 state')))[1]);
  await expect(page.getByRole('tooltip')).toHaveText(/^src → q, cycle 0: dst=[12] v=7$/);
  const before = await editor.picture();
  await page.getByLabel('Colour packets by').selectOption('v');
  await expect.poll(editor.picture).not.toBe(before);

  await editor.button('Add signals').click();
  await page.getByRole('dialog').getByRole('combobox').fill('c3');
  await expect(page.getByRole('dialog').getByRole('option')).toHaveText(['src → qchannel']);
  await editor.press('Escape');
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await expect(page.getByRole('tabpanel').getByRole('button', { name: 'src → q', exact: true })).toBeVisible();
});

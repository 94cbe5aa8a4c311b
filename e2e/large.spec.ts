import { expect, modelOf, test } from './editor';

/** Rows of queues between a source and a sink. */
function grid(rows, columns) {
  const kindAt = (column) => (column === 0 ? 'source' : column === columns - 1 ? 'sink' : 'queue');
  const nodes = Array.from({ length: rows * columns }, (_, k) => ({
    name: `n${k}`,
    kind: kindAt(k % columns),
    at: [160 * (k % columns), 80 * Math.floor(k / columns)],
  }));
  return modelOf(
    nodes,
    nodes.flatMap(({ name, kind }, k) => (kind === 'source' ? [] : [[`c${k}`, `n${k - 1}.o`, `${name}.i`]])),
  );
}

test('from afar, a drag repaints only a patch, and the drop the whole picture', async ({ editor, page }) => {
  await editor.open(grid(15, 20));
  await editor.goTo(5);
  const [x, y] = await page.locator('.react-flow__viewport').evaluate((viewport) => {
    const { left, top } = document.getElementById('canvas').getBoundingClientRect();
    const { a, e, f } = new DOMMatrix(viewport.style.transform);
    return [left + e + a * 800, top + f + a * 400];
  });
  const [whole, patch] = await page.locator('.overview canvas').all();
  const pictureOf = (canvas) => canvas.evaluate((own) => own.toDataURL());
  await page.mouse.move(x, y);
  await expect(editor.node('n105')).toBeAttached();
  await page.mouse.down();
  await page.mouse.move(x + 12, y + 8, { steps: 3 });
  await expect(patch).toBeVisible();
  const [still, first] = [await pictureOf(whole), await pictureOf(patch)];
  await page.mouse.move(x + 60, y + 30, { steps: 3 });
  await expect.poll(() => pictureOf(patch)).not.toBe(first);
  expect(await pictureOf(whole)).toBe(still);
  await page.mouse.up();
  await expect(patch).toBeHidden();
  expect(await pictureOf(whole)).not.toBe(still);
  await expect(page.locator('[data-frozen]')).toHaveCount(0);
});

test('a model that goes between threads in chunks runs, is edited, stored and saved @slow', async ({
  editor,
  page,
}) => {
  const model = grid(80, 40);
  await editor.open(model);
  await editor.goTo(3);
  await editor.press('Escape', 'Control+f');
  await editor.pick('n3159');
  await expect(editor.wire('c3159')).toBeAttached();
  await editor.press('Delete');
  await expect(editor.wire('c3159')).toHaveCount(0);
  await expect(page.getByRole('tab', { name: 'Problems 1' })).toBeVisible();
  await editor.stored();
  await page.reload();
  await expect(page.getByRole('tab', { name: 'Problems 1' })).toBeVisible();
  const { nodes, channels } = model.modules[0];
  expect(await editor.module()).toEqual({
    name: 'main',
    nodes: nodes.filter(({ name }) => name !== 'n3159'),
    channels: channels.filter(({ name }) => name !== 'c3159'),
  });
});

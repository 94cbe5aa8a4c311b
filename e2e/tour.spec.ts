import { expect, test } from './editor';

test('the tour moves on as its steps are done, and is offered only once', async ({ editor, page }) => {
  const title = page.getByRole('region', { name: 'Tour' }).getByRole('heading');
  await editor.button('Take a two-minute tour').click();
  const [[x, y], box] = [await editor.onWire('a'), await page.locator('#canvas').boundingBox()];
  await editor.button('Queue').dragTo(page.locator('#canvas'), { targetPosition: { x: x - box.x, y: y - box.y } });
  await expect(title).toContainText('Run');
  await editor.button('Step').click({ clickCount: 3 });
  await editor.button('Load the example').click();
  await expect(editor.node('P')).toBeVisible();
  await editor.button('Verify').click();
  await expect(title).toContainText('Fix it');
  await editor.button('Replay').click();
  await expect(page.getByRole('region', { name: 'Answer' })).toBeVisible();
  await page.locator('.react-flow__pane').click({ position: { x: 20, y: 80 } });
  await expect(page.getByRole('region', { name: 'Answer' })).toBeHidden();
  await editor.set('Value of credits', '1');
  await editor.button('Verify').click();
  await editor.press('x');
  // By the boxes, since the browser's ratio for a scaled node can fall short of 1 by rounding alone.
  const isWhollyInView = (node) => {
    const own = node.getBoundingClientRect();
    const view = node.closest('#canvas').getBoundingClientRect();
    return own.left >= view.left && own.right <= view.right && own.top >= view.top && own.bottom <= view.bottom;
  };
  await expect.poll(() => editor.node('Q').evaluate(isWhollyInView)).toBe(true);
  await editor.button('Done').click();
  await expect(page.locator('#canvas')).toBeFocused();
  await page.reload();
  await expect(editor.node('P')).toBeVisible();
  await expect(editor.inspector).not.toContainText('tour');
});

test('the tour does not ask for Step while the model cannot run, and goes on after a reload @slow', async ({
  editor,
  page,
}) => {
  const tour = page.getByRole('region', { name: 'Tour' });
  await editor.button('Take a two-minute tour').click();
  await editor.button('Queue').dragTo(page.locator('#canvas'), { targetPosition: { x: 200, y: 80 } });
  await expect(editor.button('Step')).toBeDisabled();
  await editor.button('Skip').click();
  await expect(tour).toContainText('The model cannot run yet');
  await expect(tour).not.toContainText('Press Step');
  await editor.button('Load the example').click();
  await expect(tour).toContainText('Press Step');

  await editor.button('Step').click();
  await page.reload();
  await expect(tour).toContainText('Press Step');
  await expect(editor.button('Step')).toBeEnabled();
  await editor.button('Step').click({ clickCount: 3 });
  await expect(tour).toContainText('Find a deadlock');
});

import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './editor';

async function expectNoViolation(page, scene) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
  );
  expect.soft(found, scene).toEqual([]);
}

test('axe finds no violation on the first screen', async ({ editor }) => {
  await expectNoViolation(editor.page, 'the first screen');
});

for (const colorScheme of ['light', 'dark']) {
  test.describe(colorScheme, () => {
    test.use({ colorScheme });

    test('axe finds no violation @slow', async ({ editor, page }) => {
      await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      await editor.goTo(11);
      await editor.button('Show the minimap').click();
      await expectNoViolation(page, 'the first screen');

      await editor.selectWire('in');
      await editor.press('y', 'x');
      await page.getByRole('tab', { name: 'Statistics' }).click();
      await expect(page.getByRole('region', { name: 'RTL' })).toContainText('module');
      await expectNoViolation(page, 'the debugger and the RTL');
      await editor.press('Escape', 'x', 'v');
      await expect(page.locator('.lead')).toBeVisible();
      await expectNoViolation(page, 'an analysis');

      await editor.node('double').click();
      await editor.setExpression('Rewrite', "v := 2 * 'w' and");
      await page.getByRole('tab', { name: 'Problems 1' }).click();
      await editor.upload('bad.json', '{');
      await expect(editor.alert).toBeVisible();
      await expectNoViolation(page, 'a fault');

      for (const name of ['Menu', 'Examples', 'All commands']) {
        await editor.button(name).click();
        await expectNoViolation(page, name);
        await editor.press('Escape');
      }
      await editor.press('?');
      await expect(page.getByRole('dialog')).toContainText('Ctrl+Shift+Z');
      await expectNoViolation(page, 'the shortcut sheet');
    });
  });
}

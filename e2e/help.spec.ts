// The ways from the editor to the manual.
import { PRIMITIVES } from '../src/primitives/registry';
import { manualEntryOf } from '../src/ui/widgets/manual';
import { expect, SITE, test } from './editor';

async function tabOpenedBy(page, action) {
  const [tab] = await Promise.all([page.context().waitForEvent('page'), action()]);
  return tab;
}

test('the header and the command palette open the manual beside the editor', async ({ editor, page }) => {
  for (const open of [() => editor.button('Open the manual').click(), () => editor.command('Open the manual')]) {
    const tab = await tabOpenedBy(page, open);
    await expect(tab).toHaveURL(`${SITE}manual/index.html`);
    await expect(tab.locator('a[href$="primitives.html"]').first()).toBeAttached();
    await tab.close();
  }
});

test("the inspector's help leads to the kind's entry, and every kind has one", async ({ editor, page }) => {
  await editor.node('q1').click();
  const tab = await tabOpenedBy(page, () => editor.inspector.getByRole('link', { name: 'More in the manual' }).click());
  await expect(tab.locator(':target')).toContainText('Queue');
  await expect(tab.locator(':target')).toBeInViewport();
  const anchors = await tab.locator('[id]').evaluateAll((all) => all.map(({ id }) => `manual/primitives.html#${id}`));
  expect([...PRIMITIVES.values()].map(manualEntryOf).filter((entry) => !anchors.includes(entry))).toEqual([]);
});

test("the header's buttons stay on the screen in a narrow window", async ({ editor, page }) => {
  for (const width of [1024, 1100, 1219, 1220]) {
    await page.setViewportSize({ width, height: 720 });
    await expect(editor.button('Other formats')).toBeInViewport({ ratio: 1 });
  }
});

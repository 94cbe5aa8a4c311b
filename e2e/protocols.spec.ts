import { expect, test } from './editor';

test('a module of the AXI library loads on demand, and brings its bundle, types and constants', async ({
  editor,
  page,
}) => {
  await editor.blank();
  const library = page.getByRole('list', { name: 'Library: AXI4', includeHidden: true });
  await expect(library.locator('li')).toHaveCount(0);
  await page.getByText('AXI4', { exact: true }).click();
  await library.getByRole('button', { name: 'axi_manager', exact: true }).click();
  await editor.press('a');
  await editor.pick('axi_memory');
  expect(await editor.wiring()).toHaveLength(1);
  expect(JSON.parse(await editor.text())).toMatchObject({
    version: 2,
    constants: { AXI_ID_BITS: 8 },
    types: { axi_address: { len: { bits: 8 } } },
    bundles: { axi: ['aw', 'w', 'b', 'ar', 'r'].map((name) => ({ name })) },
  });
  await editor.goTo(50);
  await expect(editor.cycle).toHaveValue('50');
});

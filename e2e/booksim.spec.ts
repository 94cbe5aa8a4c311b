import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './editor';

const CONFIG = `topology = anynet; network_file = stops; routing_function = min;
num_vcs = 2; packet_size = 4; injection_rate = 0.05; sw_allocator = islip;`;
const STOPS = 'router 0 node 0 node 1 router 1 3\nrouter 1 node 2\n';
const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

test('a BookSim configuration asks for its network, and keeps the list of its settings', async ({ editor, page }) => {
  await editor.upload('line_config', CONFIG);
  await expect(editor.alert).toContainText('It needs stops');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), editor.button('Add it').click()]);
  await chooser.setFiles(file('stops', STOPS));
  await expect(editor.node('router1')).toBeVisible();

  await editor.button('Read the notes').click();
  const group = (name) => page.getByRole('dialog').getByRole('region', { name });
  await expect(group('Taken')).toContainText(/injection_rate = 0.05, .* a load of 0.2, in flits/);
  await expect(group('Ignored')).toContainText('sw_allocator = islip');
  await expect(group('How Garland differs')).toContainText('Our router');
  expect((await new AxeBuilder({ page }).include('[role=dialog]').analyze()).violations).toEqual([]);

  await editor.stored();
  await page.reload();
  await editor.button('Import notes').click();
  await expect(group('Ignored')).toContainText('sw_allocator = islip');
  await page.keyboard.press('Escape');
  await expect(editor.button('Step')).toBeEnabled();
});

test('a configuration and its network open together, whatever their names', async ({ editor, page }) => {
  await page.locator('input[type=file]').setInputFiles([file('stops', STOPS), file('line.cfg', CONFIG)]);
  await expect(page).toHaveTitle('line – Garland');
  await expect(editor.node('node2')).toBeVisible();
});

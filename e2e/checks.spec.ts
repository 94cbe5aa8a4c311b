import { readFileSync } from 'node:fs';
import { expect, test } from './editor';

const conformance = (name) => JSON.parse(readFileSync(`src/testing/conformance/v2/${name}.xmas.json`, 'utf8'));

test('Verify refutes an assertion on state, and its run replays up to the failure', async ({ editor, page }) => {
  const coherence = conformance('coherence');
  await editor.open({ ...coherence, constants: { ...coherence.constants, HASTY: 1 } });
  await editor.button('Verify').click();
  await expect(page.locator('.lead .verdict')).toHaveText('violated');
  await expect(page.getByRole('row', { name: /one_writer\[0\]\[1\]/ })).toContainText('fails');
  await page.locator('.lead').getByRole('button', { name: 'Replay' }).click();
  await expect(editor.cycle).toHaveValue('6');
  await expect(page.getByRole('alert').filter({ hasText: 'Assertion failed' })).toContainText('cache[1].state is M');
});

test('a probe that fails stops a jump', async ({ editor, page }) => {
  const bursts = conformance('bursts');
  bursts.modules[0].probes[0].within = 13;
  await editor.open(bursts);
  await editor.cycle.fill('400');
  await editor.cycle.press('Enter');
  const alert = page.getByRole('alert').filter({ hasText: 'Assertion failed' });
  await expect(alert).toContainText('read has seen no end within 13 cycles');
  await expect(alert).toContainText(`In cycle ${await editor.cycle.inputValue()},`);
});

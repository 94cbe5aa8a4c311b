import { strFromU8, unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { findFirefox } from '../scripts/browsers.js';
import { hasPeers, PEERS } from '../src/testing/peers';
import { runTestbench, STAND_INS } from '../src/testing/rtlTools';
import { expect, modelOf, test } from './editor';

test.skip(({ browserName }) => browserName === 'firefox' && !findFirefox(), 'Firefox is not installed');

test(`draws a fabric, stalls its sink, steps, sees it fill, and downloads RTL that passes${STAND_INS} @firefox`, async ({
  editor,
}) => {
  await editor.blank();
  await editor.button('Source').click();
  await editor.dropSymbol('Queue', 400, 150);
  await editor.dropSymbol('Sink', 600, 200);
  await expect(editor.button('Step')).toBeDisabled();
  await editor.connect('src.o', 'q.i');
  await editor.connect('snk.i', 'q.o');
  await editor.node('snk').click();
  await editor.field('Mode').selectOption('dead');

  await expect(editor.node('q')).toContainText('0/2');
  await expect(editor.wire('c0')).toHaveAttribute('data-state', 'transfer');
  await expect(editor.lane('q queue')).toContainText('0/2');
  const before = await editor.picture();
  await editor.button('Step').click();
  await expect(editor.node('q')).toContainText('1/2');
  await editor.button('Step').click();
  await expect(editor.cycle).toHaveValue('2');
  await expect(editor.node('q').locator('.packet')).toHaveCount(2);
  await expect(editor.wire('c0')).toHaveAttribute('data-state', 'stall');
  await expect(editor.lane('c0 ready')).toHaveText('ready0');
  await expect.poll(editor.picture).not.toBe(before);

  const zip = unzipSync(await editor.download(() => editor.button('Export RTL').click()));
  const files = new Map(Object.entries(zip).map(([name, bytes]) => [name, strFromU8(bytes)]));
  expect(files.get('main.sv')).toContain('src_valid');
  expect(await runTestbench(files)).toBe('PASS');
});

test('plays at full speed while the page goes on answering, then pauses and resets', async ({ editor, page }) => {
  await page.getByLabel('Speed').selectOption('Full speed');
  await editor.button('Play').click();
  await expect.poll(async () => Number(await editor.cycle.inputValue())).toBeGreaterThan(100_000);
  await editor.node('q1').click();
  await expect(editor.field('Name')).toHaveValue('q1');
  await editor.button('Pause').click();
  const paused = Number(await editor.cycle.inputValue());
  await editor.button('Step').click();
  await expect(editor.cycle).toHaveValue(String(paused + 1));
  await editor.button('Reset').click();
  await expect(editor.node('q2')).toContainText('0/4');
});

test('opens an example from the gallery, and shows the values of the instance that is entered', async ({
  editor,
  page,
}) => {
  await editor.button('Examples').click();
  await page.getByRole('button', { name: /^Credit loop/ }).click();
  await editor.node('cc').dblclick();
  await expect(page.getByRole('navigation')).toContainText('cc credit_counter');
  await editor.goTo(3);
  await expect(editor.node('out')).toContainText('3/3 (k)');
  await page.getByRole('navigation').getByRole('button', { name: 'credit_loop' }).click();
  await expect(editor.node('iq')).toBeVisible();
});

test('shows an open port, a type error and a combinational cycle where they are', async ({ editor, page }) => {
  await page.getByRole('tab', { name: 'Problems' }).click();
  await editor.selectWire('a');
  await editor.press('Delete');
  await expect(editor.port('q1.o')).toHaveClass(/open/);
  await editor.press('Control+z');

  await editor.node('double').click();
  await editor.setExpression('Rewrite', 'v := 2 * w');
  await expect(editor.inspector.locator('.token-fault')).toHaveText('w');
  await editor.node('src').click();
  await page.getByRole('button', { name: /double, apply, column 10/ }).click();
  await expect(editor.field('Rewrite')).toHaveText('v := 2 * w');
  await expect(editor.node('double')).toHaveAttribute('data-problem', 'error');

  await editor.open(readFileSync('src/testing/conformance/cyclic0.xmas.json'), 'cyclic0.xmas.json');
  await expect(page.getByRole('tabpanel')).toContainText(/combinational/i);
  await expect(page.locator('[data-channel][data-problem=error]').nth(1)).toBeAttached();
});

test('a bad value stays where it was typed, with its cause', async ({ editor }) => {
  await editor.node('q1').click();
  await editor.set('Name', 'q2');
  await editor.set('Size', '0');
  await expect(editor.field('Name')).toHaveValue('q2');
  await expect(editor.field('Name')).toHaveAccessibleDescription('Another node is already named "q2".');
  await expect(editor.field('Size')).toHaveValue('0');
  await expect(editor.field('Size')).toHaveAccessibleDescription(/at least 1/);
  await editor.set('Size', '1 + 2');
  await expect(editor.field('Size')).toHaveAttribute('aria-invalid', 'false');
  await expect(editor.lane('q1 queue')).toContainText('0/3');
});

test('a bad file is named with its place and cause, and the document stays', async ({ editor }) => {
  const before = await editor.text();
  await editor.upload('cut.xmas.json', before.slice(0, 300));
  await expect(editor.alert).toContainText(/cut\.xmas\.json.*line \d+/);
  await editor.upload('odd.xmas.json', modelOf([{ name: 'a', kind: 'qeueu' }], []));
  await expect(editor.alert).toContainText(/odd\.xmas\.json.*qeueu.*queue/);
  expect(await editor.text()).toBe(before);
});

test('a file that is dropped on the page opens, laid out, with its names as text', async ({ editor, page }) => {
  const name = `<img src=x> "a" ]\\`;
  const model = modelOf(
    [
      { name, kind: 'source' },
      { name: 'constructor', kind: 'sink' },
    ],
    [['__proto__', `${name}.o`, 'constructor.i']],
  );
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'dropped.xmas.json'));
    return transfer;
  }, JSON.stringify(model));
  await page.locator('header').dispatchEvent('drop', { dataTransfer });
  await expect(page.locator('[data-kind=source]')).toHaveText(name);
  await expect(editor.wire('__proto__')).toHaveAttribute('data-state', 'transfer');
});

// xmas-designer's networks are under the GPL, so they are read in place where a copy lies beside this repository.
const PUBLISHED = `${PEERS}/xmas-designer`;
for (const name of ['spidergon-8-with-payload', 'spidergon-32', 'twoagents']) {
  test(`${name}.fjson opens and delivers packets`, async ({ editor, page }) => {
    test.skip(!hasPeers, "xmas-designer's files are not beside this repository");
    await editor.open(readFileSync(`${PUBLISHED}/${name}.fjson`), `${name}.fjson`);
    await editor.goTo(200);
    await page.getByRole('tab', { name: 'Statistics' }).click();
    await expect(page.getByRole('row', { name: /^all [1-9]/ })).toBeVisible();
  });
}

test('the start of a bad number does not stay in the model', async ({ editor, page }) => {
  const original = await editor.example('credit-loop');
  await editor.field('Value of k').selectText();
  await page.keyboard.type('4x');
  await expect(editor.field('Value of k')).toHaveValue('4x');
  await expect(editor.field('Value of k')).toHaveAccessibleDescription('Type a whole number.');
  expect(await editor.text()).toBe(original);
});

import { expect, modelOf, test } from './editor';

const answer = (page) => page.getByRole('region', { name: 'Answer' });

test('on the deadlocked two agents, one click shows the ring of waits', async ({ editor, page }) => {
  await editor.example('two-agents-deadlock');
  await editor.command('Run until nothing moves');
  await expect(page.getByText('nothing ever moves again')).toBeVisible();
  await page.mouse.move(...(await editor.onWire('r_P')));
  await editor.wire('r_P').locator('.why').click();

  await expect(answer(page)).toContainText('ring of waits');
  for (const queue of ['dx_P', 'Q.iq_req', 'dx_Q', 'P.iq_req'])
    await expect(answer(page).getByRole('list').first()).toContainText(queue);
  for (const lit of [editor.wire('r_P'), editor.wire('r_Q'), editor.node('P'), editor.node('Q')])
    await expect(lit).toHaveAttribute('data-glow', 'strong');
  await expect(editor.node('cx_P_req')).not.toHaveAttribute('data-glow');
  await expect(page.locator('.callout', { hasText: 'dx_Q is full' })).toBeVisible();

  await editor.node('Q').dblclick();
  await expect(editor.node('iq_req')).toHaveAttribute('data-glow', 'strong');
  await editor.press('Escape');
  await expect(page.locator('[data-glow]')).toHaveCount(0);
});

test('a click follows a packet through its waits and its rewrite', async ({ editor, page }) => {
  await editor.goTo(9);
  await page.getByLabel('Colour packets by').selectOption('v');
  await editor.node('q1').locator('[data-slot="0"]').click();
  await expect(answer(page)).toContainText('Sent by src as v=1');
  await expect(answer(page)).toContainText('becomes v=2');
  await answer(page)
    .getByRole('button', { name: /delivered to snk/ })
    .click();
  await expect(editor.wire('out')).toHaveAttribute('data-glow', 'strong');
  await expect(editor.lane('out data')).toContainText('v=2');
  const fills = await editor
    .node('q2')
    .locator('.packet rect')
    .evaluateAll((all) => all.map((rect) => getComputedStyle(rect).fill));
  expect(new Set(fills).size).toBe(fills.length);
});

test('runs until a matching packet or a full queue, and jumps between events @slow', async ({ editor, page }) => {
  await editor.selectWire('out');
  await editor.button('Run until').click();
  await page.getByLabel('Of a packet with').fill('v == 10');
  await editor.press('Enter');
  await expect(editor.cycle).toHaveValue('10');
  await editor.press('Shift+T');
  await expect(editor.cycle).toHaveValue('8');
  await editor.press('e');
  await expect(editor.cycle).toHaveValue('9');

  await editor.button('Reset').click();
  await editor.node('q2').click();
  await editor.press('Shift+P');
  await editor.button('Run').click();
  await expect(editor.node('q2')).toContainText('4/4');
  await expect(editor.cycle).toHaveValue('8');
  await editor.goTo(21);
  await editor.button('Run until').click();
  await editor.button('Look back').click();
  await expect(editor.cycle).toHaveValue('20');
});

test('forced choices are a scenario that is saved, survives a reload and can be undone @slow', async ({
  editor,
  page,
}) => {
  await editor.node('src').click();
  await editor.button('Wait').click();
  await expect(editor.wire('in')).toHaveAttribute('data-state', 'ready');
  await expect(editor.node('src')).toContainText('forced');
  await editor.button('Step').click();
  await expect(editor.inspector).toContainText('Drive in cycle 1');
  await editor.set('Next packet', 'v: 6');
  await editor.goTo(3);
  await expect(editor.lane('out data')).toContainText('v=12');
  expect(JSON.parse(await editor.text()).scenario.forced).toEqual([
    { cycle: 0, node: 'src', oracle: false },
    { cycle: 1, node: 'src', packet: { v: 6 } },
  ]);
  await editor.press('Control+z');
  await expect(editor.lane('out data')).toContainText('v=2');
  await editor.press('Control+Shift+z');
  await page.reload();
  await expect(editor.lane('out data')).toContainText('v=12');
});

test('an assertion stops the run where it fails, and playing goes on past it @slow', async ({ editor, page }) => {
  await editor.selectWire('in');
  await editor.button('Never stalls').click();
  await page.getByLabel('Speed').selectOption('Full speed');
  for (const cycle of ['9', '11']) {
    await editor.button('Play').click();
    await expect(editor.cycle).toHaveValue(cycle);
    await expect(editor.alert).toContainText('Assertion failed');
    await expect(editor.wire('in')).toHaveAttribute('data-problem', 'error');
  }
});

test('statistics cover the run or the stretch between the cursors @slow', async ({ editor, page }) => {
  await editor.goTo(20);
  await editor.command('Set or clear the second cursor');
  await editor.goTo(120);
  await expect(page.getByText('100 cycles apart')).toBeVisible();
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await expect(page.getByRole('list', { name: 'Legend' })).toHaveText(/0%.*50%.*100% used/);
  await expect(page.getByRole('row', { name: /^out/ }).getByRole('cell')).toHaveText(['out', '50', '50%', '50%']);
  await expect(editor.wire('out')).toContainText('50%');
  expect(String(await editor.download(() => editor.button('CSV').click()))).toContain('channel,out,,50,50,0');
  await editor.command('Set or clear the second cursor');
  await expect(page.getByRole('row', { name: /^out/ })).toContainText('59');
});

test('rows, groups and markers are saved, follow a rename, and select on the canvas @slow', async ({ editor }) => {
  await editor.goTo(6);
  await editor.command('Add a group of signals');
  await editor.button('Add signals').click();
  await editor.pick('b');
  await editor.press('Escape');
  await editor.lane('b state').getByRole('button', { name: 'b', exact: true }).click();
  await editor.press('Alt+ArrowUp', 'm');
  await editor.set('Name', 'doubled');
  await editor.lane('doubled data').getByRole('button').click();
  await expect(editor.lane('doubled data')).toContainText('v=0xc');
  const { waves, markers } = JSON.parse(await editor.text());
  expect(waves.slice(-2)).toEqual([{ channel: 'doubled', radix: 'hex' }, { group: 'Group' }]);
  expect(markers).toEqual([{ label: 'M1', cycle: 6 }]);
});

test('one stall in a million cycles shows in the whole run @slow', async ({ editor }) => {
  const stallPixels = () =>
    editor.waves.evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, k) => k % 4 === 0 && red === 0xbf && data[k + 1] === 0x4f).length;
    });
  const scenario = { forced: [{ cycle: 654_321, node: 'snk', oracle: false }] };
  await editor.open(
    modelOf(
      [
        { name: 'src', kind: 'source' },
        { name: 'snk', kind: 'sink' },
      ],
      [['x', 'src.o', 'snk.i']],
      { scenario },
    ),
  );
  await editor.goTo(1_000_000);
  expect(await stallPixels()).toBe(0);
  await editor.button('Show the whole run').click();
  await expect.poll(stallPixels).toBeGreaterThan(0);
});

test('the run is exported as a VCD file', async ({ editor, page }) => {
  await page.evaluate(() => (window.showSaveFilePicker = undefined));
  await editor.goTo(20_000);
  const vcd = String(await editor.download(() => editor.command('Waves as VCD')));
  expect(vcd).toMatch(/\$var wire 1 \S+ out_valid/);
  expect(vcd.trimEnd().split('\n').at(-1)).toBe('#200010');
});

test('a faulty condition is refused in its dialog, which stays open', async ({ editor, page }) => {
  await editor.selectWire('in');
  await editor.press('Shift+P');
  const dialog = page.getByRole('dialog');
  for (const text of ['zz == ', 'zz == 1']) {
    await dialog.getByLabel('Of a packet with').fill(text);
    await editor.button('Run').click();
    await expect(dialog.getByRole('alert')).toContainText('Of a packet with: ');
  }
  await dialog.getByLabel('Of a packet with').fill('');
  await dialog.locator('input[list]').fill('nowhere');
  await editor.button('Run').click();
  await expect(dialog.getByRole('alert')).toContainText('nowhere');
  await dialog.locator('input[list]').fill('b');
  await editor.button('Run').click();
  await expect(dialog).toBeHidden();
  await expect(editor.cycle).not.toHaveValue('0');
});

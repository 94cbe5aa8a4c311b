import AxeBuilder from '@axe-core/playwright';
import { expect, modelOf, test } from './editor';

const cell = (page, row, column) => page.locator(`[data-row="${row}"] [data-column="${column}"]`);
const now = (page, row) => page.locator(`[data-row="${row}"] .now`);
const offers = (page) => page.locator('.cm-tooltip-autocomplete .cm-completionLabel');

/** Types over the cell at the cursor. The first key opens its editor. */
async function typeInCell({ page }, text) {
  await page.keyboard.type(text[0]);
  await expect(page.locator('.cell-editor .cm-content')).toBeFocused();
  await page.keyboard.type(text.slice(1));
}

/** Fills cells from the cursor onwards. An empty text leaves a cell as it is. */
async function typeCells(editor, ...texts) {
  for (const text of texts) {
    if (text !== '') await typeInCell(editor, text);
    await expect(offers(editor.page)).toHaveCount(0);
    await editor.press('Tab');
    await expect(editor.page.locator('[data-column]:focus')).toBeVisible();
  }
}

const BURSTS = modelOf(
  [
    { name: 'cpu', kind: 'source', for: 'k in [0..1]', emit: "len == 2 * k && op == 'read'", at: [0, 0] },
    {
      name: 'memory',
      kind: 'machine',
      for: 'k in [0..1]',
      inputs: ['ar'],
      outputs: ['r'],
      vars: { beat: { max: 3 } },
      rules: [
        { name: 'more', peek: ['ar'], when: 'beat < len', send: { r: 'last := 0' }, set: 'beat := beat + 1' },
        { name: 'last', take: ['ar'], when: 'beat >= len', send: { r: 'last := 1' }, set: 'beat := 0' },
      ],
      at: [200, 0],
    },
    { name: 'snk', kind: 'sink', for: 'k in [0..1]', at: [400, 0] },
  ],
  [],
  { version: 2 },
);
BURSTS.modules[0].channels = [
  { name: 'ar', for: 'k in [0..1]', from: 'cpu[k].o', to: 'memory[k].ar' },
  { name: 'r', for: 'k in [0..1]', from: 'memory[k].r', to: 'snk[k].i' },
];

test('a machine is drawn from nothing and stepped, and the run that breaks an assertion on its state replays', async ({
  editor,
  page,
}) => {
  await editor.blank();
  for (const [title, name, x, y] of [
    ['Source', 'acquire', 120, 140],
    ['Source', 'release', 120, 260],
    ['Machine', 'lock', 360, 200],
    ['Sink', 'grant', 600, 200],
  ]) {
    await editor.dropSymbol(title, x, y);
    await editor.set('Name', name);
  }
  await editor.field('Mode').selectOption('fair');
  for (const end of ['acquire.o', 'release.o', 'grant.i']) await editor.drag(editor.port(end), editor.node('lock'));

  await editor.node('lock').click();
  await editor.set('Name of state 1', 'free');
  await editor.node('lock').dblclick();
  await editor.button('Add the first rule').click();
  await typeCells(editor, 'give', 'free', 'acquire', '', 'grant', '');
  await typeInCell(editor, 'held');
  await expect(editor.button(/^Add the state held/)).toBeVisible();
  await editor.press('Enter');
  await expect(editor.field('Name of state 2')).toHaveValue('held');
  await editor.press('Control+Enter');
  await typeCells(editor, 'take back', 'held', 'release', '', '', '');
  await typeInCell(editor, 'free');
  await editor.press('Enter');

  await expect(now(page, 0)).toContainText('fires');
  await expect(now(page, 1)).toHaveText('needs state held');
  await expect(editor.node('lock')).toContainText('free');
  await editor.press('.');
  await expect(editor.node('lock')).toContainText('held');
  await expect(editor.node('lock').locator('.held')).toHaveCount(1);
  await expect(now(page, 0)).toHaveText('needs state free');
  await expect(now(page, 1)).toContainText('fires');

  await editor.button('Diagram').click();
  await expect(page.locator('.states [data-current]')).toHaveAttribute('data-name', 'held');
  await expect(page.locator('.states .rule[data-fires] text')).toHaveText('take back');
  await page.locator('.states [data-rule="0"]').click();
  const figure = String(await editor.download(() => editor.button('Save the state diagram as SVG').click()));
  for (const text of ['free', 'held', 'give', 'take back']) expect(figure).toContain(`>${text}</text>`);
  await editor.button('Table').click();
  await expect(page.locator('[data-row="0"]')).toHaveAttribute('aria-selected', 'true');

  expect((await editor.module()).nodes.find(({ name }) => name === 'lock')).toMatchObject({
    inputs: ['acquire', 'release'],
    outputs: ['grant'],
    states: ['free', 'held'],
    rules: [
      { name: 'give', in: ['free'], take: ['acquire'], send: { grant: '' }, goto: 'held' },
      { name: 'take back', in: ['held'], take: ['release'], goto: 'free' },
    ],
  });

  await editor.command('Select nothing');
  await editor.button('Add an assertion').click();
  await editor.setExpression('Always', "lock.state == 'held' || lock.grant.count == 0");
  await editor.press('Enter');
  await editor.button('Verify').click();
  const lead = page.locator('.lead');
  await expect(lead.locator('.verdict')).toHaveText('violated');
  await lead.getByRole('button', { name: 'Replay' }).click();
  // The lock is given in cycle 0 and taken back in cycle 1, at the earliest.
  await expect.poll(async () => Number(await editor.cycle.inputValue())).toBeGreaterThanOrEqual(2);
  await expect(editor.node('lock')).toContainText('free');
  await expect(editor.node('lock').locator('.held')).toHaveCount(1);
});

test('cells complete, show their faults and can be left as they were, and rules move by keys', async ({
  editor,
  page,
}) => {
  await editor.open(BURSTS);
  await editor.node('memory').click();
  await editor.press('Enter');
  await expect(cell(page, 0, 'name')).toBeFocused();
  await expect(now(page, 0)).toHaveText('needs beat < len');

  await editor.press('ArrowRight', 'ArrowRight', 'ArrowRight');
  await typeInCell(editor, 'ar.');
  await expect(offers(page)).toHaveText(['len', 'op']);
  await page.keyboard.type("op == '");
  await expect(offers(page)).toHaveText(["'read'"]);
  await editor.press('Escape', 'Escape');
  await expect(cell(page, 0, 'when')).toBeFocused();
  await expect(cell(page, 0, 'when')).toHaveText('beat < len');

  await typeInCell(editor, 'beat < 1 + * 2');
  await editor.press('Enter');
  await expect(cell(page, 0, 'when')).toHaveAttribute('aria-invalid', 'true');
  await expect(cell(page, 0, 'when').locator('.token-fault')).toHaveText('*');
  await editor.press('Control+z');
  await expect(cell(page, 0, 'when')).toHaveText('beat < len');

  await editor.press('Control+d', 'Alt+ArrowDown');
  await expect(page.locator('[data-column=name]')).toHaveText(['more', 'last', 'more2']);
  await editor.press('Shift+Delete');
  await expect(page.locator('[data-column=name]')).toHaveText(['more', 'last']);
  await expect(cell(page, 1, 'when')).toBeFocused();

  await editor.press('Control+x');
  await expect(cell(page, 1, 'when')).toBeEmpty();
  await editor.press('Control+v');
  await expect(cell(page, 1, 'when')).toHaveText('beat >= len');

  await editor.set('Name of variable 1', 'sent');
  await expect(cell(page, 0, 'set')).toHaveText('sent := sent + 1');
  await editor.button('Remove the input ar').click();
  await expect(editor.alert).toHaveText('"ar" is still used by the rules "more" and "last".');
});

test('the table and the symbol show the chosen copy, inside an instance', async ({ editor, page }) => {
  const top = { name: 'top', nodes: [{ name: 'tile', kind: 'instance', module: 'main', at: [0, 0] }], channels: [] };
  await editor.open({ ...BURSTS, top: 'top', modules: [top, ...BURSTS.modules] });
  await editor.node('tile').dblclick();
  await editor.node('memory').dblclick();
  await editor.press('.');
  await expect(editor.node('memory')).toContainText('beat = 0');
  await expect(now(page, 1)).toContainText('fires');
  await editor.button('Next index k').click();
  await expect(editor.node('memory')).toContainText('beat = 1');
  await expect(now(page, 0)).toContainText('fires');
  await expect(now(page, 1)).toHaveText('needs beat >= len');
});

for (const colorScheme of ['light', 'dark']) {
  test.describe(colorScheme, () => {
    test.use({ colorScheme, viewport: { width: 1920, height: 1080 } });

    test(`axe finds no violation in the table and the diagram${colorScheme === 'dark' ? ' @slow' : ''}`, async ({
      editor,
      page,
    }) => {
      await editor.open(BURSTS);
      await editor.node('memory').dblclick();
      await expect(now(page, 0)).toContainText('needs');
      await expect(page.getByRole('img', { name: 'State diagram of memory' })).toBeVisible();
      await editor.press('End');
      await typeInCell(editor, 'idle, busy');
      await editor.press('Enter');
      await expect(editor.alert).toBeVisible();
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id} at ${target}`))).toEqual([]);
    });
  });
}

test('typing names what was just added, and the notice of a refused cell goes by itself', async ({ editor, page }) => {
  await editor.open(BURSTS);
  await editor.node('memory').dblclick();
  for (const [noun, name] of [
    ['state', 'wait'],
    ['variable', 'sum'],
  ]) {
    await editor.button(`Add a ${noun}`).click();
    await page.keyboard.type(name);
    await editor.press('Enter');
    await expect(editor.field(`Name of ${noun} 2`)).toHaveValue(name);
  }

  await cell(page, 0, 'goto').click();
  await typeInCell(editor, 'idle, wait');
  await expect(offers(page)).toHaveCount(0);
  await editor.press('Enter');
  await expect(editor.alert).toContainText('A rule goes to one state.');
  await editor.button('Diagram').click();
  const notice = page.locator('.notices').getByText('was not changed');
  await expect(notice).toBeVisible();
  await expect(notice).toBeHidden();
  expect((await editor.module()).nodes[1].states).toEqual(['idle', 'wait']);
});

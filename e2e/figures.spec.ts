import { expect, modelOf, test } from './editor';

const tab = (page, name) => page.getByRole('tab', { name }).click();
const points = (page) => page.locator('[data-point]');

function queued(title = 'Queued') {
  const nodes = [
    { name: 'src', kind: 'source' },
    { name: 'q', kind: 'queue', size: 'k' },
    { name: 'snk', kind: 'sink' },
  ];
  const channels = [
    ['in', 'src.o', 'q.i'],
    ['out', 'q.o', 'snk.i'],
  ];
  const model = modelOf(nodes, channels, { title });
  return { ...model, modules: [{ ...model.modules[0], params: { k: 2 } }] };
}

async function setCursors(editor, first, second) {
  await editor.goTo(first);
  await editor.command('Set or clear the second cursor');
  await editor.goTo(second);
}

async function sweep(editor, loads, values?) {
  const { page } = editor;
  await tab(page, 'Sweep');
  await page.getByLabel('Loads').fill(loads);
  await page.getByLabel('Cycles', { exact: true }).fill('200');
  await page
    .locator('.sweep')
    .getByLabel('Parameter')
    .selectOption(values ? 'k' : '');
  if (values) await page.getByLabel('Values').fill(values);
  await editor.button('Sweep').click();
}

test('two cursors mean one range in statistics, VCD files and figures, and Reset clears it @slow', async ({
  editor,
  page,
}) => {
  await page.evaluate(() => (window.showSaveFilePicker = undefined));
  await setCursors(editor, 20, 420);
  await expect(page.getByText('400 cycles apart')).toBeVisible();
  const times = String(await editor.download(() => editor.command('Waves as VCD'))).match(/^#\d+$/gm);
  expect([times[0], times.at(-1)]).toEqual(['#200', '#4200']);

  await editor.command('Waves as SVG');
  await expect(page.getByLabel('First cycle')).toHaveValue('20');
  await expect(page.getByLabel('Last cycle')).toHaveValue('419');
  await editor.press('Escape');

  await tab(page, 'Statistics');
  await expect(page.getByText('Cycles 20 to 419', { exact: true })).toBeVisible();
  await tab(page, 'Waves');
  await editor.button('Reset').click();
  await expect(editor.cycle).toHaveValue('0');
  await expect(page.getByText('cycles apart')).toBeHidden();
});

test('CSV during a count waits for the chosen range, and names it @slow', async ({ editor, page }) => {
  await editor.goTo(3_000_000);
  await setCursors(editor, 2_999_990, 3_000_000);
  await tab(page, 'Statistics');
  await expect(page.getByText('Cycles 2,999,990 to 2,999,999', { exact: true })).toBeVisible();
  const downloaded = page.waitForEvent('download');
  // The button is pressed in the task after the cursor goes, before any count can have ended.
  await editor.button('CSV').evaluate((button) => {
    document.body.dispatchEvent(
      new KeyboardEvent('keydown', { key: 'M', code: 'KeyM', shiftKey: true, bubbles: true }),
    );
    button.click();
  });
  const download = await downloaded;
  expect(download.suggestedFilename()).toMatch(/statistics-0-2999999\.csv$/);
  const csv = String(Buffer.concat(await (await download.createReadStream()).toArray()));
  expect(csv.split('\r\n')[1]).toMatch(/,3000000,0,2999999,cycle$/);
});

test('a model with clocks is measured in ticks @slow', async ({ editor, page }) => {
  await editor.example('gals');
  await editor.command('Set or clear the second cursor');
  for (let step = 0; step < 2; step++) await editor.button('Step').click();
  await expect(page.getByText(/\d+ ticks apart/)).toBeVisible();
  await tab(page, 'Statistics');
  await expect(page.getByText(/^Ticks 0 to \d+$/)).toBeVisible();
  await editor.command('Waves as SVG');
  await expect(page.getByLabel('Last tick')).toBeVisible();
});

test('curves outlast a failed sweep, a sweep of another sort, an edit and a reload @slow', async ({ editor, page }) => {
  await editor.open(queued());
  await sweep(editor, '0.3, 0.1, 0.2');
  await expect(points(page)).toHaveCount(3);
  await sweep(editor, '');
  await expect(editor.alert).toHaveText('A sweep needs loads, or values for a parameter.');
  await sweep(editor, '', '0');
  await expect(editor.alert).toContainText('The model has an error');
  await expect(points(page)).toHaveCount(3);
  await sweep(editor, '', '1, 2');
  await expect(points(page)).toHaveCount(2);
  await editor.moveNode('q', 0, 40);
  await editor.stored();

  await page.reload();
  await tab(page, 'Sweep');
  await expect(points(page)).toHaveCount(2);
  await editor.button('Clear').click();
  await expect(points(page)).toHaveCount(3);
  const csv = String(await editor.download(() => editor.button('CSV').click()));
  expect(csv.match(/(?<=^Queued,)[\d.]+/gm)).toEqual(['0.1', '0.2', '0.3']);
  await page.getByRole('button', { name: /offered 0\.2,/ }).press('Enter');
  await expect(editor.cycle).toHaveValue('220');
});

test('curves belong to their document, and a tab keeps those of others on show @slow', async ({
  editor,
  page,
  context,
}) => {
  await editor.open(queued('First'));
  await sweep(editor, '0.1, 0.2');
  await expect(points(page)).toHaveCount(2);
  await editor.open(queued('Second'));
  await sweep(editor, '0.1');
  await expect(points(page)).toHaveCount(3);
  await sweep(editor, '', '1, 2');
  await page.getByLabel('Plot against').selectOption('');
  await expect(points(page)).toHaveCount(3);
  await page.reload();
  await tab(page, 'Sweep');
  await expect(points(page)).toHaveCount(3);

  const other = await context.newPage();
  await other.goto(page.url());
  await expect(other).toHaveTitle(/Second/);
  await tab(other, 'Sweep');
  await expect(points(other)).toHaveCount(1);
});

test('an export that fails says so in its dialog', async ({ editor, page }) => {
  await page.evaluate(() => (navigator.clipboard.writeText = () => Promise.reject(new Error('denied'))));
  await editor.command('Diagram as SVG');
  await editor.button('Copy SVG').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toHaveText('This page may not use the clipboard.');
});

test('the generator speaks of settings by their labels @slow', async ({ editor, page }) => {
  await editor.command('Generate a network');
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Topology').selectOption('ring');
  await dialog.getByLabel('Link', { exact: true }).selectOption('stall-go');
  await expect(dialog.getByRole('alert')).toContainText('Set Virtual channels to 1, or Link to credit');
  await expect(dialog.getByRole('alert')).not.toContainText('vcs');
});

test('the generator stays open, with its settings, if the network cannot be opened @slow', async ({ editor, page }) => {
  await editor.command('Generate a network');
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Width').fill('2');
  await expect(dialog).toContainText('2×4 mesh');
  await page.evaluate(() => {
    TextEncoder.prototype.encode = () => {
      throw new Error('There is no memory left.');
    };
  });
  await editor.button('Create').click();
  await expect(dialog.getByRole('alert')).toHaveText('There is no memory left.');
  await expect(dialog.getByLabel('Width')).toHaveValue('2');
});

test('the deadlocked agents carry no marker that would outlast their fix @slow', async ({ editor }) => {
  await editor.example('two-agents-deadlock');
  expect(JSON.parse(await editor.text()).markers).toBeUndefined();
});

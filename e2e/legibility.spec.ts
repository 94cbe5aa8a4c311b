// At any zoom, what is drawn can be read: no text is under 9 px, or lies on another text or node.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, modelOf, test } from './editor';
import { faultsOnSheet, textsOnSheet } from './legibility';

const SCREENS = [
  { width: 1280, height: 720 },
  { width: 1920, height: 1080 },
];
const EXAMPLES = readdirSync('examples').flatMap((file) => /^(.*)\.xmas\.json$/.exec(file)?.[1] ?? []);
const SAMPLE = ['two-agents', 'credit-loop', 'axi-crossbar', 'hermes'];
const CYCLES = 25;
/** These show a fault that keeps them from running. */
const WITHOUT_A_RUN = ['lazy-forks'];

/** Waits until the view has been fitted, and stands still. */
async function settled(page) {
  let last;
  await expect
    .poll(
      async () => {
        const before = last;
        last = await page.evaluate(async () => {
          await document.fonts.ready;
          await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
          return document.querySelector('.react-flow__viewport').outerHTML;
        });
        return last === before;
      },
      { intervals: [30] },
    )
    .toBe(true);
}

/** The faults of the open document on each screen, as opened and after some cycles. */
async function faultsOf({ editor, page }, name) {
  const faults = [];
  for (const cycle of WITHOUT_A_RUN.includes(name) ? [0] : [0, CYCLES]) {
    if (cycle > 0) await editor.goTo(cycle);
    for (const screen of cycle > 0 ? SCREENS.toReversed() : SCREENS) {
      await page.setViewportSize(screen);
      await settled(page);
      const found = await faultsOnSheet(page);
      faults.push(...found.map((fault) => `${name}, ${screen.width} px, cycle ${cycle}: ${fault}`));
    }
  }
  return faults;
}

async function faultsOfExamples({ editor, page }, names) {
  const faults = [];
  for (const name of names) {
    if (WITHOUT_A_RUN.includes(name)) await editor.open(JSON.parse(readFileSync(`examples/${name}.xmas.json`, 'utf8')));
    else await editor.example(name);
    faults.push(...(await faultsOf({ editor, page }, name)));
  }
  return faults;
}

async function generate({ editor, page }, topology) {
  const dialog = page.getByRole('dialog');
  await editor.command('Generate a network');
  await dialog.getByLabel('Topology').selectOption(topology);
  await editor.button('Create').click();
  await expect(dialog).toBeHidden();
  await expect(editor.button('Step')).toBeEnabled();
}

const shownTexts = async (page) => (await textsOnSheet(page)).map(({ text }) => text);

test('a sample of the examples can be read', async ({ editor, page }) => {
  expect(await faultsOfExamples({ editor, page }, SAMPLE)).toEqual([]);
});

test('a small example names all its nodes on a small screen', async ({ editor, page }) => {
  const { modules, top } = JSON.parse(await editor.example('credit-loop'));
  const names = modules.find(({ name }) => name === top).nodes.map(({ name }) => name);
  await settled(page);
  expect(await shownTexts(page)).toEqual(expect.arrayContaining(names));
});

test('a mesh names its routers from afar, and a router its ports when pointed at', async ({ editor, page }) => {
  await generate({ editor, page }, 'mesh');
  expect(await faultsOf({ editor, page }, 'mesh')).toEqual([]);
  expect((await shownTexts(page)).filter((text) => /^router\d_\d$/.test(text))).toHaveLength(16);
  const ports = editor.node('router1_1').locator('.label.port').filter({ visible: true });
  await expect(ports).toHaveCount(0);
  await editor.node('router1_1').hover();
  await expect(ports).not.toHaveCount(0);
});

test('a note without room is a mark, which can be read when pointed at', async ({ editor, page }) => {
  const model = modelOf([{ name: 'far', kind: 'sink', at: [4000, 0] }], []);
  model.modules[0].notes = [{ text: 'One\nTwo\nThree\nFour', at: [0, 0] }];
  await editor.open(model);
  await expect(page.locator('.note').getByText('Three')).toBeHidden();
  await page.locator('.note').hover();
  await expect(page.locator('.note').getByText('Three')).toBeVisible();
  expect(await faultsOnSheet(page)).toEqual([]);
});

test('the check finds text that is too small, and text on text or on a node', async ({ editor, page }) => {
  await editor.example('two-agents');
  await settled(page);
  const names = page.locator('.part .label.name').filter({ visible: true });
  await names.first().evaluate((text) => (text.style.fontSize = '5px'));
  await names.last().evaluate((text) => (text.style.fontSize = '900px'));
  const faults = (await faultsOnSheet(page)).join('\n');
  expect(faults).toMatch(/is only/);
  expect(faults).toMatch(/lies on the text/);
  expect(faults).toMatch(/lies on the node/);
});

test('every example can be read @slow', async ({ editor, page }) => {
  test.setTimeout(900_000);
  expect(await faultsOfExamples({ editor, page }, EXAMPLES)).toEqual([]);
});

test('every kind of generated network can be read @slow', async ({ editor, page }) => {
  test.setTimeout(600_000);
  await editor.command('Generate a network');
  const options = page.getByRole('dialog').getByLabel('Topology').locator('option');
  await expect(options).not.toHaveCount(0);
  const topologies = await options.evaluateAll((all) => all.map(({ value }) => value));
  await editor.press('Escape');
  const faults = [];
  for (const topology of topologies) {
    await generate({ editor, page }, topology);
    faults.push(...(await faultsOf({ editor, page }, topology)));
  }
  expect(faults).toEqual([]);
});

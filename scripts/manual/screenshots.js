// How each screenshot of the manual is set up. `prepare` may return the part of the page to show.
import { Buffer } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { expect as strictExpect } from '@playwright/test';

const expect = strictExpect.configure({ timeout: 60_000 });

const button = (page, name) => page.getByRole('button', { name, exact: true });

async function openExample(page, name) {
  const file = `examples/${name}.xmas.json`;
  await expect(button(page, 'Step')).toBeEnabled();
  const input = page.locator('input[type=file][multiple][hidden]');
  await input.setInputFiles(file);
  // The editor empties the input when it is done with the file.
  await expect(input).toHaveValue('');
  await expect(page).toHaveTitle(`${JSON.parse(readFileSync(file, 'utf8')).title} – Garland`);
  await expect(button(page, 'Step')).toBeEnabled();
  await expect(page.locator('[data-autosave]')).toHaveAttribute('data-autosave', 'saved');
}

async function goTo(page, cycle) {
  const box = page.getByLabel('Cycle', { exact: true });
  await box.fill(String(cycle));
  await box.press('Enter');
  await expect(box).toHaveValue(String(cycle));
  await box.blur();
}

async function command(page, label) {
  await page.keyboard.press('Control+k');
  await page.getByRole('dialog').getByRole('combobox').fill(label);
  await expect(page.locator('[cmdk-item][aria-selected=true]')).toContainText(label);
  await page.keyboard.press('Enter');
}

function middleOfWire(page, name) {
  return page.locator(`[data-channel="${name}"] .line`).evaluate((path) => {
    const { x, y } = path.getPointAtLength(path.getTotalLength() / 2).matrixTransform(path.getScreenCTM());
    return [x, y];
  });
}

/** Drags the border between the canvas and the panel below it. */
async function raisePanel(page, pixels) {
  const tabs = await page.getByRole('tablist').boundingBox();
  const x = page.viewportSize().width / 2;
  await page.mouse.move(x, tabs.y - 1);
  await page.mouse.down();
  await page.mouse.move(x, tabs.y - pixels, { steps: 4 });
  await page.mouse.up();
  await page.keyboard.press('f');
}

async function giveFile(page, action, name, model) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
  await chooser.setFiles({ name, mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(model)) });
}

const creditLoop = () => JSON.parse(readFileSync('examples/credit-loop.xmas.json', 'utf8'));
const named = (items, name) => items.find((item) => item.name === name);

/** The model that docs/machines.md builds. */
const LOCK = {
  format: 'garland',
  version: 2,
  top: 'main',
  modules: [
    {
      name: 'main',
      nodes: [
        { name: 'acquire', kind: 'source', at: [0, -40] },
        { name: 'release', kind: 'source', at: [0, 60] },
        {
          name: 'lock',
          kind: 'machine',
          inputs: ['acquire', 'release'],
          outputs: ['grant'],
          states: ['free', 'held'],
          rules: [
            { name: 'give', in: ['free'], take: ['acquire'], send: { grant: '' }, goto: 'held' },
            { name: 'take back', in: ['held'], take: ['release'], goto: 'free' },
          ],
          at: [200, 0],
        },
        { name: 'grant', kind: 'sink', mode: 'fair', at: [380, 10] },
      ],
      channels: [
        { name: 'c0', from: 'acquire.o', to: 'lock.acquire' },
        { name: 'c1', from: 'release.o', to: 'lock.release' },
        { name: 'c2', from: 'lock.grant', to: 'grant.i' },
      ],
    },
  ],
};

async function openLock(page) {
  await expect(button(page, 'Step')).toBeEnabled();
  const file = { name: 'lock.xmas.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(LOCK)) };
  await page.locator('input[type=file][multiple][hidden]').setInputFiles(file);
  await page.locator('[data-node="lock"]').dblclick();
  await goTo(page, 1);
  await expect(page.locator('[data-row="1"] .now')).toContainText('fires');
}

/** An imagined earlier version of the credit loop. */
function earlierCreditLoop() {
  const model = creditLoop();
  const [top, counter] = model.modules;
  named(top.nodes, 'iq').size = 4;
  named(top.nodes, 'snk').at = [700, 70];
  named(counter.nodes, 'out').size = 'k + 1';
  Object.assign(named(top.nodes, 'cx'), { name: 'wait', kind: 'delay', at: [340, 230] });
  named(top.channels, 'c4').to = 'wait.i';
  named(top.channels, 'c5').from = 'wait.o';
  return model;
}

/** The credit counter as a library, in a first version or with a queue before its output. */
function counterLibrary(isBuffered) {
  const counter = { ...creditLoop().modules[1], name: 'credits' };
  if (isBuffered) {
    counter.params.k = 4;
    counter.nodes.push({ name: 'ready', kind: 'queue', at: [340, -20] });
    named(counter.channels, 'c1').to = 'ready.i';
    counter.channels.push({ name: 'c6', from: 'ready.o', to: 'credit.i' });
  }
  return { format: 'garland', version: 1, title: 'Our parts', top: 'credits', modules: [counter] };
}

/** Opens the form of an assertion or a probe, in one of the conformance cases. */
async function openProperty(page, file, name, field) {
  await expect(button(page, 'Step')).toBeEnabled();
  await page
    .locator('input[type=file][multiple][hidden]')
    .setInputFiles(`src/testing/conformance/v2/${file}.xmas.json`);
  const row = page.getByRole('group', { name });
  await row.getByRole('button').first().click();
  await expect(row.locator(`.cm-content[aria-label="${field}"]`)).toBeVisible();
  await expect(page.locator('[data-autosave]')).toHaveAttribute('data-autosave', 'saved');
  await row.evaluate((group) => group.scrollIntoView({ block: 'end' }));
  await page.mouse.move(0, 0);
}

const USUAL = { width: 1280, height: 760 };

export const SCREENSHOTS = {
  'import-notes': {
    size: { width: 1100, height: 800 },
    async prepare(page) {
      const config = `topology = mesh; k = 4; routing_function = romm; num_vcs = 2; routing_delay = 0;
        packet_size = 4; injection_rate = 0.05; sw_allocator = islip; credit_delay = 2; sample_period = 5000;`;
      await expect(button(page, 'Step')).toBeEnabled();
      const file = { name: 'mesh44', mimeType: 'text/plain', buffer: Buffer.from(config) };
      await page.locator('input[type=file][multiple][hidden]').setInputFiles(file);
      await button(page, 'Read the notes').click();
      await expect(page.getByRole('dialog')).toContainText('Ignored');
      return page.getByRole('dialog');
    },
  },
  editor: {
    size: { width: 1360, height: 780 },
    async prepare(page) {
      await openExample(page, 'credit-loop');
      await goTo(page, 14);
      await page.getByLabel('Colour packets by').selectOption('id');
    },
  },
  arrays: {
    size: USUAL,
    async prepare(page) {
      await openExample(page, 'crossbar');
      await goTo(page, 14);
      await page.mouse.click(...(await middleOfWire(page, 'cross')));
      await expect(page.getByLabel('Pattern')).toBeVisible();
      await page.mouse.move(0, 0);
    },
  },
  machine: {
    size: USUAL,
    prepare: openLock,
  },
  'machine-states': {
    size: USUAL,
    async prepare(page) {
      await openLock(page);
      await button(page, 'Diagram').click();
      await expect(page.locator('.states [data-current]')).toBeVisible();
      return page.locator('#dock');
    },
  },
  assertion: { size: USUAL, prepare: (page) => openProperty(page, 'coherence', 'Assertion one_writer', 'Always') },
  probe: { size: USUAL, prepare: (page) => openProperty(page, 'bursts', 'Probe read', 'Check') },
  deadlock: {
    size: USUAL,
    async prepare(page) {
      await openExample(page, 'two-agents-deadlock');
      await button(page, 'Verify').click();
      await expect(page.locator('.lead .verdict')).toHaveText('found');
      await page.getByRole('button', { name: /^Replay/ }).click();
      await button(page, 'Dismiss').click();
      await page.getByRole('tab', { name: 'Analysis' }).click();
      return page.getByRole('main');
    },
  },
  why: {
    size: USUAL,
    async prepare(page) {
      await openExample(page, 'two-agents-deadlock');
      await goTo(page, 25);
      await page.mouse.click(...(await middleOfWire(page, 'r_P')));
      await page.keyboard.press('y');
      await expect(page.getByRole('region', { name: 'Answer' })).toContainText('ring of waits');
    },
  },
  statistics: {
    size: USUAL,
    async prepare(page) {
      await openExample(page, 'credit-loop');
      await goTo(page, 100);
      await command(page, 'Set or clear the second cursor');
      await goTo(page, 1100);
      await page.getByRole('tab', { name: 'Statistics' }).click();
      await expect(page.getByText('Cycles 100 to 1,099')).toBeVisible();
      await raisePanel(page, 60);
      return page.getByRole('main');
    },
  },
  regenerate: {
    size: USUAL,
    async prepare(page) {
      await expect(button(page, 'Step')).toBeEnabled();
      await command(page, 'Generate a network');
      await button(page, 'Create').click();
      for (const router of ['router1_1', 'router1_3']) {
        await page.locator(`[data-node="${router}"]`).click();
        await page.getByLabel('depth', { exact: true }).fill('8');
        await page.keyboard.press('Enter');
      }
      await command(page, 'Regenerate the network');
      const dialog = page.getByRole('dialog');
      await dialog.getByLabel('Width').fill('5');
      await dialog.getByLabel('Height').fill('3');
      await expect(dialog).toContainText('5×3 mesh');
      return dialog;
    },
  },
  'sweep-matrix': {
    size: USUAL,
    async prepare(page) {
      await expect(button(page, 'Step')).toBeEnabled();
      await command(page, 'Generate a network');
      await button(page, 'Create').click();
      await expect(page).toHaveTitle(/mesh/);
      await page.getByRole('tab', { name: 'Sweep' }).click();
      await page.getByLabel('Loads').fill('0.2, 0.5');
      await button(page, 'Sweep').click();
      await expect(page.getByText('Saturation is not reached up to 0.5')).toBeVisible();
      await raisePanel(page, 100);
      await page.getByLabel('Show as').selectOption('Matrix');
      await page.getByRole('img', { name: /by source and destination/ }).hover({ position: { x: 200, y: 90 } });
      return page.getByRole('tabpanel');
    },
  },
  throughput: {
    size: USUAL,
    async prepare(page) {
      await openExample(page, 'two-paths');
      await command(page, 'Find the throughput');
      await expect(page.locator('.lead')).toContainText('2/3');
      return page.getByRole('main');
    },
  },
  rtl: {
    size: { width: 1700, height: 720 },
    async prepare(page) {
      await openExample(page, 'credit-loop');
      await page.keyboard.press('x');
      await expect(page.getByRole('region', { name: 'RTL' })).toContainText('module credit_loop');
      await page.keyboard.press('f');
      await page.locator('[data-node="iq"]').click();
      return page.getByRole('main');
    },
  },
  declarations: {
    size: USUAL,
    async prepare(page) {
      await openExample(page, 'mesh');
      await command(page, 'Constants, types and bundles');
      await expect(page.getByRole('region', { name: 'Bundle link' })).toBeVisible();
      await page.getByRole('dialog').focus();
      return page.getByRole('dialog');
    },
  },
  'bundle-waves': {
    size: USUAL,
    async prepare(page) {
      await openExample(page, 'mesh');
      await goTo(page, 20);
      await button(page, 'Unfold local[0][1]').click();
      await raisePanel(page, 40);
      return page.locator('.waves');
    },
  },
  changes: {
    size: { width: 1600, height: 820 },
    async prepare(page) {
      await openExample(page, 'credit-loop');
      await command(page, 'Show changes since');
      const chooseFile = () => page.getByRole('option', { name: 'A file…' }).click();
      await giveFile(page, chooseFile, 'monday.xmas.json', earlierCreditLoop());
      await expect(page.getByRole('region', { name: 'Changes' })).toContainText('delay wait');
      return page.locator('#drawing');
    },
  },
  update: {
    size: USUAL,
    async prepare(page) {
      await openExample(page, 'pipeline');
      const add = () => button(page, 'Add a library…').click();
      await giveFile(page, add, 'flow.xmas.json', counterLibrary(false));
      await page.getByRole('list', { name: 'Library: Our parts' }).getByRole('button').click();
      await giveFile(page, add, 'flow.xmas.json', counterLibrary(true));
      await button(page, 'Update credits').click();
      await expect(page.getByRole('dialog')).toContainText('queue ready');
      return page.getByRole('dialog');
    },
  },
  documents: {
    size: USUAL,
    async prepare(page) {
      // The list shows times, which should not differ from one run to the next.
      await page.clock.setSystemTime(new Date(2026, 0, 5, 10));
      for (const name of ['two-agents', 'credit-loop']) await openExample(page, name);
      await page
        .getByRole('banner')
        .getByRole('button', { name: /Credit loop/ })
        .click();
      await expect(page.getByRole('dialog')).toContainText('Two agents');
      return page.getByRole('dialog');
    },
  },
};

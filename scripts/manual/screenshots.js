// How each screenshot of the manual is set up. `prepare` may return the part of the page to show.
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

const USUAL = { width: 1280, height: 760 };

export const SCREENSHOTS = {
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
  deadlock: {
    size: USUAL,
    async prepare(page) {
      await openExample(page, 'two-agents-deadlock');
      await button(page, 'Verify').click();
      await expect(page.locator('.lead .verdict')).toHaveText('found');
      await page.getByRole('button', { name: /^Replay/ }).click();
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

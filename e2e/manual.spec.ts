import AxeBuilder from '@axe-core/playwright';
import { readdirSync } from 'node:fs';
import { expect, SITE, test } from './editor';

const addressOf = (name) => new URL(`manual/${name}`, SITE).href;

test("the site has each page of the manual, and the pages' links, anchors and pictures work", async ({ page }) => {
  test.slow();
  const errors = [];
  page.on('console', (line) => line.type() === 'error' && errors.push(line.text()));
  const links = new Set();
  const targets = new Set();
  for (const name of readdirSync('docs').filter((file) => file.endsWith('.md'))) {
    const address = addressOf(name.replace('.md', '.html'));
    await page.goto(address);
    const found = await page.evaluate(() => ({
      ids: [...document.querySelectorAll('[id]')].map(({ id }) => id),
      links: [...document.links].map(({ href }) => href),
      brokenPictures: [...document.images].filter((image) => image.naturalWidth === 0).map(({ src }) => src),
    }));
    expect(found.brokenPictures).toEqual([]);
    targets.add(address);
    for (const id of found.ids) targets.add(`${address}#${id}`);
    for (const link of found.links) links.add(link);
  }
  const others = [...links].filter((link) => link.startsWith(new URL(SITE).origin) && !targets.has(link));
  expect(others.filter((link) => link.includes('#'))).toEqual([]);
  for (const link of others) expect((await page.request.get(link)).status(), link).toBe(200);
  expect(errors).toEqual([]);
});

test('the manual keeps its theme from page to page, and is accessible in both', async ({ page }) => {
  await page.goto(addressOf('index.html'));
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await page.getByRole('button', { name: 'Light / dark' }).click();
  await page.getByRole('navigation').getByRole('link', { name: 'Tutorial' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Tutorial');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await page.getByRole('banner').getByRole('link', { name: 'Editor' }).click();
  await expect(page.locator('#canvas')).toBeVisible();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('the manual opens offline after one visit to the editor', async ({ page, context }) => {
    await page.goto(SITE);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await context.setOffline(true);
    await page.goto(addressOf('index.html'));
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('The Garland manual');
    expect(await page.locator('main img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  });
});

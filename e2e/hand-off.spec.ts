import { strFromU8, unzipSync } from 'fflate';
import { randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import sirv from 'sirv';
import { awkwardModel, NASTY } from '../src/testing/awkward';
import { Editor, expect, modelOf, SITE, test } from './editor';

async function linkOf(editor) {
  await editor.button('Share').click();
  await expect(editor.page.getByRole('textbox', { name: 'Link' })).toHaveValue(/#/);
  const link = await editor.page.getByRole('textbox', { name: 'Link' }).inputValue();
  await editor.press('Escape');
  return link;
}

test('a link opens in a fresh profile on the same module, cycle and values', async ({ editor, browser }) => {
  await editor.example('two-agents');
  await editor.set('Seed', '99');
  await editor.node('Q').dblclick();
  await editor.goTo(1234);
  const values = (each) =>
    each.page
      .locator('[data-node], [data-channel]')
      .evaluateAll((all) => all.map((item) => `${item.dataset.state} ${item.textContent}`));

  const link = await linkOf(editor);
  const other = new Editor(await (await browser.newContext()).newPage());
  const requests = [];
  other.page.on('request', (request) => requests.push(request.url()));
  await other.page.goto(link);
  await expect(other.cycle).toHaveValue('1234');
  await expect(other.page.getByRole('navigation')).toContainText('Q agent');
  expect(await values(other)).toEqual(await values(editor));
  expect(requests.filter((url) => !url.startsWith(SITE))).toEqual([]);
});

test('a link never overwrites local work, and a cut one says so @slow', async ({ editor, page }) => {
  const link = await linkOf(editor);
  await editor.node('q1').click();
  await editor.set('Name', 'mine');
  await page.goto(link.slice(0, -9));
  await expect(editor.alert).toContainText('cut short');
  await expect(editor.button('Open a file')).toBeVisible();
  await expect(editor.node('mine')).toBeVisible();

  await page.goto(link);
  await expect(editor.node('q1')).toBeVisible();
  await editor.command('Documents and versions');
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Pipeline(?!.*open here)/ })
    .click();
  await expect(editor.node('mine')).toBeVisible();
});

test('a document that is too long for a link offers its file @slow', async ({ editor }) => {
  const description = randomBytes(30_000).toString('hex');
  await editor.open(modelOf([], [], { description }));
  await editor.button('Share').click();
  await expect(editor.alert).toContainText('too long for a link');
  expect(String(await editor.download(() => editor.button('Download the file').click()))).toContain(description);
});

test('names stay text in figures and in the design document', async ({ editor, page, context }) => {
  await editor.upload('awkward.xmas.json', awkwardModel);
  await expect(page).toHaveTitle(/script/);
  await editor.goTo(3);
  for (const command of ['Diagram as SVG', 'Waves as SVG']) {
    await editor.command(command);
    const svg = String(await editor.download(() => editor.button('Download SVG').click()));
    const parsed = await page.evaluate((text) => {
      const root = new DOMParser().parseFromString(text, 'image/svg+xml');
      return {
        strangers: root.querySelectorAll('parsererror, script, b, foreignObject, style').length,
        text: [...root.querySelectorAll('text')].map((each) => each.textContent).join(),
      };
    }, svg);
    expect(parsed).toEqual({ strangers: 0, text: expect.stringContaining('</script>*/"\'`<b>&amp;') });
    expect(String((await editor.download(() => editor.button('Download PNG').click())).subarray(1, 4))).toBe('PNG');
    await editor.press('Escape');
  }
  const reader = await context.newPage();
  await reader.setContent(String(await editor.download(() => editor.command('Design document'))));
  await expect(reader.locator('h1')).toContainText(NASTY.split('\n')[0]);
  await expect(reader.locator('script, img, b, [src], link')).toHaveCount(0);
  await expect(reader.getByRole('table', { name: /^Latency/ })).toContainText('999');
});

test('a figure shows the cycle, goes to the clipboard, and opens as the model @slow', async ({
  editor,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const original = await editor.example('credit-loop');
  await editor.goTo(14);
  await editor.command('Diagram as SVG');
  await page.getByLabel('With the state of cycle 14').check();
  await editor.button('Copy PNG').click();
  await expect
    .poll(() => page.evaluate(async () => (await navigator.clipboard.read())[0]?.types))
    .toEqual(['image/png']);
  const svg = await editor.download(() => editor.button('Download SVG').click());
  expect(String(svg)).toContain('>got 6<');
  await editor.press('Escape');
  await editor.blank();
  await editor.upload('figure.svg', svg);
  await expect(editor.node('cc')).toBeVisible();
  expect(await editor.text()).toBe(original);
});

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('the site works under a sub-path, and offline after one visit', async ({ page }) => {
    const site = sirv('dist/site');
    const server = createServer((request, response) => {
      if (!request.url.startsWith('/tools/garland/')) return response.writeHead(404).end();
      request.url = request.url.slice('/tools/garland'.length);
      site(request, response);
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    try {
      await page.goto(`http://127.0.0.1:${server.address().port}/tools/garland/`);
      await page.waitForFunction(() => navigator.serviceWorker.controller);
    } finally {
      server.close();
      server.closeAllConnections();
    }
    await page.reload();
    const editor = new Editor(page);
    await editor.open(
      modelOf(
        [
          { name: 'src', kind: 'source' },
          { name: 'snk', kind: 'sink' },
        ],
        [['x', 'src.o', 'snk.i']],
      ),
    );
    await editor.goTo(5);
    await expect(editor.node('snk')).toContainText('got 5');
    expect(String(await editor.download(() => editor.button('Export RTL').click()))).toContain('tb.sv');
  });
});

test('the RTL beside the drawing marks the selected node, and follows options and edits @slow', async ({
  editor,
  page,
}) => {
  const pane = page.getByRole('region', { name: 'RTL' });
  await editor.example('credit-loop');
  await editor.press('x');
  await expect(pane).toContainText('module credit_loop');
  await editor.node('iq').click();
  await expect(pane.locator('[data-chosen=true]', { hasText: / iq \(/ })).toBeInViewport();
  await editor.set('Name', 'ingress');
  await expect(pane.locator('[data-chosen=true]', { hasText: / ingress \(/ })).toBeInViewport();
  await editor.node('cc').dblclick();
  await expect(pane.getByLabel('File')).toHaveValue(/credit_counter/);

  await pane.getByLabel('Port names').selectOption('AXI-Stream');
  await editor.press('Escape');
  await editor.command('Add a note');
  await editor.field('Text').fill('A late remark');
  const zip = unzipSync(await editor.download(() => editor.button('Export RTL').click()));
  const text = Object.entries(zip).flatMap(([name, bytes]) => (name.endsWith('.sv') ? strFromU8(bytes) : []));
  expect(text.join()).toMatch(/s_axis_src_tvalid/);
  expect(text.join()).toContain('A late remark');
});

test('the reason why there is no RTL goes when the edit that caused it is undone @slow', async ({ editor }) => {
  await editor.example('gals');
  await editor.node('S0').click();
  await editor.field('Style').selectOption('pausible');
  await editor.button('Export RTL').click();
  await expect(editor.alert).toContainText('gives no RTL');
  await editor.button('Undo').click();
  await expect(editor.alert).toHaveCount(0);
});

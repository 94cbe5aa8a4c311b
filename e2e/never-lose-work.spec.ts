import { Editor, expect, test } from './editor';

const changedLines = (a, b) => b.split('\n').filter((line, k) => line !== a.split('\n')[k]);

async function rename(editor, old, name) {
  await editor.node(old).click();
  await editor.set('Name', name);
  await expect(editor.node(name)).toBeVisible();
}

test('a reload brings back the last edit, the module, the view and the cycle', async ({ editor, page }) => {
  await editor.example('credit-loop');
  await editor.node('cc').dblclick();
  await editor.button('Zoom out').click();
  await editor.goTo(17);
  await rename(editor, 'mint', 'forge');
  const place = await editor.centre(editor.node('forge'));
  await page.reload();
  await expect(editor.cycle).toHaveValue('17');
  expect(await editor.centre(editor.node('forge'))).toEqual(place);
});

test('earlier documents and versions can be opened again @slow', async ({ editor, page }) => {
  await editor.stored();
  await rename(editor, 'q1', 'first');
  await editor.blank();
  await editor.command('Documents and versions');
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Pipeline/ })
    .click();
  await expect(editor.node('first')).toBeVisible();
  await editor.command('Documents and versions');
  await page.getByText('1 earlier version').click();
  await page.locator('details').getByRole('button').click();
  await expect(editor.node('q1')).toBeVisible();
});

test('two tabs on one document both keep their work', async ({ editor, context }) => {
  await editor.stored();
  const other = await new Editor(await context.newPage()).start();
  await rename(editor, 'q1', 'mine');
  await editor.stored();
  await rename(other, 'q1', 'theirs');
  await expect(other.alert).toContainText('also changed in another tab');
  for (const [tab, name] of [
    [editor, 'mine'],
    [other, 'theirs'],
  ]) {
    await tab.page.reload();
    await expect(tab.node(name)).toBeVisible();
  }
});

const BROKEN_STORAGE = {
  full: () => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('No room', 'QuotaExceededError');
    };
  },
  blocked: () => {
    for (const name of ['indexedDB', 'localStorage', 'sessionStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Denied', 'SecurityError');
        },
      });
    }
  },
};
for (const [cause, breakStorage] of Object.entries(BROKEN_STORAGE)) {
  test(`${cause} storage gives a lasting warning with a Download button @slow`, async ({ page }) => {
    await page.addInitScript(breakStorage);
    const editor = await new Editor(page).start();
    await rename(editor, 'q1', 'precious');
    await expect(editor.alert).toContainText(`storage is ${cause}`);
    await expect(editor.alert.getByRole('button')).toHaveText(['Download']);
    expect(String(await editor.download(() => editor.button('Download').click()))).toContain('"precious"');
  });
}

test('Save asks for a file once, and then writes to it again @slow', async ({ editor, page }) => {
  await page.evaluate(async () => {
    const handle = await (await navigator.storage.getDirectory()).getFileHandle('mine.xmas.json', { create: true });
    Object.assign(window, {
      asked: 0,
      saved: async () => (await handle.getFile()).text(),
      showSaveFilePicker: async () => (window.asked++, handle),
    });
  });
  const saved = () => page.evaluate(() => window.saved().catch(() => ''));
  await editor.press('Control+s');
  await expect.poll(saved).toContain('"q1"');
  await editor.node('q1').click();
  await editor.field('Name').fill('typed');
  await editor.press('Control+s');
  await expect.poll(saved).toContain('"typed"');
  expect(await page.evaluate(() => window.asked)).toBe(1);
});

test('opening and saving changes nothing, and moving a node changes one line @slow', async ({ editor, page }) => {
  await page.evaluate(() => (window.showSaveFilePicker = undefined));
  const original = await editor.example('credit-loop');
  expect(String(await editor.download(() => editor.button('Save').click()))).toBe(original);
  await editor.moveNode('dx', 0, -60);
  expect(changedLines(original, await editor.text())).toEqual([expect.stringContaining('"name": "dx"')]);
});

test('one gesture is one undo step', async ({ editor, page }) => {
  const texts = [await editor.text()];
  const gestures = [
    () => editor.moveNode('q1', 20, 90),
    async () => editor.drag(await editor.onWire('b'), [700, 120]),
    async () => {
      await editor.node('q2').click();
      await editor.field('Size').click();
      await page.keyboard.type('123');
    },
    async () => {
      await editor.node('double').click();
      await editor.press('Delete');
    },
  ];
  for (const gesture of gestures) {
    await gesture();
    texts.push(await editor.text());
  }
  expect(new Set(texts).size).toBe(5);
  for (const text of texts.toReversed().slice(1)) {
    await editor.press('Control+z');
    expect(await editor.text()).toBe(text);
  }
  await expect(editor.button('Undo')).toBeDisabled();
});

test('an aborted drag or reconnect changes nothing @slow', async ({ editor }) => {
  const [before, place] = [await editor.text(), await editor.centre(editor.node('q1'))];
  await editor.moveNode('q1', 0, 100, () => editor.press('Escape'));
  await editor.drag(await editor.onWire('a'), [600, 400], () => editor.press('Escape'));
  await editor.drag(editor.port('q2.i'), [700, 400]);
  await editor.drag(editor.port('q2.o'), editor.port('q1.i'));
  expect(await editor.centre(editor.node('q1'))).toEqual(place);
  expect(await editor.text()).toBe(before);
  await expect(editor.button('Undo')).toBeDisabled();
});

test('moving and annotating leave a run going, and an edit of behaviour runs to the same cycle @slow', async ({
  editor,
}) => {
  await editor.goTo(1000);
  await editor.button('Play').click();
  await editor.moveNode('q1', 0, 80);
  await editor.press('n');
  await editor.field('Text').fill('Look here');
  await editor.button('Pause').click();
  expect(Number(await editor.cycle.inputValue())).toBeGreaterThan(1000);

  await editor.goTo(40);
  await editor.node('snk').click();
  await editor.field('Mode').selectOption('eager');
  await expect(editor.node('snk')).toContainText('got 38');
  await expect(editor.cycle).toHaveValue('40');
});

for (const [how, crash] of Object.entries({
  throws: () =>
    void setTimeout(() => {
      throw new Error('crash');
    }),
  vanishes: () => void setTimeout(() => self.close()),
})) {
  test(`a worker that ${how} restarts at the same cycle @slow`, async ({ page }) => {
    const editor = await new Editor(page).start();
    await editor.goTo(10);
    await page
      .workers()
      .find((worker) => worker.url().includes('engine'))
      .evaluate(crash);
    await expect(page.getByText('The simulator was restarted')).toBeVisible();
    await editor.button('Step').click();
    await expect(editor.cycle).toHaveValue('11');
    await expect(editor.node('snk')).toContainText('got 5');
  });
}

test('after a rendering error the document can be downloaded @slow', async ({ editor, page }) => {
  await rename(editor, 'q1', 'precious');
  await page.evaluate(() => {
    document.createElementNS = () => {
      throw new Error('No SVG today');
    };
  });
  await editor.button('Sink').click();
  await expect(editor.alert).toContainText('No SVG today');
  expect(String(await editor.download(() => editor.button('Download').click()))).toContain('"precious"');
});

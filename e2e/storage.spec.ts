import { readFileSync } from 'node:fs';
import { Editor, expect, modelOf, SITE, test } from './editor';

const status = (editor) => editor.page.locator('[data-autosave]');
const anotherTab = async (editor) => new Editor(await editor.page.context().newPage()).start();

async function rename(editor, old, name) {
  await editor.node(old).click();
  await editor.set('Name', name);
  await expect(editor.node(name)).toBeVisible();
  await editor.stored();
}

async function documents(editor) {
  await status(editor).click();
  return editor.page.locator('.documents > li > .row > .list-button');
}

async function deleteFromList(editor, title) {
  await documents(editor);
  editor.page.once('dialog', (dialog) => dialog.accept());
  await editor.button(`Delete ${title}`).click();
  await expect(editor.button(`Delete ${title}`)).toBeHidden();
  await editor.press('Escape');
}

test('a tab that lacks the latest version says so, and can open it', async ({ editor }) => {
  await editor.stored();
  const other = await anotherTab(editor);
  await rename(other, 'q1', 'later');
  await expect(status(editor)).toHaveText('Changed in another tab');
  await expect(editor.button('Open the latest')).toBeVisible();
  const list = await documents(editor);
  await expect(list).toHaveText([/later than the version in this tab/]);
  await expect(list).not.toContainText('open here');
  await list.click();
  await expect(editor.node('later')).toBeVisible();
  await editor.stored();
  await expect(editor.button('Open the latest')).toBeHidden();

  await rename(other, 'later', 'latest');
  await editor.button('Open the latest').click();
  await expect(editor.node('latest')).toBeVisible();
});

const WAYS_TO_A_DOCUMENT = {
  New: (editor) => editor.blank(),
  'opening one file': (editor) => editor.example('mac'),
};
for (const [way, begin] of Object.entries(WAYS_TO_A_DOCUMENT)) {
  test(`${way} in two tabs gives each its own document @slow`, async ({ editor }) => {
    const tabs = [editor, await anotherTab(editor)];
    for (const tab of [...tabs, ...tabs]) {
      await begin(tab);
      await tab.stored();
    }
    await expect(await documents(editor)).toHaveCount(3);
    await editor.press('Escape');
    for (const tab of tabs) {
      await tab.button('Sink').click();
      await tab.stored();
    }
    for (const tab of tabs) await expect(tab.page.getByText('another tab')).toBeHidden();
  });
}

test('a document that another tab deleted is not called kept, and can be kept again @slow', async ({
  editor,
  page,
}) => {
  await rename(editor, 'q1', 'precious');
  const other = await anotherTab(editor);
  await other.blank();
  await deleteFromList(other, 'Pipeline');
  await expect(status(editor)).toHaveText('Deleted, not stored');
  await Promise.all([page.waitForEvent('dialog').then((dialog) => dialog.dismiss()), editor.button('New').click()]);
  await editor.button('Keep it').click();
  await editor.stored();
  await page.reload();
  await expect(editor.node('precious')).toBeVisible();
});

test('two tabs that go on with a deleted document do not write over each other @slow', async ({ editor }) => {
  await editor.stored();
  const second = await anotherTab(editor);
  const third = await anotherTab(editor);
  await third.blank();
  await deleteFromList(third, 'Pipeline');
  await rename(editor, 'q1', 'mine');
  await rename(second, 'q1', 'theirs');
  await editor.page.reload();
  await expect(editor.node('mine')).toBeVisible();
});

/** Reloads, and holds the reader of files back. Gives the function that lets it come. */
async function startSlowly(page, address) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.context().route('**/documents.worker*', (route) => released.then(() => route.continue()));
  await page.goto('about:blank');
  await page.goto(address);
  await expect(page.getByText('Drag a symbol here')).toBeVisible();
  return release;
}

test('the blank sheet of a slow start claims nothing, and a drawing on it stays @slow', async ({ editor, page }) => {
  await editor.stored();
  const release = await startSlowly(page, SITE);
  await expect(status(editor)).toHaveText('Nothing to keep yet');
  await editor.button('Sink').click();
  await editor.stored();
  release();
  await expect(page.getByText('Your earlier work is under Documents')).toBeVisible();
  await expect(await documents(editor)).toHaveText([/Untitled.*1 node.*open here/, /Pipeline/]);
});

test('a start that opens another document than the expected one says why @slow', async ({ editor, page }) => {
  await editor.stored();
  await page.goto(`${SITE}?open=missing.xmas.json`);
  await expect(editor.node('q1')).toBeVisible();
  await expect(editor.alert).toContainText('missing.xmas.json: The server does not offer this file.');

  const other = await anotherTab(editor);
  await other.blank();
  await deleteFromList(other, 'Pipeline');
  page.once('dialog', (dialog) => dialog.accept());
  await page.reload();
  await expect(page.getByText("The document that this tab had open is not in this browser's storage.")).toBeVisible();
});

async function linkOf(editor) {
  await editor.button('Share').click();
  const field = editor.page.getByLabel('Link', { exact: true });
  await expect(field).toHaveValue(/#/);
  const link = await field.inputValue();
  await editor.press('Escape');
  return link;
}

test('a drawing that a slow link replaces is kept @slow', async ({ editor, page }) => {
  const release = await startSlowly(page, await linkOf(editor));
  await editor.button('Sink').click();
  release();
  await expect(page.getByText('What you drew while this opened')).toBeVisible();
  await expect(await documents(editor)).toHaveText([/From a link.*open here/, /Untitled.*1 node/, /From an example/]);
});

for (const granted of [true, false]) {
  test(`the first edit asks for persistent storage, which is ${granted ? 'granted' : 'refused'} @slow`, async ({
    editor,
    page,
  }) => {
    await page.evaluate((answer) => {
      window.asked = 0;
      navigator.storage.persist = async () => {
        window.asked++;
        return answer;
      };
    }, granted);
    await rename(editor, 'q1', 'once');
    await rename(editor, 'once', 'twice');
    expect(await page.evaluate(() => window.asked)).toBe(1);
    await expect(status(editor)).toHaveText(granted ? 'Kept in this browser' : 'Kept in this browser, for now');
    await expect(await documents(editor)).toHaveCount(1);
    await expect(page.getByText('has not agreed to keep its storage')).toBeVisible({ visible: !granted });
    await page.reload();
    await expect(status(editor)).toHaveText(granted ? 'Kept in this browser' : 'Kept in this browser, for now');
  });
}

test('the list tells copies, restored versions and links apart, also after edits @slow', async ({ editor, page }) => {
  await editor.stored();
  const other = await anotherTab(editor);
  await rename(editor, 'q1', 'mine');
  await rename(other, 'q1', 'theirs');
  await documents(editor);
  await page.getByText('1 earlier version').click();
  await page.locator('details').getByRole('button').click();
  await rename(editor, 'q1', 'restored');
  await page.goto(await linkOf(editor));
  await expect(editor.button('Undo')).toBeDisabled();
  await editor.stored();
  await page.reload();
  await rename(editor, 'restored', 'linked');
  await expect(await documents(editor)).toHaveText([
    /^Pipeline From a link.*open here$/,
    /^Pipeline Restored from the version of/,
    /^Pipeline Copy of .*open in another tab$/,
    /^Pipeline From an example/,
  ]);
});

async function saveAs(editor, name) {
  await editor.page.evaluate(async (fileName) => {
    const folder = await navigator.storage.getDirectory();
    window.showSaveFilePicker = () => folder.getFileHandle(fileName, { create: true });
  }, name);
  await editor.press('Control+Shift+s');
  await expect(editor.page.getByText(`Saved ${name}.`)).toBeVisible();
}

test('the title follows the saved file, and shows when the file is behind @slow', async ({ editor, page }) => {
  await editor.open(modelOf([{ name: 'snk', kind: 'sink', at: [0, 0] }], []), 'old.xmas.json');
  await rename(editor, 'snk', 'a');
  await expect(page).toHaveTitle('• old – Garland');
  await saveAs(editor, 'new.xmas.json');
  await expect(page).toHaveTitle('new – Garland');
  await editor.stored();
  await page.reload();
  await expect(page).toHaveTitle('new – Garland');

  await rename(editor, 'a', 'b');
  await expect(status(editor)).toHaveText('Kept here; the file is behind');
  await editor.button('Undo').click();
  await expect(page).toHaveTitle('new – Garland');
  await editor.button('Redo').click();
  await editor.text();
  await page.reload();
  await expect(page).toHaveTitle('• new – Garland');
  await expect((await documents(editor)).first()).toContainText('new.xmas.json is behind');
  await editor.press('Escape');

  await page.evaluate(() => (window.showSaveFilePicker = undefined));
  await editor.download(() => editor.button('Save').click());
  await expect(page).toHaveTitle('new – Garland');
});

test('an example has no file until it is saved, and then keeps its title beside the file @slow', async ({
  editor,
  page,
}) => {
  await rename(editor, 'q1', 'mine');
  await expect(page).toHaveTitle('Pipeline – Garland');
  await saveAs(editor, 'mine.xmas.json');
  await expect(page.locator('.header .title')).toContainText('Pipelinemine.xmas.json');
});

test("every document of version 1's store is listed, and opens as it was @slow", async ({ page }) => {
  const frozen = JSON.parse(readFileSync('src/testing/frozen/v1/store.json', 'utf8'));
  await page.goto(`${SITE}garland.schema.json`);
  await page.evaluate(({ version, stores }) => {
    const request = indexedDB.open('garland', version);
    request.onupgradeneeded = () => {
      for (const { name, keyPath, entries } of stores) {
        const store = request.result.createObjectStore(name, { keyPath });
        for (const [key, value] of entries)
          store.put(value.utf8 ? new TextEncoder().encode(value.utf8) : value, keyPath ? undefined : key);
      }
    };
    return new Promise((resolve) => (request.onsuccess = () => resolve(request.result.close())));
  }, frozen);
  const entriesOf = (wanted) => frozen.stores.find(({ name }) => name === wanted).entries;
  const records = entriesOf('documents').map(([, record]) => record);
  const editor = await new Editor(page).start();
  for (const [k, { id, revision, title }] of records.sort((a, b) => b.time - a.time).entries()) {
    const list = await documents(editor);
    await expect(list).toHaveCount(records.length);
    await list.nth(k).click();
    await expect(page).toHaveTitle(`${title} – Garland`);
    const [, contents] = entriesOf('contents').find(([key]) => key[0] === id && key[1] === revision);
    expect(await editor.text()).toBe(contents.utf8);
  }
});

test('the list says that a document was generated', async ({ editor, page }) => {
  await editor.command('Generate a network');
  await editor.button('Create').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await editor.stored();
  await expect((await documents(editor)).first()).toContainText('From the network generator');
});

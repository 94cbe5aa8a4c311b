// The editor, driven as a user would.
import { test as base, expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { downloadInFirefox, dragInFirefox } from './firefox';

export { expect };
export const SITE = process.env.GARLAND_URL;

export const modelOf = (nodes, channels, rest = {}) => ({
  format: 'garland',
  version: 1,
  top: 'main',
  modules: [{ name: 'main', nodes, channels: channels.map(([name, from, to]) => ({ name, from, to })) }],
  ...rest,
});

export class Editor {
  constructor(page) {
    this.page = page;
    this.isFirefox = page.context().browser()?.browserType().name() === 'firefox';
    this.inspector = page.getByRole('complementary', { name: 'Inspector' });
    this.cycle = page.getByLabel(/^(Cycle|Tick)$/);
    this.alert = page.getByRole('alert');
    this.waves = page.getByRole('img', { name: 'Waveforms' });
    this.fileInput = page.locator('input[type=file][multiple][hidden]');
  }

  async start() {
    await this.page.goto(SITE);
    await expect(this.page.locator('#canvas')).toBeVisible();
    return this;
  }

  node = (name) => this.page.locator(`[data-node="${name}"]`);
  port = (end) => this.page.locator(`[data-port="${end}"]`);
  wire = (name) => this.page.locator(`[data-channel="${name}"]`);
  lane = (name) => this.page.locator(`[data-lane="${name}"]`);
  button = (name) => this.page.getByRole('button', { name, exact: true });
  field = (label) => this.inspector.getByLabel(label, { exact: true });
  picture = () => this.waves.evaluate((canvas) => canvas.toDataURL());
  stored = () => expect(this.page.locator('[data-autosave]')).toHaveAttribute('data-autosave', 'saved');

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async centre(locator) {
    await locator.waitFor({ state: 'attached' });
    const { x, y, width, height } = await locator.boundingBox();
    return [x + width / 2, y + height / 2];
  }

  /** A point on the page that lies on a wire. */
  onWire(name, share = 0.5) {
    return this.wire(name)
      .locator('.line')
      .evaluate((path, at) => {
        const { x, y } = path.getPointAtLength(path.getTotalLength() * at).matrixTransform(path.getScreenCTM());
        return [x, y];
      }, share);
  }

  async selectWire(name) {
    await this.page.mouse.click(...(await this.onWire(name)));
  }

  /** Each end is a locator or a point. `beforeDrop` runs while the button is still down. */
  async drag(from, to, beforeDrop) {
    const [start, end] = await Promise.all([from, to].map((at) => (Array.isArray(at) ? at : this.centre(at))));
    await this.page.mouse.move(...start);
    await this.page.mouse.down();
    await this.page.mouse.move(...end, { steps: 5 });
    await beforeDrop?.();
    await this.page.mouse.up();
  }

  async moveNode(name, dx, dy, beforeDrop) {
    const [x, y] = await this.centre(this.node(name));
    await this.drag([x, y], [x + dx, y + dy], beforeDrop);
  }

  /** Drags a symbol from the palette to a point on the canvas. */
  async dropSymbol(title, x, y) {
    const symbol = this.button(title);
    const canvas = this.page.locator('#canvas');
    if (!this.isFirefox) return symbol.dragTo(canvas, { targetPosition: { x, y } });
    const box = await canvas.boundingBox();
    await dragInFirefox(symbol, [box.x + x, box.y + y]);
  }

  connect(from, to) {
    return this.drag(this.port(from), this.port(to));
  }

  async set(label, text) {
    await this.field(label).fill(text);
    await this.press('Enter');
  }

  /** For a field that becomes a code editor once that has loaded. */
  async setExpression(label, text) {
    await this.field(label).and(this.page.locator('.cm-content')).fill(text);
  }

  async pick(text) {
    await this.page.getByRole('dialog').getByRole('combobox').fill(text);
    await expect(this.page.getByRole('option', { selected: true }).and(this.page.locator('[cmdk-item]'))).toContainText(
      text,
      { ignoreCase: true },
    );
    await this.press('Enter');
  }

  async command(label) {
    await this.press('Control+k');
    await this.pick(label);
  }

  async goTo(cycle) {
    await this.cycle.fill(String(cycle));
    await this.press('Enter');
    await expect(this.cycle).toHaveValue(String(cycle));
  }

  async blank() {
    await this.button('New').click();
    await expect(this.page.getByText('Drag a symbol here')).toBeVisible();
  }

  /** Returns once the file has been opened or refused. The title cannot tell: it may be the same as before. */
  async upload(name, contents) {
    const buffer = Buffer.from(
      typeof contents === 'string' || Buffer.isBuffer(contents) ? contents : JSON.stringify(contents),
    );
    await this.fileInput.setInputFiles({ name, mimeType: 'application/octet-stream', buffer });
    // The editor empties the input when it is done with the file.
    await expect(this.fileInput).toHaveValue('');
  }

  async open(model, name = 'test.xmas.json') {
    await this.upload(name, model);
    await expect(this.page).toHaveTitle(`${model.title ?? name.split('.')[0]} – Garland`);
  }

  async example(name) {
    const text = readFileSync(`examples/${name}.xmas.json`, 'utf8');
    await this.upload(`${name}.xmas.json`, text);
    await expect(this.page).toHaveTitle(`${JSON.parse(text).title} – Garland`);
    await expect(this.button('Step')).toBeEnabled();
    return text;
  }

  async download(action) {
    if (this.isFirefox) return downloadInFirefox(action);
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return readFileSync(await download.path());
  }

  /** The document, as the file that it would be saved to. */
  async text() {
    return String(await this.download(() => this.command('Download a copy')));
  }

  async module(name) {
    const { modules, top } = JSON.parse(await this.text());
    return modules.find((module) => module.name === (name ?? top));
  }

  async wiring(name) {
    return (await this.module(name)).channels.map(({ from, to }) => `${from} ${to}`).sort();
  }
}

/** Gives each test an editor on its first screen, and fails it on any uncaught error in the page. */
export const test = base.extend({
  editor: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.stack));
    // Nothing that the editor does may break its content security policy. Inline scripts come only from tests.
    page.on(
      'console',
      (line) =>
        /Content.Security.Policy/.test(line.text()) && !/inline script/.test(line.text()) && errors.push(line.text()),
    );
    const editor = await new Editor(page).start();
    await expect(editor.button('Step')).toBeEnabled();
    await use(editor);
    expect(errors).toEqual([]);
  },
});

import { readFileSync } from 'node:fs';
import { expect, test } from './editor';

const caseOf = (name) => JSON.parse(readFileSync(`src/testing/conformance/v2/${name}.xmas.json`, 'utf8'));
const answer = (page) => page.getByRole('region', { name: 'Answer' });

/** A cache that gets a forward in cycle 0, and the data that it waits for in cycle 5. */
const CACHE = {
  format: 'garland',
  version: 2,
  top: 'main',
  modules: [
    {
      name: 'main',
      nodes: [
        { name: 'home', kind: 'source', emit: [{ t: 'Fwd' }], at: [0, 0] },
        { name: 'memory', kind: 'source', mode: 'pattern', pattern: '00000100', at: [0, 120] },
        {
          name: 'cache',
          kind: 'machine',
          at: [220, 60],
          inputs: ['fwd', 'data'],
          outputs: ['reply'],
          states: ['IM', 'M'],
          vars: { given: { max: 7 } },
          rules: [
            { name: 'fill', in: ['IM'], take: ['data'], goto: 'M' },
            {
              name: 'yield',
              in: ['M'],
              take: ['fwd'],
              send: { reply: "t := 'Data'" },
              set: 'given := (given + 1) % 8',
              goto: 'IM',
            },
            { name: 'nack', take: ['fwd'], when: "given > 6 && state == 'M'" },
          ],
        },
        { name: 'snk', kind: 'sink', at: [440, 60] },
      ],
      channels: [
        { name: 'fwd', from: 'home.o', to: 'cache.fwd' },
        { name: 'data', from: 'memory.o', to: 'cache.data' },
        { name: 'reply', from: 'cache.reply', to: 'snk.i' },
      ],
    },
  ],
};

test('a machine has waves for its state, its rule and its variables, and searches run on them', async ({
  editor,
  page,
}) => {
  await editor.open(CACHE);
  await editor.goTo(6);
  await expect(editor.lane('cache state').locator('.value')).toHaveText('M');
  await expect(editor.lane('cache rule').locator('.value')).toHaveText('yield');
  await editor.goTo(7);
  await expect(editor.lane('cache given').locator('.value')).toHaveText('1');
  await expect(editor.lane('cache.reply queue').locator('.value')).toHaveText('1/2');

  await editor.lane('cache.reply queue').locator('.name').click();
  await expect(editor.field('Name')).toHaveValue('cache');
  await editor.press('t');
  await expect(editor.cycle).toHaveValue('13');
  await editor.press('Shift+E');
  await expect(editor.cycle).toHaveValue('7');

  await editor.command('Remove all signals');
  await expect(editor.lane('cache state')).toHaveCount(0);
  await editor.command('Show in the waves');
  await editor.button('Fold cache').click();
  await expect(editor.lane('cache rule')).toHaveCount(0);
  expect(JSON.parse(await editor.text()).waves).toContainEqual({ machine: 'cache', compact: true });

  await editor.button('Run until').click();
  await page.getByRole('dialog').getByRole('combobox', { name: 'Rule', exact: true }).selectOption('yield');
  await editor.button('Run').click();
  await expect(editor.cycle).toHaveValue('14');

  await editor.button('Run until').click();
  await page.getByRole('dialog').getByRole('combobox', { name: 'Condition', exact: true }).selectOption('holds');
  const condition = page.getByRole('dialog').getByRole('combobox', { name: 'Until', exact: true });
  await condition.fill("cache.given == 3 && cache.state == 'X'");
  await editor.button('Run').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText("never 'X'");
  await condition.fill('cache.given == 3 && cache.st');
  await expect(page.locator('#clauses option').last()).toHaveAttribute(
    'value',
    "cache.given == 3 && cache.state == 'M'",
  );
  await condition.fill("cache.given == 3 && cache.state == 'M'");
  await editor.button('Run').click();
  await expect(editor.cycle).toHaveValue('30');
});

test('a stall, a journey and the coverage go through a machine', async ({ editor, page }) => {
  await editor.open(CACHE);
  await editor.goTo(2);
  await editor.selectWire('fwd');
  await editor.press('y');
  await expect(answer(page)).toContainText('no rule takes t=Fwd in state IM; rule fill waits for data');
  await expect(editor.node('memory')).toHaveAttribute('data-glow', 'strong');

  await editor.press('g');
  await expect(answer(page)).toContainText('becomes t=Data, sent by rule yield');
  await answer(page)
    .getByRole('button', { name: /in cache\.reply/ })
    .click();
  await expect(editor.cycle).toHaveValue('7');
  await expect(editor.node('cache')).toHaveAttribute('data-glow', 'strong');

  await editor.command('Show the statistics');
  await page.getByText('1 rule never fired').click();
  await expect(editor.button('cache: nack')).toBeVisible();
});

test('the signal dialog offers each copy of a machine, and the queues behind it', async ({ editor }) => {
  await editor.open({ ...caseOf('bursts'), waves: [] });
  await editor.goTo(4);
  await editor.command('Add signals');
  await editor.pick('memory[1].r');
  await editor.press('Escape');
  await expect(editor.lane('memory[1].r queue').locator('.value')).toHaveText(/^\d\/2$/);
});

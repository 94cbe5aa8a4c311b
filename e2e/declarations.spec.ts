import { expect, test } from './editor';

const node = (name, kind, x, y, rest = {}) => ({ name, kind, at: [x, y], ...rest });
const wires = (...links) => links.map((link, k) => ({ name: `c${k}`, from: link[0], to: link[1] }));

const ECHO = {
  format: 'garland',
  version: 1,
  top: 'main',
  modules: [
    {
      name: 'main',
      nodes: [node('x', 'instance', 0, 0, { module: 'asker' }), node('y', 'instance', 300, 0, { module: 'echo' })],
      channels: wires(['x.bus_req', 'y.a'], ['y.b', 'x.bus_rsp']),
    },
    {
      name: 'asker',
      nodes: [
        node('src', 'source', 0, 0, { emit: 'n in [0..5]' }),
        node('snk', 'sink', 0, 120, { flip: true }),
        node('bus_req', 'output', 240, 0),
        node('bus_rsp', 'input', 240, 120, { flip: true }),
      ],
      channels: wires(['src.o', 'bus_req.i'], ['bus_rsp.o', 'snk.i']),
    },
    {
      name: 'echo',
      nodes: [node('a', 'input', 0, 0), node('q', 'queue', 160, 0), node('b', 'output', 320, 0)],
      channels: wires(['a.o', 'q.i'], ['q.o', 'b.i']),
    },
  ],
};

async function find(editor, path) {
  await editor.press('Control+f');
  await editor.pick(path);
}

async function typeAndBundle(editor, instance, ports) {
  for (const port of ports) {
    await find(editor, `${instance}.${port}`);
    await editor.button('Declare the inferred type').click();
    await expect(editor.page.getByText(`"${port}" has the`)).toBeVisible();
  }
  await editor.command('Select nothing');
  await editor.press('f');
  await editor.node(ports[0]).click();
  await editor.node(ports[1]).click({ modifiers: ['Shift'] });
  await editor.button('Bundle these ports').click();
  await expect(editor.button('Take the bundle apart')).toBeVisible();
}

test('ports take their types, become a bundle, and the bundle is edited and taken apart', async ({ editor, page }) => {
  await editor.open(ECHO);
  await typeAndBundle(editor, 'x', ['bus_req', 'bus_rsp']);
  await typeAndBundle(editor, 'y', ['a', 'b']);
  expect(await editor.wiring('main')).toEqual(['x.bus y.link']);

  await editor.command('Constants, types and bundles');
  const dialog = page.getByRole('dialog');
  const set = async (label, text) => {
    await dialog.getByLabel(label, { exact: true }).fill(text);
    await editor.press('Enter');
  };
  await set('Name of type 1', 'word');
  await set('Name of member 2', 'reply');
  await set('Name of field 1', 'id');
  await set('Largest value of id', 'N-1');
  await expect(dialog.getByRole('region', { name: 'Type word' })).toContainText('In the field "id"');
  await dialog.getByRole('button', { name: 'Add a constant' }).click();
  await set('Value of N', '6');
  await expect(dialog.getByRole('region', { name: 'Type word' })).not.toContainText('In the field');
  await set('Name of constant 1', 'id');
  await expect(dialog).toContainText('"id" is a field of packets');
  await set('Name of constant 1', 'IDS');
  await dialog.getByRole('button', { name: 'Remove IDS' }).click();
  await expect(dialog).toContainText('"IDS" is still used by the type "word".');
  await dialog.getByRole('button', { name: 'Close' }).click();

  const { types, bundles, modules } = JSON.parse(await editor.text());
  expect(types).toEqual({ word: { id: { max: 'IDS-1' } } });
  expect(bundles.link).toEqual([
    { name: 'req', type: 'word' },
    { name: 'reply', type: 'word', reverse: true },
  ]);
  expect(modules[1].nodes[0].emit).toBe('id in [0..5]');

  await editor.goTo(3);
  await expect(editor.lane('c0 bundle').getByRole('img')).toHaveAccessibleName('c0:req: transfer, c0:reply: transfer');
  await expect(editor.lane('c0:reply state')).toContainText('transfer');

  await find(editor, 'y.link');
  await editor.button('Take the bundle apart').click();
  await expect(editor.node('link_reply')).toBeVisible();
  expect(await editor.wiring('main')).toEqual(['x.bus:req y.link_req', 'y.link_reply x.bus:reply']);
});

test('the tools work on copies and members', async ({ editor, page }) => {
  await editor.example('mesh');
  await find(editor, 'core[1][2].src');
  await expect(editor.inspector).toContainText('Drive in cycle 0');
  await editor.button('Offer').click();
  expect(JSON.parse(await editor.text()).scenario.forced).toEqual([{ cycle: 0, node: 'core[1][2].src', oracle: true }]);

  await find(editor, 'local[1][2]:ahead');
  await editor.command('Show in the waves');
  await editor.command('Follow the packet');
  await expect(page.getByRole('region', { name: 'Answer' })).toContainText('Sent by core[1][2].src');
  await editor.button('Close the answer').click();
  await expect(editor.lane('local[1][2]:ahead state')).toContainText('transfer');
  await editor.command('Why idle?');
  await expect(page.getByRole('region', { name: 'Answer' })).toContainText('Why is local[1][2]:back idle');
  await editor.button('Close the answer').click();

  await editor.command('Remove all signals');
  await find(editor, 'r[2][0].q[3]');
  await editor.command('Show in the waves');
  await expect(editor.lane('r[2][0].q[3] queue')).toHaveAttribute('data-selected', 'true');
  await editor.command('Show all copies in the waves');
  await expect(page.locator('[data-lane$=" queue"]')).toHaveCount(5);
  await editor.lane('r[2][0].q[1] queue').getByRole('button', { name: 'r[2][0].q[1]', exact: true }).click();
  await expect(editor.lane('r[2][0].q[1] queue')).toHaveAttribute('data-selected', 'true');
  await expect(editor.lane('r[2][0].q[3] queue')).toHaveAttribute('data-selected', 'false');

  await editor.command('Remove all signals');
  await editor.command('Add signals');
  await editor.pick('column[*]');
  await editor.press('Escape');
  await editor.lane('column[0][1] bundle').getByRole('button', { name: 'column[0][1]', exact: true }).click();
  await editor.command('Run until');
  await expect(page.getByLabel('Channel', { exact: true })).toHaveValue('column[0][1]:ahead');
  await page.getByRole('dialog').getByRole('button', { name: 'Run', exact: true }).click();
  await expect(editor.lane('column[0][1] bundle').getByRole('img')).toHaveAccessibleName(/ahead: transfer/);
});

test('analyses, statistics and sweeps know copies and constants @slow', async ({ editor, page }) => {
  await editor.example('mesh');
  await editor.goTo(50);
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await editor.button('row[1][2]:back').first().click();
  await editor.command('Show in the waves');
  await expect(editor.lane('row[1][2] bundle')).toHaveAttribute('data-selected', 'true');

  await page.getByRole('tab', { name: 'Analysis' }).click();
  await page.getByLabel('Selected channels only').check();
  await editor.command('Verify: row only');
  await expect(page.locator('.lead .verdict')).toHaveText('row only: free');

  await page.getByRole('tab', { name: 'Sweep' }).click();
  await page.getByLabel('Loads').fill('');
  await page.getByLabel('Cycles', { exact: true }).fill('200');
  await page.getByLabel('Vary').selectOption('W');
  await page.getByLabel('Values').fill('2, 4');
  await editor.button('Sweep').click();
  await expect(page.locator('[data-point]')).toHaveCount(2);
  await page.locator('[data-point]').last().click();
  await expect(page).toHaveTitle(/at W=/);
  await expect(editor.field('Value of W')).toHaveValue(/^[24]$/);
});

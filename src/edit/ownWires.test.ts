// Nodes that share a name: how their wires are drawn, and edits of just one of them.
import { describe, expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { channelsShown } from '../drawing/looks';
import { pinsOf } from '../drawing/pins';
import { drawSheet, wireCaption } from '../drawing/sheet';
import { unmarked, withTwinsMarked } from '../elaborate/twins';
import { openModel } from '../file/open';
import { writeGarland } from '../file/write';
import { example } from '../testing/drawings';
import { designOf, traceOf } from '../testing/models';
import { wiresAt } from './arrays/terminals';
import { selectionOf } from './change';
import { removeItems, renameNode, withNode } from './nodes';
import { makeUnique } from './unique';

const TWIN = '\u2063';
const reopened = (model) => withTwinsMarked(openModel('saved', Buffer.from(writeGarland(model))).model);
const sheetOf = (model) => drawSheet(model, model.modules[0]);
const trace = (model) => traceOf(designOf(model), 30);
const endsOf = (model) => [...sheetOf(model).wires.values()].map(({ channel }) => `${channel.from} ${channel.to}`);
const modelOf = (nodes, channels, constants) =>
  withTwinsMarked({ format: 'garland', version: 2, top: 'm', constants, modules: [{ name: 'm', nodes, channels }] });

const mesh = example('mesh');
const unique = makeUnique(mesh, 'mesh', 'r', [1, 1]).model;

/** As `size` leaves a row: one queue is larger than the rest. */
const ROW = modelOf(
  [
    { name: 's', kind: 'source', for: 'i in [0..N-1]', at: [0, 0] },
    { name: 'q', kind: 'queue', for: 'i in [0..N-1]', if: '!(i == 2)', at: [200, 0] },
    { name: 'q', kind: 'queue', for: 'i in [0..N-1]', if: 'i == 2', size: 5, at: [200, 120] },
    { name: 'k', kind: 'sink', for: 'i in [0..N-1]', at: [400, 0] },
  ],
  [
    { name: 'a', for: 'i in [0..N-1]', from: 's[i].o', to: 'q[i].i' },
    { name: 'b', for: 'i in [0..N-1]', from: 'q[i].o', to: 'k[i].i' },
  ],
  { N: 4 },
);

describe('a wire that serves namesakes', () => {
  test('has a branch to each, which shows the copies that take it', () => {
    const { wires, scope } = sheetOf(ROW);
    const channels = [...wires.values()].map(({ channel }) => channel);
    expect(endsOf(ROW)).toEqual(['s.o q.i', `s.o q${TWIN}.i`, 'q.o k.i', `q${TWIN}.o k.i`]);
    expect(channels.map(wireCaption)).toEqual(['a ×3', '', 'b ×3', '']);
    const shownFor = (i) => channels.flatMap((channel) => channelsShown(channel, scope, new Map([['i', i]])));
    expect(shownFor(0n)).toEqual(['a[0]', 'a[2]', 'b[0]', 'b[2]']);
    expect(shownFor(2n)).toEqual(['a[2]', 'b[2]']);
  });

  test('is listed at the ports of each', () => {
    const [host] = ROW.modules;
    const node = host.nodes[2];
    const names = pinsOf(ROW, host, node).map((pin) =>
      wiresAt(ROW, host, { node, pin }).map((wire) => wire.channel.name),
    );
    expect(names).toEqual([['a'], ['b']]);
  });

  test('leads to the one that is there, and is greyed to the one that is left out', () => {
    const nodes = [
      { name: 's', kind: 'source', at: [0, 0] },
      { name: 'x', kind: 'sink', if: 'FAST == 1', at: [200, 0] },
      { name: 'x', kind: 'sink', if: 'FAST == 0', at: [200, 100] },
    ];
    const { wires } = sheetOf(modelOf(nodes, [{ name: 'c', from: 's.o', to: 'x.i' }], { FAST: 0 }));
    expect([...wires.values()].map(({ channel }) => [channel.to, channel.look.isLeftOut])).toEqual([
      [`x${TWIN}.i`, false],
      ['x.i', true],
    ]);
  });

  test.each([
    [`q${TWIN}`, ['a[0]', 'a[1]', 'a[3]', 'b[0]', 'b[1]', 'b[3]']],
    ['q', ['a[2]', 'b[2]']],
  ])('keeps the copies of the other when one is deleted (%#)', (name, left) => {
    const model = removeItems(ROW, 'm', selectionOf({ nodes: [name] }));
    const { channels } = compile(model).network.top.module;
    expect(channels.map((channel) => channel.name)).toEqual(left);
  });
});

describe('a copy that was made unique', () => {
  const renamed = renameNode(renameNode(unique, 'router2', 'east', 'right'), 'router', 'west', 'left');

  test('can have its ports renamed, as can the rest of its array', () => {
    const again = renameNode(renameNode(reopened(renamed), 'router2', 'right', 'east'), 'router2', 'east', 'onward');
    const moving = (model) =>
      compile(model)
        .network.top.module.channels.map(({ name }) => name)
        .sort();
    for (const model of [renamed, reopened(renamed), again]) {
      expect(compile(model).problems).toEqual([]);
      expect(moving(model)).toEqual(moving(mesh));
    }
    expect(trace(renamed)).toEqual(trace(mesh));
    const { channels } = compile(renamed).network.top.module;
    expect(channels.find(({ name }) => name === 'row[1][1]:ahead')).toMatchObject({
      from: 'r[1][1].right:ahead',
      to: 'r[2][1].left:ahead',
    });
  });

  test('keeps its place and its wires in a grid', () => {
    const grid = (model) => {
      const { nodes, wires } = sheetOf(withNode(model, 'mesh', 'r', () => ({ unfolded: true })));
      return {
        places: Object.fromEntries([...nodes].map(([name, { node }]) => [unmarked(name), node.at])),
        paths: Object.fromEntries([...wires].map(([name, { path }]) => [unmarked(name), path])),
      };
    };
    const withOwnCore = makeUnique(unique, 'mesh', 'core', [0, 1]).model;
    for (const model of [unique, renamed, reopened(renamed), withOwnCore]) expect(grid(model)).toEqual(grid(mesh));
  });
});

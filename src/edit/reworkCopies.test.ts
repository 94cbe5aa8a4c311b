import { expect, test } from 'vitest';
import { openModel } from '../file/open';
import { writeGarland } from '../file/write';
import { fromRoot } from '../testing/cli';
import { dice, seeds } from '../testing/dice';
import { designOf, loadModel, traceOf } from '../testing/models';
import { randomArrays } from '../testing/randomArrays';
import { relayStations } from './elasticise';
import { applyReworks, insertNodes } from './rework';

const mesh = loadModel(fromRoot('examples/mesh.xmas.json'));
const crossbar = loadModel(fromRoot('examples/crossbar.xmas.json'));
const saved = (model) => openModel('model', Buffer.from(writeGarland(model))).model;

function sizesOf(model, settings?) {
  const queues = designOf(saved(model), settings).network.nodes.filter(({ primitive }) => primitive.kind === 'queue');
  return Object.fromEntries(queues.map(({ path, config }) => [path, config.size]));
}

test.each(seeds(10))('reworks change an array as they change its twin (seed %i)', (seed) => {
  const { model, twin } = randomArrays(seed);
  const { int } = dice(seed);
  const pick = (items) => items[int(0, items.length - 1)];
  const queues = Object.keys(sizesOf(model));
  const wires = [...designOf(model).network.top.channels.keys()];
  const removable = queues.filter((path) => path.startsWith('stage'));
  const reworks = [
    ...Array.from({ length: 4 }, () => ({ grow: pick(queues), by: int(1, 2) })),
    ...Array.from({ length: 4 }, () => ({ into: pick(wires), nodes: relayStations(int(1, 2)) })),
    { change: 'snk[0][0]', to: { mode: 'pattern', pattern: '100' } },
    ...removable.filter(() => int(0, 1)).map((remove) => ({ remove })),
  ];
  const runOf = (each) =>
    traceOf(designOf(saved(applyReworks(each, reworks))), 60).map(({ channels, queues: counts }) => ({
      channels: Object.fromEntries(wires.map((name) => [name, channels[name]])),
      queues: queues.map((path) => counts[path]),
    }));
  expect(runOf(model)).toEqual(runOf(twin));
});

test('one queue of one router grows, and the mesh can still change its size', () => {
  const grown = applyReworks(mesh, [{ grow: 'r[1][2].q[3]', by: 5 }]);
  expect(sizesOf(grown)).toEqual({ ...sizesOf(mesh), 'r[1][2].q[3]': 7 });
  expect(sizesOf(grown, { W: 4 })).toEqual({ ...sizesOf(mesh, { W: 4 }), 'r[1][2].q[3]': 7 });
  expect(sizesOf(grown, { H: 2 })).toEqual(sizesOf(mesh, { H: 2 }));
});

test('the same change to every copy is made to the array', () => {
  const grown = applyReworks(
    crossbar,
    [0, 1, 2, 3].map((k) => ({ grow: `q[${k}]`, by: 1 })),
  );
  expect(grown.modules[0].nodes).toEqual(
    crossbar.modules[0].nodes.map((node) => (node.name === 'q' ? { ...node, size: 5 } : node)),
  );
});

test('a drawn wire takes stations in each copy, unless it is a whole bundle', () => {
  const longer = insertNodes(crossbar, 'crossbar', 'cross', relayStations(1));
  expect(Object.keys(sizesOf(longer, { N: 2, M: 3 })).filter((path) => path.startsWith('rs'))).toHaveLength(6);
  expect(() => insertNodes(mesh, 'mesh', 'row', relayStations(1))).toThrow('whole bundle');
});

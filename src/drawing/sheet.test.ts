import ELK from 'elkjs/lib/elk.bundled.js';
import { describe, expect, test } from 'vitest';
import { LIBRARY } from '../library/library';
import { parsePort } from '../model/model';
import { example, EXAMPLE_FILES } from '../testing/drawings';
import { arrange, placeMissing } from './arrange';
import { frameLabel, labelRect, noteRect, STACK_HEIGHT } from './figure';
import { plus } from './plane';
import { drawSheet, portAt } from './sheet';

const MODELS = [...[...EXAMPLE_FILES.keys()].map((name) => [name, example(name)]), ['the library', LIBRARY]];
const MODULES = MODELS.flatMap(([name, model]) => model.modules.map((module) => [module.name, name, model, module]));

const box = (what, { x, y, width, height }, [dx, dy] = [0, 0]) => ({
  what,
  min: [x + dx, y + dy],
  max: [x + dx + width, y + dy + height],
});
const common = (a, b) => [0, 1].map((k) => Math.min(a.max[k], b.max[k]) - Math.max(a.min[k], b.min[k]));
const intrudes = (a, b) => [0, 1].every((k) => a.min[k] < b.max[k] && b.min[k] < a.max[k]);
const pairs = (items) => items.flatMap((a, k) => items.slice(k + 1).map((b) => [a, b]));

/** Where a wire may meet a pin: at its taps if it has any, and else at the pin itself. */
function placesAt(nodes, end) {
  const { node: name, port } = parsePort(end);
  const { node, figure } = nodes.get(name);
  return figure.tapBars?.get(port)?.taps.map(({ at }) => plus(at, node.at)) ?? [portAt(nodes, end).at];
}

/** An arrow ends before an array's stack, which lies above and to the right of it. */
function arrivalsAt(nodes, end) {
  const { node: name, port } = parsePort(end);
  const { stack, tapBars, ports } = nodes.get(name).figure;
  const clearance = { top: [0, -STACK_HEIGHT], right: [STACK_HEIGHT, 0] }[ports.get(port).side];
  const isCovered = stack && clearance && !tapBars?.has(port);
  return placesAt(nodes, end).map((at) => (isCovered ? plus(at, clearance) : at));
}

function faultsOf(model, module) {
  const { nodes, wires, shown } = drawSheet(model, module);
  const solids = [
    ...[...nodes.values()].flatMap(({ node, figure }) =>
      figure.obstacles
        // Wires start at a bar, so they lie within its bounds.
        .filter((rect) => ![...(figure.tapBars?.values() ?? [])].some(({ bounds }) => bounds === rect))
        .map((rect, k) => box(`${k === 0 ? 'node' : 'label of'} ${node.name}`, rect, node.at)),
    ),
    ...[...wires].flatMap(([name, { label }]) => (label ? [box(`label of ${name}`, labelRect(label))] : [])),
    ...(module.notes ?? []).map((note) => box(`note ${note.text}`, noteRect(note))),
    ...(module.frames ?? []).map((frame) => box(`frame ${frame.label}`, labelRect(frameLabel(frame)))),
  ];
  const faults = [];
  const segments = shown.channels.flatMap(({ name, from, to }) => {
    const { path } = wires.get(name);
    expect(placesAt(nodes, from)).toContainEqual(path[0]);
    expect(arrivalsAt(nodes, to)).toContainEqual(path.at(-1));
    return path.slice(1).map(([x, y], k) => {
      const [px, py] = path[k];
      if (x !== px && y !== py) faults.push(`${name} slants`);
      return { what: name, min: [Math.min(x, px), Math.min(y, py)], max: [Math.max(x, px), Math.max(y, py)] };
    });
  });
  for (const [a, b] of pairs(solids)) if (intrudes(a, b)) faults.push(`${a.what} overlaps ${b.what}`);
  for (const wire of segments)
    for (const solid of solids) if (intrudes(wire, solid)) faults.push(`${wire.what} runs through ${solid.what}`);
  for (const [a, b] of pairs(segments)) {
    const shared = common(a, b);
    if (Math.min(...shared) === 0 && Math.max(...shared) > 0) faults.push(`${a.what} runs along ${b.what}`);
  }
  return faults;
}

test.each(MODULES)('%s in %s is drawn on the grid, with nothing on top of anything else', (_, __, model, module) => {
  expect(faultsOf(model, module)).toEqual([]);
  expect(module.nodes.filter(({ at }) => at[0] % 10 !== 0 || at[1] % 10 !== 0)).toEqual([]);
});

test('that check notices a drawing that is wrong', () => {
  const model = example('pipeline');
  const [module] = model.modules;
  const heap = { ...module, nodes: module.nodes.map((node) => ({ ...node, at: [0, 0] })) };
  for (const fault of [/overlaps/, /runs through/, /runs along/]) expect(faultsOf(model, heap).join()).toMatch(fault);
});

test('a channel with a missing or reversed end gets no wire', () => {
  const model = example('pipeline');
  const channels = [
    { name: 'missing', from: 'src.o', to: 'nowhere.i' },
    { name: 'reversed', from: 'q1.i', to: 'src.o' },
    { name: 'good', from: 'q2.o', to: 'snk.i' },
  ];
  expect([...drawSheet(model, { ...model.modules[0], channels }).wires.keys()]).toEqual(['good']);
});

describe('arranging', () => {
  const elk = new ELK();
  const unplaced = (module, test = () => true) => ({
    name: module.name,
    nodes: module.nodes.map((node) => (test(node) ? { ...node, at: undefined, rotate: 0, flip: false } : node)),
    channels: module.channels.map((channel) => ({ ...channel, via: undefined })),
  });

  test.each(MODELS)('gives %s a clean drawing from no places at all', async (_, model) => {
    const result = await placeMissing({ ...model, modules: model.modules.map((module) => unplaced(module)) }, elk);
    expect(result.modules.flatMap((module) => faultsOf(result, module))).toEqual([]);
  });

  test('puts nodes without a place below the others, which stay', async () => {
    const model = example('pipeline');
    const module = unplaced(model.modules[0], ({ kind }) => kind === 'queue');
    const [{ nodes }] = (await placeMissing({ ...model, modules: [module] }, elk)).modules;
    nodes.forEach((node, k) =>
      node.kind === 'queue' ? expect(node.at[1]).toBeGreaterThan(60) : expect(node).toBe(module.nodes[k]),
    );
  });

  test('leaves a selection where it was as a whole', async () => {
    const model = example('pipeline');
    const places = await arrange(model, model.modules[0], new Set(['q2', 'snk']), elk);
    expect([...places.keys()].sort()).toEqual(['q2', 'snk']);
    expect(places.get('q2')).toEqual(model.modules[0].nodes[3].at);
  });
});

import { describe, expect, test } from 'vitest';
import { bufferOf } from '../netlist/cell';
import { checkAllExpectations } from '../services/expectations';
import { findModule } from '../model/model';
import { solver } from '../testing/analyses';
import { Simulation } from '../sim/simulation';
import { dice, seeds } from '../testing/dice';
import { AWKWARD_NAMES, deepFreeze, example } from '../testing/drawings';
import { chain, designOf, modelOf, moduleOf } from '../testing/models';
import { runnableNet } from '../testing/randomNets';
import { EditError, selectionOf } from './change';
import { renameChannel } from './channels';
import { group } from './group';
import { inline } from './inline';
import { addModule, renameModule } from './modules';
import { renameParam } from './parameters';
import { setTop } from './top';
import { addNode, blankInstance, renameNode } from './nodes';

const instancesIn = (module) => module.nodes.filter(({ kind }) => kind === 'instance');

/** Gives every channel and queue a wave row. Edits must keep the rows pointing at the same things. */
function watched(model) {
  const { network, netlist } = designOf(model);
  const queues = network.nodes.filter((_, k) => bufferOf(netlist.cells[k])).map(({ path }) => ({ queue: path }));
  return deepFreeze({
    ...model,
    waves: [...[...network.channelsByPath.keys()].map((channel) => ({ channel })), ...queues],
  });
}

function waves(model, settings?) {
  const design = designOf(model, settings);
  const simulation = new Simulation(design);
  const { channelsByPath, nodes } = design.network;
  return Array.from({ length: 30 }, () => {
    const row = model.waves.map(({ channel, queue }) =>
      channel === undefined
        ? simulation.contents(nodes.findIndex(({ path }) => path === queue))
        : [simulation.state(channelsByPath.get(channel)), simulation.packet(channelsByPath.get(channel))],
    );
    simulation.run(1);
    return row;
  });
}

/** One edit that must not change behaviour. A name that is taken is refused, and changes nothing. */
function restructure(d, model, kinds = ['group', 'group', 'inline', 'inline', 'node', 'channel', 'module', 'param']) {
  const host = d.pick(model.modules);
  const [name, params] = [d.pick(AWKWARD_NAMES), Object.keys(host.params ?? {})];
  const edits = {
    group: () =>
      group(model, host.name, selectionOf({ nodes: host.nodes.filter(() => d.chance(0.5)).map((n) => n.name) }), name)
        .model,
    inline: () => (instancesIn(host).length ? inline(model, host.name, d.pick(instancesIn(host)).name).model : model),
    node: () => renameNode(model, host.name, d.pick(host.nodes).name, name),
    channel: () => (host.channels.length ? renameChannel(model, host.name, d.pick(host.channels).name, name) : model),
    module: () => renameModule(model, host.name, name),
    param: () => (params.length ? renameParam(model, host.name, d.pick(params), name) : model),
  };
  try {
    return deepFreeze(edits[d.pick(kinds)]());
  } catch (error) {
    if (error instanceof EditError) return model;
    throw error;
  }
}

function flattened(model) {
  for (let next; ([next] = instancesIn(findModule(model, model.top))).length > 0;)
    model = inline(model, model.top, next.name).model;
  return model;
}

/** A random net, with instances of nested modules in some of its channels. Their parameters hide each other. */
function nestedNet(seed) {
  const d = dice(seed);
  const [flat] = runnableNet(seed, { size: 8 }).model.modules;
  const ports = { in: { kind: 'input' }, out: { kind: 'output' } };
  const wire = moduleOf('wire', ports, ['in.o > out.i']);
  const stage = moduleOf(
    'stage',
    {
      ...ports,
      f: { kind: 'function', apply: 'v := (v * k - (n) + -k ^ 2 + 2*__proto__) % 16 - 4' },
      q: { kind: 'queue', size: 'k * k + 1' },
      sw: { kind: 'switch', when: ['v in [n..k] or not(k)> v'] },
      wait: { kind: 'delay', cycles: '__proto__' },
      m: { kind: 'merge' },
    },
    ['in.o > f.i', 'f.o > q.i', 'q.o > sw.i', 'sw.o0 > wait.i', 'wait.o > m.i0', 'sw.o1 > m.i1', 'm.o > out.i'],
    { k: -2, n: 1, ['__proto__']: 1 },
  );
  const pair = moduleOf(
    'pair',
    {
      ...ports,
      through: { kind: 'input' },
      on: { kind: 'output' },
      q: { kind: 'instance', module: 'stage', args: { k: 'n - k', n: 'k', ['__proto__']: 'k > 1 ? 2 : 0' } },
      f: { kind: 'instance', module: 'wire' },
    },
    ['in.o > q.in', 'q.out > f.in', 'f.out > out.i', 'through.o > on.i'],
    { k: 2, n: -1 },
  );
  const nodes = [...flat.nodes];
  const channels = flat.channels.flatMap((channel, k) => {
    if (k > 0 && d.chance(0.7)) return [channel];
    const [name, module] = [`u${k}`, k === 0 ? 'pair' : d.pick(['wire', 'stage', 'pair'])];
    const args = module === 'wire' ? {} : d.pick([{}, { k: 'n + 1' }, { k: 'n', n: 'k' }, { n: -3 }]);
    nodes.push({ name, kind: 'instance', module, args });
    const last = { name: `out${k}`, from: `${name}.${module === 'pair' ? 'on' : 'out'}`, to: channel.to };
    const back = { name: `back${k}`, from: `${name}.out`, to: `${name}.through` };
    return [{ ...channel, to: `${name}.in` }, last, ...(module === 'pair' ? [back] : [])];
  });
  // The parameter v is named like a field that the modules read. The net's own expressions would be ambiguous with it.
  const reads = JSON.stringify(flat.nodes.map(({ apply, when }) => [apply, when]));
  const params = { k: 3, n: 1, ...(!/\bv\b/.test(reads) && { v: 9 }) };
  return watched(modelOf({ ...flat, params, nodes, channels }, wire, stage, pair));
}

test.each(seeds(25))('group, inline and renames keep the traces of net %i', (seed) => {
  const d = dice(seed);
  let model = nestedNet(seed);
  const expected = waves(model);
  for (let round = 0; round < 2; round++) {
    for (let step = 0; step < 10; step++) model = restructure(d, model);
    expect(waves(model)).toEqual(expected);
  }
  expect(waves(flattened(model))).toEqual(expected);
});

test.each(seeds(5))('after group and inline, net %i still follows its parameters', (seed) => {
  const d = dice(seed);
  const original = nestedNet(seed);
  let model = original;
  for (let step = 0; step < 10; step++) model = restructure(d, model, ['group', 'inline']);
  expect(waves(flattened(model), { k: 1, n: 2 })).toEqual(waves(original, { k: 1, n: 2 }));
});

// Random streams follow paths, so an example that expects one particular random run is not among these.
const EXAMPLES = ['pipeline', 'credit-loop', 'scoreboard', 'scoreboard-in-order', 'two-agents', 'self-protocol'];

describe.each(EXAMPLES)('the expectations of %s', (name) => {
  test.each(seeds(2))('hold after group, inline and renames (seed %i)', (seed) => {
    const d = dice(seed);
    let model = example(name);
    for (let step = 0; step < 30; step++) model = restructure(d, model);
    if (seed % 2 === 1) model = flattened(model);
    expect(model).not.toEqual(example(name));
    expect(checkAllExpectations(model, solver)).toEqual(
      example(name).expect.map(({ about }) => ({ about, failures: [] })),
    );
  });
});

test("inlining keeps a field apart from the host's parameter of the same name", () => {
  const inner = moduleOf(
    'inner',
    { s: { kind: 'source', emit: 'v == n' }, f: { kind: 'function', apply: 'w := v + n' }, out: { kind: 'output' } },
    ['s.o > f.i', 'f.o > out.i'],
    { n: 2 },
  );
  const host = (args) =>
    moduleOf('main', { u: { kind: 'instance', module: 'inner', args }, k: { kind: 'sink' } }, ['u.out > k.i'], {
      v: 5,
    });
  const model = watched(modelOf(host({}), inner));
  expect(waves(flattened(model))).toEqual(waves(model));
  // No expression can read both a field and a parameter of one name.
  expect(() => flattened(modelOf(host({ n: 'v' }), inner))).toThrow(/"v".*Rename/);
});

test('a module can be inlined into its own duplicate', () => {
  const single = chain([{ kind: 'source' }, { kind: 'sink' }]);
  const shared = addModule(single, single.modules[0]).model;
  const model = watched(setTop(addNode(shared, 'main2', blankInstance('main'), [0, 100]).model, 'main2'));
  expect(waves(flattened(model))).toEqual(waves(model));
});

test('grouping gives a port to each crossing channel and passes on the parameters that are read', () => {
  const { model, selection } = group(
    example('credit-loop'),
    'credit_loop',
    selectionOf({ nodes: ['cx', 'cq'] }),
    'back',
  );
  expect([...selection.nodes]).toEqual(['back']);
  expect(model.modules[0].nodes.at(-1)).toMatchObject({ kind: 'instance', module: 'back', args: { k: 'k' } });
  expect(findModule(model, 'back').nodes.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
    'input in',
    'output credit',
    'queue cx',
    'queue cq',
  ]);
  expect(model.waves).toContainEqual({ queue: 'back.cq' });
});

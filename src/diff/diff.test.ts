import { describe, expect, test } from 'vitest';
import { EditError, everythingIn } from '../edit/change';
import { renameChannel } from '../edit/channels';
import { renameClock } from '../edit/clocks';
import { renameModule } from '../edit/modules';
import { renameNode } from '../edit/nodes';
import { renameParam } from '../edit/parameters';
import { moveItems } from '../edit/placement';
import { propertiesOf } from '../primitives/registry';
import { dice, seeds } from '../testing/dice';
import { example, EXAMPLE_FILES } from '../testing/drawings';
import { chain, designOf, modelOf, moduleOf, traceOf } from '../testing/models';
import { randomArrays } from '../testing/randomArrays';
import { NothingToEdit, randomEdits } from '../testing/randomEdits';
import { diffModels } from './diff';
import { describeChange, describeChanges, summarise } from './words';

const brief = (a, b) =>
  diffModels(a, b).map((change) => `${change.action} ${change.aspect}: ${describeChange(change)}`);
const edited = (model, change) => {
  const copy = structuredClone(model);
  change(copy, copy.modules[0]);
  return copy;
};

const full = {
  ...modelOf(
    moduleOf(
      'main',
      {
        src: { kind: 'source', mode: 'fair', rate: 0.3, type: 'flit', at: [0, 0] },
        P: { kind: 'instance', module: 'pipe', args: { k: 'N + 1' }, clock: 'slow', at: [100, 0] },
        snk: { kind: 'sink', at: [200, 0] },
      },
      ['src.o > P.a', 'P.b > snk.i'],
    ),
    {
      ...moduleOf(
        'pipe',
        {
          a: { kind: 'input' },
          b: { kind: 'output' },
          q: { kind: 'queue', size: 'k' },
          l: { kind: 'input', bundle: 'link' },
        },
        ['a.o > q.i', 'q.o > b.i'],
        { k: 1, spare: 7 },
      ),
      description: 'A pipe',
      notes: [{ text: 'Deep', at: [0, 50] }],
      frames: [{ label: 'All', at: [0, 0], size: [90, 90] }],
    },
  ),
  version: 2,
  title: 'Everything',
  constants: { N: 2, W: 8 },
  types: { flit: { dst: { max: 'N-1' }, op: { labels: ['read', 'write'] } } },
  bundles: {
    link: [
      { name: 'flit', type: 'flit' },
      { name: 'credit', for: 'v in [0..N-1]', reverse: true },
    ],
  },
  clocks: [
    { name: 'fast', period: 1 },
    { name: 'slow', period: 3, phase: 1 },
  ],
  technology: { tau: 20 },
  scenario: { seed: 5, forced: [{ cycle: 2, node: 'snk', oracle: false }] },
  expect: [{ about: 'flows', cycles: 9, received: { snk: 3 }, occupancy: { 'P.q': [0, 1] }, stalls: { 'P.c0': 1 } }],
  waves: [{ channel: 'c0' }, { queue: 'P.q' }],
  markers: [{ label: 'here', cycle: 4 }],
};

describe('a difference', () => {
  test('has its old and new values, with defaults filled in', () => {
    const after = edited(full, (_, main) => {
      main.nodes[1].args.spare = 9;
      main.nodes[2].at = [240, 0];
      main.channels[0].assert = [{ maxWait: 3 }];
    });
    expect(describeChanges(diffModels(full, after))).toEqual([
      'Behaviour',
      '  Module main',
      '    ~ instance P  (args.spare: 7 → 9)',
      'Checks',
      '  Module main',
      '    ~ channel c0  (assert: (none) → [{maxWait: 3}])',
      'Drawing and texts',
      '  Module main',
      '    > sink snk  (at: [200, 0] → [240, 0])',
      '3 changes: 1 of behaviour, 1 of checks, 1 of drawing and texts.',
    ]);
  });

  test('is none if a default is written out, or properties change places', () => {
    const after = edited(full, (model, main) => {
      for (const node of model.modules.flatMap(({ nodes }) => nodes)) {
        for (const [name, { fallback }] of propertiesOf(node.kind)) node[name] ??= fallback;
        Object.assign(node, { rotate: 0, flip: false });
      }
      main.nodes[0] = Object.fromEntries(Object.entries({ ...main.nodes[0], clock: 'fast' }).reverse());
      main.nodes[1].args.spare = 7;
      Object.assign(main.channels[0], { via: [], assert: [] });
      Object.assign(model.clocks[0], { phase: 0, dualEdge: false });
      model.bundles.link[0].reverse = false;
      model.watch = 'sources';
    });
    expect(brief(full, after)).toEqual([]);
  });

  test('in the spacing of an expression is one of text, but not within a label', () => {
    const emitting = (emit) => chain([{ kind: 'source', emit }, { kind: 'sink' }]);
    expect(brief(emitting("a=='x y'"), emitting("a == 'x y'"))).toEqual(['changed drawing: source n0']);
    expect(brief(emitting("a=='x y'"), emitting("a=='x  y'"))).toEqual(['changed behaviour: source n0']);
  });

  test('of order is reported, because a seeded run can depend on it', () => {
    const after = edited(full, (_, main) => main.nodes.reverse());
    expect(brief(full, after)).toEqual(['reordered naming: order of nodes']);
    expect(summarise(diffModels(full, after))).toContain('a seeded run can differ');
    const swapped = edited(full, (model) => model.clocks.reverse());
    expect(brief(full, swapped)).toContain('changed behaviour: model');
  });

  test('is told of the right one among items of one name', () => {
    const twins = edited(full, (model) => {
      model.modules[1].nodes.splice(
        2,
        1,
        { name: 'q', kind: 'queue', if: 'k > 1' },
        { name: 'q', kind: 'queue', if: 'k <= 1' },
      );
    });
    const inPipe = (change) =>
      brief(
        twins,
        edited(twins, (model) => change(model.modules[1].nodes)),
      );
    expect(inPipe((nodes) => (nodes[3].size = 5))).toEqual(['changed behaviour: queue q if k <= 1']);
    expect(inPipe((nodes) => nodes.splice(2, 1))).toEqual(['removed behaviour: queue q if k > 1']);
    expect(inPipe((nodes) => (nodes[2].name = 'r'))).toEqual([
      'removed behaviour: queue q if k > 1',
      'added behaviour: queue r if k > 1',
    ]);
  });

  test('from no file is everything', () => {
    const added = diffModels(undefined, full).filter(({ action }) => action === 'added');
    expect(added.filter(({ subject }) => subject === 'node')).toHaveLength(7);
    expect(diffModels(full, undefined).filter(({ action }) => action === 'removed')).toHaveLength(added.length);
  });
});

describe('a rename is one change', () => {
  const replaced = (old, name) => JSON.parse(JSON.stringify(full).replaceAll(old, name));
  test.each([
    ['sink snk renamed to out', replaced('snk', 'out')],
    ['instance P renamed to R', replaced(/\bP\b/g, 'R')],
    ['input a renamed to west', renameNode(full, 'pipe', 'a', 'west')],
    ['channel c1 renamed to result', renameChannel(full, 'main', 'c1', 'result')],
    ['module pipe renamed to tube', renameModule(full, 'pipe', 'tube')],
    ['module main renamed to chip', renameModule(full, 'main', 'chip')],
    ['parameter k renamed to depth', renameParam(full, 'pipe', 'k', 'depth')],
    ['clock fast renamed to core', renameClock(full, 'fast', 'core')],
    ['clock slow renamed to bus', renameClock(full, 'slow', 'bus')],
    ['constant N renamed to PORTS', replaced(/\bN\b/g, 'PORTS')],
    ['bundle link renamed to lane', replaced('link', 'lane')],
    ['type flit renamed to word', replaced(/(?<="type":|"types":\{)"flit"/g, '"word"')],
  ])('%s', (words, after) => expect(brief(full, after)).toEqual([`renamed naming: ${words}`]));

  test('unless a use of the old name is left behind', () => {
    const after = edited(full, (model) => (model.constants = { M: 2, W: 8 }));
    expect(brief(full, after)).toEqual(['removed behaviour: constant N', 'added behaviour: constant M']);
    const unwired = edited(full, (_, main) => (main.nodes[2].name = 'out'));
    expect(brief(full, unwired)).toContain('changed behaviour: channel c1');
  });
});

/** Each way to change one place in some JSON: another value, a key or an item less, and two items swapped. */
function* mutations(value, path = []) {
  const at = path.join('.');
  if (typeof value === 'number') yield [at, value + 11];
  else if (typeof value === 'string') yield [at, `${value}x`];
  else if (typeof value === 'boolean') yield [at, !value];
  if (typeof value !== 'object') return;
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  const withPart = (key, part) => (Array.isArray(value) ? value.with(Number(key), part) : { ...value, [key]: part });
  for (const key of keys)
    for (const [where, part] of mutations(value[key], [...path, key])) yield [where, withPart(key, part)];
  if (Array.isArray(value)) {
    for (const k of value.keys()) yield [`${at} without ${k}`, value.toSpliced(k, 1)];
    if (value.length > 1 && JSON.stringify(value) !== JSON.stringify(value.toReversed()))
      yield [`${at} reversed`, value.toReversed()];
    return;
  }
  const required = ['name', 'kind', 'from', 'to', 'modules', 'nodes', 'channels', 'top', 'text', 'label', 'node'];
  for (const key of keys.filter((name) => !required.includes(name))) {
    const rest = Object.fromEntries(Object.entries(value).filter(([other]) => other !== key));
    yield [`${at} without ${key}`, rest];
  }
}

describe('no difference goes unreported', () => {
  test('after all mutations of a model that has everything', () => {
    const all = [...mutations(full)];
    expect(all.length).toBeGreaterThan(200);
    for (const [where, mutant] of all) {
      expect(diffModels(full, mutant), where).not.toEqual([]);
      expect(diffModels(mutant, full), where).not.toEqual([]);
    }
  });

  test.each(seeds(6))('after mutations of the values in random arrays, seed %i', (seed) => {
    const d = dice(seed);
    const model = JSON.parse(JSON.stringify(randomArrays(seed).model));
    expect(diffModels(model, structuredClone(model))).toEqual([]);
    // Taking a key out may only take out a default.
    const all = [...mutations(model)].filter(([where]) => !/without \D/.test(where));
    for (const [where, mutant] of d.list(40, 40, () => d.pick(all)))
      expect(diffModels(model, mutant), where).not.toEqual([]);
  });

  /** An independent account of what a file says: its JSON, with the defaults of its nodes written in. */
  const meaning = (model) => {
    const complete = (node) => ({
      rotate: 0,
      flip: false,
      ...Object.fromEntries(propertiesOf(node.kind).map(([name, { fallback }]) => [name, fallback])),
      ...JSON.parse(JSON.stringify(node)),
      args: { ...model.modules.find(({ name }) => name === node.module)?.params, ...node.args },
    });
    const modules = model.modules.map((module) => ({
      ...module,
      params: { ...module.params },
      notes: module.notes ?? [],
      frames: module.frames ?? [],
      nodes: module.nodes.map(complete),
      channels: module.channels.map((channel) => ({ ...channel, via: channel.via ?? [] })),
    }));
    return JSON.parse(JSON.stringify({ ...model, modules }));
  };
  const small = [...EXAMPLE_FILES.keys()]
    .map(example)
    .filter(({ version, modules }) => version === 1 && modules.flatMap(({ nodes }) => nodes).length < 40);

  test.each(seeds(20))('after random edits, seed %i', (seed) => {
    const d = dice(seed);
    let model = d.pick(small);
    let compared = 0;
    for (let step = 0; step < 40; step++) {
      const [name, edit] = d.pick(Object.entries(randomEdits(d, model, d.pick(small))));
      const before = model;
      try {
        model = edit();
      } catch (error) {
        if (error instanceof EditError || error instanceof NothingToEdit) continue;
        throw error;
      }
      const changes = diffModels(before, model);
      if (changes.length === 0) expect(meaning(model), name).toEqual(meaning(before));
      else expect(meaning(model), name).not.toEqual(meaning(before));
      if (/^(move|setPositions|turn|align|distribute|setBends|\w+Note|\w+Frame)$/.test(name))
        expect(
          changes.filter(({ aspect }) => aspect !== 'drawing'),
          name,
        ).toEqual([]);
      compared++;
    }
    expect(compared).toBeGreaterThan(10);
  });

  test('and a model that has only moved runs as it did', () => {
    const before = example('credit-loop');
    const after = moveItems(
      before,
      before.top,
      everythingIn(before.modules.find(({ name }) => name === before.top)),
      [40, 20],
    );
    expect(new Set(diffModels(before, after).map(({ action }) => action))).toEqual(new Set(['moved']));
    expect(traceOf(designOf(after), 20)).toEqual(traceOf(designOf(before), 20));
  });
});

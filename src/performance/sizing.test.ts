import { expect, test } from 'vitest';
import { applyReworks } from '../edit/rework';
import { fraction, isSlower, slowestCycle } from '../graph/ratio';
import { seeds } from '../testing/dice';
import { engineRate, markedGraphs } from '../testing/markedGraphs';
import { chain, designOf, modelOf, moduleOf } from '../testing/models';
import { inSlowSuite } from '../testing/suites';
import { Budget } from '../analysis/budget';
import { loadOptimiser } from './optimisation/program';
import { analyseSizing } from './sizing';
import { timingOf } from './markedGraph/timing';

const optimise = await loadOptimiser();
const sized = (model, { additions }) =>
  applyReworks(
    model,
    additions.map(({ rework }) => rework),
  );
const value = ({ tokens, cycles }) => tokens / cycles;
const rateOf = (network) => slowestCycle(timingOf(network, [...network.nodes.keys()])).rate;

/** Every way to choose `count` of the items, with repeats. */
function* choices(items, count) {
  if (count === 0) return yield [];
  for (const [k, item] of items.entries()) for (const rest of choices(items.slice(k), count - 1)) yield [item, ...rest];
}

test('sizing reaches the rate of huge queues in the engine, and brute force finds nothing smaller', () => {
  let checked = 0;
  for (const { seed, model, design } of markedGraphs(seeds(120), { blocks: 4, gates: true })) {
    const { network } = design;
    const result = analyseSizing(network, optimise, new Budget());
    const queues = network.nodes.filter(({ primitive }) => primitive.kind === 'queue');
    const huge = applyReworks(
      model,
      queues.map(({ path }) => ({ grow: path, by: 20 })),
    );
    for (const own of [sized(model, result), huge])
      expect(engineRate(designOf(own), 0), `seed ${seed}`).toBe(value(result.after));
    expect(result.exact).toBe(true);
    expect(analyseSizing(network, undefined, new Budget()).added).toBeGreaterThanOrEqual(result.added);
    if (result.added === 0 || result.added > 5) continue;
    checked++;
    for (const chosen of choices(queues, result.added - 1)) {
      const grown = (node) => ({
        ...node,
        config: { ...node.config, size: node.config.size + chosen.filter((own) => own === node).length },
      });
      const nodes = network.nodes.map((node) => (chosen.includes(node) ? grown(node) : node));
      expect(isSlower(rateOf({ ...network, nodes }), result.after), `seed ${seed}`).toBe(true);
    }
  }
  expect(checked).toBeGreaterThan(15);
});

test('slack matching gives its rate in the engine, and no two buffers do better', () => {
  let raised = 0;
  for (const { seed, model, design } of markedGraphs(seeds(inSlowSuite ? 15 : 4), { blocks: 3, gates: true })) {
    const result = analyseSizing(design.network, optimise, new Budget(), { by: 'buffers' });
    expect([result.exact, engineRate(designOf(sized(model, result)), 0)], `seed ${seed}`).toEqual([
      true,
      value(result.after),
    ]);
    raised += Number(result.added > 0);
    if (!isSlower(result.before, result.ideal) && result.added === 0) continue;
    for (const count of [1, 2]) {
      for (const chosen of choices(model.modules[0].channels, count)) {
        const other = applyReworks(
          model,
          chosen.map(({ name }) => ({ into: name, nodes: [{ name: 'b', kind: 'queue' }] })),
        );
        const rate = value(rateOf(designOf(other).network));
        if (2 * count < result.added) expect(rate, `seed ${seed}`).toBeLessThan(value(result.after));
        else expect(rate, `seed ${seed}`).toBeLessThanOrEqual(value(result.after));
      }
    }
  }
  expect(raised).toBeGreaterThan(inSlowSuite ? 1 : 0);
});

const stage = (size, params?) =>
  moduleOf(
    'stage',
    { i: { kind: 'input' }, q: { kind: 'queue', size }, o: { kind: 'output' } },
    ['i.o > q.i', 'q.o > o.i'],
    params,
  );
const twice = (first, second) =>
  chain([
    { kind: 'source' },
    { kind: 'instance', module: 'stage', ...first },
    { kind: 'instance', module: 'stage', ...second },
    { kind: 'sink' },
  ]).modules[0];

test('a size that is a parameter grows in the one instance that needs it', () => {
  const model = modelOf(twice({}, { args: { n: 2 } }), stage('n', { n: 1 }));
  const result = sized(model, analyseSizing(designOf(model).network, optimise, new Budget()));
  expect(result.modules[0].nodes.map(({ args }) => args)).toEqual([undefined, { n: 2 }, { n: 2 }, undefined]);
  expect(result.modules[1]).toBe(model.modules[1]);
});

test('any other size grows in a copy of the module', () => {
  const model = modelOf(twice({}, { args: { n: 2 } }), stage('n > 1 ? 2 : 1', { n: 1 }));
  const sizing = analyseSizing(designOf(model).network, optimise, new Budget());
  const { network } = designOf(sized(model, sizing));
  expect([sizing.added, fraction(rateOf(network))]).toEqual([1, '1/1']);
  expect(network.nodes.flatMap(({ path, config }) => (config.size ? `${path} ${config.size}` : []))).toEqual([
    'n1.q 2',
    'n2.q 2',
  ]);
});

import { expect, test } from 'vitest';
import { fromRoot } from '../testing/cli';
import { chain, conformanceFile, loadModel } from '../testing/models';
import { classesOf } from '../verify/classes/classes';
import { Search } from '../verify/deadlock/search';
import { verify } from '../verify/deadlock/verify';
import { watchedChannels } from '../verify/deadlock/watched';
import { Budget } from '../analysis/budget';
import { analyseLatency } from '../verify/latency/latency';
import { loadSolver } from '../verify/solver/formula';
import { compileTyped } from '../analysis/typedDesign';
import { reliabilityOf } from './mtbf';

const solver = await loadSolver();
const verdictOn = (model, settings?) => verify(compileTyped(model, settings), solver, new Budget(60));
const clocks = [
  { name: 'a', period: 2 },
  { name: 'b', period: 3 },
];
const crossing = (properties, sink = {}) => ({
  ...chain([{ kind: 'source' }, { kind: 'synchroniser', ...properties }, { kind: 'sink', clock: 'b', ...sink }]),
  clocks,
});

/** Each sink moves to a clock of its own, behind a synchroniser. */
function withRemoteSinks(model, properties) {
  const [top] = model.modules;
  const sinks = top.nodes.filter(({ kind }) => kind === 'sink').map(({ name }) => name);
  const nodes = [
    ...top.nodes.map((node) => (node.kind === 'sink' ? { ...node, clock: 'b' } : node)),
    ...sinks.map((name) => ({ name: `${name}_s`, kind: 'synchroniser', size: 1, ...properties })),
  ];
  const channels = [
    ...top.channels.map((channel) =>
      sinks.includes(channel.to.slice(0, -2)) ? { ...channel, to: channel.to.replace('.', '_s.') } : channel,
    ),
    ...sinks.map((name) => ({ name: `${name}_c`, from: `${name}_s.o`, to: `${name}.i` })),
  ];
  return { ...model, clocks, modules: [{ ...top, nodes, channels }] };
}

test.each(['free0', 'free1', 'free2', 'found0', 'found1', 'found2'])(
  'across clocks, the verdict on %s is that of all its states',
  (name) => {
    const model = withRemoteSinks(loadModel(conformanceFile(`deadlock-${name}.xmas.json`)), {
      style: name < 'free1' ? 'asynchronous' : 'pausible',
    });
    const design = compileTyped(model);
    const search = new Search(design, classesOf(design), new Budget(60));
    search.explore(2 ** 21);
    const death = search.deadLoopInGraph(watchedChannels(design.network));
    expect(Boolean(death) || search.graph.complete).toBe(true);
    expect(verdictOn(model).deadlock).toBe(death ? 'found' : 'free');
  },
);

test('a report tells blocked queues from idle ones, and names a stuck synchroniser', () => {
  const { witness, blame } = verdictOn(loadModel(fromRoot('examples/gals.xmas.json')), { fault: 3 });
  expect([witness.blocked, witness.idle]).toEqual([
    ['q1', 'S0'],
    ['q2', 'q3', 'q4', 'q5', 'S1', 'q6'],
  ]);
  expect(blame).toMatchObject({ role: 'direct', synchronisers: ['S0'] });
});

test('a synchroniser is not blamed for a dead sink, even with random extra cycles', () => {
  expect(verdictOn(crossing({ jitter: 0.5 }, { mode: 'dead' })).blame.role).toBe('none');
});

test('waits across clocks come from exploration alone, and allow for the extra cycle', () => {
  const [plain, late] = [0, 0.5].map(
    (jitter) => analyseLatency(compileTyped(crossing({ size: 1, jitter })), solver, new Budget(60)).channels[0],
  );
  expect([plain.bound, late.bound]).toEqual([null, null]);
  expect(late.exact).toBeGreaterThan(plain.exact);
});

test('the MTBF follows the formula, and failure rates add', () => {
  const technology = { tick: 500, tau: 50, window: 40, overhead: 200 };
  const rate = (period) => (40e-12 / (period * 1e-12) / 1500e-12) * Math.exp((-2 * (period - 200)) / 50);
  const { log10Seconds, text } = reliabilityOf(compileTyped(crossing({ stages: 3 })).network, technology);
  expect(log10Seconds).toBeCloseTo(-Math.log10(rate(1000) + rate(1500)), 9);
  expect(text).toBe('34 days');
});

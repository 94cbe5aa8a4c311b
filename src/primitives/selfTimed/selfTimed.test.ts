import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareStyles } from '../../performance/styles';
import { Tally } from '../../sim/statistics/tally';
import { explain } from '../../debug/why/explain';
import { levelsNow, levelsOf } from '../../sim/levels';
import { Simulation } from '../../sim/simulation';
import { fromRoot } from '../../testing/cli';
import { chain, designOf, loadModel, modelOf, moduleOf } from '../../testing/models';
import { STYLES } from './styles';

const COUNTING = Array.from({ length: 17 }, (_, n) => ({ n }));
/** The levels that may follow, with the request in bit 0 and the acknowledge in bit 1. */
const NEXT_LEVELS = [1, 3, 0, 2];

test('stages of any styles keep the packets in order and their wires in step, whatever the ends do', () => {
  const stage = fc.record({
    kind: fc.constant('stage'),
    style: fc.constantFrom(...Object.keys(STYLES)),
    logic: fc.nat(3),
  });
  const oracle = fc.constantFrom({}, { mode: 'fair', rate: 0.3 }, { mode: 'fair', rate: 0.06 });
  const holds = (stages, uniform, source, sink) => {
    const row = stages.map((own) => (uniform ? { ...own, style: stages[0].style } : own));
    const design = designOf(chain([{ kind: 'source', emit: COUNTING, ...source }, ...row, { kind: 'sink', ...sink }]));
    const simulation = new Simulation(design);
    const [got, levels] = [[], [0]];
    for (; simulation.cycle < 600; simulation.run(1)) {
      if (simulation.moves(row.length)) got.push(simulation.packet(row.length).n);
      const now = levelsNow(simulation, levelsOf(design, 1));
      if (now !== levels.at(-1)) levels.push(now);
    }
    expect(got.length).toBeGreaterThan(8);
    expect(got).toEqual(got.map((_, k) => k % COUNTING.length));
    expect(levels.slice(1)).toEqual(levels.slice(0, -1).map((level) => NEXT_LEVELS[level]));
  };
  fc.assert(fc.property(fc.array(stage, { minLength: 2, maxLength: 5 }), fc.boolean(), oracle, oracle, holds), {
    seed: 1,
    numRuns: 100,
  });
});

test('the four-phase styles have their published periods and capacities', () => {
  const { styles } = compareStyles([0, 5]);
  const figures = styles.filter(({ phases }) => phases === 4).map(({ periods, capacity }) => [...periods, capacity]);
  expect(figures).toEqual([
    [6, 16, 3],
    [7, 17, 6],
    [8, 13, 6],
    [8, 13, 9],
  ]);
});

test.each(Object.keys(STYLES))('a stalled %s pipeline is traced to its sink', (style) => {
  const stages = Array(4).fill({ kind: 'stage', style });
  const simulation = new Simulation(designOf(chain([{ kind: 'source' }, ...stages, { kind: 'sink', mode: 'dead' }])));
  simulation.run(300);
  expect(explain(simulation, 0).summary).toMatch(/^n5 is never ready/);
});

test('statistics get through a loop of event modules', () => {
  const tally = new Tally(designOf(loadModel(fromRoot('examples/micropipeline-normaliser.xmas.json'))));
  tally.run(300);
  expect(tally.report().channels.out.transfers).toBe(tally.simulation.received().snk);
});

/** Sends events to a module's inputs, each through a delay, so that they come on wires that cannot wait. */
function drive(node, patterns, outputs) {
  const [nodes, links] = [{ it: node }, []];
  for (const [port, pattern] of Object.entries<string>(patterns)) {
    nodes[`${port}_source`] = { kind: 'source', mode: 'pattern', pattern: pattern.padEnd(40, '0') };
    nodes[`${port}_delay`] = { kind: 'matched-delay' };
    links.push(`${port}_source.o > ${port}_delay.i`, `${port}_delay.o > it.${port}`);
  }
  for (const port of outputs) nodes[port] = { kind: 'sink' };
  const simulation = new Simulation(
    designOf(modelOf(moduleOf('main', nodes, [...links, ...outputs.map((port) => `it.${port} > ${port}.i`)]))),
  );
  const seen = [];
  for (; simulation.cycle < 20; simulation.run(1)) {
    const [violation] = simulation.violations();
    if (violation) return violation.message;
    seen.push(
      ...outputs.filter((_, k) => simulation.moves(links.length + k)).map((port) => `${port}@${simulation.cycle}`),
    );
  }
  return seen.join(' ');
}

test.each([
  [{ kind: 'c-element' }, { i0: '1000001', i1: '00101' }, ['o'], /^o@4 o@8$/],
  [{ kind: 'c-element' }, { i0: '101', i1: '0' }, ['o'], /second event/],
  [{ kind: 'xor' }, { i0: '1', i1: '0001' }, ['o'], /^o@2 o@5$/],
  [{ kind: 'xor' }, { i0: '1', i1: '1' }, ['o'], /would lose both/],
  [{ kind: 'toggle' }, { i: '10101' }, ['o0', 'o1'], /^o0@2 o1@4 o0@6$/],
  [{ kind: 'call' }, { r0: '0000001', r1: '1', d: '000100001' }, ['r', 'd0', 'd1'], /^r@2 d1@5 r@8 d0@10$/],
  [{ kind: 'call' }, { r0: '001', r1: '1', d: '0' }, ['r', 'd0', 'd1'], /another call is under way/],
  [{ kind: 'arbiter' }, { r0: '1', r1: '1', d0: '00001', d1: '0' }, ['g0', 'g1'], /^g0@2 g1@7$/],
  [{ kind: 'arbiter' }, { r0: '1', r1: '0', d0: '0', d1: '0001' }, ['g0', 'g1'], /has no grant/],
  [{ kind: 'capture-pass' }, { c: '1001', p: '0' }, ['cd', 'pd'], /still holds a packet/],
  [{ kind: 'matched-delay', ticks: 4, logic: 4 }, { i: '1' }, ['o'], /^o@5$/],
  [{ kind: 'matched-delay', ticks: 3, logic: 4 }, { i: '1' }, ['o'], /bundling constraint/],
])('%o with %o', (node, patterns, outputs, expected) => {
  expect(drive(node, patterns, outputs)).toMatch(expected);
});

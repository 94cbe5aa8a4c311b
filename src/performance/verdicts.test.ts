import { expect, test } from 'vitest';
import { fromRoot } from '../testing/cli';
import { chain, designOf, loadModel, modelOf, moduleOf } from '../testing/models';
import { Budget, Unfinished } from '../analysis/budget';
import { boundEarly } from './early';
import { loadOptimiser, Program } from './optimisation/program';
import { analyseRetiming } from './retiming';
import { analyseSizing } from './sizing';
import { compareFlows } from './streams';
import { analyseThroughput } from './throughput';

const example = (name) => loadModel(fromRoot(`examples/${name}.xmas.json`));
const compare = (a, b) => compareFlows(designOf(a), designOf(b), new Budget());
const source = { kind: 'source', emit: [{ d: 1 }] };
const sink = { kind: 'sink' };

test('by default the throughput is that of a sink that traffic reaches', () => {
  const design = designOf(example('two-agents'));
  const { channel } = analyseThroughput(design, new Budget(), { cycles: 1000 });
  const { nodes, channels, channelsByPath } = design.network;
  expect(nodes[channels[channelsByPath.get(channel)].to].path).toBe('P.done');
});

test('a model with clocks has its rate in ticks', () => {
  const model = { ...chain([source, sink]), clocks: [{ name: 'slow', period: 3 }] };
  expect(analyseThroughput(designOf(model), new Budget()).text).toContain('1 packet in 3 ticks');
});

test('a simulation for the rate ends when time is up', () => {
  const design = designOf(chain([{ kind: 'source', mode: 'fair' }, sink]));
  expect(() => analyseThroughput(design, new Budget(0), { cycles: 1e6 })).toThrow(Unfinished);
});

test('streams that have not begun, or are only slow, are neither the same nor different', () => {
  const [a, b] = ['a', 'b'].map((name) => loadModel(fromRoot(`src/testing/cases/compare-${name}.xmas.json`)));
  expect(compare(a, b)).toMatchObject({
    verdict: 'unknown',
    text: expect.stringContaining('No packets were compared'),
  });
  const [quick, slow] = [1, 100_001].map((cycles) => chain([source, { kind: 'delay', cycles }, sink]));
  expect(compare(quick, slow).verdict).toBe('unknown');
});

test('streams that are proved to end are compared to their ends, if they have any packets', () => {
  const holding = (init) => chain([{ kind: 'source', mode: 'dead' }, { kind: 'queue', init }, sink]);
  expect(compare(holding(0), holding(0)).verdict).toBe('unknown');
  expect(compare(holding(1), holding(2)).verdict).toBe('different');
  const { verdict, text } = compare(holding(2), holding(2));
  expect(verdict).toBe('same');
  expect(text).toContain('n2 (2 packets)');
  expect(text).not.toContain('1,000');
});

test('the stream of a processor ends where it spins at the end of its program', () => {
  expect(compare(example('dlx'), example('dlx'))).toMatchObject({
    verdict: 'same',
    text: expect.stringContaining('ends'),
  });
});

test('a comparison names the sinks that it left out', () => {
  const nodes = { n0: source, n1: sink, more: source, extra: sink };
  const wider = modelOf(moduleOf('main', nodes, ['n0.o > n1.i', 'more.o > extra.i']));
  expect(compare(chain([source, sink]), wider).text).toContain('not compared: extra');
});

test('a failure of HiGHS is no time-out', async () => {
  const program = new Program();
  const free = program.real();
  program.require([[-1, free]], 0);
  expect((await loadOptimiser())(program, [[1, free]], new Budget())).toMatchObject({ status: 'failed' });

  const failing = () => ({ status: 'failed', failure: 'Solve error' });
  const early = await boundEarly(designOf(example('early')), async () => failing, new Budget(), { cycles: 100 });
  const texts = [
    analyseSizing(designOf(example('two-paths')).network, failing, new Budget(), { by: 'buffers' }).text,
    analyseRetiming(example('recycling'), {}, failing, new Budget()).text,
    early.text,
  ];
  for (const text of texts) expect(text).toContain('The solver failed (Solve error)');
  expect(early.bound).toBeUndefined();
});

test('retiming that ran out of time does not say that nothing is better', async () => {
  const { text } = analyseRetiming(example('recycling'), {}, await loadOptimiser(), new Budget(0));
  expect(text).toMatch(/^No retiming was found .* Time ran out/);
});

test('retiming asks for logic delays by the name on the screen', () => {
  expect(() => analyseRetiming(example('two-paths'), {}, undefined, new Budget())).toThrow(/Set the logic delay/);
});

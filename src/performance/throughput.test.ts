import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fraction } from '../graph/ratio';
import { fromRoot } from '../testing/cli';
import { seeds } from '../testing/dice';
import { engineRate, markedGraphs } from '../testing/markedGraphs';
import { chain, conformanceFile, designOf, loadModel, modelOf, moduleOf } from '../testing/models';
import { Budget } from '../analysis/budget';
import { chosenChannel, analyseThroughput } from './throughput';

const throughputOf = (model, options?, settings?) =>
  analyseThroughput(designOf(model, settings), new Budget(), options);
const cases = JSON.parse(readFileSync(conformanceFile('expected.json'), 'utf8')).filter((own) => own.throughput);

test.each(cases)('$model gives $throughput', ({ model, set, channel, throughput }) => {
  const { rate, method } = throughputOf(loadModel(conformanceFile(model)), { channel }, set);
  expect([fraction(rate), method]).toEqual([throughput, 'marked graph']);
});

test("equals the engine's periodic rate on random marked graphs, and its loop adds up to it", () => {
  const rates = new Set();
  for (const { seed, design } of markedGraphs(seeds(300), { gates: true })) {
    const { rate, critical, method } = analyseThroughput(design, new Budget());
    expect([method, rate.tokens / rate.cycles], `seed ${seed}`).toEqual([
      'marked graph',
      engineRate(design, chosenChannel(design.network)),
    ]);
    const total = (key) => critical.steps.reduce((sum, step) => sum + step[key], 0);
    if (fraction(rate) !== '1/1') expect(total('tokens') / total('cycles')).toBe(rate.tokens / rate.cycles);
    rates.add(fraction(rate));
  }
  expect([...rates]).toEqual(expect.arrayContaining(['0/1', '1/1', '1/2', '2/3', '3/4', '2/5']));
});

test('a dead sink stops the model, and is named as the cause', () => {
  const { rate, critical } = throughputOf(
    chain([{ kind: 'source', mode: 'fair' }, { kind: 'queue' }, { kind: 'sink', mode: 'dead' }]),
  );
  expect([fraction(rate), critical.paths]).toEqual(['0/1', ['c1', 'n2']]);
});

test('patterns give the periodic rate, whatever payload is drawn', () => {
  const source = { kind: 'source', mode: 'pattern', pattern: '1101000', emit: 'x in [0..255]' };
  const { rate, method, critical } = throughputOf(chain([source, { kind: 'queue', size: 4 }, { kind: 'sink' }]));
  expect([fraction(rate), method, fraction(critical.rate)]).toEqual(['3/7', 'periodic state', '1/1']);
});

const switched = (emit) =>
  modelOf(
    moduleOf(
      'main',
      {
        src: { kind: 'source', emit },
        q: { kind: 'queue', size: 7 },
        pick: { kind: 'switch', when: ['x == 0'] },
        a: { kind: 'sink' },
        b: { kind: 'sink' },
      },
      ['src.o > q.i', 'q.o > pick.i', 'pick.o0 > a.i', 'pick.o1 > b.i'],
    ),
  );

test('a switch on listed packets gives the periodic rate', () => {
  const { rate, method, text } = throughputOf(switched([0, 0, 0, 1, 0].map((x) => ({ x }))));
  expect([fraction(rate), method]).toEqual(['4/5', 'periodic state']);
  expect(text).toContain('pick is a switch');
});

test('a switch on drawn packets is simulated, and most intervals hold the true rate', () => {
  const design = designOf(switched('x in [0..3]'));
  const results = Array.from({ length: 40 }, (_, seed) =>
    analyseThroughput(design, new Budget(), { seed, cycles: 20_000 }),
  );
  expect(results.every(({ method, interval: [low, high] }) => method === 'simulation' && high - low < 0.03)).toBe(true);
  expect(results.filter(({ interval: [low, high] }) => low <= 0.25 && high >= 0.25).length).toBeGreaterThan(33);
});

test('a ring of n buffers and k tokens runs at min(k, 2n − k)/n', () => {
  for (const n of [1, 2, 3, 8, 13]) {
    for (let k = 0; k <= 2 * n; k++) {
      const buffers = Array.from({ length: n }, (_, at) => [
        `b${at}`,
        { kind: 'queue', init: Math.max(0, Math.min(2, k - 2 * at)) },
      ]);
      const links = buffers.map((_, at) => `b${at}.o > b${(at + 1) % n}.i`);
      const { rate } = throughputOf(modelOf(moduleOf('ring', Object.fromEntries(buffers), links)));
      expect(rate.tokens * n, `n = ${n}, k = ${k}`).toBe(Math.min(k, 2 * n - k) * rate.cycles);
    }
  }
});

test('names the sink of a channel that it picks, if the drawing does not show its name', () => {
  const model = loadModel(fromRoot('examples/two-agents.xmas.json'));
  const { network } = designOf(model);
  const sink = network.nodes[network.channels[network.channelsByPath.get('P.c18')].to].path;
  const { channel, text } = throughputOf(model, { cycles: 320 });
  expect(channel).toBe('P.c18');
  expect(text).toContain(`P.c18, which enters the sink ${sink}, carries`);
  expect(throughputOf(model, { cycles: 320, channel }).text).toMatch(/^P\.c18 carries/);
});

import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { dice, seeds } from '../testing/dice';
import { markedGraphs } from '../testing/markedGraphs';
import { designOf, modelOf, moduleOf } from '../testing/models';
import { Budget } from '../analysis/budget';
import { boundEarly } from './early';
import { loadOptimiser } from './optimisation/program';
import { analyseThroughput } from './throughput';

const optimiser = loadOptimiser();
const RUN = { cycles: 20_000 };

async function ratesOf(design) {
  const { rate } = analyseThroughput(design, new Budget(), RUN);
  return { rate: rate.tokens / rate.cycles, ...(await boundEarly(design, () => optimiser, new Budget(), RUN)) };
}

test.each([0, 1, 2, 3, 4])(
  'a loop of three cycles, needed %i times in 4, is bounded by its mean length',
  async (quarters) => {
    const nodes = {
      dice: { kind: 'source', emit: 'x in [0..3]' },
      m: { kind: 'mux', when: [`x < ${quarters}`, 'true'] },
      copy: { kind: 'fork', mode: 'eager', apply: ['drop *', 'drop *'] },
      slow: { kind: 'link', delay: 2, capacity: 4 },
      far: { kind: 'queue', size: 8, init: 1 },
      near: { kind: 'queue', size: 8, init: 1 },
    };
    const links = [
      'dice.o > m.i0',
      'm.o > copy.i',
      'copy.o0 > slow.i',
      'slow.o > far.i',
      'far.o > m.i1',
      'copy.o1 > near.i',
      'near.o > m.i2',
    ];
    const { rate, bound, needs } = await ratesOf(designOf(modelOf(moduleOf('main', nodes, links))));
    expect(needs.m[0]).toBeCloseTo(quarters / 4, 1);
    // The near loop is never late, and a firing that needs the far one comes three cycles after the one before.
    expect(bound).toBeCloseTo(1 / (1 + 2 * needs.m[0]), 5);
    expect(rate).toBeCloseTo(bound, 1);
  },
);

test('no run of a random graph with early joins beats the bound, and without a lag it is the exact rate', async () => {
  let [checked, gained] = [0, 0];
  for (const { seed, model, design: lazy } of markedGraphs(seeds(30), { plain: true })) {
    const d = dice(seed);
    const [module] = model.modules;
    const joins = module.nodes.filter(({ kind }) => kind === 'join');
    const withLag = (lag) => {
      const early = joins.flatMap(({ name, inputs }) => [
        { name: `${name}_dice`, kind: 'source', emit: `x in [0..${inputs}]` },
        {
          name,
          kind: 'mux',
          lag,
          mode: d.pick(['anti-token', 'oracle']),
          when: Array.from({ length: inputs }, (_, k) => `x == ${k}`),
        },
      ]);
      const shifted = module.channels.map((own) => ({
        ...own,
        to: own.to.replace(/^(join\d+\.i)(\d+)/, (_, port, k) => port + (Number(k) + 1)),
      }));
      const controls = joins.map(({ name }) => ({ name: `${name}_x`, from: `${name}_dice.o`, to: `${name}.i0` }));
      return compile(
        modelOf({
          ...module,
          nodes: [...module.nodes.filter((node) => !joins.includes(node)), ...early],
          channels: [...shifted, ...controls],
        }),
      ).design;
    };
    const [waiting, early] = [withLag(0), withLag(d.pick([1, 3, 15]))];
    if (!waiting || !early) continue;
    const { rate: exact } = analyseThroughput(lazy, new Budget());
    expect((await ratesOf(waiting)).bound, `seed ${seed}`).toBeCloseTo(exact.tokens / exact.cycles, 5);
    const { rate, bound } = await ratesOf(early);
    expect(rate, `seed ${seed}`).toBeLessThan(bound + 0.01);
    checked++;
    gained += Number(rate > exact.tokens / exact.cycles + 0.01);
  }
  expect([checked > 10, gained > 2]).toEqual([true, true]);
});

import { describe, expect, test } from 'vitest';
import { addMonitors } from '../../sim/monitors';
import { amended, conformance, latencyOf } from '../../testing/analyses';
import { seeds } from '../../testing/dice';
import { example } from '../../testing/drawings';
import { chain, designOf } from '../../testing/models';
import { rtlTest } from '../../testing/rtlTest';
import { prove, rtlCycles, runTestbench } from '../../testing/rtlTools';
import { smallNets } from '../../testing/smallNets';
import { sample } from '../../testing/suites';
import { exportRtl } from '../export';
import { invariantAssertions } from './invariants';
import { rankingAssertions } from './rankings';

const waiting = (model, limits) =>
  designOf(
    amended(
      model,
      Object.fromEntries(Object.entries(limits).map(([name, maxWait]) => [name, { assert: [{ maxWait }] }])),
    ),
  );
const rtl = (design, options = {}) => exportRtl(design, { cycles: rtlCycles(100), ...options });

describe('invariants', () => {
  test('let one step of induction prove that the ingress queue never stalls, whatever the sink does', async () => {
    const design = waiting(example('credit-loop'), { c1: 0 });
    expect(await prove(rtl(design))).toBe(true);
    expect(await prove(rtl(design, { invariants: false }))).toBe(false);
  });

  test('by class do the same for the queues that requests and responses share', async () => {
    const design = waiting(conformance('two-agents'), { c1: 0, c7: 0 });
    expect(await prove(rtl(design))).toBe(true);
    expect(await prove(rtl(design, { invariants: false }))).toBe(false);
  });

  rtlTest.each(sample(seeds(6), 2), { every: 3 })(
    'of random net %i are inductive, and hold in its testbench',
    async (seed) => {
      for (const { compilation } of smallNets(seed)) {
        if (invariantAssertions(compilation.design).length === 0) continue;
        const files = rtl(compilation.design);
        expect([await prove(files), await runTestbench(files, { assertions: true })]).toEqual([true, 'PASS']);
        return;
      }
    },
  );
});

describe('ranking functions', () => {
  const fabric = example('latency-fabric');

  rtlTest("let one step of induction prove the rules' bounds on the paper's fabric", async () => {
    const design = designOf(fabric);
    const claimed = rankingAssertions(design, addMonitors(design), new Set()).flatMap(
      ({ about }) =>
        about
          .match(/^Channel (\w+) waits at most (\d+)/)
          ?.slice(1)
          .join() ?? [],
    );
    const bounded = latencyOf(fabric).channels.filter(({ bound }) => bound !== null);
    expect(claimed).toEqual(bounded.map(({ path, bound }) => `${path},${bound}`));
    const files = rtl(design, { rankings: true });
    expect([await prove(files), await runTestbench(files, { assertions: true })]).toEqual([true, 'PASS']);
  });

  test("prove the user's own assertion, which fails without them or if it is too tight", async () => {
    expect(await prove(rtl(waiting(fabric, { a: 18 }), { rankings: true }))).toBe(true);
    expect(await prove(rtl(waiting(fabric, { a: 18 })))).toBe(false);
    expect(await prove(rtl(waiting(fabric, { f: 5 }), { rankings: true }))).toBe(false);
  });

  rtlTest.each(sample(seeds(6), 2), { every: 3 })('of random net %i are inductive', async (seed) => {
    for (const { model } of smallNets(seed)) {
      const sinks = model.modules[0].nodes.filter(({ kind }) => kind === 'sink');
      const design = designOf(amended(model, Object.fromEntries(sinks.map(({ name }) => [name, { mode: 'eager' }]))));
      if (design.network.nodes.some(({ primitive, config }) => primitive.kind === 'fork' && config.mode === 'lazy'))
        continue;
      return expect(await prove(rtl(design, { rankings: true }))).toBe(true);
    }
  });

  test('are refused where no wait has a bound', () => {
    const design = designOf(chain([{ kind: 'source' }, { kind: 'sink', mode: 'fair' }]));
    expect(() => rtl(design, { rankings: true })).toThrow(/No channel of this model has a ranking function/);
  });
});

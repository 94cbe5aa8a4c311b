import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { Tally } from './statistics/tally';
import { seeds } from '../testing/dice';
import { traceOf } from '../testing/models';
import { randomNet, runnableNet } from '../testing/randomNets';
import { referenceTrace } from '../testing/reference';

test.each(seeds(150))('net %i has the rings and the trace that the equations give', (seed) => {
  const net = randomNet(seed);
  const { design, problems } = compile(net.model);
  const errors = new Set(problems.filter(({ severity }) => severity === 'error').map(({ code }) => code));
  const expected = referenceTrace(net, 40);
  expect([...errors]).toEqual(expected === 'ring' ? ['combinational-cycle'] : []);
  if (design) expect(traceOf(design, 40)).toEqual(expected);
});

test.each(seeds(15))('on net %i, statistics equal those counted from the trace', (seed) => {
  const { design } = runnableNet(seed, { random: true });
  const trace = traceOf(design, 100, seed);
  const tally = new Tally(design, { seed });
  tally.run(100);
  const { channels, queues } = tally.report();
  for (const [name, counts] of Object.entries(channels)) {
    const cycles = (test) => trace.filter((line) => test(line.channels[name])).length;
    expect(counts).toMatchObject({
      transfers: cycles((c) => c.irdy && c.trdy),
      stalls: cycles((c) => c.irdy && !c.trdy),
      idle: cycles((c) => !c.irdy),
    });
  }
  for (const [name, figures] of Object.entries(queues)) {
    const counts = trace.map((line) => line.queues[name]);
    expect(figures).toMatchObject({ mean: counts.reduce((a, b) => a + b) / 100, max: Math.max(...counts) });
  }
});

// Each analysis gives a right answer on a model with machines, or says that it does not cover them.
import { expect, test } from 'vitest';
import { BURST, machineCase, machineNet, machineTrace, oneMachine, TRACED } from '../testing/machineNets';
import { asserting } from '../testing/scenarios';
import { analysis } from './analyses';

const PASS = { rules: [{ take: ['i'], send: { o: '' } }] };

test('a wrong packet is traced through a rule to its source, along drawn channels only', () => {
  const rules = [{ take: ['i'], when: 'v > 0', send: { o: 'v := v + n' } }];
  const model = oneMachine({ vars: { n: { max: 1 } }, rules }, { emit: 'v in [0..2]' });
  const [violation] = analysis.types(asserting(model, { c1: [{ carries: 'v < 3' }] })).violations;
  expect(violation).toMatchObject({
    origin: 'src',
    path: [
      { channel: 'c0', packet: { v: 2 } },
      { channel: 'c1', packet: { v: 3 } },
    ],
    lit: { channels: ['c0', 'c1'] },
  });
  // No rule sets n, so the packet never does arrive.
  expect(violation.message).toMatch(
    /may reach it from src\. Whether m ever gets into the state for that is not checked/,
  );
});

test('a wrong packet that a rule makes of a token comes from the machine', () => {
  const model = oneMachine({ rules: [{ send: { o: 'v := 3' } }] });
  expect(analysis.types(asserting(model, { c1: [{ carries: 'v < 3' }] })).violations[0].origin).toBe('m');
});

test('no invariant counts packets through a machine, and those beside it are still found', () => {
  const nodes = {
    src: { kind: 'source', emit: [{ len: 2 }] },
    copy: { kind: 'fork' },
    a: { kind: 'queue' },
    b: { kind: 'queue' },
    pair: { kind: 'join' },
    snk: { kind: 'sink' },
    m: { kind: 'machine', inputs: ['i'], outputs: ['o'], ...BURST },
  };
  const shared = ['src.o > copy.i', 'copy.o0 > a.i', 'copy.o1 > b.i', 'a.o > pair.i0'];
  const texts = (links) => analysis.invariants(machineNet(nodes, [...shared, ...links])).map(({ text }) => text);
  expect(texts(['b.o > pair.i1', 'pair.o > m.i', 'm.o > snk.i'])).toEqual([expect.stringMatching(/^(a = b|b = a)$/)]);
  expect(texts(['b.o > m.i', 'm.o > pair.i1', 'pair.o > snk.i'])).toEqual([]);
});

test.each(['bursts', 'machines0'])(
  'the exact waits in %s are no less than those of its trace, and no bound is claimed',
  async (name) => {
    const trace = machineTrace(name);
    const shown = (await analysis.latency(machineCase(name))).channels.filter(({ hidden }) => !hidden);
    expect(shown.map(({ path }) => path).sort()).toEqual(Object.keys(trace[0].channels).sort());
    for (const { path, bound, why, exact, unbounded } of shown) {
      const stalls = trace.map(({ channels }) => (channels[path].irdy && !channels[path].trdy ? 's' : ' ')).join('');
      const longest = Math.max(...stalls.split(' ').map(({ length }) => length));
      expect([bound, why]).toEqual([null, expect.stringContaining('is a machine')]);
      expect(unbounded ? Infinity : exact).toBeGreaterThanOrEqual(longest);
    }
  },
  60_000,
);

test('the rate through a machine comes from a run', async () => {
  const result = await analysis.throughput(oneMachine(BURST, { emit: [{ len: 2 }] }), { channels: ['c0'] });
  expect(result).toMatchObject({ method: 'periodic state', rate: { tokens: 1, cycles: 3 } });
});

test('sizing, retiming and schedules refuse a machine by name', async () => {
  const model = oneMachine(PASS);
  await expect(analysis.size('slots', model)).rejects.toThrow('m is a machine');
  await expect(analysis.size('buffers', model)).rejects.toThrow('m is a machine');
  await expect(analysis.retime(model)).rejects.toThrow('m is a machine');
  expect(() => analysis.schedule(model)).toThrow('m is a machine');
});

test('routes through a machine are unknown, and the beats that it adds are no corruption', () => {
  const { findings } = analysis.routing(oneMachine(BURST, { emit: [{ len: 2 }] }));
  expect(findings.map(({ verdict, text }) => [verdict, text.includes('m is a machine')])).toEqual([
    ['unknown', true],
    ['unknown', true],
  ]);
});

test('two machines are compared by what their sinks get, whatever their queues hold', () => {
  const src = { emit: [{ len: 2 }] };
  const model = oneMachine(BURST, src);
  expect(analysis.compare(oneMachine({ ...BURST, slots: 1 }, src), model).verdict).toBe('same');
  expect(analysis.compare(oneMachine(PASS, src), model).verdict).toBe('different');
});

test.each(TRACED)('%s has types, and no crossing that can fail', (name) => {
  expect(analysis.types(machineCase(name)).violations).toEqual([]);
  expect(analysis.mtbf(machineCase(name)).text).toBe('no failures');
});

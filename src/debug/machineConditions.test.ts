import { expect, test } from 'vitest';
import { BURST, machineCase, machineTrace, oneMachine } from '../testing/machineNets';
import { answer, engineOf, transfers } from '../testing/scenarios';

const trace = machineTrace('coherence-scripted').slice(0, 80);
const onsets = (holds) => [...trace.keys()].filter((k) => holds(trace[k]) && !(k > 0 && holds(trace[k - 1])));
const changes = (read) => [...trace.keys()].filter((k) => k > 0 && read(trace[k]) !== read(trace[k - 1]));

test.each([
  [
    { kind: 'holds', condition: "cache[1].state == 'M' && home.owner != 1" },
    onsets(({ machines }) => machines['cache[1]'].state === 'M' && machines.home.owner !== 1),
  ],
  [
    { kind: 'holds', condition: 'cache[N-N].req.count + net.count > 0' },
    onsets(({ queues }) => queues['cache[0].req'] + queues.net > 0),
  ],
  [
    { kind: 'fires', machine: 'cache[0]', rule: 'fill' },
    [...trace.keys()].filter((k) => transfers(trace[k].channels['data[0]'])),
  ],
  [{ kind: 'fires', machine: 'home' }, [...trace.keys()].filter((k) => transfers(trace[k].channels.at_home))],
  [{ kind: 'update', node: 'home' }, changes(({ machines }) => JSON.stringify(machines.home))],
  [{ kind: 'update', node: 'home.fwd' }, changes(({ queues }) => queues['home.fwd'])],
])('searching for %j finds the cycles that the trace has, forwards and back', (event, cycles) => {
  const engine = engineOf(machineCase('coherence-scripted'));
  const find = (direction, from) => answer(() => engine.findEvent({ event, direction, from })).cycle;
  expect(cycles.length).toBeGreaterThan(1);
  expect(cycles.slice(0, -1).map((from) => find('next', from))).toEqual(cycles.slice(1));
  expect(cycles.slice(1).map((from) => find('previous', from))).toEqual(cycles.slice(0, -1));
});

test('a search ends when it is proved to be in vain, and a faulty condition says why', () => {
  const engine = engineOf(oneMachine(BURST, { emit: [{ len: 3 }] }, { mode: 'dead' }));
  const until = (condition) => answer(() => engine.runUntil({ from: 10, until: condition }));
  expect(until({ kind: 'fires', machine: 'm', rule: 'last' }).outcome).toBe('never');
  expect(until({ kind: 'holds', condition: 'm.beat == 2' })).toEqual({ outcome: 'lasting', cycle: 2 });
  expect(until({ kind: 'holds', condition: 'm.beet == 2' }).message).toMatch(/"beet".*"beat"/);
  expect(until({ kind: 'holds', condition: '4 / m.beat == 2' }).outcome).toBe('invalid');
  expect(until({ kind: 'holds', condition: 'm.beat ==' }).outcome).toBe('invalid');
  expect(until({ kind: 'fires', machine: 'm', rule: 'lest' }).message).toMatch(/no rule of m called "lest".*"last"/);
  expect(until({ kind: 'fires', machine: 'src' }).message).toMatch(/no machine "src"/);
});

import { expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { exportRtl } from '../../rtl/export';
import { Tally } from '../../sim/statistics/tally';
import { flooding, lateProgress } from '../../testing/floods';
import { designOf } from '../../testing/models';
import { rtlTest } from '../../testing/rtlTest';
import { rtlCycles, runTestbench } from '../../testing/rtlTools';
import { transfersOn } from '../../testing/transfers';
import { generate } from './generate';
import { optionsOf } from './settings';

const endpoint = 'request-response';
const pair = { width: 2, height: 1 };

test.each([
  [1, 1, 1],
  [1, 4, 3],
  [3, 1, 7],
  [2, 5, 1],
])('%i flits out, %i back and a service of %i cycles add up to the round trip', (flits, back, service) => {
  const settings = { width: 3, height: 1, endpoint, flits, 'response-flits': back, service, repeat: 'no' };
  const model = generate({ kind: 'mesh', settings, trace: '0,0,2' });
  const tally = new Tally(designOf(model));
  tally.run(60);
  // Each way passes three routers, and a last flit comes so many cycles after the first.
  const latency = 3 + flits - 1 + service + 3 + back - 1;
  expect(tally.report().probes['r0_0.round_trip'].latency).toMatchObject({ min: latency, max: latency });
  expect(tally.simulation.received()).toEqual({ 'r0_0.snk': back, 'r1_0.snk': 0, 'r2_0.snk': 0 });
});

test('open requests reach their limit, and the probe pairs responses that overtake each other', () => {
  const design = designOf(flooding('mesh', { width: 4, height: 1, outstanding: 3, service: 4, payload: 32 }));
  const { 'r0_0.request': requests, 'r0_0.answer': answers } = transfersOn(
    design,
    ['r0_0.request', 'r0_0.answer'],
    400,
  );
  const openAt = (now) => [requests, answers].map((all) => all.filter(({ cycle }) => cycle <= now).length);
  expect(Math.max(...requests.map(({ cycle }) => openAt(cycle)).map(([sent, answered]) => sent - answered))).toBe(3);

  // The payloads are all different, so they tell the pairs without the tags.
  const asked = answers.map((answer) => requests.find(({ payload }) => payload === answer.payload).cycle);
  expect(asked).not.toEqual(asked.toSorted((a, b) => a - b));
  const latencies = answers.map(({ cycle }, k) => cycle - asked[k]);
  const tally = new Tally(design);
  tally.run(400);
  expect(tally.report().probes['r0_0.round_trip'].latency).toMatchObject({
    min: Math.min(...latencies),
    max: Math.max(...latencies),
  });
});

test('shared channels deadlock under a flood that as many separate ones survive', () => {
  const settings = { ...pair, vcs: 2 };
  expect(lateProgress(flooding('mesh', { ...settings, classes: 'shared' })).least).toBe(0);
  expect(lateProgress(flooding('mesh', settings)).least).toBeGreaterThan(500);
});

test('a responder that takes nothing does not hold up the responses to its own requests', () => {
  const flows = '0 1 1\n1 0 0.2';
  const taken = (classes) => {
    const model = generate({ kind: 'mesh', settings: { ...pair, endpoint, classes, outstanding: 32 }, flows });
    const slow = (node) => (node.name === 'responder' ? { ...node, rules: node.rules.map(onlyAtTheLeft) } : node);
    const onlyAtTheLeft = (rule) => ({ ...rule, when: `X == 0 && ${rule.when}` });
    const modules = model.modules.map((module) => ({ ...module, nodes: module.nodes.map(slow) }));
    return transfersOn(designOf({ ...model, modules }), ['r1_0.eject'], 500)['r1_0.eject'].length;
  };
  expect(taken('separate')).toBeGreaterThan(70);
  expect(taken('shared')).toBeLessThan(5);
});

test('each separate class gets the default number of virtual channels', () => {
  expect(['mesh', 'torus'].map((kind) => optionsOf({ kind, settings: { endpoint } }).vcs)).toEqual([2, 4]);
  expect(() => generate({ kind: 'mesh', settings: { endpoint, vcs: 3 } })).toThrow('a multiple of 2');
});

test.each(['separate', 'shared'])('with %s channels checking finds no problem', (classes) => {
  const model = flooding('mesh', { ...pair, classes, flits: 2, 'response-flits': 1, outdepth: 1 });
  expect(compile(model).problems).toEqual([]);
});

rtlTest.each([
  { vcs: 2, flits: 1, 'response-flits': 3, service: 2, outstanding: 3 },
  { classes: 'shared', outstanding: 1 },
])('%j gives RTL that passes its testbench', async (settings) => {
  const design = designOf(flooding('mesh', { ...pair, ...settings }));
  expect(await runTestbench(exportRtl(design, { cycles: rtlCycles(100) }))).toBe('PASS');
});

import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromRoot, workspace } from '../testing/cli';
import { loadModel } from '../testing/models';
import { answer, engineOf, goTo } from '../testing/scenarios';
import { unpack } from './packing';

const agents = loadModel(fromRoot('examples/two-agents.xmas.json'));
const quiet = Array.from({ length: 40 }, (_, k) => ({ cycle: 2000 + k, node: 'P.ask', oracle: false }));
const scenario = { seed: 5, forced: quiet };

test('a packed snapshot unpacks to the same, also with the names from an earlier cycle', () => {
  const engine = engineOf(agents);
  const { names } = engine.packedSnapshot('P', true);
  for (const cycle of [0, 7, 40]) {
    const packed = structuredClone(goTo(engine, cycle).packedSnapshot('P', false));
    expect(unpack(packed, names)).toEqual(engine.snapshot('P'));
  }
});

/** Makes every time slice end at its first look at the clock. */
function hurry() {
  let time = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 1000));
  onTestFinished(() => clock.mockRestore());
}

function everything(engine) {
  const rows = [{ channel: 'r_P' }, { queue: 'Q.iq_req' }];
  return [
    goTo(engine, 3000).snapshot('P'),
    answer(() => engine.waves({ rows, from: 0, scale: 32, columns: 100, end: 3000 })).waves,
    answer(() => engine.waves({ rows, from: 1900, scale: 1, columns: 300, end: 3000 })).waves,
    answer(() => engine.statistics({ from: 0, to: 3000 })),
    answer(() => engine.findEvent({ from: 2005, direction: 'next', event: { kind: 'transfer', channel: 'P.c0' } })),
    answer(() => engine.follow({ cycle: 2030, channel: 'P.cc_req.c0' })),
  ];
}

test('after a change of scenario, in the shortest slices, every answer is that of a fresh engine', () => {
  const engine = engineOf(agents);
  const plain = everything(engine);
  const expected = everything(engineOf({ ...agents, scenario }));
  expect(expected).not.toEqual(plain);
  hurry();
  expect(engine.setScenario({ seed: 5 }).cycle).toBe(0);
  everything(engine);
  expect(engine.setScenario(scenario).cycle).toBe(1536);
  expect(everything(engine)).toEqual(expected);
  engine.setScenario();
  expect(everything(engine)).toEqual(plain);
});

test('a faulty forcing is a problem, and the model runs without it', () => {
  const engine = goTo(engineOf(agents), 50);
  const result = engine.setScenario({ forced: [{ cycle: 3, node: 'P.ask', packet: { type: 'rsp' } }] });
  const place = { module: 'agent', instance: 'P', node: 'ask' };
  expect(result).toMatchObject({ runnable: true, cycle: 50, problems: [{ code: 'bad-scenario', place }] });
  expect(engine.setScenario().problems).toEqual([]);
});

test('questions may be interleaved with each other and with steps, and never move the current cycle', () => {
  const questions = (engine) => [
    () => engine.statistics({ from: 100, to: 2000 }),
    () => engine.runUntil({ from: 0, until: { kind: 'stall', channel: 'P.c0', longerThan: 99 }, end: 2500 }),
  ];
  const expected = questions(engineOf(agents)).map(answer);
  const engine = engineOf(agents);
  hurry();
  let cycle = 0;
  let replies;
  do {
    const before = goTo(engine, ++cycle).snapshot('Q');
    replies = questions(engine).map((ask) => ask());
    expect(engine.snapshot('Q')).toEqual(before);
  } while (!replies.every(({ complete }) => complete));
  expect(cycle).toBeGreaterThan(20);
  expect(replies).toEqual(expected.map((result) => ({ ...result, complete: true })));
});

test('the command line gives the same statistics and the same VCD file', async () => {
  const model = { ...agents, scenario };
  const { json, path } = workspace({ model });
  const printed = json('sim', 'model', '--from', '1900', '--cycles', '2200', '--stats', '--coverage', '--vcd', 'out');
  const engine = engineOf(model);
  const { channels, queues, latency, coverage } = answer(() => engine.statistics({ from: 1900, to: 2200 })).statistics;
  expect({ channels, queues }).toMatchObject({ channels: printed.channels, queues: printed.queues });
  expect(printed).toMatchObject({ seed: 5, latency, coverage });

  hurry();
  await engine.startVcd({ from: 1900, to: 2200 });
  const chunks = [engine.readVcd()];
  while (!chunks.at(-1).complete) chunks.push(engine.readVcd());
  expect(chunks.filter(({ text }) => text !== '').length).toBeGreaterThan(3);
  expect(chunks.map(({ text }) => text).join('')).toBe(readFileSync(path('out'), 'utf8'));
  engine.setScenario();
  expect(engine.readVcd()).toBeUndefined();
});

import { expect, test } from 'vitest';
import { Simulation } from '../../sim/simulation';
import { chain, designOf, modelOf, moduleOf } from '../../testing/models';
import { generate } from '../generate/generate';
import { defaultProbes } from './defaultProbes';
import { LoadTest } from './measure';
import { saturationOf } from './saturation';
import { Sweeper, tasksOf } from './sweep';

const DETAIL = { detail: true };
const timing = (cycles, warmup = cycles / 10) => ({ cycles, warmup, seed: 5 });
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Each packet that is delivered after the warm-up, by a plain look at every cycle. Its id tells its source. */
function traced(model, { cycles, warmup, seed }, { sourceOf, keyOf, isLast = () => true }) {
  const design = designOf(model);
  const { nodes } = design.network;
  const simulation = new Simulation(design, { seed });
  const indices = (name) => [...nodes.keys()].filter((node) => name.test(nodes[node].path));
  const waiting = new Map(indices(/src\d?$/).map((node) => [node, []]));
  const underWay = new Map();
  const arrivals = [];
  for (let cycle = 0; cycle < warmup + cycles; cycle++, simulation.run(1)) {
    for (const [node, births] of waiting) {
      const [out] = nodes[node].outputs;
      if (simulation.oracle(node)) births.push(cycle);
      if (!simulation.moves(out)) continue;
      const key = keyOf(simulation.packet(out));
      underWay.set(key, [...(underWay.get(key) ?? []), { source: sourceOf(nodes[node]), born: births.shift() }]);
    }
    for (const node of indices(/snk$/)) {
      const [input] = nodes[node].inputs;
      if (!simulation.moves(input) || !isLast(simulation.packet(input))) continue;
      const packet = simulation.packet(input);
      const { source, born } = underWay.get(keyOf(packet)).shift();
      if (cycle >= warmup) arrivals.push({ source, sink: nodes[node].path, latency: cycle - born, packet });
    }
  }
  return arrivals;
}

function figuresOf(arrivals) {
  const sorted = arrivals.map(({ latency }) => latency).sort((a, b) => a - b);
  const [p50, p90, p99, max] = [50, 90, 99, 100].map((share) => sorted[Math.ceil((share * sorted.length) / 100) - 1]);
  return { packets: sorted.length, latency: expect.closeTo(sum(sorted) / sorted.length, 9), p50, p90, p99, max };
}

const twoClasses = (first = {}, second = {}) =>
  modelOf(
    moduleOf(
      'main',
      {
        src0: { kind: 'source', emit: [{ kind: 'urgent' }], ...first },
        src1: { kind: 'source', emit: [{ kind: 'bulk' }], ...second },
        m: { kind: 'merge', policy: 'priority' },
        q: { kind: 'queue' },
        snk: { kind: 'sink' },
      },
      ['src0.o > m.i0', 'src1.o > m.i1', 'm.o > q.i', 'q.o > snk.i'],
    ),
  );

test('the percentiles and flows of a busy wormhole mesh are those of its trace, and agree with Little’s law', () => {
  const model = generate({ kind: 'mesh', settings: { width: 3, height: 2, flits: 3, payload: 30 } });
  const bench = new LoadTest(model, {}, DETAIL);
  const point = bench.measure(0.45, timing(6000));
  const arrivals = traced(bench.modelAt(0.45), timing(6000), {
    sourceOf: ({ path }) => path,
    keyOf: ({ payload }) => payload,
    isLast: ({ flit }) => flit === 'tail',
  });
  const { packets, latency, ...percentiles } = figuresOf(arrivals);
  expect(point).toMatchObject({ packets, percentiles });
  expect(point.flows).toHaveLength(36);
  for (const flow of point.flows) {
    const own = figuresOf(arrivals.filter(({ source, sink }) => source === flow.source && sink === flow.sink));
    expect(flow).toMatchObject({ packets: own.packets, rate: own.packets / 6000, latency: own.latency, max: own.max });
  }
  const mean = sum(point.flows.map((flow) => flow.packets * flow.latency)) / packets;
  expect(mean).toEqual(latency);
  expect(mean / point.latency).toBeCloseTo(1, 1.7);
  expect(point).toMatchObject(new LoadTest(model).measure(0.45, timing(6000)));
});

test('each class has the figures of its packets in the trace', () => {
  const bench = new LoadTest(twoClasses(), {}, { detail: true, class: 'kind' });
  const arrivals = traced(bench.modelAt(0.47), timing(20_000), { sourceOf: String, keyOf: ({ kind }) => kind });
  expect(bench.measure(0.47, timing(20_000)).classes).toMatchObject(
    ['bulk', 'urgent'].map((name) => ({ name, ...figuresOf(arrivals.filter(({ packet }) => packet.kind === name)) })),
  );
  expect(() => new LoadTest(twoClasses(), {}, { detail: true, class: 'kinds' })).toThrow('no field "kinds"');
});

test('a backlog beyond what is remembered leaves its flow untimed, and the others as they are', () => {
  const point = new LoadTest(twoClasses(), {}, { detail: true, class: 'kind' }).measure(0.8, timing(60_000));
  expect(point).toMatchObject({ saturated: true, percentiles: { p50: null, max: null } });
  expect(point.flows).toMatchObject([
    { source: 'src0', latency: 1, rate: expect.closeTo(0.8, 1.7) },
    { source: 'src1', latency: null, rate: expect.closeTo(0.2, 1.7) },
  ]);
  expect(sum(point.flows.map(({ packets }) => packets))).toBe(point.packets);
});

test('scaled sources keep their proportions, also in the model of the point', () => {
  const model = twoClasses({ mode: 'fair', rate: 0.03 }, { mode: 'fair', rate: 0.01 });
  const bench = new LoadTest(model, {}, { detail: true, scale: true });
  const point = bench.measure(0.2, timing(50_000));
  expect(point.flows.map(({ rate }) => rate)).toEqual([expect.closeTo(0.3, 1.7), expect.closeTo(0.1, 1.7)]);
  const simulation = new Simulation(designOf(bench.modelAt(0.2)), { seed: 5 });
  simulation.run(5000);
  expect(simulation.received().snk).toBe(bench.measure(0.2, timing(5000, 0)).packets);
  expect(bench.measure(0.7, timing(1000))).toMatchObject({ saturated: true, note: expect.stringContaining('src0') });
});

test('a table of flows is scaled as a whole, and the load is the mean over all terminals', () => {
  const model = generate({ kind: 'mesh', settings: { width: 2, height: 2 }, flows: '0 3 0.03\n1 2 0.01\n' });
  const point = new LoadTest(model, {}, DETAIL).measure(0.1, timing(50_000));
  expect(point.accepted).toBeCloseTo(0.1, 2);
  expect(Object.fromEntries(point.flows.map(({ source, sink, rate }) => [`${source} ${sink}`, rate]))).toEqual({
    'r0_0.src r1_1.snk': expect.closeTo(0.3, 1.7),
    'r1_0.src r0_1.snk': expect.closeTo(0.1, 1.7),
  });
});

test('requests and responses are swept by the round trip of all endpoints', () => {
  const settings = { width: 2, height: 2, endpoint: 'request-response' };
  const plain = {
    designs: [{ name: 'm', model: generate({ kind: 'mesh', settings }) }],
    rates: [0.1],
    ...timing(5000),
  };
  const sweep = { ...plain, probes: defaultProbes(plain), ...DETAIL };
  expect(sweep.probes).toEqual(['*.round_trip']);
  const point = new Sweeper(sweep).run(tasksOf(sweep)[0]);
  const [requests, responses] = point.classes;
  // The probe lies inside the requester and the collector, which take a cycle each. So a packet for each may be between.
  expect(Math.abs(point.packets - responses.packets)).toBeLessThanOrEqual(4);
  expect(responses.latency).toBeCloseTo(point.latency + 2, 1);
  expect(requests.latency).toBeLessThan(point.latency);
  expect(point.flows).toHaveLength(16);
  expect(sum(point.flows.map(({ packets }) => packets))).toBe(requests.packets);
});

test('on a slow clock the load is per cycle of the source, and the latency is in ticks', () => {
  const server = chain([{ kind: 'source' }, { kind: 'delay', cycles: 3 }, { kind: 'sink' }]);
  const bench = new LoadTest({ ...server, clocks: [{ name: 'slow', period: 3 }] }, {}, DETAIL);
  const [light, heavy] = [0.1, 0.3].map((load) => bench.measure(load, timing(900_000)));
  // A Geo/D/1 queue. A packet is created in the first tick of a cycle, and moves in the last.
  const cycles = (0.1 * 4 * 3) / 2 / (1 - 0.1 * 4) + 3;
  expect(light).toMatchObject({ unit: 'tick', saturated: false, accepted: expect.closeTo(0.1, 2) });
  expect(light.latency / (3 * cycles + 2)).toBeCloseTo(1, 1.5);
  expect(light.flows[0].latency).toBeCloseTo(light.latency, 2);
  expect(light.percentiles.p50).toBe(3 * 3 + 2);
  expect(saturationOf([light, heavy].map((point) => ({ ...point, series: '' })))).toMatchObject([
    { reached: true, stable: 0.1, saturated: 0.3, load: 0.25 },
  ]);
  expect(saturationOf([{ ...light, series: '' }])).toMatchObject([{ reached: false, load: null }]);
});

test('a source of acknowledgements gets no load, so its backlog is no saturation', () => {
  const rules = [
    { in: ['ready'], take: ['req'], send: { beats: '' }, goto: 'wait' },
    { in: ['wait'], take: ['ack'], goto: 'ready' },
  ];
  const nodes = {
    req: { kind: 'source' },
    ack: { kind: 'source' },
    m: { kind: 'machine', inputs: ['req', 'ack'], outputs: ['beats'], states: ['ready', 'wait'], rules },
    k: { kind: 'sink' },
  };
  const module = moduleOf('main', nodes, ['req.o > m.req', 'ack.o > m.ack', 'm.beats > k.i']);
  const probes = [{ name: 'p', start: module.channels[0].name, end: module.channels[2].name }];
  const designs = [{ name: 'm', model: { ...modelOf({ ...module, probes }), version: 2 } }];
  const sweep = { designs, probes: ['p'], rates: [0.05, 0.45, 0.55], ...timing(50_000) };
  const sweeper = new Sweeper(sweep);
  const tasks = tasksOf(sweep);
  expect(tasks.map((task) => sweeper.run(task).saturated)).toEqual([false, false, true]);
  expect(sweeper.modelOf(tasks[0]).modules[0].nodes[1]).toEqual(module.nodes[1]);
});

import { describe, expect, test } from 'vitest';
import { exportRtl } from '../../rtl/export';
import { verdictOf } from '../../testing/analyses';
import { designOf } from '../../testing/models';
import { rtlTest } from '../../testing/rtlTest';
import { lint, rtlCycles, runTestbench } from '../../testing/rtlTools';
import { generate } from '../generate/generate';
import { checkRouting } from './check';

const MESH = { width: 3, height: 2 };
const TORUS = { width: 4, height: 2 };
const EDGES = 'a b\nb c\nc d\nd e\ne a';

/** Each shape and routing that is meant to be sound, with numbers of virtual channels for which it is. */
const SHAPES = [
  ...['xy', 'yx', 'west-first', 'table', 'up-down', 'look-ahead', 'adaptive-west-first', 'adaptive-odd-even'].map(
    (routing) => ['mesh', { ...MESH, routing }, [1, 2]],
  ),
  ['mesh', { ...MESH, routing: 'xy-yx' }, [2]],
  ['mesh', { ...MESH, routing: 'adaptive-escape' }, [2, 3]],
  ...['xy', 'yx'].map((routing) => ['torus', { ...TORUS, routing }, [2, 3]]),
  ['torus', { ...TORUS, routing: 'adaptive-escape' }, [3]],
  ...['shortest', 'clockwise'].map((routing) => ['ring', { nodes: 5, routing }, [2, 3]]),
  ['spidergon', { nodes: 6 }, [2]],
  ['octagon', { nodes: 8 }, [2]],
  ['fat-tree', { arity: 2, levels: 2 }, [1, 2]],
  ['crossbar', { nodes: 3 }, [1, 2]],
  ['graph', { routing: 'up-down' }, [1, 2]],
];

function* combinations({ routing }, counts) {
  const looksAhead = routing === 'look-ahead';
  for (const vcs of counts)
    for (const link of vcs > 1 ? ['credit'] : ['valid-ready', 'stall-go', 'credit'])
      for (const allocation of vcs > 1 && !looksAhead && routing !== 'adaptive-escape' ? ['static', 'any'] : ['static'])
        for (const flits of looksAhead ? [1] : [1, 3])
          for (const stages of [1, 3]) yield { vcs, link, 'vc-allocation': allocation, flits, stages };
}

function expectSound(kind, settings, seed, cycles = 100) {
  const request = {
    kind,
    settings: { payload: 4, depth: 2, ...settings },
    edges: kind === 'graph' ? EDGES : undefined,
  };
  const { findings } = checkRouting(generate(request), {}, seed, cycles);
  expect(findings.filter(({ verdict }) => verdict !== 'good')).toEqual([]);
}

describe.each(SHAPES)('a %s with %j', (kind, shape, counts) => {
  test.each([...combinations(shape, counts)])('is sound with %j', (settings) => {
    expectSound(kind, { ...shape, ...settings }, 1);
  });
});

const ESCAPE = { routing: 'adaptive-escape', width: 3, height: 3 };
const ANY = { 'vc-allocation': 'any' };
const ASKING = { endpoint: 'request-response', 'response-flits': 3 };

describe.each([
  ['mesh', { ...ESCAPE, flits: 3, depth: 4 }],
  ['mesh', { ...ESCAPE, flits: 5, depth: 1, latency: 2, outdepth: 1 }],
  ['mesh', { routing: 'adaptive-odd-even', width: 5, height: 3, flits: 4 }],
  ['torus', { ...ESCAPE, width: 5, flits: 2, depth: 1 }],
  ['mesh', { ...ESCAPE, ...ASKING, height: 2 }],
  ['ring', { ...ASKING, nodes: 5, vcs: 6 }],
  ['ring', { ...ASKING, ...ANY, nodes: 5, vcs: 6, latency: 1 }],
])('a flooded %s with %j', (kind, settings) => {
  test.each([1, 2, 3])('empties under seed %i', (seed) => expectSound(kind, settings, seed, 1000));
});

test.each([
  [{ width: 2, height: 1, routing: 'adaptive-escape', flits: 2, traffic: 'neighbour' }],
  [{ width: 2, height: 1, vcs: 2, ...ANY, stages: 2, traffic: 'neighbour' }],
  [{ width: 2, height: 2, routing: 'adaptive-odd-even', traffic: 'bit-complement' }],
])('exploration confirms a tiny mesh with %j', (settings) => {
  const model = generate({ kind: 'mesh', settings: { payload: 0, depth: 1, ...settings } });
  expect(verdictOf(model)).toMatchObject({ deadlock: 'free', method: 'exploration' });
});

rtlTest.each([
  { routing: 'adaptive-escape', flits: 3, stages: 2 },
  { routing: 'adaptive-odd-even', width: 3 },
])('the RTL of a mesh with %j lints clean and passes', async (settings) => {
  const model = generate({ kind: 'mesh', settings: { width: 2, height: 2, rate: 0.9, payload: 4, ...settings } });
  const files = exportRtl(designOf(model), { cycles: rtlCycles(100) });
  expect([await lint(files), await runTestbench(files, { assertions: true })]).toEqual(['', 'PASS']);
});

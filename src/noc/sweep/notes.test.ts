import { expect, test } from 'vitest';
import { matrixSvg } from '../../export/matrix';
import { sweepSvg } from '../../export/sweep/plot';
import { InputError } from '../../model/errors';
import { generate } from '../generate/generate';
import { matrixAt, notesOn } from './notes';
import { describeSaturation, saturationOf } from './saturation';
import { pointsOf, storedSweep } from './stored';
import { Sweeper, tasksOf } from './sweep';

const mesh = (settings, inputs = {}) =>
  generate({ kind: 'mesh', settings: { width: 2, height: 2, ...settings }, ...inputs });
const asking = mesh({ endpoint: 'request-response', 'response-flits': 4, rate: 0.1 });
const TRIP = { probes: ['*.round_trip'] };

function swept(model, settings) {
  const sweep = { designs: [{ name: 'm', model }], cycles: 1000, warmup: 100, seed: 1, ...settings };
  const sweeper = new Sweeper(sweep);
  const points = tasksOf(sweep).map((task) => sweeper.run(task));
  return { points, stored: pointsOf(storedSweep(sweep, points, model)).map(({ point }) => point) };
}

test.each([
  ['a probe', { ...TRIP, rates: [0.4] }],
  ['a probe without loads', { ...TRIP, params: { depth: [4] } }],
  ['packets', { rates: [0.4] }],
])('a sweep of %s counts the flits of responses, and says so', (_, settings) => {
  const { points, stored } = swept(asking, { ...settings, detail: true });
  expect(points[0].offered).toBeCloseTo(0.4, 1);
  expect(points[0].packets / (4 * 1000)).toBeCloseTo(0.1, 1.5);
  for (const own of [points, stored]) {
    expect(notesOn(own)).toEqual([expect.stringContaining('flits of responses, 4 flits for each request')]);
    expect(sweepSvg(own, { y: 'latency' })).toContain('Offered load (response flits per node per cycle)');
  }
  const matrix = matrixAt(points[0]);
  expect(matrixSvg(matrix, { figure: 'latency' })).toContain('>Requests, one way<');
  expect(matrix.sources).toEqual(['r0_0', 'r1_0', 'r0_1', 'r1_1']);
  expect(matrix.destinations).toEqual(matrix.sources);
});

test('loads on a trace say that they replace its timing, and its few flows stand in the order of the terminals', () => {
  const traced = mesh({ traffic: 'trace' }, { trace: '0,2,1\n5,3,0\n' });
  const { points, stored } = swept(traced, { rates: [0.1], detail: true });
  for (const own of [points, stored]) expect(notesOn(own)).toEqual([expect.stringContaining('replace the timing')]);
  expect(matrixAt(points[0])).toMatchObject({ sources: ['r0_1', 'r1_1'], destinations: ['r0_0', 'r1_0'] });
  expect(notesOn(swept(traced, { params: { depth: [2] } }).points)).toEqual([]);
  expect(notesOn(swept(mesh(), { rates: [0.1] }).points)).toEqual([]);
});

test('an error at a point names the design and its values', () => {
  const sweep = () => swept(asking, { ...TRIP, rates: [0.1], params: { VCS: [1], depth: [3] } });
  expect(sweep).toThrow(InputError);
  expect(sweep).toThrow(/^m, VCS=1, depth=3: .*divides by 0/);
});

test('no curve saturates below a load that keeps up', () => {
  const loads = [0.1, 0.2, 0.3, 0.4, 0.5];
  for (let mask = 0; mask < 2 ** loads.length; mask++) {
    const points = loads.map((offered, k) => ({ series: '', offered, accepted: 0.01, saturated: (mask >> k) % 2 > 0 }));
    const stable = points.findLast(({ saturated }) => !saturated)?.offered ?? null;
    const saturated = loads.find((load) => load > (stable ?? 0)) ?? null;
    const [found] = saturationOf(points);
    expect(found).toMatchObject({ stable, saturated, reached: saturated !== null });
    expect(found.load).toBe(saturated && (stable ?? 0.01));
    const hasDoubt = points.some((point) => point.saturated && point.offered < (stable ?? 0));
    expect(describeSaturation(found).includes('run more cycles')).toBe(hasDoubt);
  }
});

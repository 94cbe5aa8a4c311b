import { expect, test } from 'vitest';
import { sweepCsv } from './csv';
import { visibleLines } from './lines';
import { sweepSvg } from './plot';

const point = (offered, latency, rest = {}) => ({
  ...{ index: 0, series: 's', set: {}, accepted: offered, margin: 0, packets: 1, saturated: false, deadlock: false },
  ...{ offered, latency, ...rest },
});

/** Each line as its vertices, in pixels. */
const linesOf = (svg) =>
  [...svg.matchAll(/<polyline points="([^"]*)"/g)].map(([, list]) =>
    list.split(' ').map((pair) => pair.split(',').map(Number)),
  );

/** The mark of each point: where it is, and its shape. */
const marksOf = (svg) =>
  [...svg.matchAll(/<g>.*?<path d="M([\d.]+) ([\d.]+)([^"]*)" stroke="#\w+" stroke-width/gs)].map(
    ([, x, y, shape]) => ({ x: Number(x), y: Number(y), shape }),
  );

test('a latency beyond the scale is an arrow with its value, and the line leaves the chart before it', () => {
  const svg = sweepSvg([point(0.1, 1.2), point(0.2, 2), point(0.3, 55)], { y: 'latency' });
  const [first, second, beyond] = marksOf(svg);
  expect(second.shape).toBe(first.shape);
  expect(beyond.shape).not.toBe(first.shape);
  expect(svg).toContain('>55</text>');
  expect(svg).toContain('>off the scale</text>');
  const [endX, endY] = linesOf(svg)[0].at(-1);
  expect(endY).toBe(beyond.y);
  expect((endX - second.x) / (beyond.x - second.x)).toBeCloseTo((10 - 2) / (55 - 2), 2);
});

test.each([
  ['saturated', { latency: 300, margin: null, saturated: true }],
  ['deadlock', { latency: null, margin: null, deadlock: true }],
  ['not measured', { latency: null, margin: null, stuck: true }],
])('no line goes to or across a point that is %s, which stands above the scale', (key, rest) => {
  const points = [point(0.1, 2), point(0.2, 3), point(0.3, 0, rest), point(0.4, 4), point(0.5, 100)];
  const svg = sweepSvg(points, { y: 'latency' });
  const marks = marksOf(svg);
  const lines = linesOf(svg);
  expect(lines[0].map(([x]) => x)).toEqual([marks[0].x, marks[1].x]);
  expect(lines[1][0][0]).toBe(marks[3].x);
  expect(marks[2].y).toBeLessThan(marks[4].y);
  expect(svg).toContain(`>${key}</text>`);
});

test('a saturated point has an accepted load like any other', () => {
  const svg = sweepSvg([point(0.1, 2), point(0.3, 300, { saturated: true })], { y: 'accepted' });
  expect(linesOf(svg).map(({ length }) => length)).toEqual([2]);
});

test('a curve that comes back into the chart is drawn again', () => {
  const curve = [0, 20, 30, 20, 0].map((y, x) => [x, y]);
  expect(visibleLines(curve, 10).map(String)).toEqual(['0,0,0.5,10', '3.5,10,4,0']);
});

test('the CSV file goes curve by curve and from left to right, in whatever order the points came', () => {
  const cells = (points) =>
    sweepCsv(points)
      .trim()
      .split('\r\n')
      .slice(1)
      .map((row) => row.split(',', 2).join(' '));
  const other = { series: 't' };
  expect(cells([point(0.3, 1), point(0.2, 1, other), point(0.1, 1), point(0.1, 1, other)])).toEqual([
    's 0.1',
    's 0.3',
    't 0.1',
    't 0.2',
  ]);
  expect(cells([point(0.1, 1, { set: { k: 8 } }), point(0.5, 1, { set: { k: 2 } })])).toEqual(['s 2', 's 8']);
});

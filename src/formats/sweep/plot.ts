// A sweep as a figure. The editor shows this very SVG, so what is exported is what was seen.
import { shorten, textWidth } from '../../drawing/text';
import { bySeries, type SweepPoint } from '../../noc/sweep/sweep';
import { element, markup, type Markup } from '../markup';

export interface PlotOptions {
  readonly y: 'latency' | 'accepted';
  /** The parameter along the x axis, in place of the offered load. */
  readonly x?: string;
  readonly width?: number;
  readonly height?: number;
  /** Takes the page's colours, and makes each point a button with its position in the list as `data-point`. */
  readonly live?: boolean;
}

/** After Okabe and Ito. Each series also has a shape of its own. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const SHAPES = [
  'm-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  'm-3.5-3.5h7v7h-7z',
  'm0-4.5l4.5 8h-9z',
  'm0-5l5 5-5 5-5-5z',
  'm0 4.5l4.5-8h-9z',
];
const CROSS = 'm-4-4l8 8m0-8l-8 8';
const MARGIN = { left: 56, top: 14, bottom: 40 };
/** Latency runs off the chart at this many times the lowest, or the curve's knee would vanish. */
const LATENCY_SPAN = 8;

function ticksFor(least: number, most: number, room: number): number[] {
  const rough = (most - least || 1) / Math.max(2, room);
  const step = [1, 2, 5, 10]
    .map((factor) => factor * 10 ** Math.floor(Math.log10(rough)))
    .find((size) => size >= rough)!;
  const first = Math.floor(least / step);
  const count = Math.max(1, Math.ceil(most / step - 1e-9) - first);
  return Array.from({ length: count + 1 }, (_, k) => Number(((first + k) * step).toPrecision(10)));
}

function describePoint({ offered, accepted, latency, margin, saturated, deadlock, note }: SweepPoint): string {
  const time = latency === null || saturated ? '' : `latency ${latency.toFixed(2)} ± ${margin!.toFixed(2)}`;
  const parts = [
    `offered ${Number(offered.toFixed(4))}`,
    `accepted ${accepted.toFixed(3)}`,
    time,
    saturated && 'saturated',
    deadlock && 'deadlock',
    note,
  ];
  return parts.filter(Boolean).join(', ');
}

export function sweepSvg(
  points: readonly SweepPoint[],
  { x, y, width = 720, height = 380, live }: PlotOptions,
): string {
  const [ink, rule, paper] = live ? ['var(--ink)', 'var(--rule)', 'var(--paper)'] : ['#1d2229', '#dcdfe4', '#ffffff'];
  const series = [...bySeries(points)];
  const xOf = (point: SweepPoint): number => (x === undefined ? point.offered : point.set[x]);
  // Such a point has no latency to speak of, and stands on the upper edge.
  const yOf = (point: SweepPoint): number =>
    y === 'accepted' ? point.accepted : point.saturated ? Infinity : (point.latency ?? Infinity);
  const ceilings = series
    .map(([, own]) => own.map(yOf).filter(Number.isFinite))
    .filter(({ length }) => length > 0)
    .map((ys) =>
      Math.min(
        1.1 * Math.max(...ys),
        y === 'latency' && x === undefined ? LATENCY_SPAN * Math.max(1, Math.min(...ys)) : Infinity,
      ),
    );

  const keys: (readonly [text: string, sign: (at: string) => Markup])[] = [];
  const mark = (
    k: number,
    at: string,
    state?: 'saturated' | 'deadlock',
    colour = COLOURS[k % COLOURS.length],
  ): Markup =>
    element('path', {
      d: `M${at}${state === 'deadlock' ? CROSS : SHAPES[k % SHAPES.length]}`,
      stroke: colour,
      'stroke-width': 1.6,
      fill: state ? paper : colour,
    });
  series.forEach(([name], k) => keys.push([shorten(name, 36, 'start'), (at) => mark(k, at)]));
  for (const state of ['saturated', 'deadlock'] as const)
    if (points.some((point) => point[state])) keys.push([state, (at) => mark(0, at, state, ink)]);
  const predicts = y === 'latency' && points.some(({ predicted }) => predicted);
  if (predicts)
    keys.push([
      'analytical model',
      (at) => element('path', { d: `M${at}m-8 0h16`, stroke: ink, 'stroke-dasharray': '4 3' }),
    ]);

  const right = width - 44 - Math.min(width / 3, Math.max(0, ...keys.map(([text]) => textWidth(text, 12))));
  const bottom = height - MARGIN.bottom;
  const xs = ticksFor(
    x === undefined ? 0 : Math.min(...points.map(xOf)),
    Math.max(...points.map(xOf), 0),
    (right - MARGIN.left) / 70,
  );
  const ys = ticksFor(0, Math.max(...ceilings, 0), (bottom - MARGIN.top) / 36);
  const scale =
    (ticks: number[], from: number, to: number) =>
    (value: number): number =>
      Math.round(10 * (from + (to - from) * Math.min(1, (value - ticks[0]) / (ticks.at(-1)! - ticks[0])))) / 10;
  const [px, py] = [scale(xs, MARGIN.left, right), scale(ys, bottom, MARGIN.top)];
  const text = (content: string | number, atX: number, atY: number, anchor: string, transform?: string): Markup =>
    element('text', { x: atX, y: atY, 'text-anchor': anchor, fill: ink, transform }, String(content));
  const line = (path: readonly (readonly [number, number])[], stroke: string, dashes?: string): Markup =>
    element('polyline', {
      points: path.map(([a, b]) => `${px(a)},${py(b)}`).join(' '),
      fill: 'none',
      stroke,
      'stroke-width': 1.5,
      'stroke-dasharray': dashes,
    });
  /** A curve ends at its first point beyond the chart. */
  const visible = (path: (readonly [number, number])[]): (readonly [number, number])[] =>
    x === undefined
      ? path.filter((_, k) => k === 0 || path.slice(0, k).every(([, value]) => value <= ys.at(-1)!))
      : path;

  const curves = series.map(([name, unsorted], k) => {
    const [own, colour] = [unsorted.toSorted((a, b) => xOf(a) - xOf(b)), COLOURS[k % COLOURS.length]];
    const dots = own.map((point) => {
      const [at, value] = [`${px(xOf(point))} ${py(yOf(point))}`, yOf(point)];
      const label = `${name}${x === undefined ? '' : `, ${x}=${xOf(point)}`}: ${describePoint(point)}`;
      const bar =
        y === 'latency' &&
        point.margin &&
        `M${px(xOf(point))} ${py(Math.max(0, value - point.margin))}m-3 0h6m-3 0V${py(value + point.margin)}m-3 0h6`;
      return element(
        'g',
        live ? { 'data-point': points.indexOf(point), role: 'button', tabindex: 0 } : {},
        element('title', {}, label),
        live && element('circle', { cx: px(xOf(point)), cy: py(value), r: 9, fill: 'transparent' }),
        bar ? element('path', { d: bar, stroke: colour }) : '',
        mark(k, at, point.deadlock ? 'deadlock' : point.saturated ? 'saturated' : undefined),
      );
    });
    return [
      line(visible(own.filter(({ deadlock }) => !deadlock).map((point) => [xOf(point), yOf(point)])), colour),
      predicts &&
        line(
          visible(own.flatMap((point) => (point.predicted ? [[xOf(point), point.predicted] as const] : []))),
          colour,
          '4 3',
        ),
      dots,
    ];
  });

  const middle = (MARGIN.top + bottom) / 2;
  const title = y === 'latency' ? 'Latency (cycles)' : 'Accepted load';
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-size': 12,
    'font-family': live ? undefined : 'Inter, Helvetica, Arial, sans-serif',
  };
  return markup`${element(
    'svg',
    { ...root, role: live ? 'group' : 'img', 'aria-label': `${title} against ${x ?? 'offered load'}` },
    element('rect', { width, height, fill: paper }),
    ys.map((value) => [
      element('path', { d: `M${MARGIN.left} ${py(value)}H${right}`, stroke: rule }),
      text(value, MARGIN.left - 8, py(value) + 4, 'end'),
    ]),
    xs.map((value) => [
      element('path', { d: `M${px(value)} ${bottom}v4`, stroke: ink }),
      text(value, px(value), bottom + 17, 'middle'),
    ]),
    element('path', { d: `M${MARGIN.left} ${MARGIN.top}V${bottom}H${right}`, stroke: ink, fill: 'none' }),
    text(x ?? 'Offered load (flits per node per cycle)', (MARGIN.left + right) / 2, height - 6, 'middle'),
    text(title, 14, middle, 'middle', `rotate(-90 14 ${middle})`),
    keys.map(([label, sign], k) => [
      sign(`${right + 22} ${MARGIN.top + 6 + 18 * k}`),
      text(label, right + 36, MARGIN.top + 10 + 18 * k, 'start'),
    ]),
    curves,
  )}`.text;
}

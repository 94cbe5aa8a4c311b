// A sweep as a figure. The editor shows this very SVG, so what is exported is what was seen.
import { shorten, textWidth } from '../../drawing/text';
import { bySeries, type SweepPoint } from '../../noc/sweep/sweep';
import { element, markup, type Markup } from '../../text/markup';
import { visibleLines, type Vertex } from './lines';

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
const ARROW = 'm0 5v-10m-4 4l4-4 4 4';
const DASH = 'm-5 0h10';
const MARGIN = { left: 56, top: 14, bottom: 40 };
/** Latency runs off the chart at this many times the lowest, or the curve's knee would vanish. */
const LATENCY_SPAN = 8;
/** The height of the row above the scale, for points that have no latency to speak of. */
const NO_VALUE_ROW = 22;

/** The ways in which a point can be other than an ordinary one, as the legend calls them. */
const STATES = ['off the scale', 'saturated', 'deadlock', 'not measured'] as const;
type State = (typeof STATES)[number];
const STATE_SHAPES: Partial<Record<State, string>> = { 'off the scale': ARROW, deadlock: CROSS, 'not measured': DASH };

/** The latency of a saturated point only tells how long the run was. */
function valueOf(point: SweepPoint, y: PlotOptions['y']): number | undefined {
  if (y === 'accepted') return point.accepted;
  return point.saturated ? undefined : (point.latency ?? undefined);
}

function stateOf(point: SweepPoint, value: number | undefined, ceiling: number): State | undefined {
  if (point.deadlock) return 'deadlock';
  if (point.saturated) return 'saturated';
  if (value === undefined) return 'not measured';
  return value > ceiling ? 'off the scale' : undefined;
}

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
  const yOf = (point: SweepPoint): number | undefined => valueOf(point, y);
  const ceilings = series
    .map(([, own]) => own.flatMap((point) => yOf(point) ?? []))
    .filter(({ length }) => length > 0)
    .map((ys) =>
      Math.min(
        1.1 * Math.max(...ys),
        y === 'latency' && x === undefined ? LATENCY_SPAN * Math.max(1, Math.min(...ys)) : Infinity,
      ),
    );

  const lacksValues = points.some((point) => yOf(point) === undefined);
  const top = MARGIN.top + (lacksValues ? NO_VALUE_ROW : 0);
  const bottom = height - MARGIN.bottom;
  const ys = ticksFor(0, Math.max(...ceilings, 0), (bottom - top) / 36);
  const ceiling = ys[ys.length - 1];
  const stateAt = (point: SweepPoint): State | undefined => stateOf(point, yOf(point), ceiling);

  const keys: (readonly [text: string, sign: (at: string) => Markup])[] = [];
  const mark = (k: number, at: string, state?: State, colour = COLOURS[k % COLOURS.length]): Markup => {
    const sign = state && STATE_SHAPES[state];
    const inside = state ? paper : colour;
    return element('path', {
      d: `M${at}${sign ?? SHAPES[k % SHAPES.length]}`,
      stroke: colour,
      'stroke-width': 1.6,
      fill: sign ? 'none' : inside,
    });
  };
  series.forEach(([name], k) => keys.push([shorten(name, 36, 'start'), (at) => mark(k, at)]));
  for (const state of STATES)
    if (points.some((point) => stateAt(point) === state)) keys.push([state, (at) => mark(0, at, state, ink)]);
  const predicts = y === 'latency' && points.some(({ predicted }) => predicted);
  if (predicts)
    keys.push([
      'analytical model',
      (at) => element('path', { d: `M${at}m-8 0h16`, stroke: ink, 'stroke-dasharray': '4 3' }),
    ]);

  const right = width - 44 - Math.min(width / 3, Math.max(0, ...keys.map(([text]) => textWidth(text, 12))));
  const xs = ticksFor(
    x === undefined ? 0 : Math.min(...points.map(xOf)),
    Math.max(...points.map(xOf), 0),
    (right - MARGIN.left) / 70,
  );
  const scale =
    (ticks: number[], from: number, to: number) =>
    (value: number): number =>
      Math.round(10 * (from + (to - from) * Math.min(1, (value - ticks[0]) / (ticks.at(-1)! - ticks[0])))) / 10;
  const px = scale(xs, MARGIN.left, right);
  const py = scale(ys, bottom, top);
  const text = (content: string | number, atX: number, atY: number, anchor: string, transform?: string): Markup =>
    element('text', { x: atX, y: atY, 'text-anchor': anchor, fill: ink, transform }, String(content));
  const lines = (own: readonly SweepPoint[], heightOf: typeof yOf, stroke: string, dashes?: string): Markup[] => {
    const curve = own.map((point): Vertex | undefined => {
      const value = heightOf(point);
      return value === undefined ? undefined : [xOf(point), value];
    });
    return visibleLines(curve, ceiling).map((line) =>
      element('polyline', {
        points: line.map(([a, b]) => `${px(a)},${py(b)}`).join(' '),
        fill: 'none',
        stroke,
        'stroke-width': 1.5,
        'stroke-dasharray': dashes,
      }),
    );
  };
  /** An interval that runs off the scale is open at the top. */
  const errorBar = (atX: number, value: number, margin: number, stroke: string): Markup => {
    const cap = 'm-3 0h6m-3 0';
    const upperCap = value + margin > ceiling ? '' : cap;
    const d = `M${atX} ${py(Math.max(0, value - margin))}${cap}V${py(value + margin)}${upperCap}`;
    return element('path', { d, stroke });
  };

  const curves = series.map(([name, unsorted], k) => {
    const own = unsorted.toSorted((a, b) => xOf(a) - xOf(b));
    const colour = COLOURS[k % COLOURS.length];
    const dots = own.map((point) => {
      const value = yOf(point);
      const state = stateAt(point);
      const atX = px(xOf(point));
      const atY = value === undefined ? MARGIN.top : py(value);
      const label = `${name}${x === undefined ? '' : `, ${x}=${xOf(point)}`}: ${describePoint(point)}`;
      const margin = y === 'latency' && !state ? point.margin : null;
      return element(
        'g',
        live ? { 'data-point': points.indexOf(point), role: 'button', tabindex: 0 } : {},
        element('title', {}, label),
        live && element('circle', { cx: atX, cy: atY, r: 9, fill: 'transparent' }),
        value !== undefined && margin ? errorBar(atX, value, margin, colour) : '',
        mark(k, `${atX} ${atY}`, state),
        value !== undefined && state === 'off the scale' ? text(Math.round(value), atX + 6, atY - 3, 'start') : '',
      );
    });
    return [
      lines(own, (point) => (point.deadlock ? undefined : yOf(point)), colour),
      predicts && lines(own, (point) => point.predicted ?? undefined, colour, '4 3'),
      dots,
    ];
  });

  const middle = (top + bottom) / 2;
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
    lacksValues && text('none', MARGIN.left - 8, MARGIN.top + 4, 'end'),
    xs.map((value) => [
      element('path', { d: `M${px(value)} ${bottom}v4`, stroke: ink }),
      text(value, px(value), bottom + 17, 'middle'),
    ]),
    element('path', { d: `M${MARGIN.left} ${top}V${bottom}H${right}`, stroke: ink, fill: 'none' }),
    text(x ?? 'Offered load (flits per node per cycle)', (MARGIN.left + right) / 2, height - 6, 'middle'),
    text(title, 14, middle, 'middle', `rotate(-90 14 ${middle})`),
    keys.map(([label, sign], k) => [
      sign(`${right + 22} ${MARGIN.top + 6 + 18 * k}`),
      text(label, right + 36, MARGIN.top + 10 + 18 * k, 'start'),
    ]),
    curves,
  )}`.text;
}

// A sweep as a figure. The editor shows this very SVG, so what is exported is what was seen.
import { shorten, textWidth } from '../../drawing/text';
import { countedIn } from '../../noc/sweep/notes';
import { briefSaturation, saturationOf } from '../../noc/sweep/saturation';
import { bySeries, type SweepPoint } from '../../noc/sweep/sweep';
import { element, type Markup } from '../../text/markup';
import { COLOURS } from '../svg/elements';
import { scaleOf, ticksFor } from './axes';
import { colourOf, marker, STATES, type State } from './markers';
import { visibleLines, type Vertex } from './lines';
import { describePoint, PLOTTED, titleOf, type Plotted } from './plotted';

export interface PlotOptions {
  readonly y: Plotted;
  /** The parameter along the x axis, in place of the offered load. */
  readonly x?: string;
  readonly width?: number;
  readonly height?: number;
  /** Takes the page's colours, and makes each point a button with its position in the list as `data-point`. */
  readonly live?: boolean;
}

type Theme = Pick<typeof COLOURS, 'ink' | 'muted' | 'rule' | 'paper'>;

const PAGE_THEME: Theme = { ink: 'var(--ink)', muted: 'var(--muted)', rule: 'var(--rule)', paper: 'var(--paper)' };
const PREDICTION_DASHES = '4 3';
const STALE_DASHES = '1.5 3';
const LEGEND_PITCH = { least: 13, usual: 18 };
const WIDTH = 720;
const MARGIN = { left: 56, top: 14, bottom: 40 };
/** Latency runs off the chart at this many times the lowest, or the curve's knee would vanish. */
const LATENCY_SPAN = 8;
/** The height of the row above the scale, for points that have no latency to speak of. */
const NO_VALUE_ROW = 22;

function valueOf(point: SweepPoint, y: Plotted): number | undefined {
  return PLOTTED[y].read(point);
}

function stateOf(point: SweepPoint, value: number | undefined, ceiling: number): State | undefined {
  if (point.deadlock) return 'deadlock';
  if (point.saturated) return 'saturated';
  if (point.failed) return 'probe fails';
  if (value === undefined) return 'not measured';
  return value > ceiling ? 'off the scale' : undefined;
}

/** Where the points stand, and how they look. */
interface Chart {
  readonly options: PlotOptions;
  readonly theme: Theme;
  /** The top of the y axis. */
  readonly ceiling: number;
  readonly toPixelX: (value: number) => number;
  readonly toPixelY: (value: number) => number;
}

interface LegendEntry {
  readonly label: string;
  /** A line under the label has none. */
  readonly sample?: (at: string) => Markup;
}

function positionOf(point: SweepPoint, { x }: PlotOptions): number {
  return x === undefined ? point.offered : point.set[x];
}

/** The highest value of a series that the y axis should reach, or 0 if the series has none. */
function highestShown(points: readonly SweepPoint[], { x, y }: PlotOptions): number {
  const values = points.flatMap((point) => valueOf(point, y) ?? []);
  if (values.length === 0) return 0;
  const withHeadroom = 1.1 * Math.max(...values);
  if (!PLOTTED[y].isTime || x !== undefined) return withHeadroom;
  return Math.min(withHeadroom, LATENCY_SPAN * Math.max(1, Math.min(...values)));
}

function text(
  { ink }: Theme,
  content: string | number,
  x: number,
  y: number,
  anchor: string,
  transform?: string,
): Markup {
  return element('text', { x, y, 'text-anchor': anchor, fill: ink, transform }, String(content));
}

function showsPrediction(points: readonly SweepPoint[], y: PlotOptions['y']): boolean {
  return y === 'latency' && points.some(({ predicted }) => predicted);
}

function legendOf(
  points: readonly SweepPoint[],
  { x, y, width = WIDTH }: PlotOptions,
  ceiling: number,
  { ink, paper }: Theme,
): LegendEntry[] {
  const saturationLines = (curve: readonly SweepPoint[]): string[] => {
    const parts = briefSaturation(saturationOf(curve)[0]);
    return width < WIDTH ? parts : [parts.join(', ')];
  };
  const entries = [...bySeries(points)].flatMap(([name, own], k): LegendEntry[] => [
    { label: shorten(name, 36, 'start') + (own[0].stale ? ' (stale)' : ''), sample: (at) => marker(k, at, paper) },
    ...(x === undefined ? saturationLines(own).map((label) => ({ label })) : []),
  ]);
  const states = new Set(points.map((point) => stateOf(point, valueOf(point, y), ceiling)));
  for (const state of STATES) {
    if (states.has(state)) entries.push({ label: state, sample: (at) => marker(0, at, paper, state, ink) });
  }
  if (showsPrediction(points, y)) {
    const sample = (at: string): Markup =>
      element('path', { d: `M${at}m-8 0h16`, stroke: ink, 'stroke-dasharray': PREDICTION_DASHES });
    entries.push({ label: 'analytical model', sample });
  }
  return entries;
}

function curveLines(
  { options, ceiling, toPixelX, toPixelY }: Chart,
  points: readonly SweepPoint[],
  heightOf: (point: SweepPoint) => number | undefined,
  stroke: string,
  dashes?: string,
): Markup[] {
  const curve = points.map((point): Vertex | undefined => {
    const value = heightOf(point);
    return value === undefined ? undefined : [positionOf(point, options), value];
  });
  return visibleLines(curve, ceiling).map((line) =>
    element('polyline', {
      points: line.map(([x, y]) => `${toPixelX(x)},${toPixelY(y)}`).join(' '),
      fill: 'none',
      stroke,
      'stroke-width': 1.5,
      'stroke-dasharray': dashes,
    }),
  );
}

/** An interval that runs off the scale is open at the top. */
function errorBar({ ceiling, toPixelY }: Chart, atX: number, value: number, margin: number, stroke: string): Markup {
  const cap = 'm-3 0h6m-3 0';
  const upperCap = value + margin > ceiling ? '' : cap;
  const d = `M${atX} ${toPixelY(Math.max(0, value - margin))}${cap}V${toPixelY(value + margin)}${upperCap}`;
  return element('path', { d, stroke });
}

/** `series` counts the curves, and `index` all the points of the sweep. */
function pointElement(chart: Chart, point: SweepPoint, series: number, index: number): Markup {
  const { options, theme, ceiling } = chart;
  const { x, y, live } = options;
  const value = valueOf(point, y);
  const state = stateOf(point, value, ceiling);
  const atX = chart.toPixelX(positionOf(point, options));
  const atY = value === undefined ? MARGIN.top : chart.toPixelY(value);
  const setting = x === undefined ? '' : `, ${x}=${point.set[x]}`;
  const margin = y === 'latency' && !state ? point.margin : null;
  return element(
    'g',
    live ? { 'data-point': index, role: 'button', tabindex: 0 } : {},
    element('title', {}, `${point.series}${setting}: ${describePoint(point)}`),
    live && element('circle', { cx: atX, cy: atY, r: 9, fill: 'transparent' }),
    value !== undefined && margin ? errorBar(chart, atX, value, margin, colourOf(series)) : '',
    marker(series, `${atX} ${atY}`, theme.paper, state),
    value !== undefined && state === 'off the scale' && text(theme, Math.round(value), atX + 6, atY - 3, 'start'),
  );
}

function curveElements(chart: Chart, points: readonly SweepPoint[]): Markup[] {
  const { options } = chart;
  const measured = (point: SweepPoint): number | undefined => (point.deadlock ? undefined : valueOf(point, options.y));
  const predicted = (point: SweepPoint): number | undefined => point.predicted ?? undefined;
  const predicts = showsPrediction(points, options.y);
  return [...bySeries(points).values()].flatMap((unsorted, series) => {
    const curve = unsorted.toSorted((a, b) => positionOf(a, options) - positionOf(b, options));
    return [
      ...curveLines(chart, curve, measured, colourOf(series), curve[0].stale && STALE_DASHES),
      ...(predicts ? curveLines(chart, curve, predicted, colourOf(series), PREDICTION_DASHES) : []),
      ...curve.map((point) => pointElement(chart, point, series, points.indexOf(point))),
    ];
  });
}

export function sweepSvg(points: readonly SweepPoint[], options: PlotOptions): string {
  const { x, y, width = WIDTH, height = 380, live } = options;
  const theme = live ? PAGE_THEME : COLOURS;
  const { ink, rule, paper } = theme;

  const lacksValues = points.some((point) => valueOf(point, y) === undefined);
  const top = MARGIN.top + (lacksValues ? NO_VALUE_ROW : 0);
  const bottom = height - MARGIN.bottom;
  const highest = Math.max(0, ...[...bySeries(points).values()].map((curve) => highestShown(curve, options)));
  const yTicks = ticksFor(0, highest, (bottom - top) / 36);
  const ceiling = yTicks[yTicks.length - 1];
  const toPixelY = scaleOf(yTicks, bottom, top);

  const legend = legendOf(points, options, ceiling, theme);
  // A long legend moves its lines together, and then takes more room than it was given.
  const pitch = Math.max(LEGEND_PITCH.least, Math.min(LEGEND_PITCH.usual, (height - MARGIN.top) / legend.length));
  const fullHeight = Math.max(height, Math.ceil(MARGIN.top + pitch * legend.length));
  const legendWidth = Math.min(0.42 * width, Math.max(0, ...legend.map(({ label }) => textWidth(label, 12))));
  const right = width - 44 - legendWidth;
  const positions = points.map((point) => positionOf(point, options));
  const leftmost = x === undefined ? 0 : Math.min(...positions);
  const xTicks = ticksFor(leftmost, Math.max(...positions, 0), (right - MARGIN.left) / 70);
  const toPixelX = scaleOf(xTicks, MARGIN.left, right);

  const middle = (top + bottom) / 2;
  const title = titleOf(y, points);
  const cycle = points.some(({ unit }) => unit) ? 'cycle of its clock' : 'cycle';
  const loadTitle = `Offered load (${countedIn(points)} per node per ${cycle})`;
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height: fullHeight,
    viewBox: `0 0 ${width} ${fullHeight}`,
    'font-size': 12,
    'font-family': live ? undefined : 'Inter, Helvetica, Arial, sans-serif',
    role: live ? 'group' : 'img',
    'aria-label': `${title} against ${x ?? 'offered load'}`,
  };
  return element(
    'svg',
    root,
    element('rect', { width, height: fullHeight, fill: paper }),
    yTicks.map((value) => [
      element('path', { d: `M${MARGIN.left} ${toPixelY(value)}H${right}`, stroke: rule }),
      text(theme, value, MARGIN.left - 8, toPixelY(value) + 4, 'end'),
    ]),
    lacksValues && text(theme, 'none', MARGIN.left - 8, MARGIN.top + 4, 'end'),
    xTicks.map((value) => [
      element('path', { d: `M${toPixelX(value)} ${bottom}v4`, stroke: ink }),
      text(theme, value, toPixelX(value), bottom + 17, 'middle'),
    ]),
    element('path', { d: `M${MARGIN.left} ${top}V${bottom}H${right}`, stroke: ink, fill: 'none' }),
    text(theme, x ?? loadTitle, (MARGIN.left + right) / 2, height - 6, 'middle'),
    text(theme, title, 14, middle, 'middle', `rotate(-90 14 ${middle})`),
    legend.map(({ label, sample }, k) => [
      sample?.(`${right + 22} ${Math.round(MARGIN.top + 6 + pitch * k)}`),
      text(sample ? theme : { ...theme, ink: theme.muted }, label, right + 36, MARGIN.top + 10 + pitch * k, 'start'),
    ]),
    curveElements({ options, theme, ceiling, toPixelX, toPixelY }, points),
  ).text;
}

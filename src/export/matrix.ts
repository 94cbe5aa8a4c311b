// A matrix of flows as a figure and as a table. The editor shows this very SVG.
import { shorten, textWidth } from '../drawing/text';
import { appendTo } from '../model/maps';
import { plural } from '../model/names';
import type { TimeUnit } from '../model/time';
import type { Flow, Matrix } from '../sim/statistics/matrix';
import { element, type Markup } from '../text/markup';
import { csvText, type Cell } from './csv';
import { COLOURS } from './svg/elements';

export const MATRIX_FIGURES = ['latency', 'rate'] as const;
export type MatrixFigure = (typeof MATRIX_FIGURES)[number];

export interface MatrixOptions {
  readonly figure: MatrixFigure;
  /** The room for the whole figure. Cells never get too small to point at, so it may take more. */
  readonly width?: number;
  readonly height?: number;
  /** Takes the page's colours, and leaves it to the page to describe the cells. */
  readonly live?: boolean;
}

/** In pixels. */
export interface MatrixLayout {
  readonly left: number;
  readonly top: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
}

/** From violet to yellow, after the colour map viridis. Lightness rises all the way, so no hue is needed to read it. */
const RAMP = [
  [70, 50, 126],
  [54, 92, 141],
  [39, 127, 142],
  [31, 161, 135],
  [74, 193, 109],
  [160, 218, 57],
  [253, 231, 37],
];
const SHADES = 32;
/** The shade of a flow that could not be timed. */
const UNKNOWN = -1;
const CELL = { least: 4, widest: 56, tallest: 28 };
const FONT_SIZE = 11;
const LINE = 13;
const HEAD = 32;
const SCALE = { gap: 16, width: 12, room: 150, longest: 160, shortest: 64 };
const MAX_TITLES = 4096;
const LONGEST_NAME = 24;

export function matrixTitle(figure: MatrixFigure, unit: TimeUnit): string {
  return figure === 'latency' ? `Mean latency (${unit}s)` : `Packets per ${unit}`;
}

function brief(value: number): string {
  return String(value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

export function describeFlow({ source, sink, packets, rate, latency, max }: Flow, unit: TimeUnit): string {
  const time = latency === null ? 'latency unknown' : `latency ${latency.toFixed(2)}, at most ${max}`;
  return `${source} → ${sink}: ${time}; ${plural(packets, 'packet')}, ${brief(rate)} per ${unit}`;
}

function colourOf(shade: number): string {
  const place = (shade / (SHADES - 1)) * (RAMP.length - 1);
  const below = Math.min(RAMP.length - 2, Math.floor(place));
  const parts = RAMP[below].map((low, k) => Math.round(low + (RAMP[below + 1][k] - low) * (place - below)));
  return `rgb(${parts.join(',')})`;
}

function widestOf(names: readonly string[]): number {
  return names.reduce((most, name) => Math.max(most, textWidth(shorten(name, LONGEST_NAME, 'start'), FONT_SIZE)), 0);
}

export function matrixLayout({ sources, destinations }: Matrix, options: MatrixOptions): MatrixLayout {
  const { width = 900, height = 720 } = options;
  const left = Math.ceil(Math.max(widestOf(sources), textWidth('From', FONT_SIZE))) + 12;
  const share = (room: number, count: number, most: number): number =>
    Math.max(CELL.least, Math.min(most, Math.floor(room / count)));
  return {
    left,
    top: HEAD,
    cellWidth: share(width - left - SCALE.room, destinations.length, CELL.widest),
    cellHeight: share(height - HEAD - 4, sources.length, CELL.tallest),
  };
}

export function matrixSvg(matrix: Matrix, options: MatrixOptions): string {
  const { sources, destinations, cells, unit, subject } = matrix;
  const { figure, live } = options;
  const { left, top, cellWidth, cellHeight } = matrixLayout(matrix, options);
  const colour = (name: 'ink' | 'muted' | 'rule' | 'paper'): string => (live ? `var(--${name})` : COLOURS[name]);
  const text = (content: string, x: number, y: number, anchor: string, fill = colour('ink')): Markup =>
    element('text', { x, y, 'text-anchor': anchor, fill }, shorten(content, LONGEST_NAME, 'start'));

  const values = cells.flatMap(({ flow }) => flow[figure] ?? []);
  const most = values.reduce((a, b) => Math.max(a, b), 0);
  const least = figure === 'rate' ? 0 : values.reduce((a, b) => Math.min(a, b), most);
  const shadeOf = (value: number | null): number =>
    value === null ? UNKNOWN : Math.round(((value - least) / (most - least || 1)) * (SHADES - 1));
  const outline = ({ row, column }: Matrix['cells'][number]): string =>
    `M${left + column * cellWidth} ${top + row * cellHeight}h${cellWidth}v${cellHeight}h-${cellWidth}z`;
  // One path for each shade keeps a matrix of 65,536 cells quick to draw.
  const byShade = new Map<number, string[]>();
  for (const cell of cells) appendTo(byShade, shadeOf(cell.flow[figure]), outline(cell));

  const valueIn = ({ row, column, flow }: Matrix['cells'][number]): Markup | false => {
    const value = flow[figure];
    const ink = shadeOf(value) < 0.45 * SHADES ? '#ffffff' : '#000000';
    const x = left + (column + 0.5) * cellWidth;
    return value !== null && text(brief(value), x, top + (row + 0.5) * cellHeight + 4, 'middle', ink);
  };
  const hasRoomForValues =
    cellHeight >= LINE && values.every((value) => textWidth(brief(value), FONT_SIZE) + 4 <= cellWidth);
  const rowStep = Math.ceil(LINE / cellHeight);
  const columnStep = Math.ceil((widestOf(destinations) + 6) / cellWidth);
  const grid = { x: left, y: top, width: destinations.length * cellWidth, height: sources.length * cellHeight };
  const scaleX = left + grid.width + SCALE.gap;
  const scaleHeight = Math.max(SCALE.shortest, Math.min(SCALE.longest, grid.height - 40));
  const labelX = scaleX + SCALE.width + 6;
  const keys = [
    ...(cells.length < sources.length * destinations.length ? [['no packets', 'url(#no-packets)']] : []),
    ...(byShade.has(UNKNOWN) ? [['not timed', colour('muted')]] : []),
  ];
  const width = left + grid.width + SCALE.room;
  const height = top + Math.max(grid.height, scaleHeight + 4 + 18 * keys.length) + 4;
  const title = matrixTitle(figure, unit);
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-size': FONT_SIZE,
    'font-family': live ? undefined : 'Inter, Helvetica, Arial, sans-serif',
    role: 'img',
    'aria-label': `${subject ? `${subject}: ` : ''}${title}, by source and destination`,
  };
  return element(
    'svg',
    root,
    element(
      'pattern',
      { id: 'no-packets', width: 4, height: 4, patternUnits: 'userSpaceOnUse' },
      element('path', { d: 'M0 4L4 0', stroke: colour('rule') }),
    ),
    element('rect', { width, height, fill: colour('paper') }),
    element('rect', { ...grid, fill: 'url(#no-packets)', stroke: colour('rule') }),
    [...byShade].map(([shade, outlines]) =>
      element('path', {
        d: outlines.join(''),
        fill: shade === UNKNOWN ? colour('muted') : colourOf(shade),
        'shape-rendering': 'crispEdges',
      }),
    ),
    hasRoomForValues && cells.map(valueIn),
    text('From', left - 6, top - 6, 'end', colour('muted')),
    text('To', left, top - 6 - LINE, 'start', colour('muted')),
    sources.map((name, k) => k % rowStep === 0 && text(name, left - 6, top + (k + 0.5) * cellHeight + 4, 'end')),
    destinations.map((name, k) => {
      if (columnStep === 1) return text(name, left + (k + 0.5) * cellWidth, top - 6, 'middle');
      const fits = k === 0 || k + columnStep <= destinations.length;
      return k % columnStep === 0 && fits && text(name, left + k * cellWidth, top - 6, 'start');
    }),
    text(title, scaleX, top - 6 - LINE, 'start'),
    subject !== undefined && text(subject, scaleX, top - 6, 'start'),
    Array.from({ length: SHADES }, (_, shade) => {
      const y = top + (scaleHeight * (SHADES - 1 - shade)) / SHADES;
      const size = { width: SCALE.width, height: scaleHeight / SHADES + 0.5 };
      return element('rect', { x: scaleX, y, ...size, fill: colourOf(shade) });
    }),
    (most > least ? [0, 0.5, 1] : [0]).map((share) =>
      text(brief(least + share * (most - least)), labelX, top + scaleHeight - share * (scaleHeight - 8), 'start'),
    ),
    keys.map(([label, fill], k) => {
      const y = top + scaleHeight + 8 + 18 * k;
      return [
        element('rect', { x: scaleX, y, width: SCALE.width, height: SCALE.width, fill, stroke: colour('rule') }),
        text(label, labelX, y + 10, 'start'),
      ];
    }),
    !live &&
      cells.length <= MAX_TITLES &&
      cells.map((cell) =>
        element('path', { d: outline(cell), 'fill-opacity': 0 }, element('title', {}, describeFlow(cell.flow, unit))),
      ),
  ).text;
}

export const FLOW_COLUMNS = ['source', 'sink', 'packets', 'rate', 'latency', 'max'] as const;

export function flowCells(flow: Flow): Cell[] {
  return FLOW_COLUMNS.map((column) => flow[column] ?? undefined);
}

/** A row for each flow. */
export function matrixCsv({ cells }: Matrix): string {
  return csvText([FLOW_COLUMNS, ...cells.map(({ flow }) => flowCells(flow))]);
}

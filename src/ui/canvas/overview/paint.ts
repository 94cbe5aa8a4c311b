// A large sheet as a cheap picture: bitmaps for symbols, and whole-pixel rectangles for everything else.
import { positionOf } from '../../../drawing/figure';
import { grown, type Rect } from '../../../drawing/plane';
import type { PlacedNode, Sheet } from '../../../drawing/sheet';
import { drawnCapacity, slotRect } from '../../../drawing/values';
import type { Point } from '../../../model/model';
import { isOffered, STATE_NAMES } from '../../../sim/channelState';
import { severityOf, useMarks } from '../../problems/marks';
import { useRun } from '../../run/run';
import type { Viewport } from '../../state/camera';
import { useDocument } from '../../state/document';
import { useSpotlight } from '../../state/spotlight';
import { useStatistics } from '../../statistics/statistics';
import type { Surface } from '../../widgets/painting';
import { SPRITE_MARGIN, spritesAt } from './sprites';

const MIN_ZOOM_FOR_SYMBOLS = 0.08;
const MIN_ZOOM_FOR_NAMES = 0.45;

/** Draws in the sheet's units. Widths of lines are in the page's pixels. */
interface Brush extends Surface {
  readonly scale: number;
  at(point: Point): Point;
  inView(placed: PlacedNode): boolean;
  box(rect: Rect, origin: Point, least?: number): void;
  line(path: readonly Point[], width: number): void;
  /** Setting a colour costs as much as drawing, so the same one is not set twice. */
  use(colour: string, alpha?: number): void;
}

function brushOf(surface: Surface, { x: dx, y: dy, zoom }: Viewport): Brush {
  const { context } = surface;
  const { width, height } = context.canvas;
  const scale = zoom * devicePixelRatio;
  const across = (x: number): number => Math.round(x * scale + dx * devicePixelRatio);
  const down = (y: number): number => Math.round(y * scale + dy * devicePixelRatio);
  context.resetTransform();
  let [lastColour, lastAlpha] = ['', 1];
  return {
    ...surface,
    scale,
    at: ([x, y]) => [across(x), down(y)],
    inView({ node, figure: { bounds } }) {
      const [x, y] = positionOf(node);
      const [left, top] = [across(x + bounds.x), down(y + bounds.y)];
      return left < width && top < height && left + bounds.width * scale > 0 && top + bounds.height * scale > 0;
    },
    box(rect, [x, y], least = 1) {
      context.fillRect(
        across(x + rect.x),
        down(y + rect.y),
        Math.max(least, Math.round(rect.width * scale)),
        Math.max(least, Math.round(rect.height * scale)),
      );
    },
    line(path, pixels) {
      const thickness = Math.round(pixels * devicePixelRatio);
      for (let k = 1; k < path.length; k++) {
        const [x0, y0, x1, y1] = [across(path[k - 1][0]), down(path[k - 1][1]), across(path[k][0]), down(path[k][1])];
        const [left, top] = [Math.min(x0, x1) - (thickness >> 1), Math.min(y0, y1) - (thickness >> 1)];
        const [w, h] = [Math.abs(x1 - x0) + thickness, Math.abs(y1 - y0) + thickness];
        if (left < width && top < height && left + w > 0 && top + h > 0) context.fillRect(left, top, w, h);
      }
    },
    use(colour, alpha = 1) {
      if (colour !== lastColour) context.fillStyle = lastColour = colour;
      if (alpha !== lastAlpha) context.globalAlpha = lastAlpha = alpha;
    },
  };
}

function paintMarks(brush: Brush, { nodes, wires }: Sheet): void {
  const { colours } = brush;
  const { selection } = useDocument.getState();
  const { lit } = useSpotlight.getState();
  const problems = useMarks.getState();
  const faulty = (marks: typeof problems.nodes): string[] =>
    [...marks].flatMap(([name, own]) => (severityOf(own) === 'error' ? name : []));
  const layers = [
    [colours.glow, 0.7, lit?.nodes.keys() ?? [], lit?.channels.keys() ?? []],
    [
      colours.error,
      0.5,
      [...faulty(problems.nodes), ...[...problems.ports].map((end) => end.split('.')[0])],
      faulty(problems.channels),
    ],
    [colours.accent, 0.4, selection.nodes, selection.channels],
  ] as const;
  for (const [colour, alpha, markedNodes, markedWires] of layers) {
    brush.use(colour, alpha);
    for (const name of markedWires) brush.line(wires.get(name)?.path ?? [], 5);
    for (const name of markedNodes) {
      const placed = nodes.get(name);
      if (placed) brush.box(grown(placed.figure.body, 3 / brush.scale), positionOf(placed.node));
    }
  }
}

function paintWires(brush: Brush, { wires }: Sheet): void {
  const { colours } = brush;
  const { snapshot } = useRun.getState();
  const { counted, heat } = useStatistics.getState();
  const thick = brush.scale > MIN_ZOOM_FOR_SYMBOLS ? 2 : 1;
  if (counted && heat) {
    for (const [name, { path }] of wires) {
      const share = counted.channels.get(name)?.[heat] ?? 0;
      brush.use(colours[heat === 'utilisation' ? 'transfer' : 'stall'], 0.15 + 0.85 * Math.sqrt(share));
      brush.line(path, 1 + 2 * share);
    }
    return;
  }
  // The quiet ones first, so that they never cover a packet.
  const byState: (readonly Point[])[][] = [[], [], [], []];
  for (const [name, { path }] of wires) byState[snapshot?.channels.get(name)?.state ?? 0].push(path);
  for (const state of [0, 2, 1, 3]) {
    brush.use(colours[STATE_NAMES[state]], isOffered(state) ? 1 : 0.6);
    for (const path of byState[state]) brush.line(path, isOffered(state) ? thick : 1);
  }
}

function paintNodes(brush: Brush, nodes: readonly PlacedNode[], zoom: number): void {
  const { context, colours } = brush;
  const spriteOf = spritesAt(brush.scale, colours);
  brush.use(colours.muted);
  for (const { node, figure } of nodes) {
    const [x, y] = positionOf(node);
    if (zoom < MIN_ZOOM_FOR_SYMBOLS) brush.box(figure.body, [x, y]);
    else {
      const [left, top] = brush.at([x + figure.body.x, y + figure.body.y]);
      context.drawImage(spriteOf(figure), left - SPRITE_MARGIN, top - SPRITE_MARGIN);
    }
  }
  const { snapshot, facts } = useRun.getState();
  brush.use(colours.accent);
  for (const { node } of nodes) {
    const count = node.kind === 'queue' && snapshot?.queues.get(node.name)?.count;
    const capacity = count && Math.max(count, facts?.capacities.get(node.name) ?? drawnCapacity(node));
    if (capacity) brush.box(slotRect(node, capacity, 0, count), positionOf(node));
  }
  if (zoom < MIN_ZOOM_FOR_NAMES) return;
  brush.use(colours.ink);
  context.font = context.font.replace(/^[\d.]+px/, `${11 * brush.scale}px`);
  for (const { node, figure } of nodes) {
    const { text, at, anchor } = figure.labels.find(({ style }) => style === 'name')!;
    context.textAlign = anchor === 'middle' ? 'center' : anchor;
    context.fillText(text, ...brush.at([positionOf(node)[0] + at[0], positionOf(node)[1] + at[1]]));
  }
}

export function paintOverview(surface: Surface, sheet: Sheet, viewport: Viewport): void {
  const brush = brushOf(surface, viewport);
  paintMarks(brush, sheet);
  paintWires(brush, sheet);
  paintNodes(brush, [...sheet.nodes.values()].filter(brush.inView), viewport.zoom);
}

/** For the minimap: only where things are. */
export function paintMap(surface: Surface, sheet: Sheet, viewport: Viewport): void {
  const brush = brushOf(surface, viewport);
  brush.use(surface.colours.idle, 0.5);
  for (const { path } of sheet.wires.values()) brush.line(path, 1);
  brush.use(surface.colours.muted);
  for (const { node, figure } of sheet.nodes.values()) brush.box(figure.body, positionOf(node));
}

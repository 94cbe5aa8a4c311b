// A large sheet as a cheap picture: bitmaps for symbols, and whole-pixel rectangles for everything else.
import { detailOf } from '../../drawing/detail/detail';
import { leastSizeAt, LINE_SPACING, type SizedLabel } from '../../drawing/detail/size';
import { wishesOfNode } from '../../drawing/detail/wishes';
import { positionOf } from '../../drawing/figure';
import {
  channelsShown,
  drawnName,
  LEFT_OUT_OPACITY,
  nameShown,
  type ShownChannel,
  type ShownItem,
} from '../../drawing/looks';
import { faceOf } from '../../drawing/machineFace';
import { crosses, grown, plus } from '../../drawing/plane';
import type { PlacedNode, Sheet, Wire } from '../../drawing/sheet';
import type { Guide } from '../../drawing/snapping';
import { drawnCapacity, slotRect } from '../../drawing/values';
import { isInstance, parsePort, type Point } from '../../model/model';
import { isDrawn } from '../../primitives/drawn';
import { queue } from '../../primitives/queue';
import { bundleState } from '../../sim/bundleState';
import { IDLE, isOffered, READY, STALL, STATE_NAMES, TRANSFER } from '../../sim/channelState';
import { readingOf, type ChannelValue } from '../../sim/snapshot';
import { useCopies } from '../state/copies';
import { useDocument } from '../state/document';
import { severityOf, useMarks } from '../state/marks';
import { useRun } from '../state/run';
import { useSpotlight } from '../state/spotlight';
import { heatOf } from '../statistics/heat';
import { useStatistics } from '../statistics/statistics';
import type { Brush } from './brush';
import { paintInstanceStates, paintLife } from './life';
import { SPRITE_MARGIN, spriteArea, spritesAt } from './sprites';

const MIN_ZOOM_FOR_SYMBOLS = 0.08;
/** From further away, only instances are named. */
const MIN_ZOOM_FOR_NAMES = 0.45;
/** More names than this would take too long to place. */
const MAX_NAMED = 1500;
const MAX_WIRES_ON_CANVAS = 3000;

function paintMarks(brush: Brush, { nodes, wires, shown }: Sheet): void {
  const { colours } = brush;
  const { selection } = useDocument.getState();
  const { lit } = useSpotlight.getState();
  const problems = useMarks.getState();
  const faulty = (marks: typeof problems.nodes): string[] =>
    [...marks].flatMap(([name, own]) => (severityOf(own) === 'error' ? name : []));
  const mark = (colour: string, alpha: number, markedNodes: Iterable<string>, markedWires: Iterable<string>): void => {
    brush.use(colour, alpha);
    for (const name of markedWires) brush.line(wires.get(name)?.path ?? [], 5);
    for (const name of markedNodes) {
      const placed = nodes.get(name);
      if (placed) brush.box(grown(placed.figure.body, 3 / brush.scale), positionOf(placed.node));
    }
  };
  const withOpenPorts = [...problems.ports].map((end) => parsePort(end).node);
  mark(colours.glow, 0.7, lit?.nodes.keys() ?? [], lit?.channels.keys() ?? []);
  mark(colours.error, 0.5, [...faulty(problems.nodes), ...withOpenPorts], faulty(problems.channels));
  const withCopies = (names: ReadonlySet<string>, items: readonly ShownItem[]): Iterable<string> =>
    names.size === 0 ? names : items.filter((item) => names.has(drawnName(item))).map(({ name }) => name);
  mark(colours.accent, 0.4, withCopies(selection.nodes, shown.nodes), withCopies(selection.channels, shown.channels));
}

/** A bus or a bundle is a little thicker. */
function bulkOf({ look }: ShownChannel): number {
  return look?.bus || look?.members ? 1 : 0;
}

function paintWires(brush: Brush, { wires, scope }: Sheet): void {
  const { chosen } = useCopies.getState();
  const { colours } = brush;
  const { snapshot } = useRun.getState();
  const { counted, heat } = useStatistics.getState();
  const thick = brush.scale > MIN_ZOOM_FOR_SYMBOLS ? 2 : 1;
  if (counted && heat) {
    for (const { channel, path } of wires.values()) {
      const share = heatOf(channel, counted, heat) ?? 0;
      brush.use(colours[heat === 'utilisation' ? 'transfer' : 'stall'], 0.15 + 0.85 * Math.sqrt(share));
      brush.line(path, 1 + 2 * share);
    }
    return;
  }
  // The quiet ones first, so that they never cover a packet.
  const byState: Wire[][] = [[], [], [], []];
  const valueOf = (name: string): ChannelValue | undefined => snapshot?.channels.get(name);
  for (const wire of wires.values()) {
    const { channel, path } = wire;
    if (!crosses(path, brush.area)) continue;
    const state = channel.look
      ? bundleState(channelsShown(channel, scope, chosen).map(valueOf))?.state
      : valueOf(channel.name)?.state;
    byState[state ?? IDLE].push(wire);
  }
  for (const state of [IDLE, READY, STALL, TRANSFER]) {
    brush.use(colours[STATE_NAMES[state]], isOffered(state) ? 1 : 0.6);
    for (const { channel, path } of byState[state]) brush.line(path, (isOffered(state) ? thick : 1) + bulkOf(channel));
  }
}

function paintQueues(brush: Brush, sheet: Sheet): void {
  const { snapshot, facts } = useRun.getState();
  const { chosen } = useCopies.getState();
  brush.use(brush.colours.accent);
  for (const placed of sheet.nodes.values()) {
    if (placed.figure.symbol.face && brush.inView(placed)) {
      const reading = readingOf(nameShown(placed.node, sheet.scope, chosen), snapshot, facts?.capacities);
      for (const rect of faceOf(placed.node, placed.figure, reading)?.held ?? [])
        brush.box(rect, positionOf(placed.node));
    }
    if (!isDrawn(placed.node, queue)) continue;
    const name = nameShown(placed.node, sheet.scope, chosen);
    const count = snapshot?.queues.get(name)?.count;
    if (!count || !brush.inView(placed)) continue;
    const capacity = Math.max(count, facts?.capacities.get(name) ?? drawnCapacity(placed.node));
    brush.box(slotRect(placed.node, capacity, 0, count), positionOf(placed.node));
  }
}

/** Whether the sheet is so large and far away that `paintState` paints its nodes as boxes, in place of symbols. */
export function isAllInMemory({ zoom }: Brush, { wires }: Sheet): boolean {
  return zoom < MIN_ZOOM_FOR_SYMBOLS && wires.size > MAX_WIRES_ON_CANVAS;
}

/** The first thing to be painted on a brush's canvas. */
export function paintState(brush: Brush, sheet: Sheet): void {
  const paint = (): void => {
    paintMarks(brush, sheet);
    paintWires(brush, sheet);
    paintQueues(brush, sheet);
    if (isAllInMemory(brush, sheet)) paintBoxes(brush, sheet.nodes.values());
    paintLife(brush, sheet);
  };
  if (sheet.wires.size > MAX_WIRES_ON_CANVAS) brush.inMemory(paint);
  else paint();
  paintInstanceStates(brush, sheet);
  if (brush.zoom >= MIN_ZOOM_FOR_NAMES) paintMachineStates(brush, sheet);
}

function paintMachineStates(brush: Brush, sheet: Sheet): void {
  const { snapshot } = useRun.getState();
  const { chosen } = useCopies.getState();
  const { colours, zoom } = brush;
  if (!snapshot || snapshot.machines.size === 0) return;
  brush.use(colours.accent);
  for (const placed of sheet.nodes.values()) {
    const { node, figure } = placed;
    if (!figure.symbol.face || !brush.inView(placed)) continue;
    const state = faceOf(node, figure, readingOf(nameShown(node, sheet.scope, chosen), snapshot))?.labels[0];
    const place = wishesOfNode(placed, leastSizeAt(zoom)).state?.places.at(0);
    if (state && place) paintLabel(brush, { ...place, text: state.text }, positionOf(node));
  }
}

function paintBoxes(brush: Brush, nodes: Iterable<PlacedNode>): void {
  brush.use(brush.colours.muted, 0.7);
  for (const { node, figure } of nodes) brush.box(figure.body, positionOf(node));
}

export function paintSymbols(brush: Brush, sheet: Sheet): void {
  const { context, colours, zoom, scale } = brush;
  if (isAllInMemory(brush, sheet)) return;
  const nodes = [...sheet.nodes.values()].filter(brush.inView);
  if (zoom < MIN_ZOOM_FOR_SYMBOLS) return paintBoxes(brush, nodes);
  brush.use(colours.ink);
  const spriteOf = spritesAt(scale, colours.ink);
  for (const { node, figure } of nodes) {
    const area = spriteArea(figure);
    const [left, top] = brush.at(plus(positionOf(node), [area.x, area.y]));
    context.globalAlpha = node.look?.isLeftOut ? LEFT_OUT_OPACITY : 1;
    context.drawImage(spriteOf(figure), left - SPRITE_MARGIN, top - SPRITE_MARGIN);
  }
  context.globalAlpha = 1;
  paintNames(brush, sheet, nodes);
}

function paintNames(brush: Brush, { bounds, shown }: Sheet, nodes: readonly PlacedNode[]): void {
  const isNamed = ({ node }: PlacedNode): boolean => brush.zoom >= MIN_ZOOM_FOR_NAMES || isInstance(node);
  if (nodes.length > MAX_NAMED || !nodes.some(isNamed)) return;
  const detail = detailOf({ nodes, notes: shown.notes, bounds }, leastSizeAt(brush.zoom));
  for (const { node } of nodes.filter(isNamed)) {
    const name = detail.nodes.get(node.name)?.labels.find(({ style }) => style === 'name');
    if (name && !name.hidden) paintLabel(brush, name, positionOf(node));
  }
}

function paintLabel(brush: Brush, { text, at, anchor, vertical, size = 0 }: SizedLabel, origin: Point): void {
  const { context, scale } = brush;
  const font = context.font.replace(/^[\d.]+px/, `${Math.ceil(size * scale * 10) / 10}px`);
  if (font !== context.font) context.font = font;
  context.textAlign = anchor === 'middle' ? 'center' : anchor;
  context.translate(...brush.at(plus(origin, at)));
  if (vertical) context.rotate(-Math.PI / 2);
  const lines = text.split('\n');
  for (const [k, line] of lines.entries())
    context.fillText(line, 0, (k - (lines.length - 1) / 2) * size * scale * LINE_SPACING);
  context.resetTransform();
}

export function paintGuides({ context, colours, at }: Brush, guides: readonly Guide[]): void {
  context.strokeStyle = colours.accent;
  context.lineWidth = devicePixelRatio;
  context.setLineDash([3 * devicePixelRatio, 3 * devicePixelRatio]);
  for (const [from, to] of guides)
    context.stroke(new Path2D(`M${plus(at(from), [0.5, 0.5])}L${plus(at(to), [0.5, 0.5])}`));
}

/** For the minimap: only where things are. */
export function paintMap(brush: Brush, sheet: Sheet): void {
  brush.use(brush.colours.idle, 0.5);
  for (const { path } of sheet.wires.values()) brush.line(path, 1);
  paintBoxes(brush, sheet.nodes.values());
}

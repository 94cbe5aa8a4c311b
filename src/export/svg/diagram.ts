// A module as a figure, from the same symbols and wires as the canvas.
import { instanceAtPath, NO_INDICES, settledIndices } from '../../drawing/copies';
import {
  captionOf,
  frameLabel,
  frameRect,
  labelRect,
  NOTE_LINE_HEIGHT,
  NOTE_TEXT_SIZE,
  noteLines,
  noteRect,
  positionOf,
  receivedLabel,
  STACK_OFFSETS,
  type Label,
} from '../../drawing/figure';
import { islandsOf, TINT_OPACITY, type Island } from '../../drawing/islands';
import { channelsShown, drawnName, LEFT_OUT_OPACITY, nameShown } from '../../drawing/looks';
import { faceOf } from '../../drawing/machineFace';
import { centreOf, enclosing, grown, shifted, type Rect } from '../../drawing/plane';
import {
  boundsOf,
  drawSubject,
  labelRectsOf,
  nodesAtEnds,
  segmentsOf,
  subjectOf,
  type PlacedNode,
  type Sheet,
  type Wire,
} from '../../drawing/sheet';
import type { Stroke } from '../../drawing/symbols';
import { LABEL_HEIGHT, textWidth } from '../../drawing/text';
import {
  dividersPath,
  drawnCapacity,
  labelsOfCopy,
  MAX_SLOTS_DRAWN,
  PACKET_TEXT_SIZE,
  slotRect,
  slotText,
  withOccupancy,
} from '../../drawing/values';
import { moduleNamed, type Selection } from '../../edit/change';
import { copy } from '../../edit/clipboard';
import { withFrameContents } from '../../edit/placement';
import { unmarked, withTwinsMarked } from '../../elaborate/twins';
import type { Params } from '../../expr/bind';
import { type Frame, type Model, type Note } from '../../model/model';
import { grouped } from '../../model/names';
import { timeUnit } from '../../model/time';
import { queue } from '../../primitives/queue';
import { IDLE, READY, STALL, STATE_NAMES, TRANSFER } from '../../sim/channelState';
import { readingOf, type ChannelValue, type Snapshot } from '../../sim/snapshot';
import { element, type Markup } from '../../text/markup';
import { COLOURS, labelElement, PACKET, STATE_LINES, svgElement, svgFile, TEXT_STYLES, textElement } from './elements';
import { embedModel } from '../../file/embedded';
import { wireElement } from './wires';

export interface DiagramOptions {
  /** The top module by default. */
  readonly module?: string;
  readonly selection?: Selection;
  /** The module as it is on the screen. Otherwise its wires are routed afresh. */
  readonly sheet?: Sheet;
  /** The sizes of queues, for those that a parameter gives. */
  readonly capacities?: ReadonlyMap<string, number>;
  /** The instance that is drawn, whose parameters decide which copies there are. */
  readonly instance?: string;
  /** By index name: the copy of each array whose values are shown. By default the first. */
  readonly chosen?: Params;
  readonly values?: Snapshot & { readonly cycle: number };
}

/** The options, with what follows from them. */
interface Context extends DiagramOptions {
  readonly scope: Params;
  readonly chosen: Params;
}

const MARGIN = 12;
const LEGEND = { width: 380, height: 24 };

function queueContents({ node, figure }: PlacedNode, { capacities, values, scope, chosen }: Context): Markup[] {
  const name = nameShown(node, scope, chosen);
  const capacity = capacities?.get(name) ?? drawnCapacity(node);
  const { count = 0, packets = [] } = values?.queues.get(name) ?? {};

  if (capacity > MAX_SLOTS_DRAWN)
    return count === 0 ? [] : [element('rect', { ...slotRect(node, capacity, 0, count), ...PACKET })];
  const slots = packets.flatMap((packet, index) => {
    const rect = slotRect(node, capacity, index);
    const text = slotText(packet, rect);
    return [
      element('rect', { ...rect, ...PACKET }),
      ...(text ? [textElement({ text, at: centreOf(rect), anchor: 'middle' }, { size: PACKET_TEXT_SIZE })] : []),
    ];
  });
  const dividers = {
    d: dividersPath(capacity),
    transform: figure.transform,
    stroke: COLOURS.ink,
    'stroke-width': 0.75,
  };
  return capacity > 1 ? [element('path', dividers), ...slots] : slots;
}

function machineContents({ node, figure }: PlacedNode, { capacities, values, scope, chosen }: Context): Markup[] {
  const face = faceOf(node, figure, readingOf(nameShown(node, scope, chosen), values, capacities));
  if (!face) return [];
  return [
    ...(face.band ? [element('rect', { ...face.band, rx: 2, fill: COLOURS.packet })] : []),
    ...face.held.map((rect) => element('rect', { ...rect, fill: COLOURS.accent })),
    ...face.slots.map((rect) =>
      element('rect', { ...rect, fill: 'none', stroke: COLOURS.muted, 'stroke-width': 0.75 }),
    ),
    ...face.labels.map(labelElement),
  ];
}

function labelsOf({ node, figure }: PlacedNode, { values, capacities, scope, chosen }: Context): Label[] {
  const name = nameShown(node, scope, chosen);
  const capacity = capacities?.get(name) ?? drawnCapacity(node);
  const count = values?.queues.get(name)?.count;
  const received = values?.received.get(name);
  const own = (values ? labelsOfCopy(node, figure, name) : figure.labels).map((label) =>
    label.style === 'caption' ? withOccupancy(node, label, count, capacity) : label,
  );
  return received ? [...own, receivedLabel(figure.labels, received)] : own;
}

function strokesElement(strokes: readonly Stroke[], transform: string, stroke: string, width: number): Markup {
  return element(
    'g',
    { transform, stroke, 'stroke-width': width, 'stroke-linejoin': 'round' },
    strokes.map(({ d, fill }) => element('path', { d, fill: fill ? COLOURS[fill] : 'none' })),
  );
}

function nodeElement(placed: PlacedNode, context: Context): Markup {
  const { node, figure } = placed;
  const { symbol, transform, stack, tapBars } = figure;
  return element(
    'g',
    { transform: `translate(${positionOf(node).join(' ')})`, opacity: node.look?.isLeftOut && LEFT_OUT_OPACITY },
    element('title', {}, unmarked(node.name)),
    stack &&
      STACK_OFFSETS.map((offset) => strokesElement(stack, `translate(${offset}) ${transform}`, COLOURS.muted, 0.9)),
    strokesElement(symbol.strokes, transform, COLOURS.ink, 1.5),
    [...(tapBars?.values() ?? [])].map(({ d }) => element('path', { d, stroke: COLOURS.ink, 'stroke-width': 2.5 })),
    node.kind === queue.kind && queueContents(placed, context),
    machineContents(placed, context),
    labelsOf(placed, context).map(labelElement),
  );
}

function statesOf({ channel }: Wire, { values, scope, chosen }: Context): (ChannelValue | undefined)[] {
  return channelsShown(channel, scope, chosen).map((name) => values?.channels.get(name));
}

function noteElement(note: Note): Markup {
  const rect = noteRect(note);
  const lines = noteLines(note).map((text, k) =>
    textElement(
      { text, at: [rect.x + 8, rect.y + 6 + (k + 0.5) * NOTE_LINE_HEIGHT], anchor: 'start' },
      { size: NOTE_TEXT_SIZE },
    ),
  );
  return element('g', {}, element('rect', { ...rect, rx: 4, fill: COLOURS.note }), lines);
}

function frameElement(frame: Frame): Markup {
  const border = element('rect', {
    ...frameRect(frame),
    rx: 6,
    fill: 'none',
    stroke: STATE_LINES[IDLE].stroke,
    'stroke-dasharray': '4 3',
  });
  return element('g', {}, border, labelElement(frameLabel(frame)));
}

function islandElement({ tint, rects, label }: Island): Markup {
  const areas = rects.map((rect) => element('rect', { ...rect, rx: 10 }));
  return element('g', {}, element('g', { fill: tint, opacity: TINT_OPACITY }, areas), labelElement(label));
}

function legendElement(time: string, x: number, y: number): Markup {
  const keys = [TRANSFER, STALL, READY, IDLE].map((state, k) => [
    element('path', { d: `M${x + 72 * k + (k > 0 ? 12 : 0)} ${y}h20`, ...STATE_LINES[state] }),
    textElement(
      { text: STATE_NAMES[state], at: [x + 72 * k + (k > 0 ? 37 : 25), y], anchor: 'start' },
      TEXT_STYLES.caption,
    ),
  ]);
  return element('g', {}, keys, textElement({ text: time, at: [x + 300, y], anchor: 'start' }));
}

/** A caption that the drawing cuts short stands in full below it, in lines of about `width`. */
function footnotes(nodes: readonly PlacedNode[], { x, y, width, height }: Rect): Label[] {
  const cut = nodes.filter(
    ({ node, figure }) =>
      !node.look?.copy &&
      figure.labels.some(({ style, text }) => style === 'caption' && text.endsWith('…') && text !== captionOf(node)),
  );
  const lines = cut.flatMap(({ node }) => {
    const own = [`${unmarked(node.name)}:`];
    for (const word of captionOf(node).split(/\s+/)) {
      if (textWidth(`${own.at(-1)} ${word}`) > Math.max(width, LEGEND.width)) own.push('   ');
      own[own.length - 1] += ` ${word}`;
    }
    return own;
  });
  return lines.map((text, k) => ({
    text,
    at: [x, y + height + (k + 1.3) * LABEL_HEIGHT],
    anchor: 'start',
    style: 'caption',
  }));
}

/** The `svg` element. `extra` goes inside it. */
export function diagramElement(document: Model, given: DiagramOptions = {}, extra?: Markup): Markup {
  const model = withTwinsMarked(document);
  const module = moduleNamed(model, given.module ?? model.top);
  const scope = given.instance === undefined ? undefined : instanceAtPath(model, given.instance)?.scope;
  const sheet = given.sheet ?? drawSubject(model, subjectOf(model, module, scope));
  const options = {
    ...given,
    scope: sheet.scope,
    chosen: settledIndices({ module, scope: sheet.scope }, given.chosen ?? NO_INDICES),
  };
  const chosen = options.selection && withFrameContents(module, options.selection);
  const nodes = [...sheet.nodes.values()].filter(({ node }) => !chosen || chosen.nodes.has(drawnName(node)));
  const drawnNodes = new Set(nodes.map(({ node }) => node.name));
  const wires = [...sheet.wires.values()].filter(
    ({ channel }) =>
      chosen?.channels.has(drawnName(channel)) || nodesAtEnds(channel).every((name) => drawnNodes.has(name)),
  );
  const notes = (sheet.shown.notes ?? []).filter((_, k) => !chosen || chosen.notes.has(k));
  const frames = (sheet.shown.frames ?? []).filter((_, k) => !chosen || chosen.frames.has(k));
  const islands = options.selection ? [] : islandsOf(model, sheet);
  const picture = enclosing([
    ...islands.flatMap(({ rects }) => rects),
    ...nodes.flatMap((placed) => [
      boundsOf(placed),
      ...labelsOf(placed, options).map((label) => shifted(labelRect(label), positionOf(placed.node))),
    ]),
    ...wires.flatMap((wire) => [...segmentsOf(wire.path), ...labelRectsOf(wire)]),
    ...notes.map(noteRect),
    ...frames.flatMap((frame) => [frameRect(frame), labelRect(frameLabel(frame))]),
  ]);
  const notesBelow = footnotes(nodes, picture);
  const drawn = enclosing([picture, ...notesBelow.map((label) => labelRect(label))]);
  const legend = { ...LEGEND, x: drawn.x, y: drawn.y + drawn.height };
  return svgElement(grown(options.values ? enclosing([drawn, legend]) : drawn, MARGIN), module.name, [
    ...islands.map(islandElement),
    ...frames.map(frameElement),
    ...wires.map((wire) => wireElement(wire, statesOf(wire, options))),
    ...nodes.map((placed) => nodeElement(placed, options)),
    ...notes.map(noteElement),
    ...notesBelow.map(labelElement),
    options.values && legendElement(`${timeUnit(model)} ${grouped(options.values.cycle)}`, legend.x, legend.y + 18),
    extra,
  ]);
}

/** A figure that opens again as the model, or as the selected part of it. */
export function writeSvg(model: Model, options: DiagramOptions = {}): string {
  const { selection, module = model.top } = options;
  return svgFile(diagramElement(model, options, embedModel(selection ? copy(model, module, selection) : model)));
}

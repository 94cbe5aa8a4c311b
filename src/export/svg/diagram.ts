// A module as a figure, from the same symbols and wires as the canvas.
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
  type Label,
} from '../../drawing/figure';
import { islandsOf, TINT_OPACITY, type Island } from '../../drawing/islands';
import { centreOf, enclosing, grown, shifted, type Rect } from '../../drawing/plane';
import {
  arrowPath,
  boundsOf,
  drawSheet,
  segmentsOf,
  wirePath,
  type PlacedNode,
  type Sheet,
  type Wire,
} from '../../drawing/sheet';
import { PORT_TEXT_SIZE } from '../../drawing/symbols';
import { LABEL_HEIGHT, textWidth } from '../../drawing/text';
import {
  dividersPath,
  drawnCapacity,
  MAX_SLOTS_DRAWN,
  PACKET_TEXT_SIZE,
  restingPacket,
  slotRect,
  slotText,
  withOccupancy,
} from '../../drawing/values';
import { everythingIn, moduleNamed, type Selection } from '../../edit/change';
import { copy } from '../../edit/clipboard';
import { withFrameContents } from '../../edit/placement';
import { parsePort, type Frame, type Model, type Note } from '../../model/model';
import { grouped } from '../../model/names';
import { timeUnit } from '../../model/time';
import { queue } from '../../primitives/queue';
import { IDLE, isOffered, READY, STALL, STATE_NAMES, TRANSFER } from '../../sim/channelState';
import type { Snapshot } from '../../sim/snapshot';
import { element, type Markup } from '../../text/markup';
import { COLOURS, STATE_LINES, svgElement, svgFile, textElement, type TextStyle } from './elements';
import { embedModel } from '../../file/embedded';

export interface DiagramOptions {
  /** The top module by default. */
  readonly module?: string;
  readonly selection?: Selection;
  /** The module as it is on the screen. Otherwise its wires are routed afresh. */
  readonly sheet?: Sheet;
  /** The sizes of queues, for those that a parameter gives. */
  readonly capacities?: ReadonlyMap<string, number>;
  readonly values?: Snapshot & { readonly cycle: number };
}

const MARGIN = 12;
const LEGEND = { width: 380, height: 24 };
const PACKET = { rx: 2, fill: COLOURS.packet, stroke: COLOURS.accent, 'stroke-width': 0.75 };
const TEXT_STYLES: Record<Label['style'], TextStyle> = {
  name: {},
  caption: { fill: COLOURS.muted },
  count: { fill: STATE_LINES[TRANSFER].stroke },
  glyph: { size: 15, italic: true },
  index: { size: 8, fill: COLOURS.muted },
  port: { size: PORT_TEXT_SIZE },
};

const labelElement = (label: Label): Markup => textElement(label, TEXT_STYLES[label.style]);

function queueContents({ node, figure }: PlacedNode, { capacities, values }: DiagramOptions): Markup[] {
  const capacity = capacities?.get(node.name) ?? drawnCapacity(node);
  const { count = 0, packets = [] } = values?.queues.get(node.name) ?? {};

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

function labelsOf({ node, figure }: PlacedNode, { values, capacities }: DiagramOptions): Label[] {
  const capacity = capacities?.get(node.name) ?? drawnCapacity(node);
  const count = values?.queues.get(node.name)?.count;
  const received = values?.received.get(node.name);
  const own = figure.labels.map((label) =>
    label.style === 'caption' ? withOccupancy(node, label, count, capacity) : label,
  );
  return received ? [...own, receivedLabel(figure.labels, received)] : own;
}

function nodeElement(placed: PlacedNode, options: DiagramOptions): Markup {
  const { node, figure } = placed;
  return element(
    'g',
    { transform: `translate(${positionOf(node).join(' ')})` },
    element('title', {}, node.name),
    element(
      'g',
      { transform: figure.transform, stroke: COLOURS.ink, 'stroke-width': 1.5, 'stroke-linejoin': 'round' },
      figure.symbol.strokes.map(({ d, fill }) => element('path', { d, fill: fill ? COLOURS[fill] : 'none' })),
    ),
    node.kind === queue.kind && queueContents(placed, options),
    labelsOf(placed, options).map(labelElement),
  );
}

function wireElement({ channel, path, label }: Wire, { values }: DiagramOptions): Markup {
  const state = values?.channels.get(channel.name)?.state;
  const line = state === undefined ? { stroke: COLOURS.ink, 'stroke-width': 1.25 } : STATE_LINES[state];
  return element(
    'g',
    {},
    element('title', {}, channel.name),
    element('path', { d: wirePath(path), fill: 'none', ...line }),
    element('path', { d: arrowPath(path), fill: line.stroke }),
    isOffered(state ?? IDLE) && element('rect', { ...restingPacket(path), ...PACKET }),
    label && labelElement(label),
  );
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
  const cut = nodes.filter(({ node, figure }) =>
    figure.labels.some(({ style, text }) => style === 'caption' && text.endsWith('…') && text !== captionOf(node)),
  );
  const lines = cut.flatMap(({ node }) => {
    const own = [`${node.name}:`];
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
export function diagramElement(model: Model, options: DiagramOptions = {}, extra?: Markup): Markup {
  const module = moduleNamed(model, options.module ?? model.top);
  const sheet = options.sheet ?? drawSheet(model, module);
  const chosen = withFrameContents(module, options.selection ?? everythingIn(module));
  const nodes = [...sheet.nodes.values()].filter(({ node }) => chosen.nodes.has(node.name));
  const wires = [...sheet.wires.values()].filter(
    ({ channel: { name, from, to } }) =>
      chosen.channels.has(name) || [from, to].every((end) => chosen.nodes.has(parsePort(end).node)),
  );
  const notes = (module.notes ?? []).filter((_, k) => chosen.notes.has(k));
  const frames = (module.frames ?? []).filter((_, k) => chosen.frames.has(k));
  const islands = options.selection ? [] : islandsOf(model, sheet);
  const picture = enclosing([
    ...islands.flatMap(({ rects }) => rects),
    ...nodes.flatMap((placed) => [
      boundsOf(placed),
      ...labelsOf(placed, options).map((label) => shifted(labelRect(label), positionOf(placed.node))),
    ]),
    ...wires.flatMap(({ path, label }) => [...segmentsOf(path), ...(label ? [labelRect(label)] : [])]),
    ...notes.map(noteRect),
    ...frames.flatMap((frame) => [frameRect(frame), labelRect(frameLabel(frame))]),
  ]);
  const notesBelow = footnotes(nodes, picture);
  const drawn = enclosing([picture, ...notesBelow.map((label) => labelRect(label))]);
  const legend = { ...LEGEND, x: drawn.x, y: drawn.y + drawn.height };
  return svgElement(grown(options.values ? enclosing([drawn, legend]) : drawn, MARGIN), module.name, [
    ...islands.map(islandElement),
    ...frames.map(frameElement),
    ...wires.map((wire) => wireElement(wire, options)),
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

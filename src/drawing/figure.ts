// A node as it is drawn: its symbol turned and flipped, its ports, and its labels. All relative to its centre.
import { isArray, isConditional } from '../elaborate/repeat';
import { unmarked } from '../elaborate/twins';
import { mustGet } from '../model/maps';
import { isInstance, type Frame, type Model, type ModelNode, type Note, type Point } from '../model/model';
import { grouped } from '../model/names';
import type { Ports } from '../primitives/definition';
import { isDrawn } from '../primitives/drawn';
import { machine } from '../primitives/machine/machine';
import { portsOf, PRIMITIVES } from '../primitives/registry';
import { indexNamesOf, type Item } from './copies';
import type { ShownNode, Tile } from './looks';
import { machineSymbol } from './machineSymbol';
import { pinsOf, type Pin } from './pins';
import { enclosing, shifted, type Rect, type Side, type Terminal } from './plane';
import { PORT_TEXT_SIZE, roundedBox, symbolOf, type Mark, type NodeSymbol, type Stroke } from './symbols';
import { tapBarsOf, type TapBar } from './taps';
import { LABEL_HEIGHT, LABEL_SIZE, shorten, textWidth, wrap } from './text';

export interface Label {
  readonly text: string;
  /** The middle of the line's height, at its anchor. */
  readonly at: Point;
  readonly anchor: 'start' | 'middle' | 'end';
  readonly style: 'name' | 'caption' | 'count' | 'range' | 'pick' | Mark['style'];
  /** Reads from bottom to top. */
  readonly vertical?: boolean;
}

export interface FigurePort extends Terminal {
  readonly isInput: boolean;
}

export interface Figure {
  readonly symbol: NodeSymbol;
  /** The SVG transform that turns and flips the symbol's strokes. */
  readonly transform: string;
  readonly body: Rect;
  readonly ports: ReadonlyMap<string, FigurePort>;
  readonly labels: readonly Label[];
  /** What wires must keep clear of: the body, and the labels outside it. */
  readonly obstacles: readonly Rect[];
  readonly bounds: Rect;
  /** For an array: the strokes that are drawn again behind the symbol, at each of `STACK_OFFSETS`. */
  readonly stack?: readonly Stroke[];
  /** By pin, where several wires meet at one. */
  readonly tapBars?: ReadonlyMap<string, TapBar<FigurePort>>;
}

/** The farthest first. */
export const STACK_OFFSETS: readonly Point[] = [
  [6, -6],
  [3, -3],
];
export const STACK_HEIGHT = 6;
/** Of ranges and subscripts. */
export const SMALL_TEXT_SIZE = 9;
const RANGE_HEIGHT = 12;

const CLOCKWISE: readonly Side[] = ['left', 'top', 'right', 'bottom'];
const WIDEST_NOTE = 600;
export const NOTE_TEXT_SIZE = 12;
export const NOTE_LINE_HEIGHT = 16;

/** Applies a node's flip and rotation to a point of its symbol. */
export function orient({ rotate = 0, flip }: Pick<ModelNode, 'rotate' | 'flip'>, [x, y]: Point): Point {
  // Subtracting from 0 never gives -0, as negating would.
  let point: Point = [flip ? 0 - x : x, y];
  for (let turned = 0; turned < rotate; turned += 90) point = [0 - point[1], point[0]];
  return point;
}

export function positionOf(node: ModelNode): Point {
  return node.at ?? [0, 0];
}

export function captionOf(node: ModelNode): string {
  if (!isInstance(node)) return mustGet(PRIMITIVES, node.kind).caption(node);
  const args = Object.entries(node.args ?? {}).map(([name, value]) => (name === value ? name : `${name}=${value}`));
  return `${node.module ?? '?'}${args.length > 0 ? ` (${args.join(', ')})` : ''}`;
}

/** The names of a node's pins, with what its symbol says of them. */
interface PinNames extends Ports {
  /** For an array of ports, as in `lane[v]`. */
  readonly titles?: readonly (readonly [pin: string, title: string])[];
  /** If numbered ports share a pin: how many they are. */
  readonly count?: string;
  /** The pins that are bundles. */
  readonly bundled?: readonly string[];
}

const figures = new WeakMap<ModelNode, { ports: Ports; figure: Figure }>();

/** The same object for as long as the node and its ports stay the same. */
export function figureOf(node: ShownNode, model: Model): Figure {
  const known = figures.get(node);
  if (known && !isInstance(node)) return known.figure;
  const ports = portsOf(node, model);
  const names = model.version === 1 ? ports : namesOf(node.look?.pins ?? pinsOf(model, undefined, node), ports);
  if (known && JSON.stringify(known.ports) === JSON.stringify(names)) return known.figure;
  const figure = withTapBars(withStack(drawFigure(node, names), node), node);
  figures.set(node, { ports: names, figure });
  return figure;
}

function namesOf(pins: readonly Pin[], { sides }: Ports): PinNames {
  return {
    inputs: pins.filter(({ isInput }) => isInput).map(({ name }) => name),
    outputs: pins.filter(({ isInput }) => !isInput).map(({ name }) => name),
    sides,
    titles: pins.flatMap(({ name, port }) => (port ? [[name, titleOf(port)] as const] : [])),
    count: pins.find(({ count }) => count !== undefined)?.count?.toString(),
    bundled: pins.filter(({ bundle }) => bundle !== undefined).map(({ name }) => name),
  };
}

/** An item's name with its indices, as in `r[x][y]`. */
export function titleOf(item: Item): string {
  return (
    unmarked(item.name) +
    indexNamesOf(item)
      .map((index) => `[${index}]`)
      .join('')
  );
}

export function shortName(name: string): string {
  return shorten(unmarked(name), 18, 'end');
}

/** Which copies there are, a line for each index and one for the condition. */
export function rangeLines(item: Item): string[] {
  const ranges = isArray(item) ? (item.for ?? '').trim().split(/(?<=\])\s*,\s*(?=\w+\s+in\b)/) : [];
  const lines = ranges.map((range) => range.replace(/\s+in\s*\[(.*)\]$/, ' in $1'));
  return isConditional(item) ? [...lines, `if ${item.if}`] : lines;
}

/** `below` is the middle of the line under the lowest of them. */
function rangeLabels(node: ModelNode, [x, below]: Point, anchor: Label['anchor']): Label[] {
  return rangeLines(node).map((text, k, { length }) => ({
    text: shorten(text, 24, 'start'),
    at: [x, below - 1 - (length - k) * RANGE_HEIGHT],
    anchor,
    style: 'range',
  }));
}

function withStack(figure: Figure, node: ModelNode): Figure {
  if (!isArray(node)) return figure;
  const { strokes: own, card } = figure.symbol;
  const strokes = card ? [card, ...own] : own;
  const shapes = strokes.filter(({ fill }) => fill === 'paper');
  return {
    ...figure,
    symbol: { ...figure.symbol, strokes },
    stack: shapes.length > 0 ? shapes : strokes.filter(({ fill }) => !fill).slice(-1),
    bounds: enclosing([figure.bounds, shifted(figure.body, STACK_OFFSETS[0])]),
  };
}

function withTapBars(figure: Figure, { look }: ShownNode): Figure {
  if (!look?.shared) return figure;
  const tapBars = tapBarsOf(figure.ports, look.shared);
  const rects = [...tapBars.values()].map(({ bounds }) => bounds);
  return {
    ...figure,
    tapBars,
    obstacles: [...figure.obstacles, ...rects],
    bounds: enclosing([figure.bounds, ...rects]),
  };
}

function titleIn({ titles = [] }: PinNames, pin: string): string {
  return titles.find(([name]) => name === pin)?.[1] ?? pin;
}

/** Where numbered ports share a pin, their count stands in place of their numbers. */
function symbolFor(node: ModelNode, names: PinNames): NodeSymbol {
  if (isDrawn(node, machine)) return machineSymbol(names, node);
  const { inputs, outputs, count } = names;
  const titled = (side: readonly string[]): string[] => side.map((pin) => titleIn(names, pin));
  const symbol = symbolOf(node.kind, { inputs: titled(inputs), outputs: titled(outputs) });
  if (count === undefined) return symbol;
  const counted = (mark: Mark): Mark =>
    mark.text === '0' ? { ...mark, text: count.length <= 3 ? count : '', at: [0, 0] } : mark;
  return { ...symbol, marks: symbol.marks?.map(counted) };
}

function drawFigure(node: ShownNode, names: PinNames): Figure {
  const { rotate = 0, flip = false } = node;
  if (node.look?.tile) return drawCopy(node, node.look.tile);
  if (names.sides) return drawTile(node, names);
  const symbol = symbolFor(node, names);
  const upright = rotate % 180 === 0;
  const width = upright ? symbol.width : symbol.height;
  const height = upright ? symbol.height : symbol.width;
  const body = { x: -width / 2, y: -height / 2, width, height };

  const port = (isInput: boolean, y: number): FigurePort => {
    const x = isInput ? -symbol.width / 2 : symbol.width / 2;
    const unturned = isInput === flip ? 'right' : 'left';
    return { isInput, at: orient(node, [x, y]), side: turnedSide(unturned, rotate) };
  };
  const ports = new Map([
    ...names.inputs.map((name, k) => [name, port(true, symbol.inputs[k])] as const),
    ...names.outputs.map((name, k) => [name, port(false, symbol.outputs[k])] as const),
  ]);

  const marks = (symbol.marks ?? []).map(({ text, at: own, style }): Label => {
    const at = orient(node, own);
    if (style !== 'port') return { text, at, style, anchor: 'middle' };
    const atLineStart = upright ? at[0] < 0 : at[1] > 0;
    return { text, at, style, anchor: atLineStart ? 'start' : 'end', vertical: !upright };
  });

  const outside = outsideLabels(node, body, upright);
  const spareFor = ({ style }: Label): number | undefined => (style === 'caption' ? symbol.captionSpare : 0);
  const obstacles = [body, ...outside.map((label) => labelRect(label, spareFor(label)))];
  if (symbol.showsReceived) obstacles.push(labelRect(receivedLabel(outside, 999)));
  const transform = `rotate(${rotate})${flip ? ' scale(-1 1)' : ''}`;
  return { symbol, transform, body, ports, labels: [...marks, ...outside], obstacles, bounds: enclosing(obstacles) };
}

function turnedSide(side: Side, degrees: number): Side {
  return CLOCKWISE[(CLOCKWISE.indexOf(side) + degrees / 90) % 4];
}

/** An instance that is named after its module needs no caption. */
function shortCaption(node: ModelNode): string {
  const caption = captionOf(node);
  if (!isInstance(node)) return shorten(caption, 24, 'start');
  return caption === node.name ? '' : shorten(caption, 34, 'start');
}

/** The name and the caption stand where no wire leaves: above and below, or to the right of a turned symbol. */
function outsideLabels(node: ModelNode, body: Rect, upright: boolean): Label[] {
  const caption = shortCaption(node);
  const anchor = upright ? 'middle' : 'start';
  const stack = isArray(node) ? STACK_HEIGHT : 0;
  const right = body.width / 2 + 6 + stack;
  const nameAt: Point = upright ? [0, body.y - 9 - stack] : [right, caption ? -7 : 0];
  const captionAt: Point = upright ? [0, body.height / 2 + 9] : [right, 7];
  const labels: Label[] = [
    ...rangeLabels(node, nameAt, anchor),
    { text: shortName(titleOf(node)), style: 'name', anchor, at: nameAt },
  ];
  if (caption) labels.push({ text: caption, style: 'caption', anchor, at: captionAt });
  return labels;
}

const PORT_PITCH = 20;
const LEAST_HALF_TILE = 80;
const LEAST_HALF_LEAF = 30;
/** A leaf's name stands this far from its middle, away from the names of its ports. */
const LEAF_NAME_SHIFT = 10;

/** Where a side's ports are, from its middle. Bundles keep the middle, so that the links between tiles run straight. */
function placesAlong(row: readonly string[], bundled: readonly string[]): number[] {
  const centred = (k: number, count: number): number => (k - (count - 1) / 2) * PORT_PITCH;
  const links = row.filter((port) => bundled.includes(port));
  const plain = row.filter((port) => !bundled.includes(port));
  if (links.length === 0) return row.map((_, k) => centred(k, row.length));
  return row.map((port) =>
    centred(links.includes(port) ? links.indexOf(port) : links.length + 1 + plain.indexOf(port), links.length),
  );
}

/** An instance with ports on all sides. It is square, so that tiles line up, and bears its name in the middle. */
function drawTile(node: ModelNode, names: PinNames): Figure {
  const { inputs, sides = [], bundled } = names;
  const name = shorten(titleOf(node), 12, 'end');
  const rows = CLOCKWISE.map((side) => sides.filter(([, own]) => own === side).map(([port]) => port));
  const textOf = (port: string): string => shorten(titleIn(names, port), 10, 'start');
  const rim = 10 + sides.reduce((most, [port]) => Math.max(most, textWidth(textOf(port), PORT_TEXT_SIZE)), 0);
  const core = Math.max(textWidth(name) + 8, ...rows.map((row) => PORT_PITCH * row.length));
  const places = rows.map((row) => placesAlong(row, bundled ?? []));
  // A leaf has just a way in and a way out, side by side. Version 1 has none.
  const isLeaf = bundled !== undefined && sides.length === 2 && sides[0][1] === sides[1][1];
  const half = isLeaf
    ? Math.max(LEAST_HALF_LEAF, 10 * Math.ceil(Math.max(core / 2, rim - 10) / 10))
    : Math.max(LEAST_HALF_TILE, 20 * Math.ceil(Math.max(rim + core / 2, ...places.flat()) / 20));
  const body = { x: -half, y: -half, width: 2 * half, height: 2 * half };
  const ports = new Map<string, FigurePort>();
  const labels: Label[] = [];
  rows.forEach((row, edge) =>
    row.forEach((port, k) => {
      const along = places[edge][k];
      const at = (out: number): Point => orient(node, edge % 2 ? [along, (edge - 2) * out] : [(edge - 1) * out, along]);
      const mirrored = node.flip && edge % 2 === 0;
      const side = turnedSide(CLOCKWISE[mirrored ? 2 - edge : edge], node.rotate ?? 0);
      const anchor = side === 'left' || side === 'bottom' ? 'start' : 'end';
      ports.set(port, { isInput: inputs.includes(port), at: at(half), side });
      labels.push({
        text: textOf(port),
        at: at(half - 6),
        style: 'port',
        anchor,
        vertical: side === 'top' || side === 'bottom',
      });
    }),
  );
  const [first] = ports.values();
  const shift = isLeaf ? ({ top: 1, bottom: -1, left: 0, right: 0 } as const)[first.side] * LEAF_NAME_SHIFT : 0;
  labels.push({ text: name, at: [0, shift], style: 'name', anchor: 'middle' });
  const symbol = {
    width: 2 * half,
    height: 2 * half,
    strokes: [roundedBox(2 * half, 2 * half)],
    inputs: [],
    outputs: [],
  };
  // At the corner, as wires may leave the middle of each side.
  const ranges = rangeLabels(node, [-half, -half - STACK_HEIGHT + 3], 'start');
  const obstacles = [body, ...ranges.map((label) => labelRect(label))];
  return {
    symbol,
    transform: 'rotate(0)',
    body,
    ports,
    labels: [...ranges, ...labels],
    obstacles,
    bounds: enclosing(obstacles),
  };
}

/** One copy of an unfolded array. */
function drawCopy(node: ModelNode, { width, height, ports }: Tile): Figure {
  const body = { x: -width / 2, y: -height / 2, width, height };
  return {
    symbol: { width, height, strokes: [roundedBox(width, height)], inputs: [], outputs: [] },
    transform: 'rotate(0)',
    body,
    ports: new Map(ports.map(({ name, at, side, isInput }) => [name, { at, side, isInput }])),
    labels: [{ text: shortName(node.name), at: [0, 0], style: 'name', anchor: 'middle' }],
    obstacles: [body],
    bounds: body,
  };
}

/** `spare` is room for text that a run adds. */
export function labelRect({ text, at: [x, y], anchor, style }: Label, spare = 0): Rect {
  const isSmall = style === 'range' || style === 'pick';
  const width = textWidth(text, isSmall ? SMALL_TEXT_SIZE : LABEL_SIZE) + spare;
  const height = isSmall ? RANGE_HEIGHT : LABEL_HEIGHT;
  return {
    x: anchor === 'start' ? x : x - width / (anchor === 'middle' ? 2 : 1),
    y: y - height / 2,
    width,
    height,
  };
}

export function noteLines({ text }: Note): string[] {
  return wrap(text, WIDEST_NOTE, NOTE_TEXT_SIZE);
}

export function noteRect(note: Note): Rect {
  const [x, y] = note.at;
  const lines = noteLines(note);
  const width = lines.reduce((most, line) => Math.max(most, textWidth(line, NOTE_TEXT_SIZE)), 24);
  return { x, y, width: width + 16, height: lines.length * NOTE_LINE_HEIGHT + 12 };
}

export function frameRect({ at: [x, y], size: [width, height] }: Frame): Rect {
  return { x, y, width: Math.max(width, 20), height: Math.max(height, 20) };
}

export function frameLabel({ label, at: [x, y] }: Frame): Label {
  return { text: label, at: [x + 8, y + 12], anchor: 'start', style: 'caption' };
}

/** What a sink has taken. It stands where a caption would, or under the one that is there. */
export function receivedLabel(labels: readonly Label[], count: number): Label {
  const { at, anchor, style } = labels[labels.length - 1];
  const [x, y] = at;
  const stack = labels.some((label) => label.style === 'range') ? STACK_HEIGHT : 0;
  return {
    text: `got ${grouped(count)}`,
    at: [x, style === 'name' && anchor === 'middle' ? -y - stack : y + LABEL_HEIGHT],
    anchor,
    style: 'count',
  };
}

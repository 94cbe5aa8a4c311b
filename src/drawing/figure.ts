// A node as it is drawn: its symbol turned and flipped, its ports, and its labels. All relative to its centre.
import type { Frame, Model, ModelNode, Note, Point } from '../model/model';
import { grouped } from '../model/names';
import type { Ports } from '../primitives/definition';
import { portsOf, PRIMITIVES } from '../primitives/registry';
import { enclosing, type Rect, type Side, type Terminal } from './plane';
import { PORT_TEXT_SIZE, roundedBox, symbolOf, type Mark, type NodeSymbol } from './symbols';
import { LABEL_HEIGHT, shorten, textWidth, wrap } from './text';

export interface Label {
  readonly text: string;
  /** The middle of the line's height, at its anchor. */
  readonly at: Point;
  readonly anchor: 'start' | 'middle' | 'end';
  readonly style: 'name' | 'caption' | 'count' | Mark['style'];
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
}

const CLOCKWISE: readonly Side[] = ['left', 'top', 'right', 'bottom'];
const WIDEST_NOTE = 600;
export const NOTE_TEXT_SIZE = 12;
export const NOTE_LINE_HEIGHT = 16;

/** Applies a node's flip and rotation to a point of its symbol. */
export function orient({ rotate = 0, flip }: Pick<ModelNode, 'rotate' | 'flip'>, [x, y]: Point): Point {
  if (flip) x = 0 - x;
  for (let turned = 0; turned < rotate; turned += 90) [x, y] = [0 - y, x];
  return [x, y];
}

export function positionOf(node: ModelNode): Point {
  return node.at ?? [0, 0];
}

export function captionOf(node: ModelNode): string {
  if (node.kind !== 'instance') return PRIMITIVES.get(node.kind)!.caption(node);
  const args = Object.entries(node.args ?? {}).map(([name, value]) => (name === value ? name : `${name}=${value}`));
  return `${node.module ?? '?'}${args.length > 0 ? ` (${args.join(', ')})` : ''}`;
}

const figures = new WeakMap<ModelNode, { ports: Ports; figure: Figure }>();

/** The same object for as long as the node and its ports stay the same. */
export function figureOf(node: ModelNode, model: Model): Figure {
  const known = figures.get(node);
  if (known && node.kind !== 'instance') return known.figure;
  const ports = portsOf(node, model);
  if (known && JSON.stringify(known.ports) === JSON.stringify(ports)) return known.figure;
  const figure = drawFigure(node, ports);
  figures.set(node, { ports, figure });
  return figure;
}

function drawFigure(node: ModelNode, names: Ports): Figure {
  const { rotate = 0, flip = false } = node;
  if (names.sides) return drawTile(node, names);
  const symbol = symbolOf(node.kind, names);
  const upright = rotate % 180 === 0;
  const [width, height] = upright ? [symbol.width, symbol.height] : [symbol.height, symbol.width];
  const body = { x: -width / 2, y: -height / 2, width, height };

  const port = (isInput: boolean, y: number): FigurePort => ({
    isInput,
    at: orient(node, [((isInput ? -1 : 1) * symbol.width) / 2, y]),
    side: CLOCKWISE[((isInput === flip ? 2 : 0) + rotate / 90) % 4],
  });
  const ports = new Map([
    ...names.inputs.map((name, k) => [name, port(true, symbol.inputs[k])] as const),
    ...names.outputs.map((name, k) => [name, port(false, symbol.outputs[k])] as const),
  ]);

  const marks = (symbol.marks ?? []).map(({ text, at: own, style }): Label => {
    const at = orient(node, own);
    if (style !== 'port') return { text, at, style, anchor: 'middle' };
    return { text, at, style, anchor: (upright ? at[0] < 0 : at[1] > 0) ? 'start' : 'end', vertical: !upright };
  });

  // Labels stand where no wire leaves: above and below, or to the right of a turned symbol.
  const name = shorten(node.name, 18, 'end');
  const caption =
    captionOf(node) === node.name && node.kind === 'instance'
      ? ''
      : shorten(captionOf(node), node.kind === 'instance' ? 34 : 24, 'start');
  const anchor = upright ? 'middle' : 'start';
  const outside: Label[] = [
    { text: name, style: 'name', anchor, at: upright ? [0, body.y - 9] : [width / 2 + 6, caption ? -7 : 0] },
  ];
  if (caption)
    outside.push({ text: caption, style: 'caption', anchor, at: upright ? [0, height / 2 + 9] : [width / 2 + 6, 7] });

  const obstacles = [
    body,
    ...outside.map((label) => labelRect(label, node.kind === 'queue' && label.style === 'caption' ? 22 : 0)),
  ];
  if (node.kind === 'sink') obstacles.push(labelRect(receivedLabel(outside, 999)));
  const transform = `rotate(${rotate})${flip ? ' scale(-1 1)' : ''}`;
  return { symbol, transform, body, ports, labels: [...marks, ...outside], obstacles, bounds: enclosing(obstacles) };
}

const PORT_PITCH = 20;
const LEAST_HALF_TILE = 80;

/** An instance with ports on all sides. It is square, so that tiles line up, and bears its name in the middle. */
function drawTile(node: ModelNode, { inputs, sides = [] }: Ports): Figure {
  const name = shorten(node.name, 12, 'end');
  const rows = CLOCKWISE.map((side) => sides.filter(([, own]) => own === side).map(([port]) => port));
  const textOf = (port: string): string => shorten(port, 10, 'start');
  const rim = 10 + sides.reduce((most, [port]) => Math.max(most, textWidth(textOf(port), PORT_TEXT_SIZE)), 0);
  const core = Math.max(textWidth(name) + 8, ...rows.map((row) => PORT_PITCH * row.length));
  const half = Math.max(LEAST_HALF_TILE, 20 * Math.ceil((rim + core / 2) / 20));
  const body = { x: -half, y: -half, width: 2 * half, height: 2 * half };
  const ports = new Map<string, FigurePort>();
  const labels: Label[] = [];
  rows.forEach((row, edge) =>
    row.forEach((port, k) => {
      const along = (k - (row.length - 1) / 2) * PORT_PITCH;
      const at = (out: number): Point => orient(node, edge % 2 ? [along, (edge - 2) * out] : [(edge - 1) * out, along]);
      const side = CLOCKWISE[((node.flip && edge % 2 === 0 ? 2 - edge : edge) + (node.rotate ?? 0) / 90) % 4];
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
  labels.push({ text: name, at: [0, 0], style: 'name', anchor: 'middle' });
  const symbol = {
    width: 2 * half,
    height: 2 * half,
    strokes: [roundedBox(2 * half, 2 * half)],
    inputs: [],
    outputs: [],
  };
  return { symbol, transform: 'rotate(0)', body, ports, labels, obstacles: [body], bounds: body };
}

/** `spare` is room for text that a run adds. */
export function labelRect({ text, at: [x, y], anchor }: Label, spare = 0): Rect {
  const width = textWidth(text) + spare;
  return {
    x: anchor === 'start' ? x : x - width / (anchor === 'middle' ? 2 : 1),
    y: y - LABEL_HEIGHT / 2,
    width,
    height: LABEL_HEIGHT,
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
  const {
    at: [x, y],
    anchor,
    style,
  } = labels.at(-1)!;
  return {
    text: `got ${grouped(count)}`,
    at: [x, style === 'name' && anchor === 'middle' ? -y : y + LABEL_HEIGHT],
    anchor,
    style: 'count',
  };
}

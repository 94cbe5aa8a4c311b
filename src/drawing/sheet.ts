// A module as it is drawn: figures in place, and wires routed between them.
import { getOrCreate } from '../model/maps';
import { parsePort, type Channel, type Model, type ModelNode, type Module, type Point } from '../model/model';
import {
  figureOf,
  frameLabel,
  frameRect,
  labelRect,
  noteRect,
  positionOf,
  type Figure,
  type FigurePort,
  type Label,
} from './figure';
import { centreOf, enclosing, overlap, plus, shifted, spanning, type Rect } from './plane';
import { routeInSteps, type Routing, type WireRequest } from './routing/route';
import { atOnce, each, type Steps } from './steps';
import { shorten } from './text';

export interface PlacedNode {
  readonly node: ModelNode;
  readonly figure: Figure;
}

export interface Wire {
  readonly channel: Channel;
  readonly path: readonly Point[];
  readonly label?: Label;
}

export interface Sheet {
  readonly nodes: ReadonlyMap<string, PlacedNode>;
  /** By name. A channel with an end that does not exist has none. */
  readonly wires: ReadonlyMap<string, Wire>;
  readonly routing: Routing;
  readonly bounds: Rect;
  /** In a sketch of a change, the sheet before it and the names of all that differs. */
  readonly moved?: { readonly from: Sheet; readonly nodes: readonly string[]; readonly wires: readonly string[] };
}

/** Past this many, names are placed without looking at what else is there. */
const MAX_CAREFUL_LABELS = 200;
const MAX_LABEL_LENGTH = 18;

export function placeNodes(model: Model, module: Module): Map<string, PlacedNode> {
  return new Map(module.nodes.map((node) => [node.name, { node, figure: figureOf(node, model) }]));
}

export function boundsOf({ node, figure }: PlacedNode): Rect {
  return shifted(figure.bounds, positionOf(node));
}

/** Where the port `node.port` is on the sheet. */
export function portAt(nodes: ReadonlyMap<string, PlacedNode>, end: string): FigurePort | undefined {
  const { node, port } = parsePort(end);
  const placed = nodes.get(node);
  const own = placed?.figure.ports.get(port);
  if (!placed || !own) return undefined;
  return { ...own, at: plus(own.at, positionOf(placed.node)) };
}

export function segmentsOf(path: readonly Point[]): Rect[] {
  return path.slice(1).map((end, k) => spanning(path[k], end));
}

/** The middle of the longest segment. */
export function middleOf(path: readonly Point[]): Point {
  return centreOf(segmentsOf(path).reduce((a, b) => (b.width + b.height > a.width + a.height ? b : a)));
}

/** Names such as c12 are the editor's own, and would only clutter the drawing. */
export function isAutomaticName(name: string): boolean {
  return /^c\d+$/.test(name);
}

const ends = new WeakMap<Channel, readonly [from: string, to: string]>();

/** The nodes that a channel joins. They are cached, because a map must hash each new substring again. */
export function nodesAtEnds(channel: Channel): readonly [from: string, to: string] {
  return getOrCreate(ends, channel, () => [parsePort(channel.from).node, parsePort(channel.to).node] as const);
}

export function requestFor(
  nodes: Sheet['nodes'],
  { name, from: start, to: end, via }: Channel,
): WireRequest | undefined {
  const from = portAt(nodes, start);
  const to = portAt(nodes, end);
  return from && to && !from.isInput && to.isInput ? { id: name, from, to, via } : undefined;
}

/** With `previous`, wires that nothing has disturbed stay where they were. */
export function drawSheet(model: Model, module: Module, previous?: Sheet): Sheet {
  return atOnce(drawInSteps(model, module, previous));
}

export function* drawInSteps(model: Model, module: Module, previous?: Sheet): Steps<Sheet> {
  const nodes = new Map<string, PlacedNode>();
  yield* each(module.nodes, 0, (node) => nodes.set(node.name, { node, figure: figureOf(node, model) }));
  const obstacles: Rect[] = [];
  yield* each(nodes.values(), 0, ({ node, figure }) =>
    obstacles.push(...figure.obstacles.map((rect) => shifted(rect, positionOf(node)))),
  );
  for (const note of module.notes ?? []) obstacles.push(noteRect(note));
  for (const frame of module.frames ?? []) obstacles.push(labelRect(frameLabel(frame)));
  const requests: WireRequest[] = [];
  yield* each(module.channels, 0, (channel) => {
    const request = requestFor(nodes, channel);
    if (request) requests.push(request);
  });
  const routing = yield* routeInSteps(obstacles, requests, previous?.routing);
  const segments: Rect[] = [];
  yield* each(routing.paths.values(), 1, (path) => segments.push(...segmentsOf(path)));

  const careful = requests.filter(({ id }) => !isAutomaticName(id)).length <= MAX_CAREFUL_LABELS;
  const taken = careful ? [...obstacles, ...segments] : [];
  const wires = new Map<string, Wire>();
  yield* each(module.channels, 1, (channel) => {
    const path = routing.paths.get(channel.name);
    if (!path) return;
    const label = placeLabel(channel.name, path, taken);
    if (label && careful) taken.push(labelRect(label));
    wires.set(channel.name, { channel, path, label });
  });
  return {
    nodes,
    wires,
    routing,
    bounds: enclosing([...obstacles, ...segments, ...(module.frames ?? []).map(frameRect)]),
  };
}

/** The room that a channel's name takes along a wire that leaves this port. */
export function labelRoom(name: string, { at, side }: FigurePort): Rect {
  const anchor = side === 'left' ? 'end' : 'start';
  return labelRect({ text: shorten(name, MAX_LABEL_LENGTH, 'end'), at, anchor, style: 'caption' });
}

/** Beside the longest segment that has room: at its middle, or else towards an end. */
export function placeLabel(name: string, path: readonly Point[], taken: readonly Rect[]): Label | undefined {
  if (isAutomaticName(name)) return undefined;
  const text = shorten(name, MAX_LABEL_LENGTH, 'end');
  const segments = segmentsOf(path).sort((a, b) => b.width + b.height / 2 - (a.width + a.height / 2));
  const candidates = [0, -0.25, 0.25]
    .flatMap((shift) => segments.map((segment) => ({ segment, shift })))
    .flatMap(({ segment, shift }): Pick<Label, 'at' | 'anchor'>[] => {
      const [middleX, middleY] = centreOf(segment);
      const x = middleX + shift * segment.width;
      const y = middleY + shift * segment.height;
      if (segment.height === 0) return [y - 9, y + 10].map((beside) => ({ at: [x, beside], anchor: 'middle' }));
      return [
        { at: [x + 6, y], anchor: 'start' },
        { at: [x - 6, y], anchor: 'end' },
      ];
    })
    .map((place): Label => ({ ...place, text, style: 'caption' }));
  return candidates.find((label) => !taken.some((rect) => overlap(rect, labelRect(label)))) ?? candidates[0];
}

/** An SVG path with softened corners, ending where its arrowhead begins. */
export function wirePath(path: readonly Point[]): string {
  const towards = (from: Point, to: Point, most: number): Point => {
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1;
    const share = Math.min(most, length / 2) / length;
    return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
  };
  const corners = path
    .slice(1, -1)
    .map((corner, k) => `L${towards(corner, path[k], 4)}Q${corner} ${towards(corner, path[k + 2], 4)}`);
  return `M${path[0]}${corners.join('')}L${towards(path[path.length - 1], path.at(-2) ?? path[0], 6)}`;
}

export function arrowPath(path: readonly Point[]): string {
  const [px, py] = path.at(-2) ?? path[0];
  const [x, y] = path[path.length - 1];
  const dx = Math.sign(x - px);
  const dy = Math.sign(y - py);
  return `M${x} ${y}l${-8 * dx - 3.5 * dy} ${-8 * dy - 3.5 * dx}l${7 * dy} ${7 * dx}Z`;
}

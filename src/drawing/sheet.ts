// A module as it is drawn: figures in place, and wires routed between them.
import { isConditional } from '../elaborate/repeat';
import { unmarked } from '../elaborate/twins';
import type { Params } from '../expr/bind';
import { getOrCreate } from '../model/maps';
import { parsePort, type Channel, type Model, type Module, type Point } from '../model/model';
import { grouped } from '../model/names';
import { placeCard, placePick, type MemberCard } from './buses';
import { defaultScope } from './copies';
import {
  figureOf,
  frameLabel,
  frameRect,
  labelRect,
  noteRect,
  positionOf,
  STACK_HEIGHT,
  type Figure,
  type FigurePort,
  type Label,
} from './figure';
import { drawnName, type ShownChannel, type ShownModule, type ShownNode } from './looks';
import {
  centreOf,
  contains,
  enclosing,
  GRID,
  grown,
  overlap,
  plus,
  shifted,
  snapPoint,
  spanning,
  type Rect,
  type Terminal,
} from './plane';
import { routeInSteps, type Routing, type WireRequest } from './routing/route';
import { shownModule } from './shown';
import { atOnce, each, type Steps } from './steps';
import { OUTWARD } from './taps';
import { shorten, textWidth } from './text';

export interface PlacedNode {
  readonly node: ShownNode;
  readonly figure: Figure;
}

export interface Wire {
  readonly channel: ShownChannel;
  readonly path: readonly Point[];
  readonly label?: Label;
  /** What its ends pick. */
  readonly picks?: readonly Label[];
  /** For a bundle that is open. */
  readonly card?: MemberCard;
}

/** A module, ready to be drawn for one of its instances. */
export interface Subject {
  readonly shown: ShownModule;
  /** The constants, and that instance's parameters. */
  readonly scope: Params;
}

export function subjectOf(model: Model, module: Module, scope = defaultScope(model, module)): Subject {
  return { shown: shownModule(model, module, scope), scope };
}

export interface Sheet extends Subject {
  /** By name. The copies of an unfolded array, and of its wires, stand in its place under their own names. */
  readonly nodes: ReadonlyMap<string, PlacedNode>;
  /** By name. A channel with an end that does not exist has none, and one that serves namesakes has a branch to each. */
  readonly wires: ReadonlyMap<string, Wire>;
  readonly routing: Routing;
  readonly bounds: Rect;
  /** In a sketch of a change, the sheet before it and the names of all that differs. */
  readonly moved?: { readonly from: Sheet; readonly nodes: readonly string[]; readonly wires: readonly string[] };
}

/** Past this many, names are placed without looking at what else is there. */
const MAX_CAREFUL_LABELS = 200;
const MAX_LABEL_LENGTH = 18;
const LOOP_PITCH = 30;
/** Where a name is tried, as shares of a segment from its middle. Wires that share pins run closer, and need more. */
const SHIFTS = [0, -0.25, 0.25];
const MORE_SHIFTS = [...SHIFTS, -0.12, 0.12, -0.38, 0.38, -0.47, 0.47];
/** Where none of those is free, as where another wire crosses, the name slides along to find a gap. */
const FINE_SHIFTS = Array.from({ length: 9 }, (_, k) => (k + 1) / 20).flatMap((shift) => [-shift, shift]);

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

/** Where a wire meets a node, and how far it runs straight from there before the router takes over. */
interface Meeting extends Terminal {
  readonly lead: number;
}

function meetingAt(nodes: Sheet['nodes'], channel: ShownChannel, side: 0 | 1): Meeting | undefined {
  const { node, port } = parsePort(side === 0 ? channel.from : channel.to);
  const placed = nodes.get(node);
  const pin = placed?.figure.ports.get(port);
  if (!placed || !pin) return undefined;
  const bar = placed.figure.tapBars?.get(port);
  const tap = bar?.taps[channel.look?.taps?.[side] ?? 0];
  const at = plus((tap ?? pin).at, positionOf(placed.node));
  // A stack would hide the arrowhead.
  const isCovered = side === 1 && !tap && placed.figure.stack && (pin.side === 'top' || pin.side === 'right');
  return { at: isCovered ? outFrom({ at, side: pin.side }, STACK_HEIGHT) : at, side: pin.side, lead: bar?.lead ?? 0 };
}

function outFrom({ at, side }: Terminal, distance: number): Point {
  const [dx, dy] = OUTWARD[side];
  return plus(at, [dx * distance, dy * distance]);
}

/** Loops pass below their node, or else to its right, with room for their names between them. */
function loopBends(nodes: Sheet['nodes'], channel: ShownChannel, from: Terminal): Point[] | undefined {
  const turn = channel.look?.loop;
  const placed = nodes.get(nodesAtEnds(channel)[0]);
  if (turn === undefined || !placed) return undefined;
  const { x, y, width, height } = boundsOf(placed);
  const [middleX, middleY] = positionOf(placed.node);
  const gap = LOOP_PITCH * (turn + 1);
  const isAcross = from.side === 'left' || from.side === 'right';
  const bend = snapPoint(isAcross ? [middleX, y + height + gap] : [x + width + gap, middleY - 2 * GRID]);
  return [...nodes.values()].some((other) => contains(grown(boundsOf(other), GRID), bend)) ? undefined : [bend];
}

export function requestFor(nodes: Sheet['nodes'], channel: ShownChannel): WireRequest | undefined {
  const { name, via, look } = channel;
  if (!look) {
    const from = portAt(nodes, channel.from);
    const to = portAt(nodes, channel.to);
    return from && to && !from.isInput && to.isInput ? { id: name, from, to, via } : undefined;
  }
  // Either end may be an input or an output, as a reverse member runs against its pin.
  const from = meetingAt(nodes, channel, 0);
  const to = meetingAt(nodes, channel, 1);
  if (!from || !to) return undefined;
  const afterLead = (meeting: Meeting): Terminal => ({ at: outFrom(meeting, meeting.lead), side: meeting.side });
  return { id: name, from: afterLead(from), to: afterLead(to), via: via ?? loopBends(nodes, channel, from) };
}

/** With `previous`, wires that nothing has disturbed stay where they were. */
export function drawSheet(model: Model, module: Module, previous?: Sheet): Sheet {
  return drawSubject(model, subjectOf(model, module), previous);
}

export function drawSubject(model: Model, subject: Subject, previous?: Sheet): Sheet {
  return atOnce(drawInSteps(model, subject, previous));
}

export function* drawInSteps(model: Model, { shown: module, scope }: Subject, previous?: Sheet): Steps<Sheet> {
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
    const wire = labelledWire(nodes, channel, path, taken);
    if (careful) taken.push(...labelRectsOf(wire));
    wires.set(channel.name, wire);
  });
  const cards = [...wires.values()].flatMap(({ card }) => card?.rect ?? []);
  return {
    shown: module,
    scope,
    nodes,
    wires,
    routing,
    bounds: enclosing([...obstacles, ...segments, ...cards, ...(module.frames ?? []).map(frameRect)]),
  };
}

/** A wire's name, with a bus's count and the condition of one that is left out. A copy in a grid needs none. */
export function wireCaption(channel: ShownChannel): string {
  const { look } = channel;
  if (look?.copy?.suffix) return '';
  const name = drawnName(channel);
  const own = isAutomaticName(name) ? '' : shorten(unmarked(name), MAX_LABEL_LENGTH, 'end');
  if (look?.isLeftOut && isConditional(look.drawn))
    return `${own} if ${shorten(look.drawn.if ?? '', 24, 'start')}`.trim();
  const count = look?.bus?.count;
  return count === undefined ? own : `${own} ×${grouped(count)}`.trim();
}

/** Whether a name only repeats those of its wire's ends, and would crowd the drawing: on a bundle, or on a short wire. */
function isEvident({ name, from, to, look }: ShownChannel, route: readonly Point[]): boolean {
  if (!name.includes('from_') && !name.includes('to_')) return false;
  const [sender, receiver] = [from, to].map((end) => parsePort(end).node);
  if (name === `${sender}_to_${receiver}`) return look?.members !== undefined;
  if (name !== `from_${sender}` && name !== `to_${receiver}`) return false;
  return segmentsOf(route).reduce((length, { width, height }) => length + width + height, 0) < textWidth(name) + 40;
}

/** With its texts placed where nothing is `taken`, as far as that can be done. */
export function labelledWire(
  nodes: Sheet['nodes'],
  channel: ShownChannel,
  route: readonly Point[],
  taken: readonly Rect[],
): Wire {
  const { look } = channel;
  const caption = isEvident(channel, route) ? '' : wireCaption(channel);
  if (!look) return { channel, path: route, label: placeLabel(caption, route, taken) };
  const meetings = [meetingAt(nodes, channel, 0), meetingAt(nodes, channel, 1)];
  const path = route.with(0, meetings[0]?.at ?? route[0]).with(-1, meetings[1]?.at ?? route[route.length - 1]);
  const own: Rect[] = [];
  const picks = (['from', 'to'] as const).flatMap((end, k) => {
    const text = look.picks?.[k];
    if (!text) return [];
    const pick = placePick(text, path, end, [...taken, ...own], Boolean(meetings[k]?.lead));
    own.push(labelRect(pick));
    return [pick];
  });
  const label = placeLabel(
    caption,
    route,
    [...taken, ...own],
    look.bus || look.members ? 4 : 0,
    MORE_SHIFTS,
    look.members !== undefined && route.length <= 3,
  );
  if (label) own.push(labelRect(label));
  const card = channel.unfolded && look.members ? placeCard(path, look.members, [...taken, ...own]) : undefined;
  return { channel, path, label, picks, card };
}

export function labelRectsOf({ label, picks = [], card }: Wire): Rect[] {
  return [...(label ? [label, ...picks] : picks).map((own) => labelRect(own)), ...(card ? [card.rect] : [])];
}

/** The room that a channel's caption takes along a wire that leaves this port. */
export function labelRoom(text: string, { at, side }: FigurePort): Rect {
  const anchor = side === 'left' ? 'end' : 'start';
  return labelRect({ text, at, anchor, style: 'caption' });
}

/** Beside the longest segment that has room: at its middle, or else towards an end. It may prefer the left, as the wire runs. */
function placeLabel(
  text: string,
  path: readonly Point[],
  taken: readonly Rect[],
  clearance = 0,
  shifts = SHIFTS,
  keepsLeft = false,
): Label | undefined {
  if (text === '') return undefined;
  const segments = segmentsOf(path).sort((a, b) => b.width + b.height / 2 - (a.width + a.height / 2));
  // Two links that run side by side then have their names on the outside.
  const start = path[0];
  const end = path[path.length - 1];
  const inOrder = <T>(sides: T[], isReversed: boolean): T[] => (keepsLeft && isReversed ? sides.reverse() : sides);
  const labelsAt = (tried: readonly number[]): Label[] =>
    tried
      .flatMap((shift) => segments.map((segment) => ({ segment, shift })))
      .flatMap(({ segment, shift }): Pick<Label, 'at' | 'anchor'>[] => {
        const [middleX, middleY] = centreOf(segment);
        const x = middleX + shift * segment.width;
        const y = middleY + shift * segment.height;
        if (segment.height === 0)
          return inOrder([y - 9 - clearance, y + 10 + clearance], end[0] < start[0]).map((beside) => ({
            at: [x, beside],
            anchor: 'middle',
          }));
        const sides: Pick<Label, 'at' | 'anchor'>[] = [
          { at: [x + 6 + clearance, y], anchor: 'start' },
          { at: [x - 6 - clearance, y], anchor: 'end' },
        ];
        return inOrder(sides, end[1] < start[1]);
      })
      .map((place): Label => ({ ...place, text, style: 'caption' }));
  const isFree = (label: Label): boolean => !taken.some((rect) => overlap(rect, labelRect(label)));
  const usual = labelsAt(shifts);
  return usual.find(isFree) ?? labelsAt(FINE_SHIFTS).find(isFree) ?? usual[0];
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

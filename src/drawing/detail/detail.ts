// Which texts a sheet shows at one step of the zoom, where, and how large. As on a map, a text keeps its size on the
// screen while it has room, and then gives way to those that matter more.
import type { Note, Point } from '../../model/model';
import { noteRect, NOTE_TEXT_SIZE, positionOf, type Label } from '../figure';
import { grown, overlap, plus, shifted, type Rect } from '../plane';
import { segmentsOf, type PlacedNode, type Wire } from '../sheet';
import { boxesOf, type NoteBox } from './places';
import { enlarged, LEAST_PIXELS, ownSize, rectOf, type SizedLabel } from './size';
import { Taken } from './taken';
import { RANKS, wishAlong, wishesOfNode, type Wish } from './wishes';

/** A sheet, or the part of it that is in view. */
export interface Scene {
  readonly nodes: readonly PlacedNode[];
  readonly wires?: readonly Wire[];
  readonly notes?: readonly Note[];
  /** Of frames and clock domains. */
  readonly titles?: readonly Label[];
  /** By the wire's name. */
  readonly badges?: ReadonlyMap<string, Label>;
  readonly bounds: Rect;
}

/** Relative to the node's centre. `received` and `state` are places, for texts that a run gives. */
export interface NodeDetail {
  readonly labels: readonly SizedLabel[];
  readonly received?: SizedLabel;
  readonly state?: SizedLabel;
}

export interface WireDetail {
  readonly label?: SizedLabel;
  readonly picks: readonly SizedLabel[];
  readonly badge?: SizedLabel;
}

export interface Detail {
  readonly nodes: ReadonlyMap<string, NodeDetail>;
  readonly wires: ReadonlyMap<string, WireDetail>;
  readonly titles: readonly SizedLabel[];
  /** Undefined for a note that shows as a mark. */
  readonly notes: readonly (NoteBox | undefined)[];
  /** The room that the texts on show take. */
  readonly rects: readonly Rect[];
}

/** A wish, with where its owner lies. */
interface Claim {
  readonly wish: Wish;
  readonly origin: Point;
  /** Its node's, which it may cover. */
  readonly body?: Rect;
}

const ORIGIN: Point = [0, 0];

function roomFor({ wish, origin }: Claim, label: SizedLabel): Rect {
  const { x, y, width, height } = rectOf(label);
  const size = label.size ?? ownSize(label);
  const spare = ((wish.spare ?? 0) * size) / ownSize(label);
  const before = spare * { start: 0, middle: 0.5, end: 1 }[label.anchor];
  return shifted({ x: x - before, y, width: width + spare, height }, origin);
}

/** Gives places to those that have room, rank by rank. Texts keep off `solid`, and off `lines` if they can. */
function grant(claims: readonly Claim[], solid: Taken, lines: Taken, rects: Rect[]): Map<Wish, SizedLabel> {
  const granted = new Map<Wish, SizedLabel>();
  const attempt = (claim: Claim, places: readonly SizedLabel[], mayCross: boolean): void => {
    if (granted.has(claim.wish)) return;
    for (const place of places) {
      const room = roomFor(claim, place);
      if (solid.hits(room, claim.body) || (!mayCross && lines.hits(room))) continue;
      granted.set(claim.wish, place);
      solid.add(room);
      rects.push(room);
      return;
    }
  };
  for (const rank of RANKS) {
    const peers = claims.filter(({ wish }) => wish.rank === rank);
    // First choices come first, so that no text is pushed from its place by a neighbour's second choice.
    for (const claim of peers) attempt(claim, claim.wish.places.slice(0, 1), false);
    for (const claim of peers) attempt(claim, claim.wish.places, false);
    for (const claim of peers) attempt(claim, claim.wish.places, true);
  }
  return granted;
}

/** One owner's labels. Those without a place show when it is pointed at, as far as they keep clear of its others. */
function outcomeOf(wishes: readonly (Wish | undefined)[], granted: Map<Wish, SizedLabel>): (wish: Wish) => SizedLabel {
  const own = wishes.flatMap((wish) => (wish && granted.get(wish)) ?? []).map(rectOf);
  return (wish) => {
    const place = granted.get(wish);
    if (place) return place;
    const rect = rectOf(wish.otherwise);
    if (own.some((other) => overlap(other, rect))) return { ...wish.otherwise, hidden: 'always' };
    own.push(rect);
    return { ...wish.otherwise, hidden: 'until pointed at' };
  };
}

function wishOfTitle(label: Label, least: number): Wish {
  const large = enlarged(label, least);
  const growth = (rectOf(large).height - rectOf(label).height) / 2;
  const places = [growth, -growth, -growth - 24].map((dy) => ({ ...large, at: plus(label.at, [0, dy]) }));
  return { rank: 'title', places, otherwise: places[0] };
}

/** `least` is from `leastSizeAt`. */
export function detailOf(scene: Scene, least: number): Detail {
  const { wires = [], notes = [], badges, bounds } = scene;
  const solid = new Taken(12 * least);
  const lines = new Taken(24 * least);
  const claims: Claim[] = [];
  const claim = (wishes: readonly (Wish | undefined)[], origin = ORIGIN, body?: Rect): void => {
    for (const wish of wishes) if (wish) claims.push({ wish, origin, body });
  };
  const ofNodes = scene.nodes.map((placed) => {
    const wishes = wishesOfNode(placed, least);
    const all = [...wishes.labels, wishes.received, wishes.state];
    const origin = positionOf(placed.node);
    const body = shifted(placed.figure.body, origin);
    solid.add(body);
    claim(all, origin, body);
    return { name: placed.node.name, all, ...wishes };
  });
  const ofWires = wires.map((wire) => {
    const { name } = wire.channel;
    const mark = badges?.get(name);
    const label = wire.label && wishAlong('channel', wire.label, wire, least);
    const badge = mark && wishAlong('badge', mark, wire, least);
    const picks = (wire.picks ?? []).map((pick) => wishAlong('caption', pick, wire, least));
    const all = [label, badge, ...picks];
    for (const segment of segmentsOf(wire.path)) lines.add(grown(segment, 1));
    if (wire.card) solid.add(wire.card.rect);
    claim(all);
    return { name, all, label, badge, picks };
  });
  const titles = (scene.titles ?? []).map((title) => wishOfTitle(title, least));
  claim(titles);
  const papers = notes.map(noteRect);
  for (const paper of papers) solid.add(paper);

  const rects: Rect[] = [];
  const granted = grant(claims, solid, lines, rects);
  // From close by nothing is left out, as there would be no way to see it.
  if (least <= LEAST_PIXELS) for (const { wish } of claims) if (!granted.has(wish)) granted.set(wish, wish.otherwise);

  const boxOf = (note: Note, k: number): NoteBox | undefined => {
    const boxes = boxesOf(note, bounds, least);
    if (least <= NOTE_TEXT_SIZE) return boxes[0];
    const box = boxes.find(({ rect }) => !solid.hits(rect, papers[k]) && !lines.hits(rect));
    if (box) solid.add(box.rect);
    return box;
  };
  const nodeEntries = ofNodes.map(({ name, all, labels, received, state }): [string, NodeDetail] => {
    const of = outcomeOf(all, granted);
    return [name, { labels: labels.map(of), received: received && of(received), state: state && of(state) }];
  });
  const wireEntries = ofWires.map(({ name, all, label, badge, picks }): [string, WireDetail] => {
    const of = outcomeOf(all, granted);
    return [name, { label: label && of(label), picks: picks.map(of), badge: badge && of(badge) }];
  });
  return {
    nodes: new Map(nodeEntries),
    wires: new Map(wireEntries),
    titles: titles.map((title) => outcomeOf([], granted)(title)),
    notes: notes.map(boxOf),
    rects,
  };
}

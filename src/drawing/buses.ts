// What a wire shows of the channels that it stands for: a bus's slash, what its ends pick, and a bundle's members.
import type { Member } from '../elaborate/expansion';
import type { Point } from '../model/model';
import { labelRect, type Label } from './figure';
import { centreOf, grown, overlap, plus, spanning, type Rect } from './plane';
import { shorten, textWidth } from './text';

/** A bundle shows at most this many members in brief, and this many when it is open. */
const MAX_BEADS = 8;
const MAX_ROWS = 32;
const BEAD_PITCH = 9;
const ROW_HEIGHT = 18;
const ROW_LENGTH = 50;

interface Stretch {
  readonly middle: Point;
  readonly heading: Point;
  readonly length: number;
}

function stretchOf(from: Point, to: Point): Stretch {
  return {
    middle: centreOf(spanning(from, to)),
    heading: [Math.sign(to[0] - from[0]), Math.sign(to[1] - from[1])],
    length: Math.hypot(to[0] - from[0], to[1] - from[1]),
  };
}

function longestStretch(path: readonly Point[]): Stretch {
  const stretches = path.slice(1).map((end, k) => stretchOf(path[k], end));
  return stretches.reduce((best, own) => (own.length > best.length ? own : best), stretchOf(path[0], path[0]));
}

/** The slash through a bus. */
export function slashPath(path: readonly Point[]): string {
  return `M${plus(longestStretch(path).middle, [-3.5, 5])}l7 -10`;
}

/** Beside the wire, at its first point or its last. On a lead it stands right above its own wire, among the others. */
export function placePick(
  text: string,
  path: readonly Point[],
  end: 'from' | 'to',
  taken: readonly Rect[],
  isOnLead: boolean,
): Label {
  const [tip, next = tip] = end === 'from' ? path : path.toReversed();
  const [dx, dy] = stretchOf(tip, next).heading;
  const labelAt = (offset: Point, anchor: Label['anchor']): Label => ({
    text,
    at: plus(tip, offset),
    anchor,
    style: 'pick',
  });
  if (isOnLead && dx !== 0) return labelAt([dx * (end === 'from' ? 4 : 8), -8], dx > 0 ? 'start' : 'end');
  const candidates = [9, 26].flatMap((along) =>
    dx === 0
      ? [labelAt([6, dy * (along + 6)], 'start'), labelAt([-6, dy * (along + 6)], 'end')]
      : [10, -10, 22].map((aside) => labelAt([dx * along, aside], dx > 0 ? 'start' : 'end')),
  );
  return candidates.find((label) => !taken.some((rect) => overlap(rect, labelRect(label)))) ?? candidates[0];
}

export interface Beads {
  /** What they stand on. */
  readonly plate: Rect;
  /** For the first few members: an arrowhead that points its way, and the bar that it becomes when it stalls. */
  readonly beads: readonly { readonly arrow: string; readonly bar: string }[];
}

/** A bundle's members in brief: a row of marks along the wire. */
export function beadsOf(path: readonly Point[], members: readonly Member[]): Beads {
  const { middle, heading, length } = longestStretch(path);
  const [dx, dy] = heading;
  const count = Math.min(members.length, MAX_BEADS, Math.max(2, Math.floor((length - 16) / BEAD_PITCH)));
  const centre = (k: number): Point => {
    const along = (k - (count - 1) / 2) * BEAD_PITCH;
    return plus(middle, [along * dx, along * dy]);
  };
  const beads = members.slice(0, count).map(({ reverse }, k) => {
    const way = reverse ? -1 : 1;
    const corner = (ahead: number, aside: number): Point =>
      plus(centre(k), [way * ahead * dx + aside * dy, way * ahead * dy + aside * dx]);
    return {
      arrow: `M${corner(3, 0)}L${corner(-3, 3.5)}L${corner(-3, -3.5)}Z`,
      bar: `M${corner(2, 3.5)}L${corner(-2, 3.5)}L${corner(-2, -3.5)}L${corner(2, -3.5)}Z`,
    };
  });
  return { plate: grown(spanning(centre(0), centre(count - 1)), 6), beads };
}

/** An open bundle: a card beside its wire, with a short wire for each member. */
export interface MemberCard {
  readonly rect: Rect;
  /** From the bundle to the card, as an SVG path. */
  readonly leader: string;
  readonly rows: readonly { readonly path: readonly Point[]; readonly label: Label }[];
  /** Says how many members have no row. */
  readonly rest?: Label;
}

export function placeCard(path: readonly Point[], members: readonly Member[], taken: readonly Rect[]): MemberCard {
  const listed = members.slice(0, MAX_ROWS);
  const names = listed.map(({ name }) => shorten(name, 18, 'end'));
  const unlisted = members.length - listed.length;
  const width = ROW_LENGTH + 24 + Math.max(0, ...names.map((name) => textWidth(name)));
  const height = ROW_HEIGHT * (listed.length + Math.sign(unlisted)) + 8;
  const { middle, heading } = longestStretch(path);
  const [x, y] = middle;
  const corners = [20, 40, 60, 90, 130].flatMap((gap): Point[] =>
    heading[0] === 0
      ? [x + gap, x - gap - width].map((left) => [left, y - height / 2])
      : [y + gap, y - gap - height].map((top) => [x - width / 2, top]),
  );
  const rects = corners.map(([left, top]) => ({ x: left, y: top, width, height }));
  const rect = rects.find((own) => !taken.some((other) => overlap(other, grown(own, 3)))) ?? rects[0];

  const rowStart = (k: number): Point => [rect.x + 8, rect.y + 4 + (k + 0.5) * ROW_HEIGHT];
  const labelAt = (text: string, at: Point): Label => ({ text, at, anchor: 'start', style: 'caption' });
  const rows = listed.map(({ reverse }, k) => {
    const ends = [rowStart(k), plus(rowStart(k), [ROW_LENGTH, 0])];
    const pointsLeft = reverse !== heading[0] < 0;
    return { path: pointsLeft ? ends.toReversed() : ends, label: labelAt(names[k], plus(ends[1], [8, 0])) };
  });
  const nearest: Point = [
    Math.max(rect.x, Math.min(rect.x + width, x)),
    Math.max(rect.y, Math.min(rect.y + height, y)),
  ];
  const rest = unlisted > 0 ? labelAt(`and ${unlisted} more`, rowStart(listed.length)) : undefined;
  return { rect, leader: `M${middle}L${nearest}`, rows, rest };
}

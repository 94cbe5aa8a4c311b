// Where a wire shows a small mark, such as its share of busy cycles. Most sheets never show one, so this is done on demand.
import type { Point } from '../model/model';
import { positionOf } from './figure';
import { centreOf, overlap, shifted, type Rect } from './plane';
import { labelRectsOf, segmentsOf, type Sheet, type Wire } from './sheet';

/** Enough for "100%". */
const WIDTH = 26;
const HEIGHT = 10;
const GAP = 4;
/** On a sheet with more wires, a badge keeps clear of its own wire's name only. */
const MAX_CAREFUL_WIRES = 150;

interface Places {
  readonly badges: ReadonlyMap<string, Point>;
  /** With the badges. */
  readonly taken: readonly Rect[];
}

const placed = new WeakMap<Sheet, Places>();

export const badgeRect = ([x, y]: Point): Rect => ({
  x: x - WIDTH / 2,
  y: y - HEIGHT / 2,
  width: WIDTH,
  height: HEIGHT,
});

export function badgeAt(sheet: Sheet, wire: Wire): Point {
  if (sheet.wires.size <= MAX_CAREFUL_WIRES && !placed.has(sheet)) placed.set(sheet, placeAll(sheet));
  return placed.get(sheet)?.badges.get(wire.channel.name) ?? place(wire, labelRectsOf(wire));
}

/** For a second mark of a badge's size, such as a probe's signs. Where it is crowded, it stands under or over the badge. */
export function secondBadgeAt(sheet: Sheet, wire: Wire): Point {
  const [x, y] = badgeAt(sheet, wire);
  const own = [badgeRect([x, y]), ...labelRectsOf(wire), ...segmentsOf(wire.path)];
  const stacked = [1, -1].map((side): Point => [x, y + side * (HEIGHT + 1)]);
  const isFree = (at: Point): boolean => !own.some((rect) => overlap(rect, badgeRect(at)));
  return firstFree(wire, placed.get(sheet)?.taken ?? own) ?? stacked.find(isFree) ?? stacked[0];
}

function placeAll({ nodes, wires }: Sheet): Places {
  const taken = [
    ...[...nodes.values()].flatMap(({ node, figure }) =>
      figure.obstacles.map((rect) => shifted(rect, positionOf(node))),
    ),
    ...[...wires.values()].flatMap((wire) => [...segmentsOf(wire.path), ...labelRectsOf(wire)]),
  ];
  const badges = new Map<string, Point>();
  for (const [name, wire] of wires) {
    const at = place(wire, taken);
    badges.set(name, at);
    taken.push(badgeRect(at));
  }
  return { badges, taken };
}

function place(wire: Wire, taken: readonly Rect[]): Point {
  return firstFree(wire, taken) ?? candidatesBy(wire)[0];
}

function firstFree(wire: Wire, taken: readonly Rect[]): Point | undefined {
  return candidatesBy(wire).find((at) => !taken.some((rect) => overlap(rect, badgeRect(at))));
}

/** Beside the longest segments first. Horizontal ones are preferred: vertical wires often lie too close for a number. */
function candidatesBy({ path }: Wire): Point[] {
  const segments = segmentsOf(path).sort((a, b) => b.width + b.height / 4 - (a.width + a.height / 4));
  return segments.flatMap((segment) =>
    [0, -0.3, 0.3].flatMap((shift) => {
      const [middleX, middleY] = centreOf(segment);
      const x = middleX + shift * segment.width;
      const y = middleY + shift * segment.height;
      return [1, -1].map((side): Point =>
        segment.height === 0 ? [x, y + side * (HEIGHT / 2 + GAP)] : [x + side * (WIDTH / 2 + GAP / 2), y],
      );
    }),
  );
}

// Headings and boxes, written so that one piece of code serves both axes.
import type { Point } from '../../model/model';
import type { Rect, Side } from '../plane';

/** An index into a point: 0 is horizontal and 1 is vertical. */
export type Axis = 0 | 1;

export interface Heading {
  readonly axis: Axis;
  readonly sign: 1 | -1;
}

/** A rectangle by its corners. It may be flat. */
export interface Box {
  readonly min: Point;
  readonly max: Point;
}

export const AXES: readonly Axis[] = [0, 1];

export const HEADINGS: Readonly<Record<Side, Heading>> = {
  right: { axis: 0, sign: 1 },
  left: { axis: 0, sign: -1 },
  bottom: { axis: 1, sign: 1 },
  top: { axis: 1, sign: -1 },
};

/** Absorbs the rounding in sums of fractional coordinates. */
export const EPSILON = 1e-6;

export function across(axis: Axis): Axis {
  return axis === 0 ? 1 : 0;
}

export function opposite({ axis, sign }: Heading): Heading {
  if (axis === 0) return sign > 0 ? HEADINGS.left : HEADINGS.right;
  return sign > 0 ? HEADINGS.top : HEADINGS.bottom;
}

/** One of `HEADINGS`, if the points differ in exactly one coordinate. */
export function headingBetween(a: Point, b: Point): Heading | undefined {
  if (a[1] === b[1] && a[0] !== b[0]) return a[0] < b[0] ? HEADINGS.right : HEADINGS.left;
  if (a[0] === b[0] && a[1] !== b[1]) return a[1] < b[1] ? HEADINGS.bottom : HEADINGS.top;
  return undefined;
}

export function advance(point: Point, { axis, sign }: Heading, length: number): Point {
  return axis === 0 ? [point[0] + sign * length, point[1]] : [point[0], point[1] + sign * length];
}

export function distance(a: Point, b: Point): number {
  return Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);
}

export function samePoint(a: Point, b: Point): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

export function boxOf({ x, y, width, height }: Rect): Box {
  return { min: [x, y], max: [x + width, y + height] };
}

export function boxAround(a: Point, b: Point, margin = 0): Box {
  return {
    min: [Math.min(a[0], b[0]) - margin, Math.min(a[1], b[1]) - margin],
    max: [Math.max(a[0], b[0]) + margin, Math.max(a[1], b[1]) + margin],
  };
}

/** Boxes that only touch do not overlap. A flat box overlaps what it cuts into. */
export function overlaps(a: Box, b: Box): boolean {
  return (
    a.min[0] + EPSILON < b.max[0] &&
    b.min[0] + EPSILON < a.max[0] &&
    a.min[1] + EPSILON < b.max[1] &&
    b.min[1] + EPSILON < a.max[1]
  );
}

/** Drops repeated points, and points in the middle of a straight run. */
export function cornersOf(points: readonly Point[]): Point[] {
  const corners: Point[] = [];
  for (const point of points) {
    const last = corners.at(-1);
    if (last && samePoint(last, point)) continue;
    const beforeLast = corners.at(-2);
    if (last && beforeLast && headingBetween(beforeLast, last) === headingBetween(last, point)) corners.pop();
    corners.push(point);
  }
  return corners;
}

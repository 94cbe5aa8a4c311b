// Points and rectangles on the canvas.
import type { Point } from '../model/model';

/** Ports and wires lie on multiples of this, in canvas units. */
export const GRID = 10;

export type Side = 'left' | 'right' | 'top' | 'bottom';

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Where a wire meets a symbol. The wire leaves it towards `side`. */
export interface Terminal {
  readonly at: Point;
  readonly side: Side;
}

export function snap(value: number): number {
  return Math.round(value / GRID) * GRID + 0; // + 0 turns -0 into 0
}

export function plus([x, y]: Point, [dx, dy]: Point): Point {
  return [x + dx, y + dy];
}

export function minus([x, y]: Point, [dx, dy]: Point): Point {
  return [x - dx, y - dy];
}

export function snapPoint([x, y]: Point): Point {
  return [snap(x), snap(y)];
}

export function shifted(rect: Rect, [dx, dy]: Point): Rect {
  return { ...rect, x: rect.x + dx, y: rect.y + dy };
}

export function grown({ x, y, width, height }: Rect, margin: number): Rect {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

export function centreOf({ x, y, width, height }: Rect): Point {
  return [x + width / 2, y + height / 2];
}

export function contains({ x, y, width, height }: Rect, [px, py]: Point): boolean {
  return px >= x && px <= x + width && py >= y && py <= y + height;
}

export function overlap(a: Rect, b: Rect): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** Whether an orthogonal path overlaps a rectangle. It allocates nothing, as it is asked of every wire. */
export function crosses(path: readonly Point[], { x, y, width, height }: Rect): boolean {
  for (let k = 1; k < path.length; k++) {
    const a = path[k - 1];
    const b = path[k];
    if (Math.max(a[0], b[0]) <= x || Math.min(a[0], b[0]) >= x + width) continue;
    if (Math.max(a[1], b[1]) > y && Math.min(a[1], b[1]) < y + height) return true;
  }
  return false;
}

/** The rectangle with these opposite corners. For a wire's segment it has no area. */
export function spanning([ax, ay]: Point, [bx, by]: Point): Rect {
  return { x: Math.min(ax, bx), y: Math.min(ay, by), width: Math.abs(ax - bx), height: Math.abs(ay - by) };
}

export function enclosing(rects: readonly Rect[]): Rect {
  if (rects.length === 0) return spanning([0, 0], [0, 0]);
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (const { x, y, width, height } of rects) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return spanning([left, top], [right, bottom]);
}

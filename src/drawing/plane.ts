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

// What a kind of traffic makes of one terminal's source.
import type { Topology } from '../topology';

export interface Sender {
  readonly source: Readonly<Record<string, unknown>>;
  /** A rewrite of each new packet. */
  readonly aim?: string;
  /** For a source that draws its packets: the number of values of their field `dice`, if they have one. */
  readonly dice?: number;
}

export type OnNote = (note: string) => void;

/** The type of what a source draws. */
export const PACKET = 'packet';

export function addressOf({ grid }: Topology, terminal: number): Record<string, number> {
  return grid ? { x: terminal % grid[0], y: Math.floor(terminal / grid[0]) } : { dst: terminal };
}

/** Formulas for the number of the terminal that a packet is for, and for that of the endpoint itself. */
export function numbersOf({ grid }: Topology): { target: string; own: string } {
  return grid ? { target: 'x + y * W', own: '(X + Y * W)' } : { target: 'dst', own: 'n' };
}

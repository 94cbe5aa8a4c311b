// A network's shape and routing, before it has any queues or arbiters.
import type { Side } from '../../drawing/plane';
import type { Point } from '../../model/model';

/** The port that leads to a router's own source and sink. */
export const LOCAL = 'l';

/** A port is a pair of links, one in each direction. */
export interface LinkEnd {
  readonly router: number;
  readonly port: string;
}

export interface RouterPort {
  readonly name: string;
  readonly side: Side;
  readonly peer: LinkEnd;
  /** Whether the link out of it crosses a dateline. */
  readonly dateline?: boolean;
  /** The port by which a packet that came in here goes straight on. */
  readonly straight?: string;
  /** A rewrite of each packet that leaves by it. */
  readonly leave?: string;
}

export interface Router {
  readonly name: string;
  /** In units of the distance between neighbours. */
  readonly at: Point;
  /** The values that the texts of its rules and its address read. */
  readonly args: Readonly<Record<string, number>>;
  readonly ports: RouterPort[];
  /** Its number among the terminals, if it has a source and a sink. */
  readonly terminal?: number;
}

/** The first rule that fits a packet names its port. `fits` says of a destination what `when` says of a packet. */
export interface Rule {
  readonly to: string;
  readonly when: string;
  fits(destination: number, order: number): boolean;
}

export interface Topology {
  readonly title: string;
  readonly routers: readonly Router[];
  readonly terminals: number;
  /** A grid's addresses are `x` and `y`, with the parameters X and Y. All others are `dst`, with `n`. */
  readonly grid?: readonly [width: number, height: number];
  /** Whether each source draws a bit `order`, which rules may read. */
  readonly ordered?: boolean;
  /** Whether that bit also picks the virtual channel. */
  readonly laneByOrder?: boolean;
  /** A rewrite of each new packet. */
  readonly enter?: string;
  /** What the user should know about how their input was read. */
  readonly notes?: readonly string[];
  rules(router: Router, from: string): readonly Rule[];
}

export function portOf({ name, ports }: Router, wanted: string): RouterPort {
  const port = ports.find((own) => own.name === wanted);
  if (!port) throw new Error(`Internal error: router ${name} has no port "${wanted}".`);
  return port;
}

export const always = (to: string): Rule => ({ to, when: 'true', fits: () => true });
export const arrived = ({ terminal }: Router): Rule => ({ to: LOCAL, when: 'dst == n', fits: (d) => d === terminal });
export const modulo = (a: number, n: number): number => ((a % n) + n) % n;
export const range = (count: number): number[] => [...Array(count).keys()];

export function sideTowards([x, y]: Point, [toX, toY]: Point): Side {
  if (Math.abs(toX - x) >= Math.abs(toY - y)) return toX > x ? 'right' : 'left';
  return toY > y ? 'bottom' : 'top';
}

/** Clockwise from the top, on the outline of a square, where right-angled wires suit a ring best. */
export function aroundSquare(count: number): Point[] {
  const across = Math.ceil(count / 4);
  const down = Math.floor((count - 2 * Math.ceil(count / 4) + 1) / 2);
  const right = count - 2 * across - down;
  return [
    ...range(across).map((k): Point => [k + 1, 0]),
    ...range(down).map((k): Point => [across + 1, k + 1]),
    ...range(across).map((k): Point => [across - k, down + 1]),
    ...range(Math.max(0, right)).map((k): Point => [0, down - k]),
  ].slice(0, count);
}

// A network's shape and routing, before it has any queues or arbiters.
import type { Side } from '../../drawing/plane';
import type { Point, Rotation } from '../../model/model';

/** A port to another router. It has a link in each direction, and either may be left open. */
export interface LinkPort {
  readonly name: string;
  readonly side: Side;
  /** Where it is drawn among its router's, if not in their order. */
  readonly place?: number;
}

/**
 * What the routers that share a module have in common. Ports are numbered from 0: first the local ones, which lead to
 * endpoints, and then the `links`. Formulas may read the parameters, and `p`, the port by which a packet came in.
 */
export interface RouterDesign {
  /** The name that its module should have. */
  readonly name: string;
  /** With the values that the module has by itself. */
  readonly params: Readonly<Record<string, number>>;
  readonly locals: number;
  readonly links: readonly LinkPort[];
  /** The port by which a packet leaves. */
  readonly route: string;
  /** For adaptive routing: another port that it may take instead, or the same one again. */
  readonly otherRoute?: string;
  /** The virtual channels that only follow `route`, and which of them a packet takes, given its field `port`. */
  readonly escape?: { readonly channels: number; readonly pick?: string };
  /** For each port at which a long link ends, the parameter that gives its cycles. */
  readonly cycles?: readonly (readonly [port: number, param: string])[];
  /** Given the formula of a link's port: the port from which a packet goes straight on to that one. */
  straightTo?(port: string): string;
  /** Likewise: whether the link out of it crosses a dateline. */
  crossesDateline?(port: string): string;
  /** For look-ahead routing, likewise: the parameters with which the next router reads `route`. */
  paramsBeyond?(port: string): Readonly<Record<string, string>>;
}

export interface Router {
  readonly name: string;
  /** In units of the distance between neighbours. */
  readonly at: Point;
  /** Unturned, a router has its endpoints above it. */
  readonly rotate?: Rotation;
  readonly design: RouterDesign;
  readonly args: Readonly<Record<string, number>>;
}

export interface LinkEnd {
  readonly router: number;
  readonly port: string;
}

/** It runs one way. */
export interface Link {
  readonly name: string;
  readonly from: LinkEnd;
  readonly to: LinkEnd;
  /** 1 if missing. The setting `latency` comes on top. */
  readonly cycles?: number;
}

/** Where an endpoint stands. Its number is its place among the terminals. */
export interface Terminal {
  readonly name: string;
  readonly router: number;
  /** Which of the router's local ports it has. */
  readonly local: number;
  /** Of the link to its router, and of that back. 1 if missing. */
  readonly cycles?: number;
}

export interface Topology {
  readonly title: string;
  readonly routers: readonly Router[];
  readonly links: readonly Link[];
  readonly terminals: readonly Terminal[];
  /** A grid's addresses are `x` and `y`, with the parameters X, Y, W and H. All others are `dst`, with n and N. */
  readonly grid?: readonly [width: number, height: number];
  /** Whether each source draws a bit `order`, which routes may read. */
  readonly ordered?: boolean;
  /** Whether that bit also picks the virtual channel. */
  readonly laneByOrder?: boolean;
  /** Whether links must find their way between routers that they do not join, and so need more room. */
  readonly hasLongLinks?: boolean;
  /** What the user should know about how their input was read. */
  readonly notes?: readonly string[];
}

/** The port beside the first condition that holds, else `otherwise`, as one formula. */
export function firstPort(cases: readonly (readonly [when: string, port: number])[], otherwise: number): string {
  return [...cases.map(([when, port]) => `${when} ? ${port}`), otherwise].join(' : ');
}

export const modulo = (a: number, n: number): number => ((a % n) + n) % n;
export const range = (count: number): number[] => [...Array(count).keys()];

export function sideTowards([x, y]: Point, [toX, toY]: Point): Side {
  if (Math.abs(toX - x) >= Math.abs(toY - y)) return toX > x ? 'right' : 'left';
  return toY > y ? 'bottom' : 'top';
}

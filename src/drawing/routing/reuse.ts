// Which wires can keep their paths after a change.
import type { Point } from '../../model/model';
import type { Rect, Terminal } from '../plane';
import { each, type Steps } from '../steps';
import { BoxIndex } from './box-index';
import { boxOf, samePoint, type Box } from './geometry';
import { segmentsOf } from './scene';
import type { WireRequest } from './wire';

export interface Routing {
  /** By wire id: the corners of the wire, with both its ends. */
  readonly paths: ReadonlyMap<string, readonly Point[]>;
  /** What was asked for, so that the next call can tell what has changed. */
  readonly requests: ReadonlyMap<string, WireRequest>;
  readonly obstacles: readonly Rect[];
}

/** The earlier paths of the wires that are asked for in the same way, and that nothing has come to cover. */
export function* reusablePaths(
  obstacles: readonly Rect[],
  wires: readonly WireRequest[],
  previous: Routing,
): Steps<Map<string, readonly Point[]>> {
  const arrivals = new BoxIndex<Box>();
  for (const rect of newObstacles(obstacles, previous.obstacles)) arrivals.add(boxOf(rect));
  const paths = new Map<string, readonly Point[]>();
  yield* each(wires, 0, (wire) => {
    const request = previous.requests.get(wire.id);
    const path = previous.paths.get(wire.id);
    if (!request || !path || !sameRequest(wire, request)) return;
    if (segmentsOf(path).every((segment) => arrivals.overlapping(segment).length === 0)) paths.set(wire.id, path);
  });
  return paths;
}

function newObstacles(now: readonly Rect[], before: readonly Rect[]): Rect[] {
  // Most keep their place in the list, counted from its start or from its end, which spares making keys for them.
  const displaced = (rects: readonly Rect[], others: readonly Rect[]): Rect[] => {
    const isAt = (rect: Rect, i: number): boolean => i >= 0 && i < others.length && sameRect(rect, others[i]);
    return rects.filter((rect, i) => !isAt(rect, i) && !isAt(rect, i + others.length - rects.length));
  };
  const key = ({ x, y, width, height }: Rect): string => `${x} ${y} ${width} ${height}`;
  const known = new Set(displaced(before, now).map(key));
  return displaced(now, before).filter((rect) => !known.has(key(rect)));
}

function sameRect(a: Rect, b: Rect): boolean {
  return a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;
}

function sameTerminal(a: Terminal, b: Terminal): boolean {
  return a.side === b.side && samePoint(a.at, b.at);
}

function sameRequest(a: WireRequest, b: WireRequest): boolean {
  const viaA = a.via ?? [];
  const viaB = b.via ?? [];
  return (
    sameTerminal(a.from, b.from) &&
    sameTerminal(a.to, b.to) &&
    viaA.length === viaB.length &&
    viaA.every((point, i) => samePoint(point, viaB[i]))
  );
}

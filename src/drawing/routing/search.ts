// The cheapest path through a lattice. Each sweep extends all known paths by one straight run, so a good path,
// having few bends, is found in few sweeps. That is faster than A*, as no estimate can foresee the cost of obstacles.

import type { Point } from '../../model/model';
import { BEND, OFF_CENTRE } from './costs';
import { across, distance, EPSILON, opposite, type Axis, type Heading } from './geometry';
import type { Lattice, Layer } from './lattice';
import { firstFrom } from './tracks';

/** A way to leave one end of a path. At the far end it points back along the path. */
export interface Exit {
  readonly heading: Heading;
  /** The cost of going this way and turning after `length`. Infinity forbids it. */
  readonly penalty: (length: number) => number;
}

export interface End {
  readonly at: Point;
  readonly exits: readonly Exit[];
}

export interface Found {
  readonly points: readonly Point[];
  readonly cost: number;
}

/** A point in a straight line from one end, and the cost of that line. */
interface Reach {
  readonly axis: Axis;
  readonly lane: number;
  readonly stop: number;
  readonly cost: number;
}

const MAX_SWEEPS = 12;
/** In `Layer.entry`: the run began at the start of the path. */
const START = -1;

export function search(lattice: Lattice, start: End, end: End): Found | undefined {
  for (const { axis, lane, stop, cost } of reaches(lattice, start)) {
    const layer = lattice[axis];
    layer.cost[lane * layer.stops.length + stop] = cost;
    layer.entry[lane * layer.stops.length + stop] = START;
    lattice[across(axis)].stale[stop] = 1;
  }
  const lastTurns = reaches(lattice, end);
  let best = straightCost(lattice, start, end);
  let bestTurn: Reach | undefined;
  let axis = across(start.exits[0].heading.axis);
  for (let sweeps = 0; ; sweeps++) {
    for (const turn of lastTurns) {
      const before = lattice[across(turn.axis)];
      const cost = before.cost[turn.stop * before.stops.length + turn.lane] + BEND + turn.cost;
      if (cost < best) {
        best = cost;
        bestTurn = turn;
      }
    }
    if (sweeps === MAX_SWEEPS || !lattice.some((layer) => layer.stale.includes(1))) break;
    sweep(lattice[axis], lattice[across(axis)], start.at, end.at, best);
    axis = across(axis);
  }
  if (!(best < Infinity)) return undefined;
  return { points: [start.at, ...(bestTurn ? traceBack(lattice, bestTurn) : []), end.at], cost: best };
}

function reaches(lattice: Lattice, { at, exits }: End): Reach[] {
  const found: Reach[] = [];
  for (const { heading, penalty } of exits) {
    const { axis, sign } = heading;
    const { lanes, stops, toll } = lattice[axis];
    const lane = firstFrom(lanes, at[across(axis)]);
    let tolls = 0;
    for (let stop = firstFrom(stops, at[axis]) + sign; stop >= 0 && stop < stops.length; stop += sign) {
      tolls += toll[lane * stops.length + (sign > 0 ? stop - 1 : stop)];
      const length = Math.abs(stops[stop] - at[axis]);
      found.push({ axis, lane, stop, cost: length + tolls + penalty(length) });
    }
  }
  return found;
}

/** The cost of a path with no bend. Only the runs from the start may be in the lattice yet. */
function straightCost(lattice: Lattice, start: End, end: End): number {
  for (const { heading, penalty } of end.exits) {
    const { axis, sign } = opposite(heading);
    if (sign * (end.at[axis] - start.at[axis]) <= 0) continue;
    const { lanes, stops, cost } = lattice[axis];
    const run = cost[firstFrom(lanes, end.at[across(axis)]) * stops.length + firstFrom(stops, end.at[axis])];
    if (run < Infinity) return run + penalty(distance(start.at, end.at));
  }
  return Infinity;
}

/** Turns from `other` into each stale lane and runs both ways along it, ignoring what cannot beat `bound`. */
function sweep(layer: Layer, other: Layer, start: Point, end: Point, bound: number): void {
  const { axis, lanes, stops, toll, cost, entry, stale } = layer;
  const { cost: otherCost, stale: otherStale } = other;
  const side = across(axis);
  const middle = (start[side] + end[side]) / 2;
  const breadth = lanes[lanes.length - 1] - lanes[0];
  const goal = end[axis];
  const laneCount = lanes.length;
  const stopCount = stops.length;
  for (let lane = 0; lane < laneCount; lane++) {
    if (!stale[lane]) continue;
    stale[lane] = 0;
    const bend = BEND + (OFF_CENTRE * Math.abs(lanes[lane] - middle)) / breadth;
    const limit = bound - BEND - Math.abs(lanes[lane] - end[side]);
    const base = lane * stopCount;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const tollBase = sign > 0 ? base : base - 1;
      let running = Infinity;
      let entered = 0;
      for (let left = stopCount - 1, stop = sign > 0 ? 0 : left; left > 0; left--) {
        const turning = otherCost[stop * laneCount + lane] + bend;
        if (turning < running) {
          running = turning;
          entered = stop;
        }
        running += toll[tollBase + stop] + sign * (stops[stop + sign] - stops[stop]);
        stop += sign;
        if (running + EPSILON < cost[base + stop] && running + Math.abs(stops[stop] - goal) < limit) {
          cost[base + stop] = running;
          entry[base + stop] = entered;
          otherStale[stop] = 1;
        }
      }
    }
  }
}

function traceBack(lattice: Lattice, lastTurn: Reach): Point[] {
  const corners: Point[] = [];
  let { axis, lane, stop } = lastTurn;
  while (stop !== START) {
    const { lanes, stops } = lattice[axis];
    corners.push(axis === 0 ? [stops[stop], lanes[lane]] : [lanes[lane], stops[stop]]);
    axis = across(axis);
    // In the other layer, lanes and stops change places.
    const entered = lattice[axis].entry[stop * lanes.length + lane];
    lane = stop;
    stop = entered;
  }
  return corners.reverse();
}

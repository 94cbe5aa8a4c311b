// The grid of tracks on which one wire is routed, with the cost of each step.
import * as costs from './costs';
import { across, EPSILON, type Axis, type Box } from './geometry';
import type { Surroundings } from './scene';
import { firstFrom, type Tracks } from './tracks';

/** The lanes that run along one axis. Its tables are indexed by `lane * stops.length + stop`. */
export interface Layer {
  readonly axis: Axis;
  /** Where each lane lies, across the axis. */
  readonly lanes: Float64Array;
  /** Where the lanes of the other layer cross them. */
  readonly stops: Float64Array;
  /** The cost of the step between a stop and the next, beyond its length. */
  readonly toll: Float64Array;
  /** The cheapest known way to arrive at a stop along its lane. */
  readonly cost: Float64Array;
  /** The stop at which that way turned into the lane. */
  readonly entry: Int32Array;
  /** By lane: whether a cheaper way to turn into it has been found since it was last swept. */
  readonly stale: Uint8Array;
}

export type Lattice = readonly [horizontal: Layer, vertical: Layer];

/** How far past its end a wire still counts, so that the corners of two wires never touch. */
export const OVERHANG = 1;

// Allocating the tables anew would take longer than most searches.
const tables = [newTables(0), newTables(0)];

/** The result is valid until the next call. */
export function buildLattice(tracks: Tracks, { obstacles, wires }: Surroundings): Lattice {
  const lattice = [emptyLayer(0, tracks), emptyLayer(1, tracks)] as const;
  for (const layer of lattice) {
    for (const box of obstacles) {
      charge(layer, box, costs.CLEARANCE, costs.CLEARANCE, 0, costs.NEAR_OBSTACLE_PER_UNIT);
      charge(layer, box, 0, 0, costs.COLLISION, costs.IN_OBSTACLE_PER_UNIT);
    }
    for (const wire of wires) {
      if (wire.min[layer.axis] === wire.max[layer.axis]) chargeCrossing(layer, wire);
      else charge(layer, wire, OVERHANG, costs.WIRE_GAP, costs.COLLISION, costs.ON_WIRE_PER_UNIT);
    }
  }
  return lattice;
}

function newTables(size: number): Pick<Layer, 'toll' | 'cost' | 'entry'> {
  return { toll: new Float64Array(size), cost: new Float64Array(size), entry: new Int32Array(size) };
}

function emptyLayer(axis: Axis, tracks: Tracks): Layer {
  const stops = tracks[axis];
  const lanes = tracks[across(axis)];
  const size = stops.length * lanes.length;
  if (tables[axis].toll.length < size) tables[axis] = newTables(2 * size);
  const { toll, cost, entry } = tables[axis];
  toll.fill(0, 0, size);
  cost.fill(Infinity, 0, size);
  return { axis, lanes, stops, toll, cost, entry, stale: new Uint8Array(lanes.length) };
}

/** Charges the steps that enter the box, once it is grown along the lanes and sideways. */
function charge(layer: Layer, box: Box, along: number, sideways: number, perStep: number, perUnit: number): void {
  const { axis, lanes, stops, toll } = layer;
  const firstLane = firstFrom(lanes, box.min[across(axis)] - sideways + EPSILON);
  const far = box.max[across(axis)] + sideways - EPSILON;
  if (firstLane === lanes.length || lanes[firstLane] >= far) return;
  const from = box.min[axis] - along;
  const to = box.max[axis] + along;
  const firstStop = Math.max(0, firstFrom(stops, from + EPSILON) - 1);
  for (let lane = firstLane; lane < lanes.length && lanes[lane] < far; lane++) {
    for (let stop = firstStop; stop + 1 < stops.length && stops[stop] < to - EPSILON; stop++) {
      const inside = Math.min(to, stops[stop + 1]) - Math.max(from, stops[stop]);
      toll[lane * stops.length + stop] += perStep + perUnit * Math.max(0, inside);
    }
  }
}

function chargeCrossing({ axis, lanes, stops, toll }: Layer, wire: Box): void {
  const stop = firstFrom(stops, wire.min[axis]) - 1;
  if (stop < 0) return;
  const far = wire.max[across(axis)];
  for (let lane = firstFrom(lanes, wire.min[across(axis)]); lane < lanes.length && lanes[lane] <= far; lane++) {
    toll[lane * stops.length + stop] += costs.CROSSING;
  }
}

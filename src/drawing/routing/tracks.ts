import type { Point } from '../../model/model';
import { GRID, snap } from '../plane';
import { CLEARANCE, FULL_STUB, MIN_STUB, WIRE_GAP } from './costs';
import { AXES, type Axis, type Box } from './geometry';
import type { Surroundings } from './scene';

/** For each axis, the coordinates at which a wire may turn, in ascending order. */
export type Tracks = readonly [xs: Float64Array, ys: Float64Array];

/** Tracks through both ends and beside everything in the way, thinned to meet at about `maxPoints` points. */
export function chooseTracks(a: Point, b: Point, window: Box, nearby: Surroundings, maxPoints: number): Tracks {
  const useful = AXES.map((axis) => usefulTracks(axis, window, nearby));
  const share = Math.sqrt(maxPoints / (useful[0].length * useful[1].length));
  const [xs, ys] = AXES.map((axis) => {
    const tracks = new Set(share < 1 ? thin(useful[axis], share, a[axis], b[axis]) : useful[axis]);
    tracks.add(snap((a[axis] + b[axis]) / 2));
    for (const end of [a[axis], b[axis]]) {
      tracks.add(end);
      for (const stub of [MIN_STUB, FULL_STUB]) tracks.add(gridBelow(end - stub)).add(gridAbove(end + stub));
    }
    return new Float64Array([...tracks]).sort();
  });
  return [xs, ys];
}

/** The index of the first track at or after `value`, or the number of tracks if there is none. */
export function firstFrom(tracks: Float64Array, value: number): number {
  let low = 0;
  let high = tracks.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tracks[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function usefulTracks(axis: Axis, window: Box, { obstacles, wires }: Surroundings): number[] {
  const tracks = new Set<number>();
  for (const { min, max } of obstacles) {
    tracks.add(gridBelow(min[axis] - CLEARANCE)).add(gridAbove(max[axis] + CLEARANCE));
  }
  for (const { min, max } of wires) tracks.add(gridBelow(min[axis] - WIRE_GAP)).add(gridAbove(max[axis] + WIRE_GAP));
  return [...tracks].filter((track) => track >= window.min[axis] + GRID && track <= window.max[axis] - GRID);
}

/** Keeps the tracks nearest to the ends, where a wire must find its way out, and a sample of the rest. */
function thin(tracks: readonly number[], share: number, a: number, b: number): number[] {
  const remoteness = (track: number): number => Math.min(Math.abs(track - a), Math.abs(track - b));
  const half = Math.ceil((tracks.length * share) / 2);
  const stride = Math.ceil((tracks.length - half) / half);
  return tracks
    .toSorted((p, q) => remoteness(p) - remoteness(q) || p - q)
    .filter((_, rank) => rank < half || rank % stride === 0);
}

function gridBelow(value: number): number {
  return Math.floor(value / GRID) * GRID + 0;
}

function gridAbove(value: number): number {
  return Math.ceil(value / GRID) * GRID + 0;
}

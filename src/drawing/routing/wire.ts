// Routes one wire, in a leg from each of its via points to the next.
import type { Point } from '../../model/model';
import type { Terminal } from '../plane';
import * as costs from './costs';
import { advance, boxAround, cornersOf, distance, EPSILON, headingBetween, HEADINGS } from './geometry';
import { opposite, samePoint, type Box, type Heading } from './geometry';
import { buildLattice, OVERHANG } from './lattice';
import { segmentsOf, type Scene, type Surroundings } from './scene';
import { search, type End, type Found } from './search';
import { chooseTracks } from './tracks';

export interface WireRequest {
  readonly id: string;
  readonly from: Terminal;
  readonly to: Terminal;
  /** Points that the wire must pass through, in order. */
  readonly via?: readonly Point[];
}

/** Limits the work by counting it, so that the result does not depend on the speed of the machine. */
export interface Budget {
  /** The size of the lattice for one search. */
  readonly maxPoints: number;
  /** Lattice points left for all searches. After that, wires take plain shapes that ignore their surroundings. */
  remaining: number;
}

export interface RoutedWire {
  readonly path: readonly Point[];
  /** True if it crosses, collides or winds, so that it may gain from another try. */
  readonly awkward: boolean;
}

/** How far a search looks beyond the ends. It looks further only while the wire collides. */
const MARGINS = [100, 300, 900];
/** Taking an obstacle or a segment into account is as much work as this many lattice points. */
const POINTS_PER_ITEM = 6;
const OPEN_SPACE: Surroundings = { obstacles: [], wires: [] };

/** Routes one wire, whose own claims must have been erased from the scene. */
export function routeWire(wire: WireRequest, scene: Scene, budget: Budget): RoutedWire {
  const { from, to } = wire;
  const via = distinctVias(wire);
  let path: Point[] = [from.at];
  let awkward = false;
  for (let leg = 0; leg <= via.length; leg++) {
    const start = leg === 0 ? portEnd(from, costs.SHORT_START_STUB) : departure(path);
    const end = leg === via.length ? portEnd(to, costs.SHORT_END_STUB) : arrival(via[leg], via[leg + 1] ?? to.at);
    const { points, cost } = straightLeg(start, end, scene) ?? searchLeg(start, end, path, scene, budget);
    const unhinderedCost = distance(start.at, end.at) + (points.length - 2) * costs.BEND;
    if (points.length > 4 || cost >= unhinderedCost + costs.CROSSING) awkward = true;
    path = cornersOf([...path, ...points]);
  }
  return { path, awkward };
}

/** Leaves out repeats, and points on the stubs, which every path passes through anyway. */
function distinctVias({ from, to, via = [] }: WireRequest): Point[] {
  const onStub = (point: Point, { at, side }: Terminal): boolean =>
    samePoint(at, point) || (headingBetween(at, point) === HEADINGS[side] && distance(at, point) < costs.MIN_STUB);
  return via
    .filter((point) => !onStub(point, from) && !onStub(point, to))
    .filter((point, i, kept) => i === 0 || !samePoint(point, kept[i - 1]));
}

function portEnd({ at, side }: Terminal, shortStubCost: number): End {
  const penalty = (length: number): number => {
    if (length + EPSILON < costs.MIN_STUB) return Infinity;
    return length + EPSILON < costs.FULL_STUB ? shortStubCost : 0;
  };
  return { at, exits: [{ heading: HEADINGS[side], penalty }] };
}

function lastHeading(path: readonly Point[]): Heading | undefined {
  return path.length < 2 ? undefined : headingBetween(path[path.length - 2], path[path.length - 1]);
}

/** From the via point at the end of the path, any way but back. */
function departure(path: readonly Point[]): End {
  const ahead = lastHeading(path);
  const exits = Object.values(HEADINGS)
    .filter((heading) => opposite(heading) !== ahead)
    .map((heading) => ({ heading, penalty: () => (heading === ahead ? 0 : costs.BEND) }));
  return { at: path[path.length - 1], exits };
}

/** Into a via point, preferably not from the side where the next point lies. */
function arrival(at: Point, next: Point): End {
  const onward = headingBetween(at, next);
  const costOf = (heading: Heading): number => {
    if (heading === onward) return costs.DOUBLING_BACK;
    const fromNextSide = heading.sign * (next[heading.axis] - at[heading.axis]) > 0;
    return fromNextSide ? costs.BEND / 2 : 0;
  };
  const exits = Object.values(HEADINGS).map((heading) => {
    const cost = costOf(heading);
    return { heading, penalty: () => cost };
  });
  return { at, exits };
}

function straightLeg(start: End, end: End, scene: Scene): Found | undefined {
  const heading = headingBetween(start.at, end.at);
  if (!heading) return undefined;
  const length = distance(start.at, end.at);
  const allows = ({ exits }: End, way: Heading): boolean =>
    exits.some((exit) => exit.heading === way && (exits.length === 1 || exit.penalty(length) < costs.DOUBLING_BACK));
  if (!allows(start, heading) || !allows(end, opposite(heading))) return undefined;
  return scene.isObstructed(start.at, end.at) ? undefined : { points: [start.at, end.at], cost: length };
}

function searchLeg(start: End, end: End, pathSoFar: readonly Point[], scene: Scene, budget: Budget): Found {
  const attempt = (window: Box, nearby: Surroundings): Found | undefined => {
    const tracks = chooseTracks(start.at, end.at, window, nearby, budget.maxPoints);
    const items = nearby.obstacles.length + nearby.wires.length;
    budget.remaining -= tracks[0].length * tracks[1].length + POINTS_PER_ITEM * items;
    return search(buildLattice(tracks, nearby), start, end);
  };
  const ownSegments = segmentsBehind(pathSoFar);
  let best: Found | undefined;
  for (const margin of MARGINS) {
    if (budget.remaining <= 0) break;
    const window = boxAround(start.at, end.at, margin);
    const found = attempt(window, scene.within(window, ownSegments));
    if (!found) break;
    if (!best || found.cost < best.cost) best = found;
    if (best.cost < distance(start.at, end.at) + costs.COLLISION) break;
  }
  // Only coordinates too large to add a stub to, or not numbers at all, leave the search with nothing.
  const elbow: Found = { points: [start.at, [end.at[0], start.at[1]], end.at], cost: 0 };
  return best ?? attempt(boxAround(start.at, end.at), OPEN_SPACE) ?? elbow;
}

/** The path as something to avoid, cut short so that the next leg can leave its tip freely. */
function segmentsBehind(path: readonly Point[]): Box[] {
  const ahead = lastHeading(path);
  if (!ahead) return [];
  return segmentsOf(path.with(-1, advance(path[path.length - 1], ahead, -costs.WIRE_GAP - OVERHANG)));
}

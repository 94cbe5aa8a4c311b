// Routes all the wires of a sheet, one after another.
import type { Point } from '../../model/model';
import type { Rect } from '../plane';
import { atOnce, each, type Steps } from '../steps';
import { distance, headingBetween, HEADINGS } from './geometry';
import { reusablePaths, type Routing } from './reuse';
import { Scene } from './scene';
import { routeWire, type Budget, type WireRequest } from './wire';

export type { Routing, WireRequest };

/** Lattice points for one call: a few seconds' worth. */
const TOTAL_POINTS = 40e6;
/** Long wires get coarser lattices the more wires there are to share this among. */
const SHARED_POINTS = 12e6;
const MIN_POINTS_PER_SEARCH = 1500;
const MAX_POINTS_PER_SEARCH = 20_000;
/** Awkward wires get a second try only until the call has used this many points. */
const POLISH_POINTS = 3e6;

/**
 * Finds an orthogonal path for each wire. Given `previous`, it routes only the wires whose request has changed
 * or that an obstacle has come to cover, and the others keep the very same arrays.
 */
export function routeWires(obstacles: readonly Rect[], wires: readonly WireRequest[], previous?: Routing): Routing {
  return atOnce(routeInSteps(obstacles, wires, previous));
}

export function* routeInSteps(
  obstacles: readonly Rect[],
  wires: readonly WireRequest[],
  previous?: Routing,
): Steps<Routing> {
  const paths = previous ? yield* reusablePaths(obstacles, wires, previous) : new Map<string, readonly Point[]>();
  const pending = wires.filter((wire) => !paths.has(wire.id));
  if (pending.length > 0) yield* routePending(obstacles, pending, paths);
  return { paths, requests: new Map(wires.map((wire) => [wire.id, wire])), obstacles: [...obstacles] };
}

function* routePending(
  obstacles: readonly Rect[],
  pending: readonly WireRequest[],
  paths: Map<string, readonly Point[]>,
): Steps<void> {
  const scene = new Scene(obstacles);
  yield* each(paths, 0, ([id, path]) => scene.draw(id, path));
  yield* each(pending, 0, ({ id, from, to }) => scene.reserve(id, [from, to]));
  const budget: Budget = {
    maxPoints: Math.min(MAX_POINTS_PER_SEARCH, Math.max(MIN_POINTS_PER_SEARCH, SHARED_POINTS / pending.length)),
    remaining: TOTAL_POINTS,
  };
  const place = (wire: WireRequest): boolean => {
    scene.erase(wire.id);
    const { path, awkward } = routeWire(wire, scene, budget);
    scene.draw(wire.id, path);
    paths.set(wire.id, path);
    return awkward;
  };

  const awkward: WireRequest[] = [];
  for (const [done, wire] of pending.toSorted(byPrecedence).entries()) {
    if (place(wire)) awkward.push(wire);
    yield done / pending.length;
  }
  // Each wire was routed without knowing the later ones, so all but the last may gain from a second try.
  for (const wire of awkward.slice(0, -1)) {
    if (TOTAL_POINTS - budget.remaining > POLISH_POINTS) break;
    place(wire);
    yield 1;
  }
}

/** The wires with the least choice go first: straight ones, then those the user has shaped, then short ones. */
function byPrecedence(a: WireRequest, b: WireRequest): number {
  return freedom(a) - freedom(b) || distance(a.from.at, a.to.at) - distance(b.from.at, b.to.at);
}

function freedom({ from, to, via }: WireRequest): number {
  if (via?.length) return 1;
  const facing =
    headingBetween(from.at, to.at) === HEADINGS[from.side] && headingBetween(to.at, from.at) === HEADINGS[to.side];
  return facing ? 0 : 2;
}

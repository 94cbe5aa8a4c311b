// What a dragged thing snaps to: other nodes' lines, a wire, or a port.
import { getOrCreate, mustGet } from '../model/maps';
import { parsePort, type Point } from '../model/model';
import { positionOf } from './figure';
import { contains, grown, minus, plus, shifted, snapPoint } from './plane';
import { portAt, type PlacedNode, type Sheet, type Wire } from './sheet';

export type Guide = readonly [from: Point, to: Point];

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export interface PathPoint {
  readonly at: Point;
  readonly distance: number;
  /** The length of the path up to here. */
  readonly along: number;
  /** The direction of flow, as a unit vector. */
  readonly heading: Point;
}

/** The point of an orthogonal path that is closest to `point`. */
export function nearestOnPath(path: readonly Point[], point: Point): PathPoint {
  let best: PathPoint = { at: path[0], distance: Infinity, along: 0, heading: [1, 0] };
  let length = 0;
  for (let k = 1; k < path.length; k++) {
    const from = path[k - 1];
    const to = path[k];
    const clamp = (axis: 0 | 1): number =>
      Math.max(Math.min(from[axis], to[axis]), Math.min(Math.max(from[axis], to[axis]), point[axis]));
    const at: Point = [clamp(0), clamp(1)];
    if (distance(at, point) < best.distance) {
      const heading: Point = [Math.sign(to[0] - from[0]), Math.sign(to[1] - from[1])];
      best = { at, distance: distance(at, point), along: length + distance(from, at), heading };
    }
    length += distance(from, to);
  }
  return best;
}

/** How many of the bends that the user set come before a point of the wire. */
export function bendsBefore({ channel, path }: Wire, point: Point): number {
  const { along } = nearestOnPath(path, point);
  return (channel.via ?? []).filter((bend) => nearestOnPath(path, bend).along < along).length;
}

export function wireNear(sheet: Sheet, point: Point, reach: number): (PathPoint & { wire: Wire }) | undefined {
  let best: (PathPoint & { wire: Wire }) | undefined;
  for (const wire of sheet.wires.values()) {
    const nearest = nearestOnPath(wire.path, point);
    if (nearest.distance <= (best?.distance ?? reach)) best = { ...nearest, wire };
  }
  return best;
}

/** The closest of `ports`, if it is within reach. */
export function portNear(sheet: Sheet, ports: readonly string[], point: Point, reach: number): string | undefined {
  let best: { end: string; distance: number } | undefined;
  for (const end of ports) {
    const port = portAt(sheet.nodes, end);
    if (!port) throw new Error(`Internal error: the sheet has no port "${end}".`);
    const own = distance(port.at, point);
    if (own <= (best?.distance ?? reach)) best = { end, distance: own };
  }
  return best?.end;
}

/** As `portNear`, but on a node's body the closest of its ports will do. */
export function portOnNode(sheet: Sheet, ports: readonly string[], point: Point, reach: number): string | undefined {
  const under = ports.filter((end) => {
    const { node, figure } = mustGet(sheet.nodes, parsePort(end).node);
    return contains(grown(shifted(figure.body, positionOf(node)), 2), point);
  });
  return portNear(sheet, under, point, Infinity) ?? portNear(sheet, ports, point, reach);
}

interface Anchor {
  readonly name: string;
  readonly at: Point;
}

const anchors = new WeakMap<Sheet, { centres: Anchor[]; ports: Anchor[] }>();

const portsOf = ({ node, figure }: PlacedNode): Point[] =>
  [...figure.ports.values()].map(({ at }) => plus(at, positionOf(node)));

/** The points by which nodes line up. They are kept, as every frame of a drag looks through them. */
function anchorsOf(sheet: Sheet): { centres: Anchor[]; ports: Anchor[] } {
  return getOrCreate(anchors, sheet, () => {
    const nodes = [...sheet.nodes];
    return {
      centres: nodes.map(([name, { node }]) => ({ name, at: positionOf(node) })),
      ports: nodes.flatMap(([name, placed]) => portsOf(placed).map((at) => ({ name, at }))),
    };
  });
}

/**
 * A move of `lead`, and of the other `moving` nodes with it, brought onto the grid or within `reach` onto a line of
 * another node. Centres line up with centres, and ports with the ports that they could be wired straight to.
 */
export function snapMove(
  sheet: Sheet,
  lead: string,
  moving: ReadonlySet<string>,
  wanted: Point,
  reach: number,
): { by: Point; guides: Guide[] } {
  const placed = mustGet(sheet.nodes, lead);
  const centre = positionOf(placed.node);
  const { centres, ports } = anchorsOf(sheet);
  const by = [...minus(snapPoint(plus(centre, wanted)), centre)];
  const pairs: [mine: Point, other: Point][] = [];
  for (const axis of [0, 1] as const) {
    let best: { score: number; pair: [Point, Point] } | undefined;
    // Ports line up only across the direction in which their wires leave.
    const acrossFlow = (placed.node.rotate ?? 0) % 180 === 0 ? 1 : 0;
    for (const mine of [centre, ...(axis === acrossFlow ? portsOf(placed) : [])]) {
      const there = plus(mine, wanted);
      for (const { name, at } of mine === centre ? centres : ports) {
        const off = Math.abs(at[axis] - there[axis]);
        if (off > reach || moving.has(name)) continue;
        const score = off + distance(there, at) / 1000;
        if (score < (best?.score ?? Infinity)) best = { score, pair: [mine, at] };
      }
    }
    if (!best) continue;
    by[axis] = best.pair[1][axis] - best.pair[0][axis];
    pairs.push(best.pair);
  }
  const move: Point = [by[0], by[1]];
  return { by: move, guides: pairs.map(([mine, other]) => [plus(mine, move), other]) };
}

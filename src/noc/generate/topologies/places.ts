// Puts the routers of a graph on a grid, so that links are short and a mesh looks like one.
import type { Point } from '../../../model/model';
import type { Arc } from '../input/graph';
import { range } from '../topology';
import { byRouter } from './tables/paths';
import { hopsFrom } from './tables/upDown';

const ROUNDS = 60;
/** What a link costs, in squared cells, if it must go round a router that stands in its line. */
const DETOUR = 2;

const squaredDistance = ([x, y]: Point, [toX, toY]: Point): number => (x - toX) ** 2 + (y - toY) ** 2;
const indexOfMost = (values: readonly number[]): number => values.indexOf(Math.max(...values));

/** A first guess, from the distances to two pairs of routers that lie far apart. */
function byPivots(hops: readonly number[][]): Point[] {
  const a = indexOfMost(hops[0]);
  const b = indexOfMost(hops[a]);
  const c = indexOfMost(hops.map((own) => Math.min(own[a], own[b]) + Math.max(...own) / 1000));
  const d = indexOfMost(hops.map((own) => own[c] + Math.min(own[a], own[b]) / 1000));
  // Routers that the pivots cannot tell apart must not start at one point.
  return hops.map((own, k) => [(own[a] - own[b]) / 2 + Math.cos(k) / 4, (own[c] - own[d]) / 2 + Math.sin(k) / 4]);
}

/** Stress majorisation: moves each router towards where its distance to all others would equal their hops. */
function relaxed(hops: readonly number[][]): Point[] {
  const points = byPivots(hops);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [router, own] of points.entries()) {
      const sum = { x: 0, y: 0, weight: 0 };
      for (const [other, at] of points.entries()) {
        if (other === router) continue;
        const wanted = hops[router][other];
        const stretch = wanted / (Math.sqrt(squaredDistance(own, at)) || 1);
        sum.x += (at[0] + (own[0] - at[0]) * stretch) / wanted ** 2;
        sum.y += (at[1] + (own[1] - at[1]) * stretch) / wanted ** 2;
        sum.weight += 1 / wanted ** 2;
      }
      points[router] = [sum.x / sum.weight, sum.y / sum.weight];
    }
  }
  return points;
}

/** Turns the drawing until its links run most nearly along the axes, and makes them 1 long on average. */
function squared(points: readonly Point[], arcs: readonly Arc[]): Point[] {
  const steps = arcs.map(({ from, to }): Point => [points[to][0] - points[from][0], points[to][1] - points[from][1]]);
  const total = (of: (step: Point) => number): number => steps.reduce((sum, step) => sum + of(step), 0);
  const fourfold = ([x, y]: Point): number => 4 * Math.atan2(y, x);
  const across = total((step) => Math.sin(fourfold(step)));
  const along = total((step) => Math.cos(fourfold(step)));
  const angle = Math.atan2(across, along) / 4;
  const unit = total(([x, y]) => Math.hypot(x, y)) / steps.length;
  const turned = points.map(([x, y]): Point => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return [(x * cos + y * sin) / unit, (y * cos - x * sin) / unit];
  });
  const [centreX, centreY] = turned[indexOfMost(turned.map((point) => -squaredDistance(point, meanOf(turned))))];
  return turned.map(([x, y]) => [x - centreX, y - centreY]);
}

function meanOf(points: readonly Point[]): Point {
  const mean = (axis: 0 | 1): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return [mean(0), mean(1)];
}

function cellsAround([x, y]: Point, reach: number): Point[] {
  const side = 2 * reach + 1;
  return range(side * side).map((k) => [
    Math.round(x) + (k % side) - reach,
    Math.round(y) + Math.floor(k / side) - reach,
  ]);
}

/** From the centre outwards, each takes the nearest free cell. */
function snapped(points: readonly Point[]): Point[] {
  const cells = [...points];
  const taken = new Set<string>();
  const outwards = [...points.keys()].sort((a, b) => Math.hypot(...points[a]) - Math.hypot(...points[b]));
  for (const router of outwards) {
    let free: Point[] = [];
    for (let reach = 1; free.length === 0; reach++)
      free = cellsAround(points[router], reach).filter((cell) => !taken.has(cell.join()));
    cells[router] = free[indexOfMost(free.map((cell) => -squaredDistance(cell, points[router])))];
    taken.add(cells[router].join());
  }
  return cells;
}

/** Moves or swaps routers for as long as that shortens the links. */
function improve(cells: Point[], neighbours: readonly number[][]): void {
  const costOf = (a: Point, b: Point): number => {
    const length = squaredDistance(a, b);
    return length > 1 && (a[0] === b[0] || a[1] === b[1]) ? length + DETOUR : length;
  };
  const costAt = (router?: number): number =>
    router === undefined ? 0 : neighbours[router].reduce((sum, other) => sum + costOf(cells[router], cells[other]), 0);
  const tenants = new Map<string, number | undefined>(cells.map((cell, router) => [cell.join(), router]));
  const swap = (a: Point, b: Point): void => {
    const moves = [[tenants.get(a.join()), b] as const, [tenants.get(b.join()), a] as const];
    for (const [router, cell] of moves) {
      tenants.set(cell.join(), router);
      if (router !== undefined) cells[router] = cell;
    }
  };
  for (let better = true; better;) {
    better = false;
    for (const router of cells.keys()) {
      for (const cell of cellsAround(cells[router], 2)) {
        const [home, tenant] = [cells[router], tenants.get(cell.join())];
        const before = costAt(router) + costAt(tenant);
        swap(home, cell);
        if (costAt(router) + costAt(tenant) < before) better = true;
        else swap(home, cell);
      }
    }
  }
}

/** Mirrors the drawing so that the first router is at the top left, with the second to its right if it can be. */
function upright(cells: readonly Point[]): Point[] {
  const middle = meanOf(cells);
  const signs = middle.map((mean, axis) => (cells[0][axis] > mean ? -1 : 1));
  const mirrored = cells.map(([x, y]): Point => [x * signs[0], y * signs[1]]);
  const [left, top] = [0, 1].map((axis) => Math.min(...mirrored.map((cell) => cell[axis])));
  const moved = mirrored.map(([x, y]): Point => [x - left, y - top]);
  const [width, height] = [0, 1].map((axis) => Math.max(...moved.map((cell) => cell[axis])));
  const isOnItsSide = width === height ? moved[0][0] === moved[1][0] : width < height;
  return isOnItsSide ? moved.map(([x, y]) => [y, x]) : moved;
}

export function placesOf(count: number, arcs: readonly Arc[]): Point[] {
  if (arcs.length === 0) return range(count).map((k) => [k, 0]);
  const both = arcs.flatMap((arc) => [arc, { ...arc, from: arc.to, to: arc.from }]);
  const reach = range(count).map((router) => hopsFrom(router, count, both));
  const apart = Math.max(...reach.map((own) => Math.max(...own.values()))) + 1;
  const hops = reach.map((own) => range(count).map((other) => own.get(other) ?? apart));
  const cells = snapped(squared(relaxed(hops), arcs));
  const leaving = byRouter(count, both, ({ from }) => from);
  improve(
    cells,
    leaving.map((own) => [...new Set(own.map(({ to }) => to))]),
  );
  return upright(cells);
}

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Point } from '../../model/model';
import type { Rect, Side } from '../plane';
import { boxAround, boxOf, distance, headingBetween, HEADINGS, overlaps } from './geometry';
import { routeWires, type WireRequest } from './route';
import { Scene, segmentsOf } from './scene';
import { routeWire } from './wire';

function wire(id: string, from: Point, to: Point, via?: Point[]): WireRequest {
  return { id, from: { at: from, side: 'right' }, to: { at: to, side: 'left' }, via };
}

function pathOf(request: WireRequest, obstacles: Rect[] = []): readonly Point[] {
  return routeWires(obstacles, [request]).paths.get(request.id)!;
}

function symbol(x: number, y: number): Rect {
  return { x: x - 20, y: y - 20, width: 40, height: 40 };
}

function expectValid(path: readonly Point[], { from, to, via = [] }: WireRequest): void {
  expect([path[0], path.at(-1)]).toEqual([from.at, to.at]);
  const headings = path.slice(1).map((point, i) => headingBetween(path[i], point));
  expect(headings.every((heading, i) => heading && heading.axis !== headings[i - 1]?.axis)).toBe(true);
  expect(headings[0]).toBe(HEADINGS[from.side]);
  expect(headingBetween(to.at, path.at(-2)!)).toBe(HEADINGS[to.side]);
  if (path.length > 2) {
    expect(Math.min(distance(from.at, path[1]), distance(to.at, path.at(-2)!))).toBeGreaterThan(9.999);
  }
  const missed = via.filter((at) => !segmentsOf(path).some((segment) => overlaps(segment, boxAround(at, at, 0.001))));
  expect(missed).toEqual([]);
}

describe('routeWires', () => {
  it('joins facing ports with one segment', () => {
    expect(pathOf(wire('w', [0, 0], [100, 0])).join(' ')).toBe('0,0 100,0');
  });

  it('turns a Z halfway', () => {
    expect(pathOf(wire('w', [0, 0], [200, 60])).join(' ')).toBe('0,0 100,0 100,60 200,60');
  });

  it('goes round an obstacle at a distance', () => {
    const path = pathOf(wire('w', [0, 0], [200, 0]), [symbol(100, 0)]);
    expect(path).toHaveLength(6);
    expect(segmentsOf(path).some((segment) => overlaps(segment, boxAround([100, 0], [100, 0], 30)))).toBe(false);
  });

  it('looks further afield to get round a long wall', () => {
    const wall = { x: 90, y: -500, width: 20, height: 1000 };
    const path = pathOf(wire('w', [0, 0], [200, 0]), [wall]);
    expect(segmentsOf(path).some((segment) => overlaps(segment, boxOf(wall)))).toBe(false);
  });

  it('nests parallel wires without a crossing', () => {
    const { paths } = routeWires([], [wire('upper', [0, 0], [200, 100]), wire('lower', [0, 20], [200, 120])]);
    expect(paths.get('lower')![1][0]).toBeLessThan(paths.get('upper')![1][0]);
  });

  it('takes via points as corners', () => {
    const via: Point[] = [
      [130, 0],
      [130, 80],
      [-40, 80],
      [-40, 0],
    ];
    expect(pathOf(wire('w', [100, 0], [0, 0], via))).toEqual([[100, 0], ...via, [0, 0]]);
  });

  it('passes through a lone via point without winding', () => {
    expect(pathOf(wire('w', [0, 0], [200, 0], [[100, 80]]))).toHaveLength(6);
    expect(pathOf(wire('w', [200, 0], [0, 0], [[100, 80]]))).toHaveLength(6);
  });

  it('routes again only what has changed or been covered', () => {
    const wires = [0, 100, 200].map((y) => wire(`y${y}`, [0, y], [200, y]));
    const before = routeWires([symbol(500, 0)], wires);
    const edited = structuredClone(wires).with(2, wire('y200', [0, 200], [200, 240]));
    const after = routeWires([symbol(100, 100), symbol(500, 0)], edited, before);
    expect(after.paths.get('y0')).toBe(before.paths.get('y0'));
    expect(after.paths.get('y100')).toHaveLength(6);
    expect(after.paths.get('y200')).toHaveLength(4);
    expect([...routeWires([], [wires[0]], after).paths.keys()]).toEqual(['y0']);
  });

  it('keeps a path that could not avoid an obstacle which has not moved', () => {
    const wires = [wire('w', [0, 0], [200, 0])];
    const before = routeWires([symbol(900, 0), symbol(0, 0)], wires);
    expect(routeWires([symbol(0, 0)], wires, before).paths.get('w')).toBe(before.paths.get('w'));
  });

  it('falls back on a plain shape when the budget is spent', () => {
    const request = wire('w', [200, 0], [0, 0]);
    expectValid(routeWire(request, new Scene([]), { maxPoints: 100, remaining: 0 }).path, request);
  });

  it('ends on coordinates beyond arithmetic', () => {
    for (const far of [1e18, 1e308, Infinity, NaN]) {
      expect(pathOf(wire('w', [far, far], [0, 0]), [symbol(far, 0), symbol(50, 50)]).at(-1)).toEqual([0, 0]);
    }
  });

  it('gives a valid path whatever the input', () => {
    const coordinate = fc.oneof(
      fc.integer({ min: -4, max: 4 }).map((n) => n * 10),
      fc.integer({ min: -700, max: 700 }).map((n) => n / 7),
      fc.integer({ min: -1e6, max: 1e6 }),
    );
    const point = fc.tuple(coordinate, coordinate);
    const terminal = fc.record({ at: point, side: fc.constantFrom<Side>('left', 'right', 'top', 'bottom') });
    const rect = fc.record({ x: coordinate, y: coordinate, width: fc.nat(160), height: fc.nat(200) });
    const request = fc.record({ from: terminal, to: terminal, via: fc.array(point, { maxLength: 2 }) });
    const property = fc.property(fc.array(rect), fc.array(request, { maxLength: 5 }), (obstacles, requests) => {
      const wires = requests.map((fields, i) => ({ id: `w${i}`, ...fields }));
      const { paths } = routeWires(obstacles, wires);
      for (const each of wires) expectValid(paths.get(each.id)!, each);
      expect(routeWires(obstacles, wires).paths).toEqual(paths);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('keeps wires off symbols, labels and each other where there is room', () => {
    const centres = Array.from({ length: 12 }, (_, i): Point => [(i % 4) * 180, Math.floor(i / 4) * 150]);
    const obstacles = centres.flatMap(([x, y]) => [symbol(x, y), { x: x - 33.5, y: y - 36, width: 67, height: 14 }]);
    const ports = (dx: number) => centres.flatMap(([x, y]) => [-10, 10].map((dy): Point => [x + dx, y + dy]));
    const some = (dx: number) => fc.shuffledSubarray(ports(dx), { minLength: 16 }).map((all) => all.slice(0, 16));
    const property = fc.property(some(20), some(-20), (outputs, inputs) => {
      const wires = outputs.map((at, i) => wire(`w${i}`, at, inputs[i]));
      const segments = [...routeWires(obstacles, wires).paths.values()].flatMap(segmentsOf);
      expect(segments.filter((segment) => obstacles.some((rect) => overlaps(segment, boxOf(rect))))).toEqual([]);
      const shared = segments.filter((a) =>
        segments.some((b) => {
          const common = [0, 1].map((k) => Math.min(a.max[k], b.max[k]) - Math.max(a.min[k], b.min[k]));
          return a !== b && Math.min(...common) === 0 && Math.max(...common) > 0;
        }),
      );
      expect(shared).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

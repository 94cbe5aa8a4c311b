import type { Point } from '../../model/model';
import type { Rect, Terminal } from '../plane';
import { BoxIndex } from './box-index';
import { FULL_STUB } from './costs';
import { advance, boxAround, boxOf, HEADINGS, overlaps, type Box } from './geometry';

/** What lies in the way within some region. Wires are flat boxes, one for each segment. */
export interface Surroundings {
  readonly obstacles: readonly Box[];
  readonly wires: readonly Box[];
}

interface Segment extends Box {
  erased: boolean;
}

/** The obstacles, and the space that each wire has claimed so far. */
export class Scene {
  private readonly obstacles = new BoxIndex<Box>();
  private readonly segments = new BoxIndex<Segment>();
  private readonly claims = new Map<string, Segment[]>();

  constructor(obstacles: readonly Rect[]) {
    for (const rect of obstacles) this.obstacles.add(boxOf(rect));
  }

  /** Keeps other wires away from the ports of one that has no path yet. */
  reserve(id: string, terminals: readonly Terminal[]): void {
    this.claim(
      id,
      terminals.map(({ at, side }) => boxAround(at, advance(at, HEADINGS[side], FULL_STUB))),
    );
  }

  draw(id: string, path: readonly Point[]): void {
    this.claim(id, segmentsOf(path));
  }

  erase(id: string): void {
    for (const segment of this.claims.get(id) ?? []) segment.erased = true;
  }

  isObstructed(a: Point, b: Point): boolean {
    return this.obstacles.overlapping(boxAround(a, b)).length > 0;
  }

  within(region: Box, extraWires: readonly Box[]): Surroundings {
    const wires: Box[] = this.segments.overlapping(region).filter((segment) => !segment.erased);
    for (const wire of extraWires) if (overlaps(wire, region)) wires.push(wire);
    return { obstacles: this.obstacles.overlapping(region), wires };
  }

  private claim(id: string, boxes: readonly Box[]): void {
    const segments = boxes.map(({ min, max }) => ({ min, max, erased: false }));
    for (const segment of segments) this.segments.add(segment);
    this.claims.set(id, segments);
  }
}

export function segmentsOf(path: readonly Point[]): Box[] {
  const segments: Box[] = [];
  for (let i = 1; i < path.length; i++) segments.push(boxAround(path[i - 1], path[i]));
  return segments;
}

import type { Point, PortRef } from '../../model/model';
import { GRID, type Rect, type Terminal } from '../plane';

export interface LayoutBox {
  readonly id: string;
  /** The symbol and its labels, relative to the centre of the node. */
  readonly bounds: Rect;
  /** Relative to the centre, on the grid. */
  readonly ports: ReadonlyMap<string, Terminal>;
  /** Module ports like to be at the far left or right. */
  readonly pin?: 'first' | 'last';
}

export interface LayoutLink {
  readonly from: PortRef;
  readonly to: PortRef;
  /** True if it leaves a queue: the best place to break a ring. */
  readonly buffered?: boolean;
}

export interface Vertex {
  readonly box: LayoutBox;
  /** The bounds, grown to reach the grid, so that boxes placed on it have their centres and ports on it too. */
  readonly frame: Rect;
  readonly outgoing: Edge[];
  readonly incoming: Edge[];
}

export interface Edge {
  readonly source: Vertex;
  readonly target: Vertex;
  readonly from: Terminal;
  readonly to: Terminal;
  readonly buffered: boolean;
}

/** The centre of each vertex. */
export type Placement = Map<Vertex, Point>;

/** Leaves out self-loops and links to missing ports, which say nothing about where a box belongs. */
export function buildGraph(boxes: readonly LayoutBox[], links: readonly LayoutLink[]): Vertex[] {
  const vertices = new Map<string, Vertex>();
  for (const box of boxes) vertices.set(box.id, { box, frame: growToGrid(box.bounds), outgoing: [], incoming: [] });
  for (const link of links) {
    const source = vertices.get(link.from.node);
    const target = vertices.get(link.to.node);
    const from = source?.box.ports.get(link.from.port);
    const to = target?.box.ports.get(link.to.port);
    if (!source || !target || !from || !to || source === target) continue;
    const edge = { source, target, from, to, buffered: link.buffered ?? false };
    source.outgoing.push(edge);
    target.incoming.push(edge);
  }
  return [...vertices.values()];
}

function growToGrid({ x, y, width, height }: Rect): Rect {
  const left = Math.floor(x / GRID) * GRID;
  const top = Math.floor(y / GRID) * GRID;
  return {
    x: left,
    y: top,
    width: Math.ceil((x + width) / GRID) * GRID - left,
    height: Math.ceil((y + height) / GRID) * GRID - top,
  };
}

// The graph that the layout works on: boxes, and the links between their ports.
import { mustGet } from '../../model/maps';
import type { Point, PortRef } from '../../model/model';
import { GRID, snap, type Rect, type Terminal } from '../plane';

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
  readonly link: LayoutLink;
}

/** The centre of each box, by id. */
export type Placement = Map<string, Point>;

/** Vertices that are laid out together, with their frames between (0, 0) and (width, height). */
export interface Block {
  readonly vertices: readonly Vertex[];
  readonly centres: Placement;
  readonly width: number;
  readonly height: number;
}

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
    const edge = { source, target, from, to, link };
    source.outgoing.push(edge);
    target.incoming.push(edge);
  }
  return [...vertices.values()];
}

/** A copy of the vertices with only the edges among them. */
export function subgraph(vertices: readonly Vertex[]): Vertex[] {
  return buildGraph(
    vertices.map((vertex) => vertex.box),
    vertices.flatMap((vertex) => vertex.outgoing.map((edge) => edge.link)),
  );
}

export function extentOf(vertices: readonly Vertex[], centres: Placement): Rect {
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (const { box, frame } of vertices) {
    const [x, y] = mustGet(centres, box.id);
    left = Math.min(left, x + frame.x);
    top = Math.min(top, y + frame.y);
    right = Math.max(right, x + frame.x + frame.width);
    bottom = Math.max(bottom, y + frame.y + frame.height);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function blockOf(vertices: readonly Vertex[], centres: Placement): Block {
  const { x: left, y: top, width, height } = extentOf(vertices, centres);
  const moved: Placement = new Map([...centres].map(([id, [x, y]]) => [id, [snap(x - left), snap(y - top)]]));
  return { vertices, centres: moved, width, height };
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

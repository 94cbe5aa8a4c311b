import { snap } from '../plane';
import type { Placement, Vertex } from './graph';
import { flowOrder } from './feedbackEdges';

const COLUMN_GAP = 60;
const ROW_GAP = 30;

/** A plain layered layout, for models too large to wait for ELK. No edge may lead outside the vertices. */
export function placeInColumns(vertices: readonly Vertex[]): Placement {
  const centres: Placement = new Map();
  let left = 0;
  for (const column of columnsOf(vertices)) {
    const width = Math.max(...column.map((vertex) => vertex.frame.width));
    const preferred = column.map((vertex) => ({ vertex, y: levelWithFeeder(vertex, centres) }));
    let top = 0;
    for (const { vertex, y: wanted } of preferred.sort((a, b) => a.y - b.y)) {
      const { box, frame } = vertex;
      const y = Math.max(wanted, top - frame.y);
      centres.set(box.id, [left + snap((width - frame.width) / 2) - frame.x, y]);
      top = y + frame.y + frame.height + ROW_GAP;
    }
    left += width + COLUMN_GAP;
  }
  return centres;
}

function columnsOf(vertices: readonly Vertex[]): Vertex[][] {
  const depths = new Map<Vertex, number>();
  const columns: Vertex[][] = [];
  for (const vertex of flowOrder(vertices)) {
    const depth = vertex.incoming.reduce((most, edge) => Math.max(most, (depths.get(edge.source) ?? -1) + 1), 0);
    depths.set(vertex, depth);
    columns[depth] ??= [];
    columns[depth].push(vertex);
  }
  return columns;
}

/** The height at which the wire from the first vertex that feeds this one is straight. */
function levelWithFeeder({ incoming }: Vertex, centres: Placement): number {
  for (const { source, from, to } of incoming) {
    const centre = centres.get(source.box.id);
    if (centre) return snap(centre[1] + from.at[1] - to.at[1]);
  }
  return 0;
}

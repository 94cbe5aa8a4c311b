import type { ELK, ElkExtendedEdge, ElkNode, ElkPort, LayoutOptions } from 'elkjs/lib/elk-api';
import { snap, type Side, type Terminal } from '../plane';
import type { Edge, Placement, Vertex } from './graph';

const ELK_SIDES: Readonly<Record<Side, string>> = { left: 'WEST', right: 'EAST', top: 'NORTH', bottom: 'SOUTH' };

// Spacings are multiples of the grid, like the frames, so that snapping keeps chains in line.
const OPTIONS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.padding': '[top=0,left=0,bottom=0,right=0]',
  'elk.separateConnectedComponents': 'false',
  'elk.spacing.nodeNode': '20',
  'elk.spacing.edgeNode': '10',
  'elk.spacing.edgeEdge': '10',
  'elk.layered.spacing.nodeNodeBetweenLayers': '40',
  'elk.layered.spacing.edgeNodeBetweenLayers': '20',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '10',
  'elk.layered.nodePlacement.bk.fixedAlignment': 'NONE',
};

/** Lays out the vertices from left to right. Only links that go forwards in the given order decide the columns. */
export async function placeInLayers(vertices: readonly Vertex[], elk: Pick<ELK, 'layout'>): Promise<Placement> {
  const rank = new Map(vertices.map((vertex, i) => [vertex, i]));
  const children = vertices.map(elkNode);
  const portId = (vertex: Vertex, terminal: Terminal): string =>
    `n${rank.get(vertex)}p${[...vertex.box.ports.values()].indexOf(terminal)}`;
  const edges = vertices
    .flatMap((vertex) => vertex.outgoing.filter((edge) => rank.has(edge.target)))
    .map((edge: Edge, i): ElkExtendedEdge => {
      const ends = [portId(edge.source, edge.from), portId(edge.target, edge.to)];
      if (rank.get(edge.source)! > rank.get(edge.target)!) ends.reverse();
      return { id: `e${i}`, sources: [ends[0]], targets: [ends[1]] };
    });
  const result = await elk.layout<ElkNode>({ id: 'root', layoutOptions: OPTIONS, children, edges });
  const placed = new Map(result.children?.map((child) => [child.id, child]));
  return new Map(
    vertices.map((vertex, i) => {
      const { x = 0, y = 0 } = placed.get(`n${i}`) ?? {};
      return [vertex, [snap(x - vertex.frame.x), snap(y - vertex.frame.y)]];
    }),
  );
}

function elkNode({ box, frame }: Vertex, index: number): ElkNode {
  const ports = [...box.ports.values()].map(({ at, side }, i): ElkPort => ({
    id: `n${index}p${i}`,
    x: at[0] - frame.x,
    y: at[1] - frame.y,
    width: 0,
    height: 0,
    layoutOptions: { 'elk.port.side': ELK_SIDES[side] },
  }));
  return {
    id: `n${index}`,
    width: frame.width,
    height: frame.height,
    ports,
    layoutOptions: { 'elk.portConstraints': 'FIXED_POS' },
  };
}

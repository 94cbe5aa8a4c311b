import type { ELK, ElkExtendedEdge, ElkNode, ElkPort, LayoutOptions } from 'elkjs/lib/elk-api';
import { snap, type Side, type Terminal } from '../plane';
import type { Placement, Vertex } from './graph';
import { feedbackEdges } from './feedbackEdges';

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
};

/** Lays out the vertices from left to right. No edge may lead to a vertex outside them. */
export async function placeInLayers(vertices: readonly Vertex[], elk: Pick<ELK, 'layout'>): Promise<Placement> {
  const feedback = feedbackEdges(vertices);
  const indices = new Map(vertices.map((vertex, i) => [vertex, i]));
  const children = vertices.map(elkNode);
  const portId = (vertex: Vertex, terminal: Terminal): string =>
    `n${indices.get(vertex)}p${[...vertex.box.ports.values()].indexOf(terminal)}`;
  const edges = vertices
    .flatMap((vertex) => vertex.outgoing)
    .map((edge, i): ElkExtendedEdge => {
      const ends = [portId(edge.source, edge.from), portId(edge.target, edge.to)];
      if (feedback.has(edge)) ends.reverse();
      return { id: `e${i}`, sources: [ends[0]], targets: [ends[1]] };
    });
  const result = await elk.layout<ElkNode>({ id: 'root', layoutOptions: OPTIONS, children, edges });
  const placed = new Map(result.children?.map((child) => [child.id, child]));
  return new Map(
    vertices.map((vertex, i) => {
      const { x = 0, y = 0 } = placed.get(`n${i}`) ?? {};
      return [vertex.box.id, [snap(x - vertex.frame.x), snap(y - vertex.frame.y)]];
    }),
  );
}

function elkNode(vertex: Vertex, index: number): ElkNode {
  const { box, frame } = vertex;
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
    layoutOptions: {
      'elk.portConstraints': 'FIXED_POS',
      'elk.layered.layering.layerConstraint': layerConstraint(vertex),
    },
  };
}

/** ELK throws if an edge enters the first layer or leaves the last. */
function layerConstraint({ box, incoming, outgoing }: Vertex): string {
  if (box.pin === 'first' && incoming.length === 0) return 'FIRST';
  return box.pin === 'last' && outgoing.length === 0 ? 'LAST' : 'NONE';
}

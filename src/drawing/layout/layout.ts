// One layered drawing of a large fabric is mostly long wires and empty space. So a large graph is cut into
// tightly linked blocks, each is drawn in layers, and the blocks are set in rows.

import type { ELK } from 'elkjs/lib/elk-api';
import type { Point } from '../../model/model';
import { placeInColumns } from './columns';
import { blockOf, buildGraph, subgraph } from './graph';
import type { Block, LayoutBox, LayoutLink, Placement, Vertex } from './graph';
import { connectedParts, tightGroups } from './groups';
import { placeInLayers } from './layered';
import { movePinsOutside } from './pins';
import { flowOrder } from './feedbackEdges';
import { arrangeInRows } from './rows';

export type { LayoutBox, LayoutLink };

const MAX_VERTICES_FOR_ELK = 2000;
/** ELK takes far longer over a denser block than its result is worth. */
const MAX_EDGES_FOR_ELK = 200;
const MAX_UNCUT_SIZE = 80;
const GROUP_SIZE = 24;
/** A block that is both wider and flatter than this is cut, so that it wraps. */
const STRIP_WIDTH = 2400;
const STRIP_RATIO = 5;

type Placer = (vertices: readonly Vertex[]) => Placement | Promise<Placement>;

/** Finds a centre on the grid for each box, so that packets flow from left to right and wires have room. */
export async function layOut(
  boxes: readonly LayoutBox[],
  links: readonly LayoutLink[],
  elk: Pick<ELK, 'layout'>,
): Promise<Map<string, Point>> {
  const graph = buildGraph(boxes, links);
  const place: Placer = (vertices) => {
    const edges = vertices.reduce((sum, vertex) => sum + vertex.outgoing.length, 0);
    const worthElk = graph.length <= MAX_VERTICES_FOR_ELK && edges > 0 && edges <= MAX_EDGES_FOR_ELK;
    return worthElk ? placeInLayers(vertices, elk) : placeInColumns(vertices);
  };
  const blocks: Block[] = [];
  for (const part of connectedParts(graph)) blocks.push(...(await blocksOf(part, place)));
  const centres = arrangeInRows(blocks, graph);
  movePinsOutside(graph, centres);
  return blockOf(graph, centres).centres;
}

/** No edge may lead outside the vertices. */
async function blocksOf(vertices: readonly Vertex[], place: Placer): Promise<Block[]> {
  if (vertices.length <= MAX_UNCUT_SIZE) {
    const block = blockOf(vertices, await place(vertices));
    if (vertices.length === 1 || block.width <= Math.max(STRIP_WIDTH, STRIP_RATIO * block.height)) return [block];
  }
  const blocks: Block[] = [];
  for (const group of tightGroups(flowOrder(vertices), Math.min(GROUP_SIZE, Math.ceil(vertices.length / 2)))) {
    blocks.push(...(await blocksOf(subgraph(group), place)));
  }
  return blocks;
}

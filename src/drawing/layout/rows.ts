import { mustGet } from '../../model/maps';
import type { Point } from '../../model/model';
import { snap } from '../plane';
import type { Block, Placement, Vertex } from './graph';

const ASPECT_RATIO = 1.6;
const MIN_MARGIN = 20;
const MAX_MARGIN = 150;
const MARGIN_PER_BRIDGE = 5;
/** Limits the search for a good order, in blocks and bridges measured. */
const ORDERING_WORK = 3e7;
const TRIES_PER_PAIR = 40;

/** An edge between two blocks, given by index, with its ends relative to their corners. */
interface Bridge {
  readonly source: number;
  readonly target: number;
  readonly from: Point;
  readonly to: Point;
}

/** The top left corner of each block, by index. */
interface Corners {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Sets the blocks in rows like words on a page, in an order that keeps the wires between them short. */
export function arrangeInRows(blocks: readonly Block[], graph: readonly Vertex[]): Placement {
  const bridges = bridgesBetween(blocks, graph);
  const pack = packer(blocks, marginsFor(blocks, bridges));
  const tries = Math.min(TRIES_PER_PAIR * blocks.length ** 2, ORDERING_WORK / (blocks.length + bridges.length));
  const order = blocks.map((_, i) => i);
  if (bridges.length > 0) improveOrder(order, tries, () => totalLength(bridges, pack(order)));
  const corners = pack(order);
  const centres: Placement = new Map();
  blocks.forEach((block, i) => {
    for (const [id, [x, y]] of block.centres) centres.set(id, [corners.x[i] + x, corners.y[i] + y]);
  });
  return centres;
}

function bridgesBetween(blocks: readonly Block[], graph: readonly Vertex[]): Bridge[] {
  const homes = new Map(blocks.flatMap((block, i) => block.vertices.map(({ box }) => [box.id, i])));
  const locate = ({ box }: Vertex, port: Point): [block: number, at: Point] => {
    const home = mustGet(homes, box.id);
    const [x, y] = mustGet(blocks[home].centres, box.id);
    return [home, [x + port[0], y + port[1]]];
  };
  return graph
    .flatMap((vertex) => vertex.outgoing)
    .flatMap((edge) => {
      const [source, from] = locate(edge.source, edge.from.at);
      const [target, to] = locate(edge.target, edge.to.at);
      return source === target ? [] : [{ source, target, from, to }];
    });
}

/** The more wires leave a block, the more room they need around it. */
function marginsFor(blocks: readonly Block[], bridges: readonly Bridge[]): number[] {
  const margins = blocks.map(() => MIN_MARGIN);
  for (const { source, target } of bridges) {
    margins[source] += MARGIN_PER_BRIDGE;
    margins[target] += MARGIN_PER_BRIDGE;
  }
  return margins.map((margin) => snap(Math.min(margin, MAX_MARGIN)));
}

/** The function returned overwrites its last result. */
function packer(blocks: readonly Block[], margins: readonly number[]): (order: readonly number[]) => Corners {
  const widths = blocks.map((block, i) => block.width + 2 * margins[i]);
  const heights = blocks.map((block, i) => block.height + 2 * margins[i]);
  const area = widths.reduce((sum, width, i) => sum + width * heights[i], 0);
  const rowWidth = Math.sqrt(area * ASPECT_RATIO);
  const corners = { x: new Float64Array(blocks.length), y: new Float64Array(blocks.length) };
  return (order) => {
    let left = 0;
    let top = 0;
    let bottom = 0;
    for (const i of order) {
      if (left > 0 && left + widths[i] / 2 > rowWidth) {
        left = 0;
        top = bottom;
      }
      corners.x[i] = left + margins[i];
      corners.y[i] = top + margins[i];
      left += widths[i];
      bottom = Math.max(bottom, top + heights[i]);
    }
    return corners;
  };
}

function totalLength(bridges: readonly Bridge[], { x, y }: Corners): number {
  let length = 0;
  for (const { source, target, from, to } of bridges) {
    length += Math.abs(x[source] + from[0] - x[target] - to[0]) + Math.abs(y[source] + from[1] - y[target] - to[1]);
  }
  return length;
}

/** Threshold accepting: swaps random pairs, and accepts ever smaller increases in length to escape local minima. */
function improveOrder(order: number[], tries: number, measure: () => number): void {
  let seed = 1;
  const pick = (): number => {
    seed = (seed * 48271) % 0x7fffffff;
    return seed % order.length;
  };
  const swap = (i: number, j: number): void => {
    const first = order[i];
    order[i] = order[j];
    order[j] = first;
  };
  let current = measure();
  let best = { length: current, order: [...order] };
  for (let left = tries; left > 0; left--) {
    const i = pick();
    const j = pick();
    swap(i, j);
    const length = measure();
    const tolerance = ((current / order.length) * left) / tries;
    if (length < current + tolerance) current = length;
    else swap(i, j);
    if (current < best.length) best = { length: current, order: [...order] };
  }
  best.order.forEach((block, i) => (order[i] = block));
}

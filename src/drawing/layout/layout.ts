import type { ELK } from 'elkjs/lib/elk-api';
import type { Point } from '../../model/model';
import { buildGraph, type LayoutBox, type LayoutLink } from './graph';
import { placeInLayers } from './layered';
import { flowOrder } from './order';

export type { LayoutBox, LayoutLink };

/** Finds a centre on the grid for each box, so that packets flow from left to right and wires have room. */
export async function layOut(
  boxes: readonly LayoutBox[],
  links: readonly LayoutLink[],
  elk: Pick<ELK, 'layout'>,
): Promise<Map<string, Point>> {
  const placement = await placeInLayers(flowOrder(buildGraph(boxes, links)), elk);
  return new Map([...placement].map(([vertex, centre]) => [vertex.box.id, centre]));
}

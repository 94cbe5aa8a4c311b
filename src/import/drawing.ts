// Carries other tools' drawings over.
import { parsePort, type Channel, type ModelNode, type Point, type Rotation } from '../model/model';

const GRID = 10;
/** 1 for a kind that points at its neighbour, and -1 for one that its neighbour points at. */
const ENDS = new Map([
  ['source', 1],
  ['input', 1],
  ['sink', -1],
  ['output', -1],
]);

export function snap(coordinate: number): number {
  // Adding 0 turns -0 into 0.
  return Math.round(coordinate / GRID) * GRID + 0;
}

export function turned(degrees: Rotation | undefined): { rotate?: Rotation } {
  return degrees ? { rotate: degrees } : {};
}

function rotationTowards(x: number, y: number): Rotation {
  if (Math.abs(x) >= Math.abs(y)) return x < 0 ? 180 : 0;
  return y < 0 ? 270 : 90;
}

/** Turns each source, sink and port towards its neighbour, for tools whose symbols for them face other ways. */
export function facingNeighbours(nodes: readonly ModelNode[], channels: readonly Channel[]): ModelNode[] {
  const places = new Map(nodes.map(({ name, at }) => [name, at]));
  const neighbours = new Map<string, Point | undefined>();
  for (const channel of channels) {
    const from = parsePort(channel.from).node;
    const to = parsePort(channel.to).node;
    neighbours.set(from, channel.via?.[0] ?? places.get(to));
    neighbours.set(to, channel.via?.at(-1) ?? places.get(from));
  }
  return nodes.map((node) => {
    const sign = ENDS.get(node.kind);
    const there = neighbours.get(node.name);
    if (!sign || !there || !node.at) return node;
    const x = sign * (there[0] - node.at[0]);
    const y = sign * (there[1] - node.at[1]);
    const upright = Object.fromEntries(Object.entries(node).filter(([key]) => key !== 'rotate')) as ModelNode;
    return { ...upright, ...turned(rotationTowards(x, y)) };
  });
}

// A frame of a drag. Only the wires of what has moved are routed, and only among their neighbours, so it costs little
// however large the sheet is. Wires that a node has come to cover make way once it is dropped.
import type { Model, Module } from '../model/model';
import { figureOf, noteRect, positionOf } from './figure';
import { contains, enclosing, grown, shifted, spanning, type Rect } from './plane';
import { routeWires } from './routing/route';
import { nodesAtEnds, placeLabel, requestFor, type Sheet } from './sheet';

const NEIGHBOURHOOD = 160;

/** Undefined if nodes or channels have come or gone since `base`. */
export function redrawMoved(model: Model, module: Module, base: Sheet): Sheet | undefined {
  if (module.nodes.length !== base.nodes.size || module.channels.length !== base.wires.size) return undefined;
  const nodes = new Map(base.nodes);
  const moved = new Set<string>();
  for (const node of module.nodes) {
    if (base.nodes.get(node.name)?.node === node) continue;
    nodes.set(node.name, { node, figure: figureOf(node, model) });
    moved.add(node.name);
  }
  const changed = module.channels.filter(
    (channel) =>
      base.wires.get(channel.name)?.channel !== channel || nodesAtEnds(channel).some((name) => moved.has(name)),
  );
  const requests = changed.flatMap((channel) => requestFor(nodes, channel) ?? []);
  const points = requests.flatMap(({ from, to, via = [] }) => [from.at, to.at, ...via]);
  const region = grown(enclosing(points.map((point) => spanning(point, point))), NEIGHBOURHOOD);

  const obstacles: Rect[] = (module.notes ?? []).map(noteRect);
  for (const { node, figure } of nodes.values()) {
    if (contains(region, positionOf(node)))
      obstacles.push(...figure.obstacles.map((rect) => shifted(rect, positionOf(node))));
  }
  const { paths } = routeWires(obstacles, requests);
  const wires = new Map(base.wires);
  for (const channel of changed) {
    const path = paths.get(channel.name);
    if (path) wires.set(channel.name, { channel, path, label: placeLabel(channel.name, path, obstacles) });
  }
  return { ...base, nodes, wires, moved: { nodes: [...moved], wires: changed.map(({ name }) => name) } };
}

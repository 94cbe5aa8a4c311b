// A quick sketch of a change, such as a frame of a drag. Only the wires of what has changed are routed, and only among
// their neighbours, so it costs little however large the sheet is. Wires that a node has come to cover do not make way.
import { isInstance, type Model } from '../model/model';
import { figureOf, noteRect, positionOf } from './figure';
import { contains, enclosing, grown, shifted, spanning, type Rect } from './plane';
import { routeWires } from './routing/route';
import { labelledWire, nodesAtEnds, requestFor, type Sheet, type Subject } from './sheet';

const NEIGHBOURHOOD = 160;

/** Takes out of `drawn` what is not among `items`, and gives those names. `drawn` has all of `items`. */
function prune(drawn: Map<string, unknown>, items: readonly { name: string }[]): string[] {
  if (drawn.size === items.length) return [];
  const names = new Set(items.map(({ name }) => name));
  const gone = [...drawn.keys()].filter((name) => !names.has(name));
  for (const name of gone) drawn.delete(name);
  return gone;
}

/** Undefined if that takes routing more than `most` wires. */
export function sketchChange(model: Model, subject: Subject, base: Sheet, most = Infinity): Sheet | undefined {
  const { shown: module, scope } = subject;
  const nodes = new Map(base.nodes);
  const moved = new Set<string>();
  for (const node of module.nodes) {
    const old = nodes.get(node.name);
    // An instance also changes with its module's ports.
    if (old?.node === node && (!isInstance(node) || old.figure === figureOf(node, model))) continue;
    nodes.set(node.name, { node, figure: figureOf(node, model) });
    moved.add(node.name);
  }
  for (const name of prune(nodes, module.nodes)) moved.add(name);
  const changed = module.channels.filter(
    (channel) =>
      base.wires.get(channel.name)?.channel !== channel || nodesAtEnds(channel).some((name) => moved.has(name)),
  );
  if (changed.length > most) return undefined;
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
    if (path) wires.set(channel.name, labelledWire(nodes, channel, path, obstacles));
    else wires.delete(channel.name);
  }
  const loose = new Set(changed.filter(({ name }) => !paths.has(name)));
  const routed = loose.size === 0 ? module.channels : module.channels.filter((channel) => !loose.has(channel));
  const gone = prune(wires, routed);
  return {
    ...base,
    shown: module,
    scope,
    nodes,
    wires,
    moved: { from: base, nodes: [...moved], wires: [...changed.map(({ name }) => name), ...gone] },
  };
}

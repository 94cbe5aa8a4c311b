// One wire may serve several nodes that share a name. Before an edit of just one of them, such a wire is split into one
// for each. The parts keep its name and share out its copies, so the circuit and every path stay as they are.
import { pinFor } from '../drawing/pins';
import { namesakesOf } from '../drawing/wireCopies';
import { writeEnd, type End } from '../elaborate/ends';
import { twinName } from '../elaborate/twins';
import { isInstanceOf, type Channel, type Model, type ModelNode, type Module } from '../model/model';
import { allOf, conjuncts, isSame, membership, truthOf } from './arrays/algebra';
import { moduleNamed, namesOf, patch, withModule } from './change';
import { atNode, attachmentsOf, SIDES, type Attachment, type Side } from './ends';
import { substituteInText } from './formulas';
import { indicesOf, readRanges } from './ranges';

interface Served {
  readonly node: ModelNode;
  /** Which of the wire's copies reach it. Undefined if all do. */
  readonly condition?: string;
}

/** The namesakes of `node` that the wire may reach, whatever the constants are. */
export function servedBy(model: Model, host: Module, node: ModelNode, { channel, end }: Attachment): Served[] {
  if (indicesOf(node).length !== end.node.subscripts.length) return [];
  const namesakes = namesakesOf(host, node);
  const shareRanges = namesakes.every((twin) => isSame(twin.for, node.for));
  const served = namesakes
    .filter((twin) => pinFor(model, host, twin, end.port))
    .map((twin) => ({ node: twin, condition: conditionOnWire(twin, end, shareRanges) }))
    .filter(({ condition }) => conjuncts(condition).every((part) => truthOf(part) !== false));
  const given = conjuncts(channel.if);
  const isGiven = (part: string): boolean => given.some((own) => isSame(own, part));
  const only = served.find(({ condition }) => conjuncts(condition).every(isGiven));
  return only ? [only] : served;
}

/** When the node has the copy that the end names, in terms of the wire's indices. */
function conditionOnWire(node: ModelNode, end: End, sharesRanges: boolean): string | undefined {
  const subscripts = new Map(indicesOf(node).map((index, k) => [index, end.node.subscripts[k]]));
  const ranges = sharesRanges ? [] : (readRanges(node) ?? []);
  const conditions = [...ranges.map((range) => membership(range.index, range)), node.if];
  return allOf(conditions.map((text) => text && substituteInText(text, (name) => subscripts.get(name))));
}

/** Afterwards each wire that reaches the node, at an end that `isMeant`, names it and reaches no other there. */
export function withOwnWires(
  model: Model,
  module: string,
  node: ModelNode,
  isMeant: (end: End, side: Side) => boolean = () => true,
): Model {
  if (namesakesOf(moduleNamed(model, module), node).length < 2) return model;
  let result = model;
  for (const side of SIDES) {
    const host = moduleNamed(result, module);
    const taken = namesOf(host.channels);
    const parts = new Map<Channel, Channel[]>();
    for (const wire of attachmentsOf(result, host, node.name)) {
      if (wire.side !== side || !isMeant(wire.end, side)) continue;
      const served = servedBy(result, host, node, wire);
      const concernsNode = wire.end.node.name === node.name || served.some((each) => each.node === node);
      if (concernsNode && served.length > 0) parts.set(wire.channel, partsOf(wire, served, taken));
    }
    const channels = host.channels.flatMap((channel) => parts.get(channel) ?? channel);
    if (channels.some((channel, k) => channel !== host.channels[k]))
      result = withModule(result, module, () => ({ channels }));
  }
  return result;
}

/** Adds the names that it gives to `taken`. */
function partsOf({ channel, side, end }: Attachment, served: readonly Served[], taken: Set<string>): Channel[] {
  return served.map(({ node, condition }, k) => {
    const moved = patch(channel, { [side]: writeEnd(atNode(end, node.name)) });
    if (served.length === 1) return moved;
    const part = patch(moved, { if: allOf([channel.if, condition]) });
    if (k === 0) return part;
    const name = twinName(channel.name, taken);
    taken.add(name);
    return patch(part, { name, via: undefined });
  });
}

/** Lets those ports of a module change, where its instances share their wires with other kinds of node. */
export function withOwnPortWires(model: Model, module: string, ports: ReadonlySet<string>): Model {
  if (model.version === 1 || ports.size === 0) return model;
  let result = model;
  for (const host of model.modules) {
    for (const instance of host.nodes.filter((node) => isInstanceOf(node, module))) {
      if (namesakesOf(host, instance).some((twin) => !isInstanceOf(twin, module)))
        result = withOwnWires(result, host.name, instance, (end) => ports.has(end.port.name));
    }
  }
  return result;
}

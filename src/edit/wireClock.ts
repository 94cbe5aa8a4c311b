// The clock that a node must name to stand in a wire.
import { nodesNamed, parseEnd } from '../elaborate/ends';
import { findModule, isInstance, type Channel, type Model, type ModelNode, type Module } from '../model/model';
import { drawnHasTrait } from '../primitives/drawn';
import { patch } from './change';

/** Without a `clock`, it is that of the module around it. */
interface Clocked {
  readonly clock?: ModelNode['clock'];
}

const isPort = ({ kind }: ModelNode): boolean => kind === 'input' || kind === 'output';

/** Undefined if the end leaves the clock to the other: a synchroniser or a module's port. */
function clockAt(
  model: Model,
  module: Module,
  channel: Channel,
  side: 'from' | 'to',
  seen: Module[],
): Clocked | undefined {
  const end = parseEnd(model, module, channel[side]);
  const node = end && nodesNamed(module, end.node.name).at(0);
  if (!node || isPort(node) || drawnHasTrait(node, 'crossesClocks')) return undefined;
  const inner = isInstance(node) ? findModule(model, node.module) : undefined;
  if (!inner || seen.includes(inner)) return { clock: node.clock };
  const portSide = side === 'from' ? 'to' : 'from';
  const inside = inner.channels.find((own) => parseEnd(model, inner, own[portSide])?.node.name === end.port.name);
  const found = inside && clockAt(model, inner, inside, side, [...seen, inner]);
  return found && { clock: found.clock ?? node.clock };
}

/** Puts nodes that are about to go into a wire on its clock, so that they make no crossing. */
export function onClockOf(
  model: Model,
  module: Module,
  channel: Channel,
  nodes: readonly ModelNode[],
): readonly ModelNode[] {
  if (!model.clocks) return nodes;
  const [sender] = nodesNamed(module, parseEnd(model, module, channel.from)?.node.name ?? '');
  const found = clockAt(model, module, channel, 'from', []) ?? clockAt(model, module, channel, 'to', []);
  const clock = found ? found.clock : sender?.clock;
  return nodes.map((node) => patch(node, { clock: node.clock ?? clock }));
}

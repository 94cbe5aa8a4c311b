// What keeps the packets that come out of a network from matching those that went in.
import type { Network, NetworkNode } from '../../compile/network';
import type { Expr } from '../../expr/ast';
import type { BoundCondition } from '../../expr/bind';
import { allocator } from '../../primitives/allocator';
import { fork } from '../../primitives/fork';
import { machine } from '../../primitives/machine/machine';
import { configOf, isKind } from '../../primitives/nodes';
import { source } from '../../primitives/source';
import { switch_ } from '../../primitives/switch';
import { flowsFrom, type Terminals } from '../terminals';

/** Why packets need not come out one for one, as in `f copies packets`. */
export function unevenness(network: Network, terminals: Terminals, toSinks: ReadonlySet<number>): string | undefined {
  for (const [index, node] of network.nodes.entries()) {
    const { path, inputs, outputs } = node;
    const sender = configOf(node, source);
    if (sender) {
      const isOther = !terminals.sources.includes(index) && sender.mode !== 'dead';
      if (isOther && toSinks.has(outputs[0])) return `${path} adds packets of its own`;
    }
    for (const input of inputs.filter((channel) => toSinks.has(channel))) {
      const ways = new Set(flowsFrom(node, input).map(({ to }) => outputs[to]));
      const waysOut = [...ways].filter((channel) => toSinks.has(channel)).length;
      if (isKind(node, fork) && waysOut > 1) return `${path} copies packets`;
      if (!isKind(node, fork) && waysOut < ways.size) return `${path} sends packets to where they are used up`;
    }
  }
  return undefined;
}

/** The first machine that the traffic reaches, if any. */
export function machineOnTheWay(network: Network, { channels }: Pick<Terminals, 'channels'>): NetworkNode | undefined {
  return network.nodes.find((node) => isKind(node, machine) && node.inputs.some((input) => channels.has(input)));
}

/** The condition by which a flit takes the way of the one before it at a node, if any. */
export function followAt(node: NetworkNode): BoundCondition | undefined {
  return (configOf(node, switch_) ?? configOf(node, allocator))?.follow || undefined;
}

/** Those of all nodes that read the channels, each once. */
export function followConditions({ nodes }: Network, channels: ReadonlySet<number>): Expr[] {
  const conditions = nodes
    .filter(({ inputs }) => inputs.some((input) => channels.has(input)))
    .flatMap((node) => followAt(node) ?? []);
  return [...new Map(conditions.map(({ text, expr }) => [text, expr])).values()];
}

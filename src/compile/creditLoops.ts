// Warns of a credit loop that promises more than its queue holds.
//
// In such a loop a join spends a token for each packet that it sends, and a fork behind the receiver's queue hands the
// token back. Either the tokens go round, or a counter makes new ones while fewer than its size are out.
import { plural } from '../model/names';
import type { PacketType } from '../packets/type';
import { fork } from '../primitives/fork';
import { join } from '../primitives/join';
import { configOf, isKind } from '../primitives/nodes';
import { queue } from '../primitives/queue';
import { receiverOf, senderOf, type Network, type NetworkNode } from './network';
import type { Problems } from './problems';

/** A way with more nodes is a network of its own, and the loop a limit on its load. */
const MAX_NODES_ON_WAY = 200;

/** A run of nodes with one input and one output each, and the node at its end. */
interface Stretch {
  readonly nodes: readonly NetworkNode[];
  readonly end?: NetworkNode;
  /** The channel into that node. */
  readonly last: number;
}

interface Loop {
  readonly spender: NetworkNode;
  readonly credits: number;
}

export function warnOfCreditLoops(network: Network, types: readonly PacketType[], problems: Problems): void {
  const isToken = (channel: number): boolean => !types[channel].empty && types[channel].fields.length === 0;
  for (const releaser of network.nodes.filter((node) => isKind(node, fork))) {
    for (const output of releaser.outputs) {
      const back = stretchFrom(network, output);
      if (!back.end || !isKind(back.end, join) || !isToken(back.last)) continue;
      // Among tokens alone, a loop of credits cannot be told from any other loop.
      const circulates = back.end.inputs[0] !== back.last && !isToken(back.end.inputs[0]);
      const loop = circulates ? { spender: back.end, credits: initialIn(back.nodes) } : countedLoop(network, back);
      const holder = senderOf(network, releaser.inputs[0]);
      const own = holder && configOf(holder, queue);
      if (!loop || !holder || !own) continue;
      const promised = loop.credits + (circulates ? own.init.length : 0);
      if (promised <= own.size || !isNear(network, loop.spender, holder)) continue;
      problems.warning(
        'credit-overrun',
        holder.place,
        `${loop.spender.path} gets credits for ${plural(promised, 'packet')}, but this queue holds ${own.size}. ` +
          'A packet with a credit can then stall, and hold up all that share its way.',
      );
    }
  }
}

function stretchFrom(network: Network, first: number): Stretch {
  const nodes: NetworkNode[] = [];
  let last = first;
  let end = receiverOf(network, last);
  while (end?.inputs.length === 1 && end.outputs.length === 1 && end.flows.length > 0) {
    nodes.push(end);
    last = end.outputs[0];
    end = receiverOf(network, last);
  }
  return { nodes, end, last };
}

function initialIn(nodes: readonly NetworkNode[]): number {
  return nodes.reduce((sum, node) => sum + (configOf(node, queue)?.init.length ?? 0), 0);
}

/** A counter forks each new token: one copy is the credit, and the other waits in a queue for the token that returns. */
function countedLoop(network: Network, { end, last }: Stretch): Loop | undefined {
  const others = end?.inputs.filter((channel) => channel !== last) ?? [];
  const counter = others.length === 1 ? senderOf(network, others[0]) : undefined;
  const size = counter && configOf(counter, queue)?.size;
  const issuer = counter && size !== undefined ? senderOf(network, counter.inputs[0]) : undefined;
  if (!counter || size === undefined || !issuer || configOf(issuer, fork)?.mode !== 'lazy') return undefined;
  const copies = issuer.outputs.filter((channel) => channel !== counter.inputs[0]);
  const issued = copies.length === 1 ? stretchFrom(network, copies[0]) : undefined;
  if (!issued?.end || !isKind(issued.end, join) || issued.end.inputs[0] === issued.last) return undefined;
  return { spender: issued.end, credits: size - initialIn([counter]) + initialIn(issued.nodes) };
}

/** Whether the packets that the one sends get to the other by a short way. */
function isNear(network: Network, spender: NetworkNode, holder: NetworkNode): boolean {
  const before = new Set([holder]);
  for (const node of before) {
    if (before.size > MAX_NODES_ON_WAY) return false;
    // What comes through another join has credits of its own.
    if (isKind(node, join)) continue;
    for (const channel of node.inputs) before.add(senderOf(network, channel) ?? node);
  }
  return before.has(spender);
}

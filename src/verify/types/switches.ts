// Warnings about switches, from the packets that reach them.
import { lit, type Lit, type TypedDesign } from '../../analysis/typedDesign';
import { emptyByDesign } from '../../compile/emptyChannels';
import type { NetworkNode } from '../../compile/network';
import type { Place } from '../../compile/problems';
import { ExprError } from '../../expr/ast';
import { describePacket } from '../../packets/layout';
import { NONE } from '../../packets/sets/bdd';
import { firstMember } from '../../packets/sets/members';
import { passedFlows, type Transport } from '../classes/transport';

export interface SwitchWarning {
  readonly code: 'unused-output' | 'overlapping-conditions';
  /** In the first instance that has the fault. `lit` has them all. */
  readonly place: Place;
  readonly message: string;
  readonly lit: Lit;
}

interface Finding extends Omit<SwitchWarning, 'lit' | 'message'> {
  /** Tells apart the findings of one drawn node. */
  readonly key: string;
  readonly channels: readonly number[];
  message(): string;
}

/** A fault that several instances of a module, or copies of an array, share gives one warning. */
export function switchWarnings(design: TypedDesign, transport: Transport): SwitchWarning[] {
  const { network } = design;
  const groups = new Map<string, { first: Finding; nodes: number[]; channels: number[] }>();
  const intended = emptyByDesign(network, design.types);
  network.nodes.forEach((node, index) => {
    for (const finding of findings(design, transport, node)) {
      if (finding.channels.every((channel) => intended.has(channel))) continue;
      const key = JSON.stringify([node.place.module, node.place.drawn ?? node.place.node, finding.key]);
      const group = groups.get(key) ?? { first: finding, nodes: [], channels: [] };
      groups.set(key, group);
      group.nodes.push(index);
      group.channels.push(...finding.channels);
    }
  });
  return [...groups.values()].map(({ first: { code, place, message }, nodes, channels }) => ({
    code,
    place,
    message: message() + (nodes.length > 1 ? ` This holds in ${nodes.length} ${fellowsOf(place)}.` : ''),
    lit: lit(network, channels, nodes),
  }));
}

function fellowsOf({ module, node, drawn = node }: Place): string {
  return drawn === node ? `instances of ${module}` : `copies of ${drawn}`;
}

function* findings({ inference }: TypedDesign, transport: Transport, node: NetworkNode): Iterable<Finding> {
  for (const flow of passedFlows(node)) {
    if (!flow.route || inference.sets[node.inputs[flow.from[0]]] === NONE) continue;
    const { conditions, picked } = flow.route;
    const port = node.ports.outputs[flow.to];
    const channel = node.outputs[flow.to];
    if (inference.sets[channel] === NONE) {
      const why = picked < conditions.length ? `gets as far as meeting ${conditions[picked].text}` : 'is left over';
      const message = (): string => `Output ${port} is never taken: no packet ${why}.`;
      yield { code: 'unused-output', key: port, place: { ...node.place, port }, channels: [channel], message };
      continue;
    }
    // A flit that follows its head is not asked the other conditions, and no packet has two numbers.
    if (['follow', 'by'].includes(conditions[picked]?.origin.property)) continue;
    for (let later = picked + 1; later < conditions.length; later++) {
      const { expr, text, origin } = conditions[later];
      // A last condition of `true` is a way to write "all the rest".
      if (expr.op === 'constant') continue;
      const taken = flow.rewrite ? transport.taking(node, flow)[0] : inference.sets[channel];
      const both = unlessFaulty(() => {
        const { yes, no } = transport.evaluator.split(expr, taken);
        return transport.space.bdd.minus(yes, no);
      });
      if (both === NONE) continue;
      const message = (): string =>
        `The conditions ${conditions[picked].text} and ${text} overlap: ` +
        `${describePacket(firstMember(transport.space, both))} meets both, and takes ${port}.`;
      const place = { ...node.place, ...origin };
      yield { code: 'overlapping-conditions', key: `${picked} ${later}`, place, channels: [channel], message };
    }
  }
}

/** A condition need not make sense for the packets that an earlier one has taken. */
function unlessFaulty(work: () => number): number {
  try {
    return work();
  } catch (error) {
    if (error instanceof ExprError) return NONE;
    throw error;
  }
}

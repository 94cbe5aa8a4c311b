// Warns of packets that can reach an optional output which is left open.
import { describePacket } from '../packets/layout';
import { NONE, TooHard } from '../packets/sets/bdd';
import { firstMember } from '../packets/sets/members';
import { allocator } from '../primitives/allocator';
import type { Flow } from '../primitives/definition';
import { configOf } from '../primitives/nodes';
import { isFollowing, switch_ } from '../primitives/switch';
import { inferTypes, type Inference } from './infer';
import { instanceAt, type Network, type NetworkNode } from './network';
import type { Problems } from './problems';

export function warnOfOpenOutputs(network: Network, inference: Inference, problems: Problems): void {
  const reached = network.nodes.filter(
    (node) =>
      node.isTieOff &&
      !isUnusedCredit(network, node) &&
      node.inputs.some((channel) => inference.sets[channel] !== NONE),
  );
  if (reached.length === 0) return;
  const { space, sets, widened } = withoutFollowers(network, inference);
  for (const { place, inputs } of reached) {
    const packets = sets[inputs[0]];
    if (packets === NONE) continue;
    const packet = describePacket(firstMember(space, packets));
    const message = `${place.instance} leaves this output open, but ${packet} ${widened.has(inputs[0]) ? 'may' : 'can'} reach it, and would wait there for ever.`;
    problems.warning('open-output', place, message);
  }
}

/** Tokens that run against an open input, as credits do, wait for a sender that is not there. Nothing is lost by that. */
export function isUnusedCredit(network: Network, { place, inputs }: NetworkNode): boolean {
  const source = instanceAt(network, place.instance ?? '')?.expanded.nodeSources.get(place.node);
  return inputs.length > 0 && source?.member?.reverse === true && source.member.type === undefined;
}

/** By its type, a packet that follows another may take outputs that no route does. So it says nothing about the route. */
function withoutFollowers(network: Network, inference: Inference): Inference {
  if (!network.nodes.some(({ flows }) => flows.some(isFollowing))) return inference;
  const nodes = network.nodes.map((node) => ({ ...node, flows: leadingFlows(node) }));
  try {
    return inferTypes({ ...network, nodes });
  } catch (error) {
    if (error instanceof TooHard) return { ...inference, widened: new Set(network.channels.keys()) };
    throw error;
  }
}

/** They still test `follow`, so that inference knows the labels that it names. */
function leadingFlows(node: NetworkNode): readonly Flow[] {
  const tests = (configOf(node, switch_) ?? configOf(node, allocator))?.follow;
  return tests ? node.flows.filter((flow) => !isFollowing(flow)).map((flow) => ({ ...flow, tests })) : node.flows;
}

// A switch that routes by a number must have an output for each number that a packet can give.
import { describePacket } from '../packets/layout';
import { NONE } from '../packets/sets/bdd';
import { Evaluator } from '../packets/sets/evaluator';
import { firstMember } from '../packets/sets/members';
import { configOf } from '../primitives/nodes';
import { hasAnOutput, switch_ } from '../primitives/switch';
import type { ChannelAssertion } from './assertions';
import type { Inference } from './infer';
import type { Network } from './network';
import type { Problems } from './problems';

const OPERATION_BUDGET = 100_000;

/** A widened set may hold packets that never occur. So there the rule is left to the run, as the assertions it gives. */
export function checkSwitchRanges(network: Network, inference: Inference, problems: Problems): ChannelAssertion[] {
  const { space, sets, faults, widened } = inference;
  const assertions: ChannelAssertion[] = [];
  for (const node of network.nodes) {
    const config = configOf(node, switch_);
    const carries = config && hasAnOutput(config);
    // An expression that makes no sense has been reported already.
    if (!carries || faults.has(node)) continue;
    const [channel] = node.inputs;
    const evaluator = new Evaluator(space, OPERATION_BUDGET);
    const strays = evaluator.split(carries.expr, sets[channel]).no;
    if (strays === NONE) continue;

    const range = `from 0 to ${config.outputs - 1}`;
    if (!widened.has(channel) && evaluator.approximations === 0) {
      const packet = describePacket(firstMember(space, strays));
      const message = `"by" must be ${range}, the numbers of the outputs. For ${packet} it is not.`;
      problems.error('type-error', { ...node.place, property: 'by' }, message);
      continue;
    }
    const place = network.channels[channel].places.at(-1);
    const broken = `carries a packet for which "by" of ${node.path} is not ${range}`;
    if (place) assertions.push({ channel, place: { ...place }, carries, broken });
  }
  return assertions;
}

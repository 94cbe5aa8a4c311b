// Assertions with an `error`, which a channel's type must keep for the model to run at all.
import { describePacket } from '../packets/layout';
import { NONE } from '../packets/sets/bdd';
import { Evaluator } from '../packets/sets/evaluator';
import { firstMember } from '../packets/sets/members';
import type { Inference } from './infer';
import type { Network } from './network';
import type { Problems } from './problems';

const OPERATION_BUDGET = 100_000;

export function checkTypeRules(network: Network, inference: Inference, problems: Problems): void {
  const { space, sets, faults } = inference;
  for (const assertion of network.assertions) {
    // A condition that makes no sense has been reported already.
    if (!('carries' in assertion) || assertion.error === undefined || faults.has(assertion)) continue;
    const evaluator = new Evaluator(space, OPERATION_BUDGET);
    const offenders = evaluator.split(assertion.carries.expr, sets[assertion.channel]).no;
    if (offenders === NONE) continue;
    const { place, error } = assertion;
    const packet = describePacket(firstMember(space, offenders));
    if (inference.exact && evaluator.approximations === 0)
      problems.error('type-error', place, `${error} That happens with ${packet}.`);
    else problems.warning('type-error', place, `${error} That may happen with ${packet}, but the types are not exact.`);
  }
}

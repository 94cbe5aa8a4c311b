// Freedom from deadlock, and the verdicts on a model's assertions.
import { Verification, type Verdict } from '../verify/deadlock/verify';
import { loadSolver } from '../verify/solver/formula';
import type { TypedDesign } from './design';
import { BrokenOff, type TimeLimit } from './timeLimit';

export { listed } from '../analysis/typedDesign';
export { headlineOf } from '../verify/deadlock/headline';
export { TOO_LATE, type Verdict } from '../verify/deadlock/verify';

/** A verification that is broken off gives what it had settled. It throws `BrokenOff` only if it had not begun. */
export async function verifyDesign(
  design: TypedDesign,
  limit: TimeLimit,
  channels?: readonly string[],
): Promise<Verdict> {
  const solver = await loadSolver();
  let verification: Verification | undefined;
  try {
    return limit.run((budget) => {
      verification = new Verification(design, solver, budget, channels);
      return verification.run();
    });
  } catch (error) {
    if (error instanceof BrokenOff && verification) return verification.verdict;
    throw error;
  }
}

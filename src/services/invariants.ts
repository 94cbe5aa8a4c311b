// The linear invariants of a design, as equations for people.
import { classesOf } from '../verify/classes/classes';
import { equationOf, type Equation } from '../verify/invariants/equations';
import { invariantsOf } from '../verify/invariants/invariants';
import type { TypedDesign } from './design';

export type { Equation };

export function deriveInvariants(design: TypedDesign): Equation[] {
  const classes = classesOf(design);
  return invariantsOf(design, classes).map((invariant) => equationOf(design, classes, invariant));
}

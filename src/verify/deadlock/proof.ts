// The solver's part of a verdict.
import { untimedPartsOf } from '../../analysis/kinds';
import type { TypedDesign } from '../../analysis/typedDesign';
import { coarseClasses, type Classes } from '../classes/classes';
import { invariantsOf, type Invariant } from '../invariants/invariants';
import { SolverFull, type Solver } from '../solver/formula';
import { candidateOf, findEndState, type Candidate, type EndState } from './candidate';
import { DeadlockEquations } from './equations';
import type { Watched } from './watched';

export type Proof =
  /** `othersMayDie` solves again. It gives false if no channel outside the watched ones can die either. */
  | { readonly outcome: 'free'; othersMayDie(): boolean }
  /** `endState` is missing if it speaks of other classes than those given. */
  | { readonly outcome: 'candidate'; readonly candidate: Candidate; readonly endState?: EndState }
  | { readonly outcome: 'none'; readonly reason: string };

export function prove(
  design: TypedDesign,
  classes: Classes,
  invariants: readonly Invariant[],
  watched: Watched,
  solver: Solver,
): Proof {
  const known = untimedPartsOf(design.network);
  if (!known.parts) return { outcome: 'none', reason: known.foreign };
  const attempt = (own: Classes, relations: readonly Invariant[]): Proof | undefined => {
    try {
      const equations = new DeadlockEquations(solver(), design, known, own, relations);
      const endState = findEndState(design, equations, watched.channels);
      if (endState) {
        const candidate = candidateOf(design, equations, endState, watched.channels);
        return { outcome: 'candidate', candidate, endState: own === classes ? endState : undefined };
      }
      return { outcome: 'free', othersMayDie: () => mayDie(equations, watched.others) };
    } catch (error) {
      if (error instanceof SolverFull) return undefined;
      throw error;
    }
  };
  // Many networks need no classes, and for a large one that is a far smaller formula.
  const coarse = classes.sets.some((sets) => sets.length > 1) ? coarseClasses(design) : classes;
  const rough = attempt(coarse, coarse === classes ? invariants : invariantsOf(design, coarse)) ?? attempt(coarse, []);
  const fine = rough?.outcome === 'free' || coarse === classes ? undefined : attempt(classes, invariants);
  return fine ?? rough ?? { outcome: 'none', reason: 'the equations are too large for the solver' };
}

function mayDie(equations: DeadlockEquations, channels: readonly number[]): boolean {
  const { formula, variables } = equations;
  try {
    const someDead = formula.any(channels.map((channel) => variables[channel].dead));
    return equations.solve([someDead]) !== undefined;
  } catch (error) {
    if (error instanceof SolverFull) return true;
    throw error;
  }
}

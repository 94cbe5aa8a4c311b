// The solver's part of a verdict.
import { coarseClasses, type Classes } from '../classes/classes';
import { invariantsOf, type Invariant } from '../invariants/invariants';
import { untimedPartsOf } from '../../analysis/kinds';
import { SolverFull, type Solver } from '../solver/formula';
import type { TypedDesign } from '../../analysis/typedDesign';
import { candidateOf, findEnding, type Candidate, type Ending } from './candidate';
import { Endgame } from './equations';
import type { Watched } from './watched';

export type Proof =
  /** `othersMayDie` solves again. It gives false if no channel outside the watched ones can die either. */
  | { readonly outcome: 'free'; othersMayDie(): boolean }
  /** The ending is missing if it speaks of other classes than those given. */
  | { readonly outcome: 'candidate'; readonly candidate: Candidate; readonly ending?: Ending }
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
      const endgame = new Endgame(solver(), design, known, own, relations);
      const ending = findEnding(design, endgame, watched.channels);
      if (ending) {
        const candidate = candidateOf(design, endgame, ending, watched.channels);
        return { outcome: 'candidate', candidate, ending: own === classes ? ending : undefined };
      }
      return { outcome: 'free', othersMayDie: () => mayDie(endgame, watched.others) };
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

function mayDie(endgame: Endgame, channels: readonly number[]): boolean {
  const { formula, fates } = endgame;
  try {
    const someDead = formula.any(channels.map((channel) => fates[channel].dead));
    return endgame.solve([someDead]) !== undefined;
  } catch (error) {
    if (error instanceof SolverFull) return true;
    throw error;
  }
}

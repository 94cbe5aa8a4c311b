// Classes whose packets a probe cannot tell apart either.
import type { TypedDesign } from '../../analysis/typedDesign';
import { PROBE_SIDES, type BoundProbe } from '../../compile/probes';
import { ExprError, namesIn, type Expr } from '../../expr/ast';
import { NONE, TooHard, type Bdd } from '../../packets/sets/bdd';
import { Evaluator } from '../../packets/sets/evaluator';
import { classesOf, coarseClasses, type Classes } from './classes';
import type { Cut } from './refinement';

const OPERATION_BUDGET = 100_000;

export function classesForProbe(design: TypedDesign, probe: BoundProbe): Classes {
  const evaluator = new Evaluator(design.inference.space, OPERATION_BUDGET);
  try {
    const cuts = PROBE_SIDES.flatMap((_, input) => cutsOf(design, probe, input, evaluator));
    // Coarse classes are not exact, so exploration then tells all packets apart.
    return evaluator.approximations === 0 ? classesOf(design, cuts) : coarseClasses(design);
  } catch (error) {
    if (error instanceof ExprError || error instanceof TooHard) return coarseClasses(design);
    throw error;
  }
}

/** By whether a packet counts, and those that do by their key and by each field that the check reads. */
function cutsOf({ inference }: TypedDesign, probe: BoundProbe, input: number, evaluator: Evaluator): Cut[] {
  const { space, sets } = inference;
  const { channel, when } = probe[PROBE_SIDES[input]];
  const counted = when ? evaluator.split(when.expr, sets[channel]).yes : sets[channel];
  if (counted === NONE) return [];
  const byField = (name: string): Bdd[] => {
    const slot = space.slot(name);
    const present = space.bdd.not(space.absent(slot));
    return [present, ...space.value(slot).bits.map((bit) => space.bdd.and(present, bit))];
  };
  const byKey = (key: Expr): readonly Bdd[] => {
    const value = evaluator.evaluate(key, counted);
    if (value.sort === 'label') return [...value.cases.values()];
    return value.vector?.bits ?? namesIn(key).flatMap(({ name }) => byField(name));
  };
  const checked = probe.check ? namesIn(probe.check.expr).filter((read) => read.input === input) : [];
  const parts = [counted, ...(probe.key ? byKey(probe.key.expr) : []), ...checked.flatMap(({ name }) => byField(name))];
  return parts.map((part) => ({ channel, by: space.bdd.and(counted, part) }));
}

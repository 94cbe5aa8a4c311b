// Classes of packets: the proofs speak of these, never of single values.
import { untimedPartsOf } from '../../analysis/kinds';
import type { TypedDesign } from '../../analysis/typedDesign';
import type { NetworkNode } from '../../compile/network';
import { ExprError } from '../../expr/ast';
import { NONE, TooHard, type Bdd } from '../../packets/sets/bdd';
import type { Passed } from '../../primitives/definition';
import { Refinement, type Cut } from './refinement';
import { passedFlows, Transport } from './transport';

const STEP_BUDGET = 5_000_000;

/** How the classes of a node's input become those of an output. */
export interface Passage {
  readonly flow: Passed;
  /** Channel indices. */
  readonly from: number;
  readonly to: number;
  /** For each class of `from`, the classes of `to` that it may lead to. */
  readonly leadsTo: readonly (readonly number[])[];
}

export interface Classes {
  /** By channel: its packets, in disjoint sets. A channel that carries nothing has none. */
  readonly sets: readonly (readonly Bdd[])[];
  /** By node. */
  readonly passages: readonly (readonly Passage[])[];
  /** Whether no node and no assertion can tell two packets of a class apart, so that one may stand for all. */
  readonly exact: boolean;
}

/** One class for each channel. Any division is sound; a finer one only proves more. */
export function coarseClasses(design: TypedDesign): Classes {
  const sets = design.inference.sets.map((set) => (set === NONE ? [] : [set]));
  const passages = passagesOf(design, (_node, _flow, _k, from, to) => sets[from].map(() => [...sets[to].keys()]));
  return { sets, passages, exact: false };
}

/** The classes that the network tells apart, or the coarse ones if those cost too much. */
export function classesOf(design: TypedDesign, cuts: readonly Cut[] = []): Classes {
  // A foreign kind may read packets in ways that its flows do not show.
  if (!untimedPartsOf(design.network).parts) return coarseClasses(design);
  try {
    return design.inference.space.bdd.attempt(STEP_BUDGET, () => fineClasses(design, cuts)) ?? coarseClasses(design);
  } catch (error) {
    // A computation that had to be widened can seem to have a fault that inference has ruled out.
    if (error instanceof ExprError || error instanceof TooHard) return coarseClasses(design);
    throw error;
  }
}

function fineClasses(design: TypedDesign, cuts: readonly Cut[]): Classes {
  const transport = new Transport(design.inference);
  const { bdd } = transport.space;
  const { classes: sets, complete } = new Refinement(design, transport, cuts);
  const passages = passagesOf(design, (node, flow, k, from, to) => {
    const leadsTo = sets[from].map((): number[] => []);
    sets[to].forEach((results, y) => {
      const causes = transport.backwards(node, flow, results, k);
      const same = sets[from].indexOf(causes);
      if (same >= 0) leadsTo[same].push(y);
      else if (causes !== NONE) {
        for (const [x, set] of sets[from].entries()) if (bdd.and(set, causes) !== NONE) leadsTo[x].push(y);
      }
    });
    return leadsTo;
  });
  return { sets, passages, exact: complete && transport.evaluator.approximations === 0 };
}

function passagesOf(
  { network }: TypedDesign,
  relate: (node: NetworkNode, flow: Passed, k: number, from: number, to: number) => number[][],
): Passage[][] {
  return network.nodes.map((node) =>
    passedFlows(node).flatMap((flow) =>
      flow.from.map((input, k) => {
        const from = node.inputs[input];
        const to = node.outputs[flow.to];
        return { flow, from, to, leadsTo: relate(node, flow, k, from, to) };
      }),
    ),
  );
}

/** The classes of the passage's input that may lead to one of `results`. */
export function leadingTo({ leadsTo }: Passage, results: readonly number[]): number[] {
  return [...leadsTo.keys()].filter((x) => leadsTo[x].some((y) => results.includes(y)));
}

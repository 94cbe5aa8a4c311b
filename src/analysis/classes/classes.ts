// Classes of packets: the proofs speak of these, never of single values.
import type { NetworkNode } from '../../compile/network';
import { ExprError } from '../../expr/ast';
import { NONE, TooHard, type Bdd } from '../../packets/sets/bdd';
import type { Passed } from '../../primitives/definition';
import { untimedPartsOf } from '../kinds';
import type { Subject } from '../subject';
import { Refinement } from './refinement';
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
export function coarseClasses(subject: Subject): Classes {
  const sets = subject.inference.sets.map((set) => (set === NONE ? [] : [set]));
  const passages = passagesOf(subject, (_node, _flow, _k, from, to) => sets[from].map(() => [...sets[to].keys()]));
  return { sets, passages, exact: false };
}

/** The classes that the network tells apart, or the coarse ones if those cost too much. */
export function classesOf(subject: Subject): Classes {
  // A foreign kind may read packets in ways that its flows do not show.
  if (!untimedPartsOf(subject.network).parts) return coarseClasses(subject);
  try {
    return subject.inference.space.bdd.attempt(STEP_BUDGET, () => fineClasses(subject)) ?? coarseClasses(subject);
  } catch (error) {
    // A computation that had to be widened can seem to have a fault that inference has ruled out.
    if (error instanceof ExprError || error instanceof TooHard) return coarseClasses(subject);
    throw error;
  }
}

function fineClasses(subject: Subject): Classes {
  const transport = new Transport(subject.inference);
  const { bdd } = transport.space;
  const { classes: sets, complete } = new Refinement(subject, transport);
  const passages = passagesOf(subject, (node, flow, k, from, to) => {
    const leadsTo = sets[from].map((): number[] => []);
    sets[to].forEach((results, y) => {
      const causes = transport.backwards(node, flow, results, k);
      const same = sets[from].indexOf(causes);
      if (same >= 0) leadsTo[same].push(y);
      else if (causes !== NONE) sets[from].forEach((set, x) => bdd.and(set, causes) !== NONE && leadsTo[x].push(y));
    });
    return leadsTo;
  });
  return { sets, passages, exact: complete && transport.evaluator.approximations === 0 };
}

function passagesOf(
  { network }: Subject,
  relate: (node: NetworkNode, flow: Passed, k: number, from: number, to: number) => number[][],
): Passage[][] {
  return network.nodes.map((node) =>
    passedFlows(node).flatMap((flow) =>
      flow.from.map((input, k) => {
        const [from, to] = [node.inputs[input], node.outputs[flow.to]];
        return { flow, from, to, leadsTo: relate(node, flow, k, from, to) };
      }),
    ),
  );
}

/** The classes of the passage's input that may lead to one of `results`. */
export function leadingTo({ leadsTo }: Passage, results: readonly number[]): number[] {
  return [...leadsTo.keys()].filter((x) => leadsTo[x].some((y) => results.includes(y)));
}

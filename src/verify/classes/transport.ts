// Follows sets of packets through one flow, forwards and backwards.
import type { Inference } from '../../compile/infer';
import type { NetworkNode } from '../../compile/network';
import { namesIn } from '../../expr/ast';
import { changesNothing } from '../../expr/bind';
import { getOrCreate } from '../../model/maps';
import { NONE, type Bdd } from '../../packets/sets/bdd';
import { Evaluator } from '../../packets/sets/evaluator';
import { image, preimage } from '../../packets/sets/image';
import type { PacketSpace } from '../../packets/sets/space';
import type { Passed } from '../../primitives/definition';

const OPERATION_BUDGET = 100_000;

export function passedFlows({ flows }: NetworkNode): Passed[] {
  return flows.filter((flow) => 'from' in flow);
}

/** Nodes may share a flow's object, so a flow is known by its channels. */
export function flowKey({ inputs, outputs }: NetworkNode, { from, to }: Passed): string {
  return `${inputs[from[0]]} ${outputs[to]}`;
}

/** The positions in `flow.from` of the inputs that can shape the result. */
export function inputsRead({ rewrite }: Passed): number[] {
  const reads = rewrite?.assignments.flatMap(({ value }) => namesIn(value).map(({ input = 0 }) => input)) ?? [];
  return [...new Set([0, ...reads])];
}

/** Every result is exact while the evaluator has made no approximation, and never too narrow. */
export class Transport {
  readonly space: PacketSpace;
  readonly evaluator: Evaluator;
  private readonly routes = new Map<NetworkNode, Map<object, Bdd[]>>();
  private readonly reversed = new Map<string, (results: Bdd) => Bdd>();

  constructor(private readonly inference: Inference) {
    this.space = inference.space;
    this.evaluator = new Evaluator(inference.space, OPERATION_BUDGET);
  }

  /** The packets of each of the flow's inputs that can take it. */
  taking(node: NetworkNode, flow: Passed): Bdd[] {
    const sets = flow.from.map((input) => this.inference.sets[node.inputs[input]]);
    if (sets.includes(NONE)) return sets.map(() => NONE);
    const { route } = flow;
    if (!route) return sets;
    const ofNode = getOrCreate(this.routes, node, () => new Map<object, Bdd[]>());
    const byOutput = getOrCreate(ofNode, route.conditions, () => {
      let rest = sets[0];
      const taken = route.conditions.map(({ expr }) => {
        const { yes, no } = this.evaluator.split(expr, rest);
        rest = no;
        return yes;
      });
      return [...taken, rest];
    });
    return sets.with(0, byOutput[route.picked]);
  }

  /** What the flow makes of these packets of its first input, which can all take it. */
  forwards(node: NetworkNode, flow: Passed, packets: Bdd): Bdd {
    const { rewrite } = flow;
    if (!rewrite || changesNothing(rewrite)) return packets;
    return image(this.evaluator, rewrite, this.taking(node, flow).with(0, packets));
  }

  /** The combinations of input packets that give one of `results`, as in `preimage`. */
  causes(node: NetworkNode, flow: Passed, results: Bdd): Bdd {
    const { rewrite } = flow;
    const inputs = this.taking(node, flow);
    if (!rewrite || changesNothing(rewrite) || inputs[0] === NONE) return this.space.bdd.and(inputs[0], results);
    const reverse = getOrCreate(this.reversed, flowKey(node, flow), () => preimage(this.evaluator, rewrite, inputs));
    return reverse(results);
  }

  /** The packets of the flow's kth input that can lead to one of `results`. */
  backwards(node: NetworkNode, flow: Passed, results: Bdd, k = 0): Bdd {
    const causes = this.causes(node, flow, results);
    return flow.from.length === 1 ? causes : this.project(node, flow, causes, k);
  }

  /** The packets of the flow's kth input that are part of some of these combinations. */
  project(node: NetworkNode, flow: Passed, combinations: Bdd, k: number): Bdd {
    const { space } = this;
    const own = space.move(combinations, (slot) => (slot.copy === k ? space.slot(slot.field) : undefined));
    return space.bdd.and(own, this.taking(node, flow)[k]);
  }
}

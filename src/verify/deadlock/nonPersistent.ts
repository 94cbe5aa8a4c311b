// The equations from a restless merge or balancer up to the next queues and sinks, where offers come and go.
//
// A queue or a sink stays ready until a packet comes, so there an offer that keeps coming back is enough for a
// transfer. It need not be of any given packet: one may always be shown in the wrong cycle.
import type { NetworkNode } from '../../compile/network';
import type { Passage } from '../classes/classes';
import type { UntimedPart } from '../../analysis/kinds';
import { TRUE, type Formula } from '../solver/formula';
import { backwards, forwards, type ByClass, type IdleBlockVariables } from './idleBlock';

/** For a function, a switch, a merge or a restless balancer whose outputs are non-persistent. */
export function addNonPersistentRules(
  formula: Formula,
  variables: readonly IdleBlockVariables[],
  node: NetworkNode,
  part: UntimedPart,
  passages: readonly Passage[],
): void {
  const offered: ByClass = (channel) => variables[channel].offersClass;
  const takes = new Map(
    [...node.inputs, ...node.outputs].map((channel) => {
      const { takesClass, offersClass, ready } = variables[channel];
      return [channel, takesClass ?? offersClass.map((own) => formula.all([own, ready]))];
    }),
  );
  const taken: ByClass = (channel) => takes.get(channel)!;

  for (const channel of node.outputs) {
    const own = passages.filter(({ to }) => to === channel);
    for (const classes of [offered, taken]) backwards(formula, own, TRUE, classes);
  }
  for (const channel of node.inputs) {
    const own = passages.filter(({ from }) => from === channel);
    const i = variables[channel];
    const steady = !i.takesClass;
    forwards(formula, own, TRUE, taken);
    // A merge may never show an input, unless it is restless and the offer waits for its turn.
    if (part.kind !== 'merge' || (steady && part.policy === 'restless')) forwards(formula, own, TRUE, offered);
    if (part.kind === 'merge') {
      const o = variables[node.outputs[0]];
      formula.imply([i.offers], [o.offers]);
      formula.imply([i.ready], [i.offers]);
      if (steady && part.policy === 'round-robin') formula.imply([i.offers, o.ready], [i.ready]);
    } else if (part.kind === 'balancer') {
      for (const passage of own) {
        formula.imply([i.offers], [variables[passage.to].offers]);
        if (steady) forwards(formula, [passage], i.dead, offered);
      }
    }
  }
}

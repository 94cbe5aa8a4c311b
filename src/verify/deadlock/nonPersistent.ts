// The equations from a restless merge or balancer up to the next queues and sinks, where offers come and go.
//
// A queue or a sink stays ready until a packet comes, so there an offer that keeps coming back is enough for a
// transfer. It need not be of any given packet: one may always be shown in the wrong cycle.
import type { UntimedPart } from '../../analysis/kinds';
import { mustGet } from '../../model/maps';
import { TRUE } from '../solver/formula';
import { backwards, forwards, type ByClass } from './idleBlock';
import type { NodeContext } from './rules';

/** For a function, a switch, a merge or a restless balancer whose outputs are non-persistent. */
export function addNonPersistentRules({ formula, variables, node, passages }: NodeContext, part: UntimedPart): void {
  const offered: ByClass = (channel) => variables[channel].offersClass;
  const takes = new Map(
    [...node.inputs, ...node.outputs].map((channel) => {
      const { takesClass, offersClass, ready } = variables[channel];
      return [channel, takesClass ?? offersClass.map((own) => formula.all([own, ready]))];
    }),
  );
  const taken: ByClass = (channel) => mustGet(takes, channel);

  for (const channel of node.outputs) {
    const own = passages.filter(({ to }) => to === channel);
    for (const classes of [offered, taken]) backwards(formula, own, TRUE, classes);
  }
  for (const channel of node.inputs) {
    const own = passages.filter(({ from }) => from === channel);
    const i = variables[channel];
    const persistent = !i.takesClass;
    forwards(formula, own, TRUE, taken);
    // A merge may never show an input, unless it is restless and the offer waits for its turn.
    if (part.kind !== 'merge' || (persistent && part.policy === 'restless')) forwards(formula, own, TRUE, offered);
    if (part.kind === 'merge') {
      const o = variables[node.outputs[0]];
      formula.imply([i.offers], [o.offers]);
      formula.imply([i.ready], [i.offers]);
      if (persistent && part.policy === 'round-robin') formula.imply([i.offers, o.ready], [i.ready]);
    } else if (part.kind === 'balancer') {
      for (const passage of own) {
        formula.imply([i.offers], [variables[passage.to].offers]);
        if (persistent) forwards(formula, [passage], i.dead, offered);
      }
    }
  }
}

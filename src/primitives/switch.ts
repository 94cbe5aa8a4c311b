import { and, constant, eq, firstOf, mux, not, or, TRUE } from '../netlist/logic';
import { PacketLogic } from '../packets/circuits';
import { definePrimitive, MAX_PORTS, numbered, type Flow } from './definition';
import { conditions, optionalCondition, PropertyError } from './properties';
import { PASS_THROUGH } from './traits';

export const switch_ = definePrimitive({
  kind: 'switch',
  title: 'Switch',
  help: 'Sends each packet to the output of the first true condition, or else to the last output.',
  properties: {
    when: conditions({ label: 'Conditions', help: 'For example dst == 3 or type in {req}.', initial: ['true'] }),
    follow: optionalCondition({
      label: 'Follow when',
      help: "A packet that meets this takes the same output as the one before it. For wormholes: flit != 'head'.",
    }),
  },
  traits: PASS_THROUGH,
  ports: ({ when }) => ({ inputs: ['i'], outputs: numbered('o', Array.isArray(when) ? when.length + 1 : 2) }),
  caption: ({ when }) => (Array.isArray(when) ? when.join('; ') : ''),
  validate({ when }) {
    if (when.length >= MAX_PORTS)
      throw new PropertyError(`A switch may have at most ${MAX_PORTS} outputs.`, { property: 'when' });
  },
  flows({ when, follow }) {
    const outputs = [...Array(when.length + 1).keys()];
    const conditions = follow ? [follow, ...when] : when;
    const passing = (to: number, picked: number): Flow => ({ to, from: [0], route: { conditions, picked } });
    // A packet that follows may take any output, and the conditions are never asked of it.
    return outputs.flatMap((to) => (follow ? [passing(to, to + 1), passing(to, 0)] : [passing(to, to)]));
  },
  equations({ when, follow }, cell, [i], outputs) {
    const logic = new PacketLogic([i]);
    let unclaimed = TRUE;
    let picks = outputs.map((_, j) => {
      const matches = j < when.length ? cell.name(`when${j}`, logic.holds(when[j].expr)) : TRUE;
      const picked = [unclaimed, matches];
      unclaimed = and(unclaimed, not(matches));
      return picked;
    });
    if (follow) {
      const last = cell.counter('last_output', when.length, when.length);
      const follows = cell.name('follows', logic.holds(follow.expr));
      const chosen = firstOf(
        when.map((_, j) => [picks[j][1], constant(j)]),
        constant(when.length),
      );
      const route = cell.name('route', mux(follows, last, chosen));
      cell.update(last, route, i.xfer);
      picks = outputs.map((_, j) => [eq(route, j)]);
    }
    outputs.forEach((o, j) => {
      o.irdy.driver = and(i.irdy, ...picks[j]);
      o.data.driver = i.data;
    });
    i.trdy.driver = or(...outputs.map((o) => o.xfer));
  },
});

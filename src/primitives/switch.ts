import { and, not, or, TRUE } from '../netlist/logic';
import { PacketLogic } from '../packets/circuits';
import { definePrimitive, MAX_PORTS, numbered } from './definition';
import { conditions, PropertyError } from './properties';

export const switch_ = definePrimitive({
  kind: 'switch',
  title: 'Switch',
  help: 'Sends each packet to the output of the first true condition, or else to the last output.',
  properties: {
    when: conditions({ label: 'Conditions', help: 'For example dst == 3 or type in {req}.', initial: ['true'] }),
  },
  ports: ({ when }) => ({ inputs: ['i'], outputs: numbered('o', Array.isArray(when) ? when.length + 1 : 2) }),
  caption: ({ when }) => (Array.isArray(when) ? when.join('; ') : ''),
  validate({ when }) {
    if (when.length >= MAX_PORTS)
      throw new PropertyError(`A switch may have at most ${MAX_PORTS} outputs.`, { property: 'when' });
  },
  flows: ({ when }) =>
    Array.from({ length: when.length + 1 }, (_, to) => ({ to, from: [0], route: { conditions: when, picked: to } })),
  equations({ when }, cell, [i], outputs) {
    const logic = new PacketLogic([i]);
    let unclaimed = TRUE;
    outputs.forEach((o, j) => {
      const matches = j < when.length ? cell.name(`when${j}`, logic.holds(when[j].expr)) : TRUE;
      o.irdy.driver = and(i.irdy, unclaimed, matches);
      o.data.driver = i.data;
      unclaimed = and(unclaimed, not(matches));
    });
    i.trdy.driver = or(...outputs.map((o) => o.xfer));
  },
});

import type { CellBuilder } from '../netlist/builder';
import { and, constant, eq, firstOf, le, or, successor } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { definePrimitive, MAX_PORTS, numbered, type Port } from './definition';
import { choice, portCount } from './properties';
import { PASS_THROUGH } from './traits';

export const balancer = definePrimitive({
  kind: 'balancer',
  title: 'Balancer',
  help: 'Sends each packet to one output that takes it. The outputs take turns.',
  properties: {
    outputs: portCount(MAX_PORTS, { label: 'Outputs', help: 'The number of channels that share the load.' }),
    mode: choice(['ready', 'restless'], {
      label: 'Mode',
      help: 'It picks an output that is ready; or it tries one in each cycle, which also works before a merge or a switch.',
    }),
  },
  traits: { ...PASS_THROUGH, chooses: true, keepsOffers: ({ mode }) => mode !== 'restless' },
  ports: (node) => ({ inputs: ['i'], outputs: numbered('o', node.outputs) }),
  caption: ({ mode }) => (mode === 'restless' ? mode : ''),
  flows: ({ outputs }) => Array.from({ length: outputs }, (_, to) => ({ to, from: [0] })),
  equations({ mode }, cell, [i], outputs) {
    const pointer = outputs.length > 1 ? cell.counter('pointer', outputs.length - 1) : undefined;
    const restless = mode === 'restless';
    const winner = pointer && !restless ? firstReady(cell, outputs, pointer) : (pointer ?? constant(0));
    outputs.forEach((o, j) => {
      o.irdy.driver = and(i.irdy, ...(restless ? [] : [o.trdy]), eq(winner, j));
      o.data.driver = i.data;
    });
    i.trdy.driver = or(...outputs.map((o, j) => (restless ? and(o.trdy, eq(winner, j)) : o.trdy)));
    if (pointer) cell.update(pointer, successor(winner, outputs.length), restless ? i.irdy : i.xfer);
  },
});

/** From the pointer on, wrapping round. */
function firstReady(cell: CellBuilder, outputs: readonly Port[], pointer: Net): Net {
  const last = outputs.length - 1;
  const lowest = firstOf(
    outputs.slice(0, last).map((o, j) => [o.trdy, constant(j)]),
    constant(last),
  );
  const ahead = outputs.map((o, j) => [and(o.trdy, le(pointer, j)), constant(j)] as const);
  return cell.name('winner', firstOf(ahead, cell.name('lowest', lowest)));
}

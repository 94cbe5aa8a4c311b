import { add, constantWord, eq, mux, ne, not, sub } from '../netlist/logic';
import { definePrimitive, IN_AND_OUT, STRAIGHT_THROUGH } from './definition';
import { PASS_THROUGH } from './traits';

export const dualEdge = definePrimitive({
  kind: 'dual-edge',
  title: 'Dual-edge buffer',
  help: 'Two latches side by side, read in turn. On a dual-edge clock it moves a packet at each edge.',
  properties: {},
  traits: { ...PASS_THROUGH, stores: true, showsOccupancy: true },
  ports: () => IN_AND_OUT,
  caption: () => '',
  flows: () => [STRAIGHT_THROUGH],
  behavioural: () => 'is made of latches and dual-edge flip-flops, which only a cell library can supply',
  equations(_, cell, [i], [o]) {
    // The six states: empty, half full or full, with the upper or the lower latch to be read next.
    const count = cell.counter('count', 2);
    const lower = cell.flag('lower');
    o.irdy.driver = ne(count, 0);
    i.trdy.driver = ne(count, 2);
    cell.update(count, sub(add(count, i.xfer), o.xfer));
    cell.update(lower, not(lower), o.xfer);

    const { width } = o.layout;
    const write = { enable: i.xfer, address: mux(eq(count, 1), not(lower), lower), data: i.data };
    const slots = width > 0 ? cell.memory('latches', 2, width, [], write) : undefined;
    o.data.driver = slots ? cell.read(slots, lower) : constantWord(0n, 0);
    cell.holds({ capacity: 2, count, head: lower, slots });
  },
});

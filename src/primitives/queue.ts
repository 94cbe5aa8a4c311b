import { plural } from '../model/names';
import { add, constantWord, eq, FALSE, mux, ne, or, sub } from '../netlist/logic';
import { encodePacket } from '../packets/layout';
import { definePrimitive, IN_AND_OUT, STRAIGHT_THROUGH } from './definition';
import { count, flag, initialPackets, PropertyError } from './properties';
import { PASS_THROUGH } from './traits';

const MAX_SLOTS = 2 ** 20;

export const queue = definePrimitive({
  kind: 'queue',
  title: 'Queue',
  help: 'Stores packets in order. A packet takes one cycle, and size 1 runs at half rate.',
  properties: {
    size: count(1, MAX_SLOTS, { label: 'Size', help: 'The number of slots.', fallback: 2 }),
    init: initialPackets(MAX_SLOTS, {
      label: 'Starts with',
      help: 'A number of tokens, or a list of packets, head first.',
    }),
    flow: flag({ label: 'Flow', help: 'A packet passes through the empty queue in the same cycle.' }),
    pipe: flag({ label: 'Pipe', help: 'The full queue accepts a packet while one leaves.' }),
  },
  traits: { ...PASS_THROUGH, stores: true, resizable: true, showsOccupancy: true },
  ports: () => IN_AND_OUT,
  caption: ({ size = 2, flow, pipe }) =>
    [size, flow && 'flow', pipe && 'pipe'].filter((part) => part || part === 0).join(' '),
  validate({ size, init }) {
    if (init.length > size) {
      throw new PropertyError(`${plural(init.length, 'initial packet')} do not fit ${plural(size, 'slot')}.`, {
        property: 'init',
      });
    }
  },
  flows: ({ init }) => [STRAIGHT_THROUGH, { to: 0, creates: init }],
  equations({ size, init, flow, pipe }, cell, [i], [o]) {
    const { width } = o.layout;
    const capacity = cell.parameter('size', size, 1);
    const start = width === 0 || init.length > 0 ? cell.parameter('init', init.length, 0, capacity) : FALSE;
    const count = cell.counter('count', capacity, start);
    const occupied = cell.name('occupied', ne(count, 0));
    o.irdy.driver = or(occupied, flow ? i.irdy : FALSE);
    i.trdy.driver = or(ne(count, capacity), pipe ? o.trdy : FALSE);
    cell.update(count, sub(add(count, i.xfer), o.xfer));

    if (width === 0) {
      // Tokens are all alike, so counting them is enough.
      o.data.driver = constantWord(0n, 0);
      return cell.holds({ capacity: size, count });
    }
    const head = cell.pointer('head', capacity, o.xfer);
    const tail = cell.pointer('tail', capacity, i.xfer, mux(eq(start, capacity), FALSE, start));
    const words = init.map((packet) => encodePacket(o.layout, packet));
    const slots = cell.memory('slots', capacity, width, words, {
      enable: i.xfer,
      address: tail ?? FALSE,
      data: i.data,
    });
    const oldest = cell.read(slots, head ?? FALSE);
    o.data.driver = flow ? mux(occupied, oldest, i.data) : oldest;
    cell.holds({ capacity: size, count, head, tail, slots });
  },
});

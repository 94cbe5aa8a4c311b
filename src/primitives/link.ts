import { add, and, constantWord, FALSE, ne, or, sub, TRUE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { definePrimitive, IN_AND_OUT, STRAIGHT_THROUGH } from './definition';
import { gate } from './gate';
import { count, flag, PropertyError } from './properties';
import { PASS_THROUGH } from './traits';

const MAX_STAGES = 256;

export const link = definePrimitive({
  kind: 'link',
  title: 'Link',
  help: 'A pipelined wire: a row of empty buffers, one for each cycle of delay. With none it is a plain wire.',
  properties: {
    delay: count(0, MAX_STAGES, { label: 'Delay', help: 'The number of stages, of one cycle each.', initial: 2 }),
    capacity: count(0, 2 * MAX_STAGES, {
      label: 'Capacity',
      help: 'The slots in all: one or two for each stage. With two, the stages are relay stations.',
      initial: 4,
    }),
    pipe: flag({ label: 'Pipe', help: 'A full stage of one slot accepts a packet while one leaves.' }),
  },
  traits: { ...PASS_THROUGH, stores: ({ delay }) => delay > 0 },
  ports: () => IN_AND_OUT,
  caption: ({ delay = '?', capacity, pipe }) =>
    [delay, capacity !== `2*${delay}` && capacity !== 2 * Number(delay) && `holds ${capacity ?? '?'}`, pipe && 'pipe']
      .filter((part) => part || part === 0)
      .join(' '),
  validate({ delay, capacity }) {
    if (capacity < delay || capacity > 2 * delay) {
      const message = `Each stage has one slot or two, so a delay of ${delay} allows a capacity from ${delay} to ${2 * delay}, but it is ${capacity}.`;
      throw new PropertyError(message, { property: 'capacity' });
    }
  },
  flows: () => [STRAIGHT_THROUGH],
  equations({ delay, capacity, pipe }, cell, [i], [o]) {
    if (delay === 0) return gate(i, o, TRUE);
    const sizes = Array.from({ length: delay }, (_, k) => (k < capacity - delay ? 2 : 1));
    const stages = sizes.map((size, k) => cell.counter(`stage${k}`, size));
    let ready: Net = o.trdy;
    let leaves = o.xfer;
    for (let k = delay - 1; k >= 0; k--) {
      ready = cell.name(`room${k}`, or(ne(stages[k], sizes[k]), pipe && sizes[k] === 1 ? ready : FALSE));
      const enters = k === 0 ? i.xfer : cell.name(`enters${k}`, and(ne(stages[k - 1], 0), ready));
      cell.update(stages[k], sub(add(stages[k], enters), leaves));
      leaves = enters;
    }
    i.trdy.driver = ready;
    o.irdy.driver = ne(stages[delay - 1], 0);

    // The stages keep their packets' order, so one ring can store for them all.
    const count = cell.counter('count', capacity);
    cell.update(count, sub(add(count, i.xfer), o.xfer));
    const { width } = o.layout;
    if (width === 0) {
      o.data.driver = constantWord(0n, 0);
      return cell.holds({ capacity, count });
    }
    const head = cell.pointer('head', capacity, o.xfer);
    const tail = cell.pointer('tail', capacity, i.xfer);
    const slots = cell.memory('slots', capacity, width, [], { enable: i.xfer, address: tail ?? FALSE, data: i.data });
    o.data.driver = cell.read(slots, head ?? FALSE);
    cell.holds({ capacity, count, head, tail, slots });
  },
});

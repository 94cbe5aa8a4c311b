import { add, firstOf, le, sub } from '../netlist/logic';
import { definePrimitive, IN_AND_OUT, STRAIGHT_THROUGH } from './definition';
import { gate, MAX_CYCLES } from './gate';
import { count, PropertyError } from './properties';
import { PASS_THROUGH } from './traits';

export const shaper = definePrimitive({
  kind: 'shaper',
  title: 'Shaper',
  help: 'Limits the rate to so many packets in so many cycles, with a leaky bucket.',
  properties: {
    packets: count(1, MAX_CYCLES, { label: 'Packets', help: 'How many packets may pass in each period.', initial: 1 }),
    cycles: count(1, MAX_CYCLES, { label: 'Cycles', help: 'The length of the period.', initial: 2 }),
  },
  traits: PASS_THROUGH,
  ports: () => IN_AND_OUT,
  caption: ({ packets = '?', cycles = '?' }) => `${packets} in ${cycles}`,
  validate({ packets, cycles }) {
    if (packets > cycles) {
      throw new PropertyError(`A shaper cannot pass more packets than it has cycles: ${packets} in ${cycles}.`, {
        property: 'packets',
      });
    }
  },
  flows: () => [STRAIGHT_THROUGH],
  equations(config, cell, [i], [o]) {
    const cycles = cell.parameter('cycles', config.cycles, 1);
    const packets = cell.parameter('packets', config.packets, 1, cycles);
    const cost = sub(cycles, packets);
    const bucket = cell.counter('bucket', cycles, cycles);
    const open = cell.name('open', le(cost, bucket));
    gate(i, o, open);
    // The gate is open just when a refill would reach the brim.
    const next = firstOf(
      [
        [i.xfer, sub(bucket, cost)],
        [open, cycles],
      ],
      add(bucket, packets),
    );
    cell.update(bucket, next);
    return { bucket };
  },
});

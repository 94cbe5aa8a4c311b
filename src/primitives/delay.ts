import { and, eq, mux, not, sub, TRUE } from '../netlist/logic';
import { definePrimitive, IN_AND_OUT, STRAIGHT_THROUGH } from './definition';
import { gate, MAX_CYCLES } from './gate';
import { count } from './properties';
import { PASS_THROUGH } from './traits';

export const delay = definePrimitive({
  kind: 'delay',
  title: 'Delay',
  help: 'Holds each packet back for a number of cycles. It stores nothing: the sender waits.',
  properties: {
    cycles: count(0, MAX_CYCLES, { label: 'Cycles', help: 'How long each packet waits.', initial: 1 }),
  },
  traits: PASS_THROUGH,
  ports: () => IN_AND_OUT,
  caption: ({ cycles = '' }) => String(cycles),
  flows: () => [STRAIGHT_THROUGH],
  equations({ cycles }, cell, [i], [o]) {
    const wait = cell.parameter('cycles', cycles, 0);
    if (wait.hi === 0n) {
      gate(i, o, TRUE);
      return {};
    }
    const left = cell.counter('cycles_left', wait, wait);
    const open = cell.name('open', eq(left, 0));
    gate(i, o, open);
    cell.update(left, mux(i.xfer, wait, sub(left, and(i.irdy, not(open)))));
    return { cyclesLeft: left };
  },
});

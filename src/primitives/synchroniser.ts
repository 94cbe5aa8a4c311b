import type { ModelNode } from '../model/model';
import type { CellBuilder } from '../netlist/builder';
import { add, and, constantWord, eq, FALSE, lt, ne, not, sub, TRUE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { definePrimitive, IN_AND_OUT, STRAIGHT_THROUGH } from './definition';
import { MAX_CYCLES } from './gate';
import { choice, count, probability } from './properties';
import { PASS_THROUGH } from './traits';

const STYLES = ['asynchronous', 'mesochronous', 'pausible'] as const;
const isAsynchronous = ({ style = STYLES[0] }: ModelNode): boolean => style === STYLES[0];

export interface Crossing {
  readonly style: (typeof STYLES)[number];
  readonly size: number;
  readonly stages: number;
  readonly jitter: number;
  readonly stuckAfter: number;
}

export const synchroniser = definePrimitive({
  kind: 'synchroniser',
  title: 'Synchroniser',
  help: "A queue between two clocks. Each side runs on its neighbour's clock, and learns late what the other has done.",
  properties: {
    style: choice(STYLES, {
      label: 'Style',
      help: 'For unrelated clocks, for clocks of one period, or for clocks that can be held back.',
    }),
    size: count(1, 2 ** 16, { label: 'Size', help: 'The number of slots.', fallback: 4 }),
    stages: count(2, 16, {
      label: 'Stages',
      help: "The flip-flops through which each side's status crosses.",
      fallback: 2,
      applies: isAsynchronous,
    }),
    jitter: probability({
      label: 'Extra cycle',
      help: 'The chance that a change of status is caught one cycle late, as after metastability.',
      fallback: 0,
      applies: isAsynchronous,
    }),
    stuckAfter: count(0, MAX_CYCLES, {
      label: 'Sticks after',
      help: 'A fault: the handshake fails for good after so many packets. With 0 it never does.',
      fallback: 0,
    }),
  },
  traits: {
    ...PASS_THROUGH,
    stores: true,
    showsOccupancy: true,
    crossesClocks: true,
    needsEqualPeriods: ({ style }) => style === 'mesochronous',
    pausesClocks: ({ style }) => style === 'pausible',
    jitters,
  },
  ports: () => IN_AND_OUT,
  caption: (node) => {
    const { size = 4, style, stuckAfter } = node;
    const fault = typeof stuckAfter === 'number' && stuckAfter > 0 ? ' stuck' : '';
    return `${size}${isAsynchronous(node) ? '' : ` ${style}`}${fault}`;
  },
  flows: () => [STRAIGHT_THROUGH],
  behavioural({ style, stuckAfter }) {
    if (stuckAfter > 0) return 'has a stuck handshake injected';
    return style === 'pausible'
      ? 'pauses its clocks, which takes ring oscillators and mutexes made by hand'
      : undefined;
  },
  equations(config, cell, [i], [o]) {
    const { size, style, jitter, stuckAfter } = config;
    const [writes, reads] = [i, o].map(({ edge = TRUE, xfer }) => and(edge, xfer));
    const count = cell.counter('count', size);
    cell.update(count, sub(add(count, writes), reads));

    const late = jitters(config) ? cell.oracle(cell.coin(jitter)) : FALSE;
    const packets = crossed(cell, config, 'packets', { actual: count, init: 0, used: o.xfer, edge: o.edge, late });
    const room = crossed(cell, config, 'room', {
      actual: sub(size, count),
      init: size,
      used: i.xfer,
      edge: i.edge,
      late,
    });
    const left = stuckAfter > 0 ? cell.counter('packets_left', stuckAfter, stuckAfter) : undefined;
    if (left) cell.update(left, sub(left, 1), reads);
    const stuck = left ? eq(left, 0) : FALSE;
    o.irdy.driver = and(ne(packets, 0), not(stuck));
    i.trdy.driver = ne(room, 0);

    if (style === 'pausible') {
      // News that arrives just before an edge holds that edge back, so that it is never sampled while it changes.
      const [written, read] = ['written', 'read'].map((name) => cell.flag(name));
      cell.update(written, writes);
      cell.update(read, reads);
      cell.drives({ pauses: [read, written] });
    }
    const lag = { stuck };

    const { width } = o.layout;
    if (width === 0) {
      o.data.driver = constantWord(0n, 0);
      return cell.holds({ capacity: size, count, lag });
    }
    const head = cell.pointer('head', size, reads);
    const tail = cell.pointer('tail', size, writes);
    const slots = cell.memory('slots', size, width, [], { enable: writes, address: tail ?? FALSE, data: i.data });
    o.data.driver = cell.read(slots, head ?? FALSE);
    cell.holds({ capacity: size, count, head, tail, slots, lag });
  },
});

function jitters({ style, jitter }: Crossing): boolean {
  return style === 'asynchronous' && jitter > 0;
}

/** The flip-flops that a status crosses. */
export function stagesOf({ style, stages }: Crossing): number {
  return style === 'asynchronous' ? stages : 1;
}

interface Status {
  /** The packets, or the free slots, that there really are. */
  readonly actual: Net;
  readonly init: number;
  /** Whether this side uses one up in this cycle of its own. */
  readonly used: Net;
  readonly edge?: Net;
  readonly late: Net;
}

/**
 * What one side knows. Each flip-flop holds the other side's pointer as its distance from this side's, so that the
 * state does not depend on where in the ring the packets lie.
 */
function crossed(cell: CellBuilder, config: Crossing, name: string, status: Status): Net {
  const { actual, init, used, edge = TRUE, late } = status;
  const chain = Array.from({ length: stagesOf(config) }, (_, k) => cell.counter(`${name}${k}`, config.size, init));
  const missed = late === FALSE ? undefined : cell.flag(`${name}_missed`);
  const misses = missed ? and(late, not(missed), lt(chain[0], actual)) : FALSE;
  if (missed) cell.update(missed, misses, edge);
  chain.forEach((flop, k) => cell.update(flop, sub(k === 0 ? sub(actual, misses) : chain[k - 1], used), edge));
  return chain[chain.length - 1];
}

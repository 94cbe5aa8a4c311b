import type { CellBuilder } from '../netlist/builder';
import { add, and, constant, constantWord, eq, FALSE, mux, not, or, slice, TRUE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { encodePacket } from '../packets/layout';
import { definePrimitive, IN_AND_OUT, STRAIGHT_THROUGH } from './definition';
import { initialPackets, PropertyError, type Property } from './properties';
import { PASS_THROUGH } from './traits';

/** A word such as `01(100)`: a prefix, and then a part that repeats for ever. An ordinary register's is empty. */
interface Word {
  readonly bits: string;
  readonly repeatsFrom: number;
}

const hold: Property<Word> = {
  type: 'pattern',
  label: 'Hold',
  help: 'Makes it fractional: packets pass at once, except in the cycles that have a 1. In 01(100) the part in brackets repeats.',
  fallback: '',
  read(text: string, { property }) {
    if (text === '') return { bits: '', repeatsFrom: 0 };
    const [, prefix = '', repeated] = /^(?:([01]*)\(([01]+)\))$/.exec(/^[01]+$/.test(text) ? `(${text})` : text) ?? [];
    if (repeated === undefined)
      throw new PropertyError('Write 0s and 1s, with the part that repeats in brackets, as in 01(100).', { property });
    return { bits: prefix + repeated, repeatsFrom: prefix.length };
  },
};

export const register = definePrimitive({
  kind: 'register',
  title: 'Register',
  help: 'A clocked register without a handshake. It offers each packet for one cycle, taken or not.',
  properties: {
    init: initialPackets(1, { label: 'Starts with', help: '1 for a token, or a list of one packet.' }),
    hold,
  },
  // A packet that is not taken in its one cycle is lost. That is a fault of the design, which the RTL's assertions catch.
  traits: { ...PASS_THROUGH, stores: true, chooses: true },
  ports: () => IN_AND_OUT,
  caption: (node) => (node.hold ? `hold ${node.hold}` : ''),
  validate({ init }) {
    if (init.length > 1) throw new PropertyError('A register holds one packet at most.', { property: 'init' });
  },
  flows: ({ init }) => [STRAIGHT_THROUGH, { to: 0, creates: init }],
  equations({ init, hold: word }, cell, [i], [o]) {
    const full = cell.counter('full', 1, init.length);
    i.trdy.driver = TRUE;
    const isFractional = word.bits !== '';
    if (isFractional) {
      const holding = cell.name('holding', bitOf(word, cell));
      const both = and(full, i.irdy);
      const either = or(full, i.irdy);
      o.irdy.driver = or(both, and(either, not(holding)));
      cell.update(full, or(both, and(either, holding)));
    } else {
      o.irdy.driver = full;
      cell.update(full, i.irdy);
    }

    const { width } = o.layout;
    const words = init.map((packet) => encodePacket(o.layout, packet));
    const slots =
      width > 0 ? cell.memory('slot', 1, width, words, { enable: i.irdy, address: FALSE, data: i.data }) : undefined;
    const stored = slots ? cell.read(slots, FALSE) : constantWord(0n, 0);
    o.data.driver = isFractional && slots ? mux(full, stored, i.data) : stored;
    cell.holds({ capacity: 1, count: full, slots, lossy: true });
  },
});

function bitOf({ bits, repeatsFrom }: Word, cell: CellBuilder): Net {
  if (new Set(bits).size === 1) return constant(Number(bits[0]));
  const last = bits.length - 1;
  const phase = cell.counter('phase', last);
  cell.update(phase, mux(eq(phase, last), constant(repeatsFrom), add(phase, 1)));
  return slice(cell.table('word', 1, [...bits].map(BigInt), phase), 0, 1, false);
}

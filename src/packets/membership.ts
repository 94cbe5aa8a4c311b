// A set of packets as logic on a word.
import { and, eq, FALSE, mux, not, or, slice, TRUE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import type { Layout } from './layout';
import { LEAF, type Bdd } from './sets/bdd';
import type { PacketSpace } from './sets/space';

/** 1 if the word is a packet of the set. It follows the set's diagram, with a multiplexer for each node. */
export function isMemberNet(space: PacketSpace, set: Bdd, layout: Layout, word: Net): Net {
  const { bdd } = space;
  const bitAt = (offset: number): Net => slice(word, offset, 1, false);
  const valid: Net[] = [];
  const variables = new Map<number, Net>();
  for (const { name, sort, offset, width, signed, codes, presence } of layout.fields) {
    const slot = space.slot(name);
    const present = presence === undefined ? TRUE : bitAt(presence);
    const code = slice(word, offset, width, false);
    variables.set(bdd.level(space.absent(slot)), present);
    variables.set(slot.first + slot.stride, sort === 'label' ? TRUE : FALSE);
    if (sort === 'label') valid.push(or(not(present), ...codes.map((_, k) => eq(code, k))));
    space.value(slot).bits.forEach((_, bit) => {
      const labels = codes.flatMap((label, k) =>
        bit < 31 && (space.labels.indexOf(label) >> bit) & 1 ? [eq(code, k)] : [],
      );
      const plain = bit < width || signed ? bitAt(offset + Math.min(bit, width - 1)) : FALSE;
      variables.set(space.valueLevel(slot, bit), sort === 'label' ? or(...labels) : plain);
    });
  }
  const isMember = bdd.reduceTo(set, LEAF, FALSE, TRUE, (level, low, high) => {
    // A field that the layout lacks is absent.
    return mux(variables.get(level) ?? FALSE, high, low);
  });
  return and(...valid, isMember);
}

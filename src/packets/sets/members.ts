// Single packets of a set.
import type { FieldValue, Packet } from '../../model/model';
import { toValue } from '../../model/values';
import { NONE, type Bdd } from './bdd';
import type { PacketSpace } from './space';

/** The packet with the fewest fields and the least values, field by field. The set is not empty. */
export function firstMember(space: PacketSpace, set: Bdd): Packet {
  const entries: [string, FieldValue][] = [];
  let rest = set;
  for (const field of [...space.fields].sort()) {
    const slot = space.slot(field);
    const { absent, integers, labels } = space.contentsOf(rest, slot);
    const value = absent ? undefined : (integers?.lo ?? labels[0]);
    rest = space.bdd.and(rest, value === undefined ? space.absent(slot) : space.equals(slot, value));
    if (value !== undefined) entries.push([field, toValue(value)]);
  }
  return Object.fromEntries(entries);
}

/** The first packets of a set, and whether those are all. */
export function firstMembers(space: PacketSpace, set: Bdd, limit: number): { packets: Packet[]; all: boolean } {
  const packets: Packet[] = [];
  let rest = set;
  while (rest !== NONE && packets.length < limit) {
    const packet = firstMember(space, rest);
    packets.push(packet);
    rest = space.bdd.minus(rest, space.singleton(packet));
  }
  return { packets, all: rest === NONE };
}

/** The position of the first set that holds the packet, or -1. */
export function findHolder(space: PacketSpace, sets: readonly Bdd[], packet: Packet): number {
  const only = space.singleton(packet);
  return sets.findIndex((set) => space.bdd.and(set, only) !== NONE);
}

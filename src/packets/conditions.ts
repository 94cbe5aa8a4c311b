// Conditions and sets, asked about one packet at a time.
import type { Expr } from '../expr/ast';
import { fold } from '../expr/fold';
import type { Packet } from '../model/model';
import type { DescribedSet } from './sets/described';

/** A packet that lacks a field which the condition reads, or makes it divide by 0, does not meet it. */
export function meets(packet: Packet, condition: Expr): boolean {
  const verdict = fold(condition, ({ name }) => {
    const value = Object.hasOwn(packet, name) ? packet[name] : undefined;
    return typeof value === 'number' ? BigInt(value) : value;
  });
  return verdict.op === 'constant' && verdict.value === true;
}

export function samePacket(a: Packet, b: Packet): boolean {
  const fields = Object.keys(a);
  return fields.length === Object.keys(b).length && fields.every((name) => a[name] === b[name]);
}

export function isMember(packet: Packet, { type, condition }: DescribedSet): boolean {
  const fits = type.fields.every((field) => {
    const value = packet[field.name];
    if (field.sort === 'label') return typeof value === 'string' && field.labels.includes(value);
    return typeof value === 'number' && Number.isInteger(value) && value >= field.lo && value <= field.hi;
  });
  return fits && Object.keys(packet).length === type.fields.length && meets(packet, condition.expr);
}

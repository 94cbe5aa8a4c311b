// Conditions and sets, asked about one packet at a time.
import type { Expr, NameExpr } from '../expr/ast';
import { fold } from '../expr/fold';
import type { Packet } from '../model/model';
import { exactInteger, exactValue, isInteger, sameValue } from '../model/values';
import type { DescribedSet } from './sets/described';

/** A constant, unless the expression reads a field that the packet lacks, or divides by 0. */
export function evaluateOn(packet: Packet, expr: Expr): Expr {
  const has = ({ name }: NameExpr): boolean => Object.hasOwn(packet, name);
  return fold(expr, (read) => (has(read) ? exactValue(packet[read.name]) : undefined), has);
}

/** A packet that lacks a field which the condition reads, or makes it divide by 0, does not meet it. */
export function meets(packet: Packet, condition: Expr): boolean {
  const verdict = evaluateOn(packet, condition);
  return verdict.op === 'constant' && verdict.value === true;
}

export function samePacket(a: Packet, b: Packet): boolean {
  const fields = Object.keys(a);
  return fields.length === Object.keys(b).length && fields.every((name) => sameValue(a[name], b[name]));
}

export function isMember(packet: Packet, { type, condition }: DescribedSet): boolean {
  const fits = type.fields.every((field) => {
    const value = packet[field.name];
    if (field.sort === 'label') return typeof value === 'string' && field.labels.includes(value);
    return isInteger(value) && exactInteger(value) >= field.lo && exactInteger(value) <= field.hi;
  });
  return fits && Object.keys(packet).length === type.fields.length && meets(packet, condition.expr);
}

// A packet as text, for places with more or less room.
import type { Packet, Radix } from '../model/model';
import { describeValue } from '../model/values';

/** A value of 32 bits is never longer, in any radix. */
const LONGEST_WHOLE = 35;
const KEPT_AT_EACH_END = 6;

/**
 * The longest form first: with the fields' names, then without, then only a sign that there are some.
 * Long integers lose their middles before the names go.
 */
export function packetTexts(packet: Packet, radix: Radix = 'decimal'): string[] {
  const names = Object.keys(packet);
  if (names.length === 0) return ['token', '•'];
  const whole = names.map((name) => describeValue(packet[name], radix));
  const short = whole.map((text, k) => (typeof packet[names[k]] === 'string' ? text : shortened(text)));
  const named = (values: string[]): string => values.map((value, k) => `${names[k]}=${value}`).join(' ');
  return [...new Set([named(whole), named(short)]), short.join(' '), '…'];
}

function shortened(digits: string): string {
  if (digits.length <= LONGEST_WHOLE) return digits;
  return `${digits.slice(0, KEPT_AT_EACH_END)}…${digits.slice(-KEPT_AT_EACH_END)}`;
}

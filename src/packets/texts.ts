// A packet as text, for places with more or less room.
import type { Packet, Radix } from '../model/model';
import { describeValue } from '../model/values';
import { tellingFieldOf } from './tellingField';

/** A value of 32 bits is never longer, in any radix. */
const LONGEST_WHOLE = 35;
const KEPT_AT_EACH_END = 6;

/**
 * The longest form first: all fields, then only the chosen one or else the most telling, then a sign that there are some.
 * Long integers lose their middles before fields go. A number stands without its name only if it is the packet's only
 * field or the chosen one, since it could be taken for another.
 */
export function packetTexts(packet: Packet, radix: Radix = 'decimal', chosen?: string): string[] {
  const names = Object.keys(packet);
  if (names.length === 0) return ['token', '•'];
  const whole = names.map((name) => describeValue(packet[name], radix));
  const short = whole.map((text, k) => (typeof packet[names[k]] === 'string' ? text : shortened(text)));
  const named = (values: string[]): string => values.map((value, k) => `${names[k]}=${value}`).join(' ');
  const all = new Set([named(whole), named(short)]);
  if (names.length === 1) return [...all, short[0], '…'];
  const field = names.find((name) => name === chosen) ?? tellingFieldOf(packet) ?? names[0];
  const value = short[names.indexOf(field)];
  const bare = field === chosen || typeof packet[field] === 'string' ? [value] : [];
  return [...all, `${field}=${value} …`, `${field}=${value}`, ...bare, '…'];
}

function shortened(digits: string): string {
  if (digits.length <= LONGEST_WHOLE) return digits;
  return `${digits.slice(0, KEPT_AT_EACH_END)}…${digits.slice(-KEPT_AT_EACH_END)}`;
}

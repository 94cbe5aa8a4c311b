// A packet as text, for places with more or less room.
import type { Packet, Radix } from '../model/model';

const BASES = { decimal: [10, ''], hex: [16, '0x'], binary: [2, '0b'] } as const;

function formatValue(value: number | string, radix: Radix): string {
  if (typeof value === 'string') return value;
  const [base, prefix] = BASES[radix];
  const sign = value < 0 ? '-' : '';
  return `${sign}${prefix}${Math.abs(value).toString(base)}`;
}

/** The longest form first: with the fields' names, then without, then only a sign that there are some. */
export function packetTexts(packet: Packet, radix: Radix = 'decimal'): string[] {
  const fields = Object.entries(packet).map(([name, value]) => [name, formatValue(value, radix)]);
  if (fields.length === 0) return ['token', '•'];
  const named = fields.map(([name, value]) => `${name}=${value}`);
  const values = fields.map(([, value]) => value);
  return [named.join(' '), values.join(' '), '…'];
}

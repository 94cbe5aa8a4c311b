import type { Packet, Radix } from '../model/model';

const BASES = { decimal: [10, ''], hex: [16, '0x'], binary: [2, '0b'] } as const;

function formatValue(value: number | string, radix: Radix): string {
  const [base, prefix] = BASES[radix];
  return typeof value === 'string' ? value : `${value < 0 ? '-' : ''}${prefix}${Math.abs(value).toString(base)}`;
}

/** The longest form first: with the fields' names, then without, then only a sign that there are some. */
export function packetTexts(packet: Packet, radix: Radix = 'decimal'): string[] {
  const fields = Object.entries(packet).map(([name, value]) => [name, formatValue(value, radix)]);
  if (fields.length === 0) return ['token', '•'];
  return [fields.map((field) => field.join('=')).join(' '), fields.map(([, value]) => value).join(' '), '…'];
}

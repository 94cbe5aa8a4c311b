// The values of a packet's fields, between the form that files and JSON have and the exact one.
import type { FieldValue, Integer, Radix, WideInteger } from './model';

const BASES = { decimal: [10, ''], hex: [16, '0x'], binary: [2, '0b'] } as const;

/** What the text of a wide integer may be. Garland itself writes only hexadecimal. */
export const WIDE_DIGITS = /^-?(0x[0-9a-fA-F]+|[0-9]+)$/;

export function isWideInteger(value: unknown): value is WideInteger {
  return typeof value === 'object' && value !== null && 'int' in value;
}

/** A plain number wherever that is exact. */
export function toInteger(exact: bigint): Integer {
  const near = Number(exact);
  return Number.isSafeInteger(near) ? near : { int: writeInteger(exact, 'hex') };
}

export function exactInteger(value: Integer): bigint {
  if (typeof value === 'number') return BigInt(value);
  // BigInt reads no sign before 0x.
  return value.int.startsWith('-') ? -BigInt(value.int.slice(1)) : BigInt(value.int);
}

export function toValue(exact: bigint | string): FieldValue {
  return typeof exact === 'string' ? exact : toInteger(exact);
}

export function exactValue(value: FieldValue): bigint | string {
  return typeof value === 'string' ? value : exactInteger(value);
}

/** A file may spell one integer in several ways, and may hold a number that is none. */
export function sameValue(a: FieldValue | undefined, b: FieldValue | undefined): boolean {
  if (!isWideInteger(a) && !isWideInteger(b)) return a === b;
  return isInteger(a) && isInteger(b) && exactInteger(a) === exactInteger(b);
}

export function isInteger(value: FieldValue | undefined): value is Integer {
  return Number.isSafeInteger(value) || isWideInteger(value);
}

/** Without a radix it is decimal, except that a wide integer is hexadecimal, as in JSON. */
export function describeValue(value: FieldValue, radix?: Radix): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return writeInteger(value, radix ?? 'decimal');
  const exact = exactInteger(value);
  return writeInteger(exact, radix ?? (isWideInteger(toInteger(exact)) ? 'hex' : 'decimal'));
}

export function describeInteger(exact: bigint): string {
  return describeValue(toInteger(exact));
}

/** The greatest value of a field of more than 32 bits is easier to read as a formula, such as `2^512-1`. */
export function describeUpperBound(exact: bigint): string {
  const digits = exact.toString(2);
  return /^1{33,}$/.test(digits) ? `2^${digits.length}-1` : describeInteger(exact);
}

function writeInteger(value: number | bigint, radix: Radix): string {
  const [base, prefix] = BASES[radix];
  return value < 0 ? `-${prefix}${(-value).toString(base)}` : `${prefix}${value.toString(base)}`;
}

// The form that a type's field and a machine's variable share: `max`, `bits` or `labels`.
import type { Params } from '../expr/bind';
import { bitLength, MAX_FIELD_BITS, rangeOfBits } from '../expr/integers';
import type { Count, DeclaredField } from '../model/model';
import { grouped } from '../model/names';
import type { FieldType } from '../packets/type';
import { PropertyError, readCount } from './properties';

function fault(message: string): PropertyError {
  return new PropertyError(message, { property: 'types' });
}

/** Throws a `PropertyError`, to which the caller gives its place. */
export function bindField(name: string, { max, bits, labels }: DeclaredField, scope: Params): FieldType {
  if (name === '') throw fault('A field needs a name.');
  const forms = [max, bits, labels].filter((form) => form !== undefined);
  if (forms.length > 1) throw fault('A field has only one of "max", "bits" and "labels".');
  if (labels) return { name, optional: false, sort: 'label', labels: checkedLabels(labels) };
  if (max !== undefined) return { name, optional: false, sort: 'integer', lo: 0n, hi: readMax(max, scope) };
  if (bits === undefined) throw fault('A field needs "max", "bits" or "labels".');
  return { name, optional: false, sort: 'integer', ...rangeOfBits(readBits(bits, scope), false) };
}

function readMax(count: Count, scope: Params): bigint {
  if (typeof count === 'number' && count > Number.MAX_SAFE_INTEGER)
    throw fault('A number this large is not exact in a file. Write "max" as a formula, such as 2^60 - 1.');
  const max = readCount(count, scope, { property: 'max' });
  if (max < 0n) throw fault(`"max" must be at least 0, but it is ${max}.`);
  if (bitLength(max) > MAX_FIELD_BITS)
    throw fault(`"max" needs ${grouped(bitLength(max))} bits; the limit is ${grouped(MAX_FIELD_BITS)}.`);
  return max;
}

function readBits(count: Count, scope: Params): number {
  const bits = readCount(count, scope, { property: 'bits' });
  if (bits >= 1 && bits <= MAX_FIELD_BITS) return Number(bits);
  throw fault(`"bits" must be from 1 to ${grouped(MAX_FIELD_BITS)}, but it is ${bits}.`);
}

function checkedLabels(labels: readonly string[]): readonly string[] {
  if (labels.length === 0) throw fault('It needs at least one label.');
  if (labels.includes('')) throw fault('A label cannot be empty.');
  const repeated = labels.find((label, k) => labels.indexOf(label) < k);
  if (repeated !== undefined) throw fault(`The label '${repeated}' is listed twice.`);
  return labels;
}

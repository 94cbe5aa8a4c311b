// Works out the model's declared types.
import type { Params } from '../expr/bind';
import { bitLength, MAX_FIELD_BITS, rangeOfBits } from '../expr/integers';
import type { Count, DeclaredField, Model, ModelNode } from '../model/model';
import { grouped, suggestion } from '../model/names';
import { boundType, type BoundType } from '../packets/declared';
import type { FieldType } from '../packets/type';
import { PropertyError, readCount } from '../primitives/properties';

export interface BoundTypes {
  /** Those without a fault, by name. */
  readonly types: ReadonlyMap<string, BoundType>;
  /** Each one's property is `types.NAME`, and its item is the field's position. */
  readonly faults: readonly PropertyError[];
}

export function bindTypes(model: Model, constants: Params): BoundTypes {
  const types = new Map<string, BoundType>();
  const faults: PropertyError[] = [];
  for (const [name, declared] of Object.entries(model.types ?? {})) {
    const entries = Object.entries(declared);
    const fields = entries.flatMap(([field, form], item) => {
      try {
        return [bindField(field, form, constants)];
      } catch (error) {
        if (!(error instanceof PropertyError)) throw error;
        const origin = { property: `types.${name}`, item, span: error.origin.span };
        faults.push(new PropertyError(`In the field "${field}": ${error.message}`, origin));
        return [];
      }
    });
    if (fields.length === entries.length) types.set(name, boundType(name, fields));
  }
  return { types, faults };
}

/** The name of the type that a source or a port states. */
export function statedType({ kind, type }: ModelNode): string | undefined {
  const canState = kind === 'source' || kind === 'input' || kind === 'output';
  return canState && typeof type === 'string' && type !== '' ? type : undefined;
}

export function unknownTypeMessage({ types = {} }: Model, name: string): string {
  return `There is no type "${name}".${suggestion(name, Object.keys(types))}`;
}

function fault(message: string): PropertyError {
  return new PropertyError(message, { property: 'types' });
}

function bindField(name: string, { max, bits, labels }: DeclaredField, constants: Params): FieldType {
  if (name === '') throw fault('A field needs a name.');
  const forms = [max, bits, labels].filter((form) => form !== undefined);
  if (forms.length > 1) throw fault('A field has only one of "max", "bits" and "labels".');
  if (labels) return { name, optional: false, sort: 'label', labels: checkedLabels(labels) };
  if (max !== undefined) return { name, optional: false, sort: 'integer', lo: 0n, hi: readMax(max, constants) };
  if (bits === undefined) throw fault('A field needs "max", "bits" or "labels".');
  return { name, optional: false, sort: 'integer', ...rangeOfBits(readBits(bits, constants), false) };
}

function readMax(count: Count, constants: Params): bigint {
  if (typeof count === 'number' && count > Number.MAX_SAFE_INTEGER)
    throw fault('A number this large is not exact in a file. Write "max" as a formula, such as 2^60 - 1.');
  const max = readCount(count, constants, { property: 'max' });
  if (max < 0n) throw fault(`"max" must be at least 0, but it is ${max}.`);
  if (bitLength(max) > MAX_FIELD_BITS)
    throw fault(`"max" needs ${grouped(bitLength(max))} bits; the limit is ${grouped(MAX_FIELD_BITS)}.`);
  return max;
}

function readBits(count: Count, constants: Params): number {
  const bits = readCount(count, constants, { property: 'bits' });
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

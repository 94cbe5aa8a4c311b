// A declared type, with its counts worked out.
import { within } from '../expr/integers';
import { layoutOf, type Layout } from './layout';
import type { FieldType, PacketType } from './type';

export interface BoundType {
  readonly name: string;
  /** In their declared order, as are the labels of each. */
  readonly fields: readonly FieldType[];
  /** The same fields as inference would list them. */
  readonly type: PacketType;
  /** It depends on the type alone: the first field is in the lowest bits, and a label's code is its place in the list. */
  readonly layout: Layout;
}

export function boundType(name: string, fields: readonly FieldType[]): BoundType {
  const codes = new Map(fields.flatMap((field) => (field.sort === 'label' ? [[field.name, field.labels]] : [])));
  const sorted = fields
    .map((field) => (field.sort === 'label' ? { ...field, labels: field.labels.toSorted() } : field))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  return { name, fields, type: { empty: false, fields: sorted }, layout: layoutOf({ empty: false, fields }, codes) };
}

/** Whether each packet of the inferred type has just the declared fields, within their bounds. */
export function conforms(inferred: PacketType, { type }: BoundType): boolean {
  if (inferred.empty) return true;
  return inferred.fields.length === type.fields.length && inferred.fields.every((own, k) => fits(own, type.fields[k]));
}

function fits(field: FieldType, declared: FieldType): boolean {
  if (field.name !== declared.name || field.optional) return false;
  if (field.sort === 'integer') return declared.sort === 'integer' && within(field, declared);
  return declared.sort === 'label' && field.labels.every((label) => declared.labels.includes(label));
}

// The type of a channel: the fields that its packets have, and the values of each.
import { hull, type Range } from '../expr/integers';
import { mustGet } from '../model/maps';
import type { FieldValue, Packet } from '../model/model';
import { describeInteger, describeUpperBound, toInteger } from '../model/values';

export type FieldType = {
  readonly name: string;
  /** Some packets lack the field. */
  readonly optional: boolean;
} & ((Range & { readonly sort: 'integer' }) | { readonly sort: 'label'; readonly labels: readonly string[] });

/** A set of packets seen one field at a time: what widths follow from, and what people read. */
export interface PacketType {
  readonly empty: boolean;
  /** Sorted by name. */
  readonly fields: readonly FieldType[];
}

export const NOTHING: PacketType = { empty: true, fields: [] };

export function uniteTypes(types: Iterable<PacketType>): PacketType {
  const inhabited = [...new Set(types)].filter((type) => !type.empty);
  const united = new Map<string, { field: FieldType; count: number }>();
  for (const field of inhabited.flatMap((type) => type.fields)) {
    const key = `${field.name}\0${field.sort}`;
    const known = united.get(key);
    united.set(key, known ? { field: uniteFields(known.field, field), count: known.count + 1 } : { field, count: 1 });
  }
  const fields = [...united.keys()].sort().map((key) => {
    const { field, count } = mustGet(united, key);
    return { ...field, optional: field.optional || count < inhabited.length };
  });
  return { empty: inhabited.length === 0, fields };
}

function uniteFields(a: FieldType, b: FieldType): FieldType {
  const optional = a.optional || b.optional;
  if (a.sort === 'integer' && b.sort === 'integer') return { ...a, ...hull(a, b), optional };
  const labels = [a, b].flatMap((field) => (field.sort === 'label' ? field.labels : []));
  return { name: a.name, sort: 'label', labels: [...new Set(labels)].sort(), optional };
}

/** The values of a field, in the notation of a set. */
export function describeValues(field: FieldType): string {
  if (field.sort === 'label') return `{${field.labels.join(', ')}}`;
  return field.lo === field.hi
    ? describeInteger(field.lo)
    : `[${describeInteger(field.lo)}..${describeUpperBound(field.hi)}]`;
}

/** The one packet of a type that has no other. */
export function onlyPacket({ fields }: PacketType): Packet | undefined {
  const entries: [string, FieldValue][] = [];
  for (const field of fields) {
    const varies = field.sort === 'label' ? field.labels.length > 1 : field.lo < field.hi;
    if (field.optional || varies) return undefined;
    entries.push([field.name, field.sort === 'label' ? field.labels[0] : toInteger(field.lo)]);
  }
  return Object.fromEntries(entries);
}

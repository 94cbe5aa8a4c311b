// How a packet is encoded in the bits of a word.
import { bitLength, widthOf } from '../expr/integers';
import { mustGet } from '../model/maps';
import type { FieldValue, Packet } from '../model/model';
import { describeValue, exactInteger, toInteger } from '../model/values';
import type { FieldType, PacketType } from './type';

export interface LayoutField {
  readonly name: string;
  readonly sort: FieldType['sort'];
  readonly offset: number;
  readonly width: number;
  readonly signed: boolean;
  /** Labels by code. */
  readonly codes: readonly string[];
  /** The offset of the bit that says whether a packet has the field, if some do not. */
  readonly presence?: number;
}

/** Where a packet's fields lie in a word. An absent field's bits are 0. */
export interface Layout {
  readonly width: number;
  readonly fields: readonly LayoutField[];
}

/** For each field name, its labels by code. One table serves a whole design, so a label has one code everywhere. */
export type LabelCodes = ReadonlyMap<string, readonly string[]>;

export function layoutOf(type: PacketType, labelCodes: LabelCodes): Layout {
  let width = 0;
  const fields = type.fields.map((field): LayoutField => {
    const codes = field.sort === 'label' ? mustGet(labelCodes, field.name) : [];
    const bits = field.sort === 'label' ? Math.max(1, bitLength(BigInt(codes.length - 1))) : widthOf(field);
    const offset = width;
    width += bits + (field.optional ? 1 : 0);
    const signed = field.sort === 'integer' && field.lo < 0n;
    return {
      name: field.name,
      sort: field.sort,
      offset,
      width: bits,
      signed,
      codes,
      presence: field.optional ? offset + bits : undefined,
    };
  });
  return { width, fields };
}

export function findField(layout: Layout, { name, sort }: Pick<FieldType, 'name' | 'sort'>): LayoutField | undefined {
  return layout.fields.find((field) => field.name === name && field.sort === sort);
}

/** For a field of a type that the layout was made to hold. */
export function fieldOf(layout: Layout, type: FieldType): LayoutField {
  const field = findField(layout, type);
  if (!field) throw new Error(`Internal error: a layout has no room for the field "${type.name}".`);
  return field;
}

export function encodePacket(layout: Layout, packet: Packet): bigint {
  let word = 0n;
  for (const [name, value] of Object.entries(packet)) {
    const field = findField(layout, { name, sort: typeof value === 'string' ? 'label' : 'integer' });
    if (!field) continue;
    const bits = typeof value === 'string' ? BigInt(field.codes.indexOf(value)) : exactInteger(value);
    word |= BigInt.asUintN(field.width, bits) << BigInt(field.offset);
    if (field.presence !== undefined) word |= 1n << BigInt(field.presence);
  }
  return word;
}

export function decodePacket(layout: Layout, word: bigint): Packet {
  const entries: [string, FieldValue][] = [];
  for (const { name, sort, offset, width, signed, codes, presence } of layout.fields) {
    if (presence !== undefined && ((word >> BigInt(presence)) & 1n) === 0n) continue;
    const value = (signed ? BigInt.asIntN : BigInt.asUintN)(width, word >> BigInt(offset));
    entries.push([name, sort === 'label' ? codes[Number(value)] : toInteger(value)]);
  }
  return Object.fromEntries(entries);
}

/** As in `dst=3 colour=req`. */
export function describePacket(packet: Packet): string {
  const fields = Object.entries(packet).map(([name, value]) => `${name}=${describeValue(value)}`);
  return fields.length === 0 ? 'token' : fields.join(' ');
}

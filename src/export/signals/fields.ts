// A channel's packets as separate signals, the way RTL ports and VCD files show them.
import type { Design } from '../../compile/compile';
import { widthOf } from '../../expr/integers';
import { fieldOf, type Layout, type LayoutField } from '../../packets/layout';
import type { PacketType } from '../../packets/type';

export interface FieldSignal {
  /** What follows the channel's or the port's name: `dst` or `has_dst`. */
  readonly suffix: string;
  readonly field: LayoutField;
  readonly isPresence: boolean;
  /** The signal is these bits of the channel's word. */
  readonly offset: number;
  readonly width: number;
  readonly signed: boolean;
}

export function fieldSignals({ types, layouts }: Design, channel: number): FieldSignal[] {
  return signalsOfType(types[channel], layouts[channel]);
}

export function signalsOfType({ fields }: PacketType, layout: Layout): FieldSignal[] {
  return fields.flatMap((type) => {
    const field = fieldOf(layout, type);
    const isInteger = type.sort === 'integer';
    const value: FieldSignal = {
      suffix: type.name,
      field,
      isPresence: false,
      offset: field.offset,
      width: isInteger ? widthOf(type) : field.width,
      signed: isInteger && type.lo < 0n,
    };
    if (!type.optional) return [value];
    if (field.presence === undefined) throw new Error(`The optional field "${type.name}" has no presence bit.`);
    return [
      value,
      { suffix: `has_${type.name}`, field, isPresence: true, offset: field.presence, width: 1, signed: false },
    ];
  });
}

export function bitsOf({ offset, width }: FieldSignal, word: bigint): bigint {
  return BigInt.asUintN(width, word >> BigInt(offset));
}

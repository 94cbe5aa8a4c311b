// A channel's packets as separate signals, the way RTL ports and VCD files show them.
import type { Design } from '../../compile/compile';
import { widthOf } from '../../expr/integers';
import { findField, type LayoutField } from '../../packets/layout';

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
  return types[channel].fields.flatMap((type) => {
    const field = findField(layouts[channel], type)!;
    const [width, signed] = type.sort === 'integer' ? [widthOf(type), type.lo < 0n] : [field.width, false];
    const value = { suffix: type.name, field, isPresence: false, offset: field.offset, width, signed };
    const presence = {
      suffix: `has_${type.name}`,
      field,
      isPresence: true,
      offset: field.presence!,
      width: 1,
      signed: false,
    };
    return type.optional ? [value, presence] : [value];
  });
}

export function bitsOf({ offset, width }: FieldSignal, word: bigint): bigint {
  return BigInt.asUintN(width, word >> BigInt(offset));
}

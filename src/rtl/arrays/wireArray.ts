// The wires of several channels with one layout, as unpacked arrays: the only form of array that all three tools take.
import type { Layout } from '../../packets/layout';
import type { ChannelSignals } from '../ports/boundary';
import { parenthesised } from '../verilog/formulas';
import type { ModuleText } from '../verilog/moduleText';
import { describeLayout, isSameLayout } from '../verilog/packetFields';
import { logicType } from '../verilog/syntax';
import { extentOf, type Axis } from './loops';

/** An array may have this many elements for each one in use, and a few more. */
const MOST_SPARSE = 16n;
const SPARE_ELEMENTS = 64n;

/** Without it Verilator takes an array for one signal, and a path from one element to another for a loop. */
const SPLIT = '/*verilator split_var*/';

type Places = readonly (readonly bigint[])[];

/** Whether channels at these subscripts, with these layouts, make a sensible array. */
export function fitsArray(places: Places, layouts: readonly Layout[]): boolean {
  if (places[0].length === 0 || !layouts.every((layout) => isSameLayout(layout, layouts[0]))) return false;
  const extents = places[0].map((_, axis) => extentOf(places, axis));
  const elements = extents.reduce((product, { lo, hi }) => product * (hi - lo + 1n), 1n);
  return elements <= MOST_SPARSE * BigInt(places.length) + SPARE_ELEMENTS;
}

export class WireArray {
  private readonly names: ChannelSignals;
  /** By axis: what is added to a subscript, because Yosys has no negative ones. */
  private readonly shifts: readonly bigint[];

  /** `axes` give the drawing's words for the first dimensions. */
  constructor(
    text: ModuleText,
    prefix: string,
    layout: Layout,
    places: Places,
    axes: readonly (Axis | undefined)[],
    remark?: string,
  ) {
    const extents = places[0].map((_, axis) => extentOf(places, axis));
    this.shifts = extents.map(({ lo }) => (lo < 0n ? -lo : 0n));
    const dimensions = extents.map(({ lo, hi }, k) => {
      const axis = axes[k];
      const drawn = axis?.range && axis.range.lo >= 0n ? axis.bounds?.() : undefined;
      const range = drawn ? `${tight(drawn.lo)}:${tight(drawn.hi)}` : `${lo + this.shifts[k]}:${hi + this.shifts[k]}`;
      return `[${range}]`;
    });
    const declare = (suffix: string, width: number, about?: string): string => {
      const name = text.names.claim(prefix + suffix);
      text.declare(`${logicType(width).replace('logic', 'wire')} ${name}${dimensions.join('')} ${SPLIT};`, about);
      text.watchArray(name, name + this.subscripts(places[0]));
      return name;
    };
    this.names = {
      prefix,
      valid: declare('valid', 1, remark),
      ready: declare('ready', 1),
      data:
        layout.width > 0
          ? declare('data', layout.width, text.package?.structOf(layout) ?? describeLayout(layout))
          : undefined,
    };
  }

  /** One element. A subscript is a number, or a formula of genvars. */
  at(place: readonly (bigint | string)[]): ChannelSignals {
    const { prefix, valid, ready, data } = this.names;
    const subscripts = this.subscripts(place);
    return { prefix, valid: valid + subscripts, ready: ready + subscripts, data: data && data + subscripts };
  }

  private subscripts(place: readonly (bigint | string)[]): string {
    const texts = place.map((subscript, axis) => {
      const shift = this.shifts[axis];
      if (typeof subscript === 'bigint') return String(subscript + shift);
      return shift === 0n ? tight(subscript) : `${parenthesised(tight(subscript))}+${shift}`;
    });
    return texts.map((text) => `[${text}]`).join('');
  }
}

/** As subscripts are usually written, `k+1`. That also keeps a line from being broken inside one. */
function tight(formula: string): string {
  const text = formula.replaceAll(' ', '');
  return text.includes('?') ? `(${text})` : text;
}

// Random packets of a set, as the words that a source offers.
import { getOrCreate } from '../model/maps';
import type { Draw, DrawnRun } from '../netlist/netlist';
import { fieldOf, type Layout } from './layout';
import type { DescribedSet } from './sets/described';
import { samplerOf } from './sets/sampler';

const samplers = new WeakMap<DescribedSet, ReturnType<typeof samplerOf>>();

/** Draws packets of a set straight into words. It runs for each new packet, so it avoids bigints. */
export function drawOf(set: DescribedSet, layout: Layout): Draw {
  const { sample, separate } = getOrCreate(samplers, set, () => samplerOf(set));
  const fields = set.type.fields.map((field) => fieldOf(layout, field));
  const values: (number | string)[] = fields.map(() => 0);
  const halves = 2 * Math.ceil(layout.width / 64);
  return {
    runs: separate ? runsOf(set, layout) : undefined,
    into(target, index, random) {
      sample(random, values);
      for (let k = 0; k < halves; k++) target[index + k] = 0;
      for (let k = 0; k < fields.length; k++) {
        const { offset, width, codes, presence } = fields[k];
        const value = values[k];
        const bits = typeof value === 'string' ? codes.indexOf(value) : value;
        setBits(target, index, offset, width < 32 ? bits & (-1 >>> (32 - width)) : bits);
        // A layout that is shared by signed and unsigned 32-bit values has a 33rd bit.
        if (width > 32 && bits < 0) setBits(target, index, offset + 32, 1);
        if (presence !== undefined) setBits(target, index, presence, 1);
      }
    },
  };
}

/** Each field as a run of consecutive values, or undefined if the codes of some field's labels have a gap. */
function runsOf({ type }: DescribedSet, layout: Layout): DrawnRun[] | undefined {
  const runs: DrawnRun[] = [];
  for (const field of type.fields) {
    const { offset, width, codes, presence } = fieldOf(layout, field);
    if (field.sort === 'label') {
      const least = codes.indexOf(field.labels[0]);
      if (field.labels.some((label, k) => codes[least + k] !== label)) return undefined;
      runs.push({ offset, width, least, size: field.labels.length });
    } else runs.push({ offset, width, least: Number(field.lo), size: Number(field.hi - field.lo) + 1 });
    if (presence !== undefined) runs.push({ offset: presence, width: 1, least: 1, size: 1 });
  }
  return runs;
}

function setBits(target: Uint32Array, index: number, offset: number, bits: number): void {
  const at = index + (offset >>> 5);
  const shift = offset & 31;
  target[at] |= bits << shift;
  const spill = shift === 0 ? 0 : bits >>> (32 - shift);
  if (spill !== 0) target[at + 1] |= spill;
}

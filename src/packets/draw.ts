// Random packets of a set, as the words that a source offers.
import { bitLength, type Range } from '../expr/integers';
import { getOrCreate } from '../model/maps';
import type { Draw, DrawnRun } from '../netlist/netlist';
import { fieldOf, type Layout, type LayoutField } from './layout';
import type { DescribedSet } from './sets/described';
import { isSmall, samplerOf, type Values } from './sets/sampler';

const samplers = new WeakMap<DescribedSet, ReturnType<typeof samplerOf>>();

/** Draws packets of a set straight into words. It runs for each new packet, so only wide fields use bigints. */
export function drawOf(set: DescribedSet, layout: Layout): Draw {
  const { sample, separate } = getOrCreate(samplers, set, () => samplerOf(set));
  const fields = set.type.fields.map((field) => fieldOf(layout, field));
  const values: Values = fields.map(() => 0);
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
        if (typeof bits === 'bigint' || (width > 32 && bits < 0)) setWideBits(target, index, fields[k], BigInt(bits));
        else setBits(target, index, offset, width < 32 ? bits & (-1 >>> (32 - width)) : bits);
        if (presence !== undefined) setBits(target, index, presence, 1);
      }
    },
  };
}

/** Each field as a run of consecutive values, or undefined if some field is not made of such runs. */
function runsOf({ type }: DescribedSet, layout: Layout): DrawnRun[] | undefined {
  const runs: DrawnRun[] = [];
  for (const field of type.fields) {
    const { offset, width, codes, presence } = fieldOf(layout, field);
    if (field.sort === 'label') {
      const least = codes.indexOf(field.labels[0]);
      if (field.labels.some((label, k) => codes[least + k] !== label)) return undefined;
      runs.push({ offset, width, least, size: field.labels.length });
    } else {
      const own = integerRuns(field, offset, width);
      if (!own) return undefined;
      runs.push(...own);
    }
    if (presence !== undefined) runs.push({ offset: presence, width: 1, least: 1, size: 1 });
  }
  return runs;
}

function integerRuns(values: Range, offset: number, width: number): DrawnRun[] | undefined {
  const { lo, hi } = values;
  if (isSmall(values)) {
    // A run is at most a machine integer, so the sign cannot fill a wider place.
    if (lo < 0n && width >= 64) return undefined;
    return [{ offset, width: lo < 0n ? width : Math.min(width, 32), least: Number(lo), size: Number(hi - lo) + 1 }];
  }
  const bits = bitLength(hi);
  if (lo !== 0n || hi + 1n !== 1n << BigInt(bits)) return undefined;
  return Array.from({ length: Math.ceil(bits / 32) }, (_, k) => {
    const own = Math.min(32, bits - 32 * k);
    return { offset: offset + 32 * k, width: own, least: 0, size: 2 ** own };
  });
}

function setWideBits(target: Uint32Array, index: number, { offset, width }: LayoutField, value: bigint): void {
  const bits = BigInt.asUintN(width, value);
  for (let at = 0; at < width; at += 32)
    setBits(target, index, offset + at, Number(BigInt.asUintN(32, bits >> BigInt(at))));
}

function setBits(target: Uint32Array, index: number, offset: number, bits: number): void {
  const at = index + (offset >>> 5);
  const shift = offset & 31;
  target[at] |= bits << shift;
  const spill = shift === 0 ? 0 : bits >>> (32 - shift);
  if (spill !== 0) target[at + 1] |= spill;
}

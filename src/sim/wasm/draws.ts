// Draws packets without a call to the host. It takes the same random numbers as `Draw.into` and gives the same words.
import { mustGet } from '../../model/maps';
import type { DrawnRun, Register } from '../../netlist/netlist';
import { limbsOf, type MemoryMap } from './memoryMap';
import type { Template } from './template';

/** Writes the code that fills a register with a new packet, whose fields take the values of `runs`. */
export function writeDraw(code: Template, register: Register, runs: readonly DrawnRun[], map: MemoryMap): void {
  const stream = mustGet(map.streams, register);
  const state = [0, 1, 2, 3].map(() => code.newLocal('i32'));
  state.forEach((local, k) => code.loadAt('i32', stream, 4 * k).set(local));
  const drawn = runs.map((run) => {
    const bits = code.newLocal('i64');
    pushValue(code, run, state);
    code.constant('i64', (1n << BigInt(run.width)) - 1n).op('i64', 'and');
    code.set(bits);
    return { ...run, bits };
  });
  state.forEach((local, k) => code.storeAt('i32', stream, 4 * k, () => code.get(local)));
  for (let limb = 0; limb < limbsOf(register); limb++) {
    code.storeAt('i64', map.of(register), 8 * limb, () => {
      code.constant('i64', 0);
      for (const { offset, width, bits } of drawn) {
        const shift = offset - 64 * limb;
        if (shift >= 64 || shift + width <= 0) continue;
        code.get(bits).constant('i64', Math.abs(shift));
        code.op('i64', shift < 0 ? 'shr_u' : 'shl').op('i64', 'or');
      }
    });
  }
}

function pushValue(code: Template, { least, size }: DrawnRun, state: readonly number[]): void {
  if (least === (least | 0)) code.varying(least).convert('i32', 'i64');
  else code.constant('i64', least);
  if (size === 1) return;
  const choice = code.newLocal('i32');
  const share = Math.floor(2 ** 32 / size);
  const choose = (): void => {
    nextRandom(code, state, choice);
    code.get(choice).constant('i32', share).op('i32', 'div_u').set(choice);
  };
  // Unless the values divide the random numbers evenly, those left over are rejected, so that none is favoured.
  if (share * size === 2 ** 32) choose();
  else {
    code.repeat(() => {
      choose();
      code.get(choice).constant('i32', size).op('i32', 'ge_u');
    });
  }
  code.get(choice).widen().op('i64', 'add');
}

/** One step of SFC32, as in `random.ts`. */
function nextRandom(code: Template, [a, b, c, counter]: readonly number[], result: number): void {
  code.get(a).get(b).op('i32', 'add').get(counter).op('i32', 'add').set(result);
  code.get(counter).constant('i32', 1).op('i32', 'add').set(counter);
  code.get(b).get(b).constant('i32', 9).op('i32', 'shr_u').op('i32', 'xor').set(a);
  code.get(c).get(c).constant('i32', 3).op('i32', 'shl').op('i32', 'add').set(b);
  code.get(c).constant('i32', 21).op('i32', 'rotl').get(result).op('i32', 'add').set(c);
}

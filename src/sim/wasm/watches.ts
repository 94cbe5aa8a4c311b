// Most queues are untouched in most cycles, so asking each whether it is empty would cost more than the traffic does.
// Such a bit is computed once at the start of a run. After that, whatever changes the register also writes the next
// cycle's bit, into a mirror of the area in which the bits lie.
import type { Register } from '../../netlist/netlist';
import type { Slot } from './binary';
import type { Block } from './blocks';
import { limbsOf } from './memoryMap';
import type { Task } from './tasks';

/** One of a bit's places, in the mirror. */
export interface Mirrored extends Slot {
  readonly original: Slot;
}

export interface Watches {
  /** The blocks that need run only at the start. */
  readonly blocks: ReadonlySet<Block>;
  /** Where to write whether a register is other than 0. */
  readonly mirrors: ReadonlyMap<Register, readonly Mirrored[]>;
}

/** The register, if all that a block does is to test that it is not 0. */
function testedBy({ guard, tasks }: Block): Register | undefined {
  if (guard || tasks.length !== 2) return undefined;
  const [test, bit] = tasks;
  if (test.kind !== 'compute' || test.net.op !== 'eq' || test.outlets || !test.args[1].is(0n)) return undefined;
  if (bit.kind !== 'compute' || bit.net.op !== 'not' || bit.args[0] !== test) return undefined;
  const { net } = test.args[0];
  return net.op === 'register' && !net.draws && !net.tallies && limbsOf(net) === 1 ? net : undefined;
}

/** To be called once the values have their outlets. */
export function watchesOf(blocks: readonly Block[], tasks: readonly Task[]): Watches {
  // Nothing is saved on a register that is written in every cycle.
  const busy = new Set<Task['target']>();
  for (const { target, guard } of tasks) if (target && !guard) busy.add(target);
  const watches = { blocks: new Set<Block>(), mirrors: new Map<Register, Mirrored[]>() };
  for (const block of blocks) {
    const register = testedBy(block);
    if (!register || busy.has(register)) continue;
    const places = (block.tasks[1].outlets ?? []).map((original) => ({ address: 0, original }));
    watches.blocks.add(block);
    watches.mirrors.set(register, [...(watches.mirrors.get(register) ?? []), ...places]);
  }
  return watches;
}

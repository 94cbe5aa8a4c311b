import type { Net, Register } from '../../netlist/netlist';
import { assemble, Code, type Slot } from './binary';
import { blocksOf, type Block } from './blocks';
import { assignGates } from './guards';
import { bytesOf, CYCLE_ADDRESS, type MemoryMap } from './memoryMap';
import { familyCode, placeFlags, type Family, type Table } from './sharing';
import { IMPORTS, StatementWriter, type HostCalculation } from './statements';
import { BYTES_PER_STEP, ROUNDS_PER_CARRY, tallyCode } from './tallies';
import { tasksOf, type Effect, type Task } from './tasks';
import { watchesOf } from './watches';

/** A module whose export `run(n)` carries out the effects n times. It calls `draw(k)` and `calculate(k)` by index. */
export interface Program {
  readonly binary: Uint8Array<ArrayBuffer>;
  readonly tables: readonly Table[];
  readonly draws: readonly Register[];
  readonly calculations: readonly HostCalculation[];
}

export interface ProgramOptions {
  /** Whether each round is a cycle. If not, the effects only report on the current one. */
  readonly advances: boolean;
  /** Whether it looks if a choice is forced. */
  readonly forcible: boolean;
  /** The bits by which idle logic may be skipped. Without any, the program is straight-line code. */
  readonly offers: readonly Net[];
}

export function generateProgram(
  effects: readonly Effect[],
  map: MemoryMap,
  { advances, forcible, offers }: ProgramOptions,
): Program {
  const skips = offers.length > 0;
  const graph = tasksOf(effects, offers, forcible);
  const tasks = assignGates(graph);
  const blocks = blocksOf(tasks, skips);

  // A skipped block leaves its bits at 0, so they lie together and are reset after each round.
  const bits = reserveOutlets(tasks, graph.tallies.values(), blocks, map);
  const start = map.reserve(4 * Math.ceil(bits.length / 4), BYTES_PER_STEP);
  bits.forEach((slot, k) => (slot.address = start + k));
  const watches = watchesOf(skips ? blocks : [], tasks);
  const writer = new StatementWriter(map, watches.mirrors);
  const [once, always] = [true, false].map((watched) =>
    familiesOf(
      blocks.filter((block) => watches.blocks.has(block) === watched),
      writer,
    ),
  );
  for (const family of always) placeFlags(family, map);
  const bytes = map.reserve(0, BYTES_PER_STEP) - start;
  const mirror = map.reserve(bytes);
  for (const places of watches.mirrors.values())
    for (const place of places) place.address = place.original.address - start + mirror;
  const functions = [...once, ...always].map((family) => familyCode(family, map));

  const tallies = [...graph.tallies].map(([register, bit]) => [bit.outlets![0].address, map.of(register)] as const);
  const tally = tallies.length > 0 ? tallyCode(start, bytes, tallies, map) : undefined;
  const codes = [...functions.map(({ code }) => code), ...(tally ? [tally.add, tally.carry] : [])];

  const run = new Code(1);
  const call = (index: number): Code => run.call(IMPORTS.length + index);
  once.forEach((_, index) => call(index));
  if (skips) run.copy(mirror, start, bytes);
  run.get(0).when(() =>
    run.repeat(() => {
      always.forEach((_, index) => call(once.length + index));
      if (advances) {
        run.constant('i32', 0).constant('i32', 0).load('i64', CYCLE_ADDRESS);
        run.constant('i64', 1).op('i64', 'add').store('i64', CYCLE_ADDRESS);
      }
      run.get(0).constant('i32', 1).op('i32', 'sub').set(0);
      if (tally) {
        call(functions.length).get(0).constant('i32', ROUNDS_PER_CARRY).op('i32', 'rem_u');
        run.op('i32', 'eqz').when(() => call(functions.length + 1));
      }
      if (skips) run.copy(start, mirror, bytes);
      run.get(0);
    }),
  );
  return {
    binary: assemble(IMPORTS, [...codes, run], { run }),
    tables: [...functions, tally].flatMap((part) => part?.table ?? []),
    draws: writer.draws,
    calculations: writer.calculations,
  };
}

/** Finds room for the values that one block computes and another reads. Returns the bits, which have none yet. */
function reserveOutlets(
  tasks: readonly Task[],
  tallied: Iterable<Task>,
  blocks: readonly Block[],
  map: MemoryMap,
): Slot[] {
  const bits: Slot[] = [];
  const unplaced = new Map<Task, Slot>();
  const leave = (value: Task): void => {
    if (value.outlets || value.kind === 'leaf') return;
    const slot = { address: 0 };
    value.outlets = [slot];
    if (value.kind === 'gather') bits.push(slot);
    else unplaced.set(value, slot);
  };
  for (const { kind, args, block, gate } of tasks)
    if (kind !== 'gather') for (const arg of args) if (arg.block !== block && arg !== gate) leave(arg);
  for (const bit of tallied) leave(bit);
  // One block's values lie side by side, so that shared code finds them all from one address.
  for (const block of blocks) {
    for (const task of block.tasks) {
      const slot = task.outlets && unplaced.get(task);
      if (slot && task.isBit) bits.push(slot);
      else if (slot) slot.address = map.reserve(bytesOf(task.net));
    }
  }
  return bits;
}

function familiesOf(blocks: readonly Block[], writer: StatementWriter): Family[] {
  const families = new Map<string, Family>();
  for (const block of blocks) {
    const { level, part, flag } = block;
    const template = writer.templateOf(block);
    const key = `${level} ${part} ${flag !== undefined} ${template.shape}`;
    if (!families.has(key)) families.set(key, { template, members: [] });
    families.get(key)!.members.push({ values: template.values, flag });
  }
  return [...families.values()];
}

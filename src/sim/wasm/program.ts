// Compiles a netlist's cycle into a WebAssembly module. The steps, in order:
//   tasks.ts       turns the nets into a graph of tasks, with constants folded;
//   guards.ts      gives each task a guard, a bit without which the task can be skipped;
//   blocks.ts      orders the tasks, and groups those of one guard into blocks;
//   statements.ts  writes each block's code as a template, with holes for its addresses and constants;
//   sharing.ts     makes one function for each family of blocks that have the same template.
// `watches.ts` and `tallies.ts` make two frequent jobs cheaper: testing a register for 0, and counting a bit.
import { getOrCreate } from '../../model/maps';
import type { Register } from '../../netlist/netlist';
import { assemble, Code, type Slot } from './binary';
import { blocksOf, type Block } from './blocks';
import { assignGuards } from './guards';
import { bytesOf, CYCLE_ADDRESS, type MemoryMap } from './memoryMap';
import { familyCode, placeFlags, type Family, type Table } from './sharing';
import { IMPORTS, StatementWriter, type HostCalculation } from './statements';
import { BYTES_PER_STEP, ROUNDS_PER_CARRY, tallyCode, type TallyCode } from './tallies';
import { tasksOf, type Effect, type Hints, type Task } from './tasks';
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
  readonly hints: Hints;
}

export function generateProgram(
  effects: readonly Effect[],
  map: MemoryMap,
  { advances, forcible, hints }: ProgramOptions,
): Program {
  const skips = hints.offers.length > 0;
  const graph = tasksOf(effects, hints, forcible);
  const tasks = assignGuards(graph);
  const blocks = blocksOf(tasks, skips);

  // A skipped block leaves its bits at 0, so they lie together and are reset after each round.
  const bits = reserveOutlets(tasks, graph.tallies.values(), blocks, map);
  const start = map.reserve(4 * Math.ceil(bits.length / 4), BYTES_PER_STEP);
  bits.forEach((slot, k) => (slot.address = start + k));
  const watches = watchesOf(skips ? blocks : [], tasks);
  const writer = new StatementWriter(map, watches.mirrors);
  const watchedBlocks = blocks.filter((block) => watches.blocks.has(block));
  const otherBlocks = blocks.filter((block) => !watches.blocks.has(block));
  const once = familiesOf(watchedBlocks, writer);
  const always = familiesOf(otherBlocks, writer);
  for (const family of always) placeFlags(family, map);
  const bytes = map.reserve(0, BYTES_PER_STEP) - start;
  const mirror = map.reserve(bytes);
  for (const places of watches.mirrors.values())
    for (const place of places) place.address = place.original.address - start + mirror;
  const functions = [...once, ...always].map((family) => familyCode(family, map));

  const tallies = [...graph.tallies].map(([register, bit]) => [outletOf(bit).address, map.of(register)] as const);
  const tally = tallies.length > 0 ? tallyCode(start, bytes, tallies, map) : undefined;
  const codes = [...functions.map(({ code }) => code), ...(tally ? [tally.add, tally.carry] : [])];

  const bitArea = skips ? { start, mirror, bytes } : undefined;
  const run = runFunction({ once: once.length, always: always.length, tally }, advances, bitArea);
  return {
    binary: assemble(IMPORTS, [...codes, run], { run }),
    tables: [...functions, tally].flatMap((part) => part?.table ?? []),
    draws: writer.draws,
    calculations: writer.calculations,
  };
}

/** The module's other functions, in their order. */
interface Callees {
  /** How many run once, before the first round. */
  readonly once: number;
  /** How many run in each round. */
  readonly always: number;
  readonly tally?: TallyCode;
}

/** The bits that blocks pass to each other. Each round starts with a copy of the mirror, which is 0 but for watches. */
interface BitArea {
  readonly start: number;
  readonly mirror: number;
  readonly bytes: number;
}

/** The exported function, whose parameter counts down the rounds that are left. */
function runFunction({ once, always, tally }: Callees, advances: boolean, bits?: BitArea): Code {
  const run = new Code(1);
  const roundsLeft = 0;
  const call = (index: number): Code => run.call(IMPORTS.length + index);
  const round = (): void => {
    for (let index = 0; index < always; index++) call(once + index);
    if (advances) {
      run.constant('i32', 0).constant('i32', 0).load('i64', CYCLE_ADDRESS);
      run.constant('i64', 1).op('i64', 'add').store('i64', CYCLE_ADDRESS);
    }
    run.get(roundsLeft).constant('i32', 1).op('i32', 'sub').set(roundsLeft);
    if (tally) {
      const add = once + always;
      const carry = add + 1;
      call(add);
      run.get(roundsLeft).constant('i32', ROUNDS_PER_CARRY).op('i32', 'rem_u').op('i32', 'eqz');
      run.when(() => call(carry));
    }
    if (bits) run.copy(bits.start, bits.mirror, bits.bytes);
    run.get(roundsLeft);
  };
  for (let index = 0; index < once; index++) call(index);
  if (bits) run.copy(bits.mirror, bits.start, bits.bytes);
  return run.get(roundsLeft).when(() => run.repeat(round));
}

function outletOf({ outlets }: Task): Slot {
  if (!outlets) throw new Error('Internal error: a counted bit has no place in memory.');
  return outlets[0];
}

/** Finds room for the values that one block computes and another reads. Returns the bits, which the caller places. */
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
  for (const { kind, args, block, guard } of tasks)
    if (kind !== 'gather') for (const arg of args) if (arg.block !== block && arg !== guard) leave(arg);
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
    const family = getOrCreate(families, key, () => ({ template, members: [] }));
    family.members.push({ values: template.values, flag });
  }
  return [...families.values()];
}

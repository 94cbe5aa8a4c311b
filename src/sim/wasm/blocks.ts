// Puts the tasks in order: each value before its uses, and each read of state before its update. Tasks of one gate
// and one level form a block, and the blocks of a level do not depend on each other.
import type { Memory, Register } from '../../netlist/netlist';
import type { Slot } from './binary';
import { NONE, type Task } from './tasks';

/** Engines optimise a function as a whole, and take far too long over large ones. */
const TASKS_PER_BLOCK = 1200;

export interface Block {
  readonly tasks: readonly Task[];
  readonly level: number;
  /** A long block is cut into parts, which run in order. */
  readonly part: number;
  readonly gate?: Task;
  /** A byte that is 1 if the gate is open. */
  readonly flag?: Slot;
}

type Readers = (effect: Task) => readonly Task[];

/** Only with `apart` is the work without a gate split into its independent pieces, so that like ones can be shared. */
export function blocksOf(tasks: readonly Task[], apart: boolean): Block[] {
  const readersOf = findReaders(tasks);
  const size = tasks.reduce((most, { id }) => Math.max(most, id + 1), 0);
  if (apart) assignLevels(tasks, readersOf, size);
  const before = (task: Task): readonly Task[] => (task.isEffect ? [...task.args, ...readersOf(task)] : task.args);
  const pieces = apart ? piecesOf(tasks, before, size) : [[...tasks]];
  const sorter = new Sorter(before, size);
  const blocks: Block[] = [];
  for (const piece of pieces) {
    const sorted = sorter.sort(piece, apart);
    for (let part = 0; part * TASKS_PER_BLOCK < sorted.length; part++) {
      const { gate, level } = sorted[0];
      const members = sorted.slice(part * TASKS_PER_BLOCK, (part + 1) * TASKS_PER_BLOCK);
      const block = { tasks: members, level, part, gate, flag: gate && { address: 0 } };
      if (gate) (gate.outlets ??= []).push(block.flag!);
      for (const task of members) task.block = block;
      blocks.push(block);
    }
  }
  return blocks.sort((a, b) => a.level - b.level || a.part - b.part);
}

/** The tasks that read the state that an effect changes. */
function findReaders(tasks: readonly Task[]): Readers {
  const readers = new Map<Task['target'], Task[]>();
  const note = (state: Register | Memory, task: Task): unknown =>
    readers.get(state)?.push(task) ?? readers.set(state, [task]);
  for (const task of tasks) {
    if (task.isEffect || task.kind === 'gather') continue;
    if (task.net.op === 'read') note(task.net.memory, task);
    for (const { net } of task.args) if (net.op === 'register') note(net, task);
  }
  return (effect) => readers.get(effect.target) ?? NONE;
}

function assignLevels(tasks: readonly Task[], readersOf: Readers, size: number): void {
  const gap = (early: Task, late: Task): number => (early.gate === late.gate && early.kind !== 'gather' ? 0 : 1);
  const follow = (task: Task, others: readonly Task[]): void => {
    for (const other of others)
      if (other.kind !== 'leaf') task.level = Math.max(task.level, other.level + gap(other, task));
  };
  for (const task of tasks) {
    if (task.kind === 'gather') continue;
    if (task.gate) task.level = task.gate.level + 1;
    follow(task, task.args);
    if (task.kind === 'raise') (task.target as Task).level = Math.max((task.target as Task).level, task.level);
  }

  // A value moves on to the first block of its own gate that uses it, so that it need not pass through memory.
  const limits = new Int32Array(size).fill(2 ** 30);
  const homes = limits.slice();
  for (let k = tasks.length - 1; k >= 0; k--) {
    const task = tasks[k];
    if (task.kind === 'gather') continue;
    if (!task.isEffect && homes[task.id] === limits[task.id]) task.level = homes[task.id];
    if (task.gate) limits[task.gate.id] = -1;
    for (const arg of task.args) {
      limits[arg.id] = Math.min(limits[arg.id], task.level - gap(arg, task));
      if (arg.gate === task.gate) homes[arg.id] = Math.min(homes[arg.id], task.level);
    }
  }
  for (const task of tasks) if (task.isEffect) follow(task, readersOf(task));
}

function piecesOf(tasks: readonly Task[], before: Readers, size: number): Task[][] {
  const leaders = new Int32Array(size).map((_, id) => id);
  const leaderOf = (start: number): number => {
    let id = start;
    while (leaders[id] !== id) id = leaders[id] = leaders[leaders[id]];
    return id;
  };
  const working = tasks.filter(({ kind }) => kind !== 'gather');
  for (const task of working) {
    if (task.gate) continue;
    for (const { id, kind, gate, level } of before(task))
      if (!gate && level === task.level && kind !== 'leaf') leaders[leaderOf(id)] = leaderOf(task.id);
  }
  const pieces = new Map<number, Task[]>();
  for (const task of working) {
    const key = 2 * (task.level * size + (task.gate?.id ?? leaderOf(task.id))) + (task.gate ? 1 : 0);
    if (!pieces.get(key)?.push(task)) pieces.set(key, [task]);
  }
  return [...pieces.values()];
}

const mix = (hash: number, value: number): number => Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + value;
const textHash = (text: string): number => text.charCodeAt(0) + 128 * text.charCodeAt(1) + 16384 * text.length;

/** Orders a piece depth first, which keeps few values alive at a time. */
class Sorter {
  private readonly waiting: Uint8Array;
  private readonly used: Uint8Array;
  /** Hashes of a task's logic within its piece, without and with the constants. */
  private readonly shapes: Int32Array;
  private readonly details: Int32Array;

  constructor(
    private readonly before: Readers,
    size: number,
  ) {
    this.waiting = new Uint8Array(size);
    this.used = new Uint8Array(size);
    this.shapes = new Int32Array(size);
    this.details = new Int32Array(size);
  }

  /** If `canonical`, pieces with the same logic come out in the same order, however the model lists their nodes. */
  sort(piece: readonly Task[], canonical: boolean): Task[] {
    const { waiting, used, shapes, details } = this;
    for (const task of piece) {
      waiting[task.id] = 1;
      for (const { id } of task.args) used[id] |= waiting[id];
      if (canonical) this.hash(task);
    }
    const roots = piece.filter(({ id }) => !used[id]);
    if (canonical) roots.sort((a, b) => shapes[a.id] - shapes[b.id] || details[a.id] - details[b.id]);
    const sorted: Task[] = [];
    for (const stack = roots.reverse(); stack.length > 0;) {
      const task = stack[stack.length - 1];
      if (waiting[task.id] === 1) {
        waiting[task.id] = 2;
        const earlier = this.before(task);
        for (let k = earlier.length - 1; k >= 0; k--) if (waiting[earlier[k].id] === 1) stack.push(earlier[k]);
        continue;
      }
      if (waiting[task.id] === 2) sorted.push(task);
      waiting[stack.pop()!.id] = 0;
    }
    return sorted;
  }

  private hash(task: Task): void {
    let shape = mix(textHash(task.kind), textHash(task.net.op));
    let detail = 0;
    for (const { id, kind, net } of task.args) {
      const inside = this.waiting[id] === 1;
      shape = mix(shape, inside ? this.shapes[id] : kind === 'leaf' ? textHash(net.op) : 1);
      detail = mix(detail, inside ? this.details[id] : net.op === 'constant' ? Number(net.lo) | 0 : 0);
    }
    this.shapes[task.id] = shape;
    this.details[task.id] = detail;
  }
}

// Puts the tasks in order: each value before its uses, and each read of state before its update. Tasks of one guard
// and one level form a block, and the blocks of a level do not depend on each other.
import { appendTo } from '../../model/maps';
import type { Slot } from './binary';
import { NONE, type Task } from './tasks';

/** Engines optimise a function as a whole, and take far too long over large ones. */
const TASKS_PER_BLOCK = 1200;

export interface Block {
  readonly tasks: readonly Task[];
  readonly level: number;
  /** A long block is cut into parts, which run in order. */
  readonly part: number;
  readonly guard?: Task;
  /** The byte in memory that holds the guard's value for this block. */
  readonly flag?: Slot;
}

type Readers = (effect: Task) => readonly Task[];

/** With `split`, the unguarded work is cut into independent pieces too, so that equal pieces can share their code. */
export function blocksOf(tasks: readonly Task[], split: boolean): Block[] {
  const readersOf = findReaders(tasks);
  const size = tasks.reduce((most, { id }) => Math.max(most, id + 1), 0);
  if (split) assignLevels(tasks, readersOf, size);
  const before = (task: Task): readonly Task[] => (task.isEffect ? [...task.args, ...readersOf(task)] : task.args);
  const pieces = split ? piecesOf(tasks, before, size) : [[...tasks]];
  const sorter = new Sorter(before, size);
  const blocks: Block[] = [];
  for (const piece of pieces) {
    const sorted = sorter.sort(piece, split);
    for (let part = 0; part * TASKS_PER_BLOCK < sorted.length; part++) {
      const { guard, level } = sorted[0];
      const members = sorted.slice(part * TASKS_PER_BLOCK, (part + 1) * TASKS_PER_BLOCK);
      const block = { tasks: members, level, part, guard, flag: guard && addOutlet(guard) };
      for (const task of members) task.block = block;
      blocks.push(block);
    }
  }
  return blocks.sort((a, b) => a.level - b.level || a.part - b.part);
}

/** One more place that a value is written to. Its address is chosen later. */
function addOutlet(task: Task): Slot {
  const slot = { address: 0 };
  task.outlets ??= [];
  task.outlets.push(slot);
  return slot;
}

/** The tasks that read the state that an effect changes. */
function findReaders(tasks: readonly Task[]): Readers {
  const readers = new Map<Task['target'], Task[]>();

  for (const task of tasks) {
    if (task.isEffect || task.kind === 'gather') continue;
    if (task.net.op === 'read') appendTo(readers, task.net.memory, task);
    for (const { net } of task.args) if (net.op === 'register') appendTo(readers, net, task);
  }
  return (effect) => readers.get(effect.target) ?? NONE;
}

/** Levels run one after another. A task may share a level with one that it depends on only if they share a block. */
function assignLevels(tasks: readonly Task[], readersOf: Readers, size: number): void {
  const gap = (early: Task, late: Task): number => (early.guard === late.guard && early.kind !== 'gather' ? 0 : 1);
  const follow = (task: Task, others: readonly Task[]): void => {
    for (const other of others)
      if (other.kind !== 'leaf') task.level = Math.max(task.level, other.level + gap(other, task));
  };

  // First, each task goes as early as it can.
  for (const task of tasks) {
    if (task.kind === 'gather') continue;
    if (task.guard) task.level = task.guard.level + 1;
    follow(task, task.args);
    if (task.kind === 'raise') {
      const gathered = task.target as Task;
      gathered.level = Math.max(gathered.level, task.level);
    }
  }

  // Then a value is put off to the first block of its own guard that uses it, so that it need not pass through memory.
  const latestLevel = new Int32Array(size).fill(2 ** 30);
  const firstUseUnderGuard = latestLevel.slice();
  for (let k = tasks.length - 1; k >= 0; k--) {
    const task = tasks[k];
    if (task.kind === 'gather') continue;
    if (!task.isEffect && firstUseUnderGuard[task.id] === latestLevel[task.id]) task.level = latestLevel[task.id];
    // A guard is never put off.
    if (task.guard) latestLevel[task.guard.id] = -1;
    for (const arg of task.args) {
      latestLevel[arg.id] = Math.min(latestLevel[arg.id], task.level - gap(arg, task));
      if (arg.guard === task.guard) firstUseUnderGuard[arg.id] = Math.min(firstUseUnderGuard[arg.id], task.level);
    }
  }

  // Last, each effect waits for the tasks that read the state which it changes.
  for (const task of tasks) if (task.isEffect) follow(task, readersOf(task));
}

/** Within each level: a piece for each guard, and one for each connected part of the unguarded work. */
function piecesOf(tasks: readonly Task[], before: Readers, size: number): Task[][] {
  // Union-find over the tasks' ids, with path halving.
  const leaders = new Int32Array(size).map((_, id) => id);
  const leaderOf = (start: number): number => {
    let id = start;
    while (leaders[id] !== id) {
      leaders[id] = leaders[leaders[id]];
      id = leaders[id];
    }
    return id;
  };
  const working = tasks.filter(({ kind }) => kind !== 'gather');
  for (const task of working) {
    if (task.guard) continue;
    for (const { id, kind, guard, level } of before(task))
      if (!guard && level === task.level && kind !== 'leaf') leaders[leaderOf(id)] = leaderOf(task.id);
  }
  const pieces = new Map<number, Task[]>();
  for (const task of working) {
    const owner = task.guard?.id ?? leaderOf(task.id);
    const key = 2 * (task.level * size + owner) + (task.guard ? 1 : 0);
    appendTo(pieces, key, task);
  }
  return [...pieces.values()];
}

const mix = (hash: number, value: number): number => Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + value;
const textHash = (text: string): number => text.charCodeAt(0) + 128 * text.charCodeAt(1) + 16384 * text.length;

/** Where a task is in the sorting of a piece. Before and after that it counts as outside. */
const OUTSIDE = 0;
const WAITING = 1;
const ENTERED = 2;

/** Orders a piece depth first, which keeps few values alive at a time. */
class Sorter {
  private readonly states: Uint8Array;
  /** Whether a task of the same piece reads the value. */
  private readonly used: Uint8Array;
  /** Hashes of a task's logic within its piece, without and with the constants. */
  private readonly shapes: Int32Array;
  private readonly details: Int32Array;

  constructor(
    private readonly before: Readers,
    size: number,
  ) {
    this.states = new Uint8Array(size);
    this.used = new Uint8Array(size);
    this.shapes = new Int32Array(size);
    this.details = new Int32Array(size);
  }

  /** If `canonical`, pieces with the same logic come out in the same order, however the model lists their nodes. */
  sort(piece: readonly Task[], canonical: boolean): Task[] {
    const { states, used, shapes, details } = this;
    for (const task of piece) {
      states[task.id] = WAITING;
      for (const { id } of task.args) if (states[id] === WAITING) used[id] = 1;
      if (canonical) this.hash(task);
    }
    const roots = piece.filter(({ id }) => !used[id]);
    if (canonical) roots.sort((a, b) => shapes[a.id] - shapes[b.id] || details[a.id] - details[b.id]);
    const sorted: Task[] = [];
    const stack = roots.reverse();
    while (stack.length > 0) {
      const task = stack[stack.length - 1];
      if (states[task.id] === WAITING) {
        states[task.id] = ENTERED;
        const earlier = this.before(task);
        for (let k = earlier.length - 1; k >= 0; k--) if (states[earlier[k].id] === WAITING) stack.push(earlier[k]);
        continue;
      }
      if (states[task.id] === ENTERED) sorted.push(task);
      states[task.id] = OUTSIDE;
      stack.pop();
    }
    return sorted;
  }

  private hash(task: Task): void {
    let shape = mix(textHash(task.kind), textHash(task.net.op));
    let detail = 0;
    for (const { id, kind, net } of task.args) {
      if (this.states[id] === WAITING) {
        shape = mix(shape, this.shapes[id]);
        detail = mix(detail, this.details[id]);
      } else {
        shape = mix(shape, kind === 'leaf' ? textHash(net.op) : 1);
        detail = mix(detail, net.op === 'constant' ? Number(net.lo) | 0 : 0);
      }
    }
    this.shapes[task.id] = shape;
    this.details[task.id] = detail;
  }
}

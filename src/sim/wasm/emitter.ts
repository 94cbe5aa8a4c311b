// Writes the code of values. Effects are written by `statements.ts`.
import { rangeOfBits, SIGNED_32, within } from '../../expr/integers';
import type { Memory, Operation, Pack, Slice } from '../../netlist/netlist';
import { GOLDEN, MIXERS } from '../random';
import type { StoredType, ValueType } from './binary';
import type { Block } from './blocks';
import { CYCLE_ADDRESS, entryBytes, limbsOf, type MemoryMap } from './memoryMap';
import type { Task } from './tasks';
import { Template } from './template';

const ARITHMETIC = {
  add: 'add',
  sub: 'sub',
  mul: 'mul',
  div: 'div_u',
  rem: 'rem_u',
  bitand: 'and',
  bitor: 'or',
  bitxor: 'xor',
} as const;

/** Deeper expressions are cut, to keep the code generator's recursion shallow. */
const MAX_INLINE_DEPTH = 24;

const storedType = (task: Task): StoredType => (task.isBit ? 'byte' : task.type);

/** Writes the code that leaves a task's value on the stack, within one block. */
export class Emitter {
  readonly code = new Template();

  constructor(
    private readonly map: MemoryMap,
    private readonly block: Block,
  ) {}

  /**
   * A value that is used once is computed where it is used. So the data that a queue would store is only selected in
   * the cycles in which it stores something. State is read now, before an effect changes it.
   */
  prepare(task: Task): void {
    let depth = 1;
    for (const arg of task.args) {
      if (arg.net.op === 'register' && arg.keptIn !== this.block) this.keep(arg);
      depth = Math.max(depth, 1 + arg.depth);
    }
    if (task.uses > 1 || task.outlets || task.net.op === 'read' || depth > MAX_INLINE_DEPTH) this.keep(task);
    else task.depth = depth;
  }

  /** Computes a value into locals, and into memory if other blocks need it. */
  keep(task: Task, compute = (limb: number): void => this.compute(task, limb)): void {
    const { code } = this;
    const first = code.locals.length;
    const limbs = limbsOf(task.net);
    for (let limb = 0; limb < limbs; limb++) code.newLocal(task.type);
    for (let limb = 0; limb < limbs; limb++) {
      compute(limb);
      code.set(first + limb);
      for (const slot of task.outlets ?? [])
        code.storeAt(storedType(task), slot, 8 * limb, () => code.get(first + limb));
    }
    task.keptIn = this.block;
    task.local = first;
  }

  /** Whether a bit is 1 wherever this block runs. */
  holds(task: Task): boolean {
    return task === this.block.guard || task.is(1n);
  }

  /** Pushes an integer, or one limb of a word, as `type`. */
  push(task: Task, type: ValueType, limb = 0): void {
    const { code } = this;
    const { net } = task;
    if (task === this.block.guard) {
      // The block runs only while its guard is 1.
      code.constant(type, 1);
      return;
    }
    if (net.op === 'constant') {
      // Small constants may differ between blocks that share their code.
      const isSmall = type === 'i32' || (limb === 0 && within(net, SIGNED_32));
      if (isSmall) {
        const value = task.type === 'i32' ? net.lo : BigInt.asIntN(32, net.lo);
        code.varying(Number(value)).convert('i32', type);
      } else {
        code.constant(type, net.lo >> BigInt(64 * limb));
      }
      return;
    }
    if (task.keptIn === this.block) code.get(task.local + limb);
    else if (!task.outlets) this.compute(task, limb);
    else {
      code.loadAt(storedType(task), task.outlets[0], 8 * limb);
      // Keep it for later uses, unless this load may be skipped and so leave the local unset.
      if (!code.branching && limbsOf(net) === 1) {
        task.keptIn = this.block;
        task.local = code.newLocal(task.type);
        code.tee(task.local);
      }
    }
    code.convert(task.type, type);
  }

  /** Adds the offset of an entry to the base of its memory, which is on the stack. */
  addOffset(memory: Memory, address: Task): void {
    this.push(address, 'i32');
    this.code.constant('i32', entryBytes(memory)).op('i32', 'mul').op('i32', 'add');
  }

  private compute(task: Task, limb: number): void {
    const { code, map } = this;
    const { net, args, type } = task;
    switch (net.op) {
      case 'register':
        code.loadAt(type, map.of(net), 8 * limb);
        return;
      case 'read':
        code.loadAt('i64', map.of(net.memory), 8 * limb, () => this.addOffset(net.memory, args[0]));
        return;
      case 'coin':
        return this.toss(map.of(net));
      case 'choice':
        return this.choose(map.of(net), args[0]);
      case 'slice':
        return this.slice(net, args[0], type);
      case 'pack':
        return this.pack(net, args, limb);
      case 'wire':
        return this.push(args[0], type, limb);
      default:
        return this.operate((net as Operation).op, task, limb);
    }
  }

  private operate(op: Operation['op'], { args, type: result }: Task, limb: number): void {
    const { code } = this;
    if (op === 'mux') {
      this.push(args[1], result, limb);
      this.push(args[2], result, limb);
      this.push(args[0], 'i32');
      code.select();
    } else if (op === 'not') {
      this.push(args[0], 'i32');
      code.op('i32', 'eqz');
    } else if (op === 'and' || op === 'or') {
      const terms = args.filter((arg) => op === 'or' || !this.holds(arg));
      if (terms.length === 0) code.constant('i32', 1);
      terms.forEach((arg, k) => {
        this.push(arg, 'i32');
        if (k > 0) code.op('i32', op);
      });
    } else {
      const type = result === 'i64' || args.some((arg) => arg.type === 'i64') ? 'i64' : 'i32';
      this.push(args[0], type);
      // The engine has quick ways to divide by a constant, so shared code must not take it from a table.
      if ((op === 'div' || op === 'rem') && args[1].net.op === 'constant') code.constant(type, args[1].net.lo);
      else this.push(args[1], type);
      if (op === 'eq' || op === 'lt') code.op(type, op === 'eq' ? 'eq' : 'lt_s');
      else code.op(type, ARITHMETIC[op]).convert(type, result);
    }
  }

  /** A bit that can be forced. Its address holds 0 for the natural value, or else 1 more than the forced one. */
  private choose(address: number, natural: Task): void {
    this.code.loadAt('i32', address).constant('i32', 1).op('i32', 'sub');
    this.push(natural, 'i32');
    this.code.loadAt('i32', address).select();
  }

  private slice(net: Slice, source: Task, result: ValueType): void {
    const { code } = this;
    const { offset, width } = net;
    const type = source.type === 'i32' && result === 'i32' && offset + width <= 32 ? 'i32' : 'i64';
    const limb = Math.floor(offset / 64);
    const shift = offset % 64;
    this.push(source, type, limb);
    if (shift > 0) code.constant(type, shift).op(type, 'shr_u');
    if (shift + width > 64) {
      this.push(source, type, limb + 1);
      code
        .constant(type, 64 - shift)
        .op(type, 'shl')
        .op(type, 'or');
    }
    const unused = (type === 'i32' ? 32 : 64) - width;
    if (net.lo < 0n) code.constant(type, unused).op(type, 'shl').constant(type, unused).op(type, 'shr_s');
    else if (offset + width !== source.net.word) code.constant(type, net.hi).op(type, 'and');
    code.convert(type, result);
  }

  private pack({ widths }: Pack, args: readonly Task[], limb: number): void {
    const { code } = this;
    let shift = -64 * limb;
    code.constant('i64', 0);
    args.forEach((arg, k) => {
      if (shift < 64 && shift + widths[k] > 0) {
        this.push(arg, 'i64');
        const field = rangeOfBits(widths[k], false);
        if (!within(arg.net, field)) code.constant('i64', field.hi).op('i64', 'and');
        code
          .constant('i64', Math.abs(shift))
          .op('i64', shift < 0 ? 'shr_u' : 'shl')
          .op('i64', 'or');
      }
      shift += widths[k];
    });
  }

  /** A coin: hashes the cycle's number with the coin's key, as in `random.ts`, and compares that with its threshold. */
  private toss(keyAddress: number): void {
    const { code } = this;
    const z = code.newLocal('i64');
    code
      .loadAt('i64', CYCLE_ADDRESS)
      .constant('i64', GOLDEN)
      .op('i64', 'mul')
      .loadAt('i64', keyAddress)
      .op('i64', 'add');
    for (const { shift, factor } of MIXERS) {
      code
        .tee(z)
        .get(z)
        .constant('i64', shift)
        .op('i64', 'shr_u')
        .op('i64', 'xor')
        .constant('i64', factor)
        .op('i64', 'mul');
    }
    code.loadAt('i64', keyAddress, 8).op('i64', 'lt_u');
  }
}

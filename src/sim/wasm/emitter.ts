import type { Choice, Memory, Net, Operation, Pack, Slice } from '../../netlist/netlist';
import { GOLDEN, MIXERS } from '../random';
import { Code, type ValueType } from './binary';
import { CYCLE_ADDRESS, entryBytes, limbsOf, typeOf, type MemoryMap } from './memoryMap';
import { resolve } from './schedule';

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

/** Writes the code that leaves a net's value on the stack, within one function. */
export class Emitter {
  readonly code = new Code();
  /** The first of the locals that hold a value, one for each limb. */
  private readonly locals = new Map<Net, number>();

  /** `spills` has the address of each value that other functions compute for this one. */
  constructor(
    private readonly map: MemoryMap,
    private readonly spills: ReadonlyMap<Net, number>,
    private readonly forcible: boolean,
  ) {}

  /** Computes a net into locals, and into memory if later functions need it. */
  keep(net: Net, compute = (limb: number): void => this.compute(net, limb)): void {
    const { code } = this;
    const type = typeOf(net);
    const spill = this.spills.get(net);
    const locals = Array.from({ length: limbsOf(net) }, () => code.newLocal(type));
    locals.forEach((local, limb) => {
      compute(limb);
      code.set(local);
      if (spill !== undefined) code.storeAt(type, spill + 8 * limb, () => code.get(local));
    });
    this.locals.set(net, locals[0]);
  }

  /** Pushes an integer, or one limb of a word, as `type`. */
  push(given: Net, type: ValueType, limb = 0): void {
    const net = resolve(given);
    if (net.op === 'constant') return void this.code.constant(type, net.lo >> BigInt(64 * limb));
    const [local, spill] = [this.locals.get(net), this.spills.get(net)];
    if (local !== undefined) this.code.get(local + limb);
    else if (spill !== undefined) this.code.loadAt(typeOf(net), spill + 8 * limb);
    else this.compute(net, limb);
    this.code.convert(typeOf(net), type);
  }

  /** Pushes the offset of an entry from the start of its memory. */
  pushOffset(memory: Memory, address: Net): void {
    this.push(address, 'i32');
    this.code.constant('i32', entryBytes(memory)).op('i32', 'mul');
  }

  private compute(net: Net, limb: number): void {
    switch (net.op) {
      case 'register':
        return void this.code.loadAt(typeOf(net), this.map.of(net) + 8 * limb);
      case 'read':
        this.pushOffset(net.memory, net.args[0]);
        return void this.code.load('i64', this.map.of(net.memory) + 8 * limb);
      case 'coin':
        return this.toss(this.map.of(net), net.rate);
      case 'choice':
        return this.choose(net);
      case 'slice':
        return this.slice(net);
      case 'pack':
        return this.pack(net, limb);
      case 'constant':
      case 'wire':
        return this.push(net, typeOf(net), limb);
      default:
        return this.operate(net, limb);
    }
  }

  private operate(net: Operation, limb: number): void {
    const { code } = this;
    const { op, args } = net;
    const result = typeOf(net);
    if (op === 'mux') {
      this.push(args[1], result, limb);
      this.push(args[2], result, limb);
      this.push(args[0], 'i32');
      code.select();
    } else if (op === 'not') {
      this.push(args[0], 'i32');
      code.op('i32', 'eqz');
    } else if (op === 'and' || op === 'or') {
      args.forEach((arg, k) => {
        this.push(arg, 'i32');
        if (k > 0) code.op('i32', op);
      });
    } else {
      const type = [net, ...args].some((part) => typeOf(part) === 'i64') ? 'i64' : 'i32';
      for (const arg of args) this.push(arg, type);
      if (op === 'eq' || op === 'lt') code.op(type, op === 'eq' ? 'eq' : 'lt_s');
      else code.op(type, ARITHMETIC[op]).convert(type, result);
    }
  }

  private choose(net: Choice): void {
    if (!this.forcible) return this.push(net.args[0], 'i32');
    const address = this.map.of(net);
    this.code.loadAt('i32', address).constant('i32', 1).op('i32', 'sub');
    this.push(net.args[0], 'i32');
    this.code.loadAt('i32', address).select();
  }

  private slice(net: Slice): void {
    const { code } = this;
    const { offset, width } = net;
    const [source] = net.args;
    const type = typeOf(source) === 'i32' && typeOf(net) === 'i32' ? 'i32' : 'i64';
    const [limb, shift] = [Math.floor(offset / 64), offset % 64];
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
    else code.constant(type, net.hi).op(type, 'and');
    code.convert(type, typeOf(net));
  }

  private pack({ args, widths }: Pack, limb: number): void {
    const { code } = this;
    let shift = -64 * limb;
    code.constant('i64', 0);
    args.forEach((arg, k) => {
      if (shift < 64 && shift + widths[k] > 0) {
        this.push(arg, 'i64');
        code.constant('i64', (1n << BigInt(widths[k])) - 1n).op('i64', 'and');
        code
          .constant('i64', Math.abs(shift))
          .op('i64', shift < 0 ? 'shr_u' : 'shl')
          .op('i64', 'or');
      }
      shift += widths[k];
    });
  }

  private toss(keyAddress: number, rate: number): void {
    const { code } = this;
    if (rate === 0 || rate === 1) return void code.constant('i32', rate);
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
    code.loadAt('i64', keyAddress + 8).op('i64', 'lt_u');
  }
}

// The work of one cycle as a graph of tasks, without wires and with constants folded.
import type { Cell } from '../../netlist/cell';
import { operate } from '../../netlist/evaluation';
import { FALSE, TRUE } from '../../netlist/logic';
import { inputsOf, type Memory, type Net, type Operation, type Register } from '../../netlist/netlist';
import { NetTable } from '../../netlist/netTable';
import type { Slot, ValueType } from './binary';
import type { Block } from './blocks';
import { packed, sliced } from './fields';
import { isWide, typeOf } from './memoryMap';
import { inPieces } from './pieces';
import { operandsOf } from './wide';

/** Something that a cycle leaves behind in memory. */
export type Effect =
  | { readonly kind: 'update'; readonly register: Register }
  | { readonly kind: 'write'; readonly memory: Memory }
  | { readonly kind: 'publish'; readonly net: Net; readonly address: number };

export function effectsOf(cells: readonly Cell[]): Effect[] {
  return cells.flatMap(({ registers, memories }): Effect[] => [
    ...memories.filter((memory) => memory.write).map((memory) => ({ kind: 'write' as const, memory })),
    // Only the host changes a register whose next value is itself.
    ...registers
      .filter((register) => register.next !== register)
      .map((register) => ({ kind: 'update' as const, register })),
  ]);
}

/**
 * A `leaf` is a constant or a register, and is no work. `compute` and `host` give a value. So does `gather`, an or
 * whose inputs each `raise` it. The others are effects, and all but `publish` do nothing if their first argument is 0.
 */
type Kind = 'leaf' | 'compute' | 'host' | 'gather' | 'raise' | 'update' | 'add' | 'sub' | 'write' | 'publish';

const LOGICAL = new Set(['and', 'or', 'not', 'eq', 'lt']);

export const NONE: readonly Task[] = [];

export class Task {
  readonly type: ValueType;
  readonly isBit: boolean;
  /** How often it is an argument. */
  uses = 0;
  /** The register or memory that it changes, the address that it publishes at, or the task that it raises. */
  target: Register | Memory | Task | number | undefined = undefined;
  /** The task is skipped in the cycles in which this bit is 0. */
  guard: Task | undefined = undefined;
  /** Blocks run in the order of their levels. */
  level = 0;
  block: Block | undefined = undefined;
  /** Where the value is left for other blocks. A guard has a place for each block that it guards. */
  outlets: Slot[] | undefined = undefined;
  /** While the code of this block is written, the value is in the locals from `local` on, one for each limb. */
  keptIn: Block | undefined = undefined;
  local = 0;
  /** The depth of its expression, if it is computed where it is used. */
  depth = 0;

  /** An `id` is higher than those of the arguments. */
  constructor(
    readonly id: number,
    public kind: Kind,
    readonly net: Net,
    readonly args: readonly Task[],
  ) {
    this.isBit = net.word === undefined && (LOGICAL.has(net.op) || (net.hi <= 1n && net.lo >= 0n));
    this.type = this.isBit ? 'i32' : typeOf(net);
    for (const arg of args) arg.uses++;
  }

  get isEffect(): boolean {
    return this.target !== undefined;
  }

  is(value: bigint): boolean {
    return this.net.op === 'constant' && this.net.lo === value;
  }
}

export interface TaskGraph {
  /** By id. Some are needed by no effect. */
  readonly tasks: Task[];
  readonly offers: ReadonlySet<Task>;
  /** Registers that count a bit, and have no effect of their own. Each bit is needed in every cycle. */
  readonly tallies: ReadonlyMap<Register, Task>;
}

/** What is known of some bits. It changes only the speed. */
export interface Hints {
  /** They are often 0, and while they are, much has nothing to do. Without any, the program is straight-line code. */
  readonly offers: readonly Net[];
  /** They are 0 in every cycle of every run. */
  readonly silent: readonly Net[];
}

export const NO_HINTS: Hints = { offers: [], silent: [] };

/** The `offers` and what they depend on come first, so that as much as possible can have one of them as its guard. */
export function tasksOf(effects: readonly Effect[], { offers, silent }: Hints, forcible: boolean): TaskGraph {
  const builder = new Builder(new Set(offers), forcible);
  for (const net of silent) builder.takeAsZero(net);
  const offered = new Set(offers.map((net) => builder.of(net)));
  for (const effect of effects) builder.addEffect(effect);
  return { tasks: builder.tasks, offers: offered, tallies: builder.tallies };
}

const MAX_DEPTH = 500;
/** Small constants are everywhere, so each has one task. */
const SHARED_CONSTANTS = 256n;

class Builder {
  readonly tasks: Task[] = [];
  readonly tallies = new Map<Register, Task>();
  private readonly known = new NetTable<Task>();
  private readonly constants = new Array<Task | undefined>(Number(SHARED_CONSTANTS));
  private readonly wide = new Set<Task>();
  /** What stands for a net that copies or compares wide fields. */
  private readonly pieces = new Map<Net, Net>();
  private readonly compute = (net: Net, args: readonly Task[]): Task => this.add('compute', net, args);

  constructor(
    private readonly offers: ReadonlySet<Net>,
    private readonly forcible: boolean,
  ) {}

  of(root: Net): Task {
    // A combinational path can be thousands of nodes long, so what lies too deep is put off and done first.
    const postponed = [root];
    for (;;) {
      const net = postponed[postponed.length - 1];
      const task = this.visit(net, postponed, 0);
      if (!task) continue;
      if (net === root) return task;
      postponed.pop();
    }
  }

  takeAsZero(net: Net): void {
    this.known.set(net, this.of(FALSE));
  }

  addEffect(effect: Effect): void {
    if (effect.kind === 'publish') this.effect('publish', effect.net, effect.address, [this.of(effect.net)]);
    else if (effect.kind === 'write') this.addWrite(effect.memory);
    else this.addUpdate(effect.register);
  }

  private addWrite(memory: Memory): void {
    if (!memory.write) throw new Error('Internal error: a read-only memory is written.');
    const { enable, address, data } = memory.write;
    this.effect('write', data, memory, [this.of(enable), this.of(address), this.of(data)]);
  }

  private addUpdate(register: Register): void {
    const skips = this.offers.size > 0;
    const tallied = register.tallies && skips ? this.of(register.tallies) : undefined;
    if (tallied?.kind === 'compute') {
      tallied.uses++;
      this.tallies.set(register, tallied);
      return;
    }
    if (!register.enable) throw new Error('Internal error: a register has no enable.');
    const enable = this.of(register.enable);
    if (register.draws) return this.effect('update', register, register, [enable]);
    if (!register.next) throw new Error('Internal error: a register has no next value.');
    const next = this.of(register.next);
    // A counter, such as count + in - out, is changed one term at a time, so that each term can have its own guard.
    const terms: Task[] = [];
    let rest = next;
    while (rest.kind === 'compute' && (rest.net.op === 'add' || rest.net.op === 'sub')) {
      terms.push(rest);
      rest = rest.args[0];
    }
    const isCounter = rest.net === register && enable.is(1n);
    if (!skips || !isCounter) return this.effect('update', register, register, [enable, next]);
    for (const { net, args } of terms) this.effect(net.op as 'add' | 'sub', register, register, [args[1]]);
  }

  /** Gives undefined if it had to add a net to `postponed`. */
  private visit(net: Net, postponed: Net[], depth: number): Task | undefined {
    if (net.op === 'constant' && net.word === undefined && net.lo >= 0n && net.lo < SHARED_CONSTANTS) {
      const value = Number(net.lo);
      this.constants[value] ??= this.add('leaf', net, NONE);
      return this.constants[value];
    }
    const found = this.known.get(net);
    if (found) return found;
    if (depth > MAX_DEPTH) {
      postponed.push(net);
      return undefined;
    }
    const pieces = this.pieces.get(net) ?? inPieces(net);
    if (pieces) {
      this.pieces.set(net, pieces);
      return this.visit(pieces, postponed, depth + 1);
    }
    const inputs = inputsOf(net);
    const args = inputs.length > 0 ? new Array<Task>(inputs.length) : (NONE as Task[]);
    for (let k = 0; k < inputs.length; k++) {
      const arg = this.visit(inputs[k], postponed, depth + 1);
      if (!arg) return undefined;
      args[k] = arg;
    }
    const task = this.fold(net, args);
    this.known.set(net, task);
    return task;
  }

  private effect(kind: Kind, net: Net, target: Task['target'], args: Task[]): void {
    if (kind !== 'publish' && args[0].is(0n)) return;
    // Effects read no state themselves, so that two of them never have to wait for each other.
    const values = args.map((arg) => this.copied(arg));
    this.add(kind, net, values).target = target;
  }

  /** For a register, a task that reads it. Any other value stays as it is. */
  private copied(task: Task): Task {
    const { op, lo, hi, word } = task.net;
    return op === 'register' ? this.add('compute', { op: 'wire', name: '', lo, hi, word }, [task]) : task;
  }

  private add(kind: Kind, net: Net, args: readonly Task[]): Task {
    const task = new Task(this.tasks.length, kind, net, args);
    if (task.type === 'i64' && isWide(net)) this.wide.add(task);
    this.tasks.push(task);
    return task;
  }

  private fold(net: Net, args: Task[]): Task {
    switch (net.op) {
      case 'constant':
      case 'register':
        return this.add('leaf', net, NONE);
      case 'wire':
        if (args.length === 0) return this.of(FALSE);
        return args[0].kind === 'leaf' && this.offers.has(net) ? this.copied(args[0]) : args[0];
      case 'coin':
        return net.rate === 0 || net.rate === 1 ? this.of(net.rate ? TRUE : FALSE) : this.add('compute', net, NONE);
      case 'choice':
        return this.forcible ? this.add('compute', net, args) : args[0];
      case 'and':
      case 'or':
        return this.junction(net, args);
      case 'mux':
        if (args[0].net.op === 'constant') return args[0].is(0n) ? args[2] : args[1];
    }
    if (net.op !== 'read' && args.every((arg) => arg.net.op === 'constant')) {
      const operands = args.map((arg) => arg.net.lo);
      const value = operate(net, operands);
      return this.add('leaf', { op: 'constant', lo: value, hi: value, word: net.word }, NONE);
    }
    // Such a slice may lie beyond any machine integer, even if its operand has been folded to one.
    const slicesWide = net.op === 'slice' && isWide(net.args[0]);
    if (!slicesWide && (this.wide.size === 0 || !args.some((arg) => this.wide.has(arg)))) {
      if (net.op === 'slice') return sliced(net, args[0], this.compute);
      return net.op === 'pack' ? packed(net, args, this.compute) : this.compute(net, args);
    }
    if ((net.word ?? 0) > 64) throw new Error('Internal error: the host is asked for a word of more than 64 bits.');
    const operands = isWide(net) ? NONE : operandsOf(net).map((operand) => this.of(operand));
    return this.add('host', net, operands);
  }

  /** An and or an or, without its constant inputs, and without an input that the other one already contains. */
  private junction(net: Operation, args: Task[]): Task {
    const isPlain = args.every((arg) => arg.net.op !== 'constant' && (args.length > 2 || arg.net.op !== net.op));
    if (isPlain) return this.add('compute', net, args);
    const neutral = net.op === 'and' ? 1n : 0n;
    const deciding = 1n - neutral;
    const decided = args.find((arg) => arg.is(deciding));
    if (decided) return decided;
    const isAbsorbed = (arg: Task): boolean =>
      args.length === 2 && args.some((other) => other.net.op === net.op && other.args.includes(arg));
    const terms = args.filter((arg) => !arg.is(neutral) && !isAbsorbed(arg));
    return terms.length > 1 ? this.add('compute', net, terms) : (terms[0] ?? args[0]);
  }
}

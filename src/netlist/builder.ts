// What a kind's equations use to declare their state.
import type { Buffer, Cell, Environment, Lanes, Sideband } from './cell';
import { add, BIT, constant, constantWord, net, sub, successor, TRUE, wire, wordType, type Operand } from './logic';
import type { Draw, Memory, Net, Register, Wire } from './netlist';

/** Collects one primitive's state while its equations are written down. */
export class CellBuilder {
  readonly cell: Cell;

  constructor(path: string) {
    this.cell = { path, registers: [], memories: [], coins: [] };
  }

  /** Names a value, for the RTL and for people who read it. */
  name(name: string, value: Net): Wire {
    return wire(name, value.word === undefined && value.hi <= 1n && value.lo >= 0n ? BIT : value, value);
  }

  /**
   * A count from `least` up to `most`. It is a constant in the simulator and a parameter in the RTL, where one module
   * then serves every value. If a property has the same name, the RTL keeps that property's formula.
   */
  parameter(name: string, value: number, least: number, most?: Net): Net {
    if (value < least) throw new Error(`The equations take "${name}" to be at least ${least}, but it is ${value}.`);
    if (most && value > most.hi) throw new Error(`The equations take "${name}" to be at most ${most.hi}.`);
    return constant(value);
  }

  /** A bit that starts at 0. */
  flag(name: string): Register {
    return this.counter(name, 1);
  }

  /** An integer from 0 to `max`. The equations must keep it in that range. */
  counter(name: string, max: Operand, init: Operand = 0): Register {
    return this.add({
      op: 'register',
      name,
      lo: 0n,
      hi: net(max).hi,
      init: net(init).lo,
      next: undefined,
      enable: undefined,
      row: 0,
    });
  }

  word(name: string, width: number, init = 0n): Register {
    return this.add({ op: 'register', name, ...wordType(width), init });
  }

  /** The sum of a value over all earlier cycles. */
  total(amount: Net): Register {
    const register = this.counter('total', Number.MAX_SAFE_INTEGER);
    this.update(register, add(register, amount));
    return register;
  }

  /** A `total` of a bit that no net may read. Thousands of these cost far less than thousands of totals. */
  tally(bit: Net): Register {
    return Object.assign(this.total(bit), { tallies: bit });
  }

  update(register: Register, next: Net, enable: Net = TRUE): void {
    register.next = next;
    register.enable = enable;
  }

  /** A word that is drawn at reset, and again after each cycle in which `again` is 1. */
  random(name: string, width: number, draws: Draw, again: Net): Register {
    return this.add({ op: 'register', name, ...wordType(width), init: 0n, draws, enable: again });
  }

  coin(rate: number): Net {
    const coin = { op: 'coin', ...BIT, rate } as const;
    this.cell.coins.push(coin);
    return coin;
  }

  memory(name: string, depth: Operand, width: number, init: readonly bigint[], write?: Memory['write']): Memory {
    const memory = { name, depth: Number(net(depth).hi), width, init, write };
    this.cell.memories.push(memory);
    return memory;
  }

  read(memory: Memory, address: Net): Net {
    return { op: 'read', ...wordType(memory.width), memory, args: [address] };
  }

  /** A lookup in a constant table. */
  table(name: string, width: number, words: readonly bigint[], index: Net, length: Operand = words.length): Net {
    if (words.every((word) => word === words[0])) return constantWord(words[0], width);
    return this.read(this.memory(name, length, width, words), index);
  }

  /** An index that goes round 0 to `length` - 1, one step in each cycle with `advance`. */
  pointer(name: string, length: Operand, advance: Net, init: Operand = 0): Register | undefined {
    if (net(length).hi === 1n) return undefined;
    const register = this.counter(name, sub(length, 1), init);
    this.update(register, successor(register, length), advance);
    return register;
  }

  /** Tells viewers where the cell's packets are. */
  holds(buffer: Omit<Buffer, 'form'>): void {
    this.cell.storage = { form: 'buffer', ...buffer };
  }

  holdsInLanes(lanes: Omit<Lanes, 'form'>): void {
    this.cell.storage = { form: 'lanes', ...lanes };
  }

  /** The bit that says whether the cell is willing. It is `natural` unless a scenario forces it. */
  oracle(natural: Net): Net {
    const oracle = { op: 'choice', ...BIT, args: [natural] } as const;
    this.cell.environment = { oracle };
    return oracle;
  }

  /** Declares the state that goes with the `oracle`, once that has been made. */
  besideOracle(state: Omit<Environment, 'oracle'>): void {
    const { environment } = this.cell;
    // The RTL's builder makes no oracle, as nothing is forced there.
    if (environment) this.cell.environment = { ...environment, ...state };
  }

  drives(sideband: Sideband): void {
    this.cell.sideband = sideband;
  }

  private add(register: Register): Register {
    this.cell.registers.push(register);
    return register;
  }
}

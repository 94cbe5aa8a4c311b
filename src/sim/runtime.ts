// Loads a netlist's generated WebAssembly, runs it, and reads and writes its state.
import { mustGet } from '../model/maps';
import type { Cell } from '../netlist/cell';
import type { Choice, Coin, Memory, Net, Register } from '../netlist/netlist';
import { nextRandom, seedStream, streamKey } from './random';
import { bytesOf, CYCLE_ADDRESS, entryBytes, MemoryMap, STREAM_BYTES } from './wasm/memoryMap';
import { generateProgram } from './wasm/program';
import { effectsOf, NO_HINTS, type Effect, type Hints } from './wasm/tasks';
import { evaluateWide } from './wasm/wide';

const PAGE_BYTES = 65536;
/** An engine swaps in optimised code only between calls, so long runs are made of many. */
const CYCLES_PER_CALL = 4096;

/** Reports on chosen nets. `sample` settles the current cycle's wires, and the readers then take a net's index. */
export interface Readout {
  sample(): void;
  integer(index: number): number;
  word(index: number): bigint;
  /** All values at once, for a readout whose nets all fit 32 bits. It is valid until the next readout is compiled. */
  integers(): Uint32Array;
}

/** A netlist running as WebAssembly. It knows nets and cycles, and nothing of channels or packets. */
export class Runtime {
  private readonly map: MemoryMap;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private halves = new Uint32Array(this.memory.buffer);
  private readonly step: (cycles: number) => void;
  /** The step for cycles with a forced choice. It is compiled apart, so that other cycles do not pay for it. */
  private forcedStep?: (cycles: number) => void;
  private forced: Choice[] = [];
  private stream = 0;
  private readonly random = (): number => nextRandom(this.halves, this.stream);

  constructor(
    private readonly cells: readonly Cell[],
    seed: number,
    private readonly hints: Hints = NO_HINTS,
  ) {
    this.map = new MemoryMap(cells);
    this.step = this.load(effectsOf(cells), true, false);
    this.reset(seed);
  }

  get cycle(): number {
    return this.numberAt(CYCLE_ADDRESS, 8);
  }

  get stateBytes(): number {
    return this.map.stateBytes;
  }

  reset(seed: number): void {
    const { map } = this;
    this.release();
    this.halves.fill(0, 0, map.stateBytes / 4);
    for (const { path, registers, memories, coins } of this.cells) {
      coins.forEach((coin, k) => this.write(map.of(coin), 8, streamKey(seed, path, `coin${k}`)));
      for (const coin of coins) this.setRate(coin, coin.rate);
      for (const memory of memories)
        memory.init.forEach((word, k) => this.write(map.of(memory) + k * entryBytes(memory), entryBytes(memory), word));
      for (const register of registers) {
        this.write(map.of(register), bytesOf(register), register.init);
        if (!register.draws) continue;
        this.write(mustGet(map.streams, register), STREAM_BYTES, seedStream(streamKey(seed, path, register.name)));
        this.drawerOf(register)();
      }
    }
  }

  /** Sets a cell's state to 0. */
  clear({ registers, memories }: Cell): void {
    const zero = (address: number, bytes: number): unknown => this.halves.fill(0, address / 4, (address + bytes) / 4);
    for (const register of registers) zero(this.map.of(register), bytesOf(register));
    for (const memory of memories) zero(this.map.of(memory), memory.depth * entryBytes(memory));
  }

  run(cycles: number): void {
    let left = cycles;
    if (left > 0 && this.forced.length > 0) {
      this.forcedStep ??= this.load(effectsOf(this.cells), true, true);
      this.forcedStep(1);
      this.release();
      left--;
    }
    for (; left > 0; left -= CYCLES_PER_CALL) this.step(Math.min(left, CYCLES_PER_CALL));
  }

  /** Gives a choice its value for the current cycle. This is no part of the state that is saved. */
  force(choice: Choice, bit: boolean): void {
    this.halves[this.map.of(choice) / 4] = 1 + Number(bit);
    this.forced.push(choice);
  }

  /** Until the next reset. A coin whose own rate is 0 or 1 is compiled as a constant, and keeps that rate. */
  setRate(coin: Coin, rate: number): void {
    this.write(this.map.of(coin) + 8, 8, BigInt(Math.floor(rate * 2 ** 64)) - BigInt(rate === 1));
  }

  save(): Uint32Array {
    return this.halves.slice(0, this.map.stateBytes / 4);
  }

  restore(state: Uint32Array): void {
    this.release();
    this.halves.set(state);
  }

  /** The state itself, for those who visit millions. It is valid until the next readout or forced cycle is compiled. */
  get live(): Uint32Array {
    return this.halves;
  }

  /** Where a part lies in a state. */
  indexOf(part: Register | Memory): number {
    return this.map.of(part) / 4;
  }

  valueOf(register: Register): number {
    return this.numberAt(this.map.of(register), bytesOf(register));
  }

  wordOf(register: Register): bigint {
    return this.wordAt(this.map.of(register), bytesOf(register));
  }

  set(register: Register, value: bigint): void {
    this.write(this.map.of(register), bytesOf(register), value);
  }

  entryOf(memory: Memory, address: number): bigint {
    return this.wordAt(this.map.of(memory) + address * entryBytes(memory), entryBytes(memory));
  }

  /** Compiles a readout. Integers among `nets` are never negative. */
  readout(nets: readonly Net[]): Readout {
    const sizes = nets.map(bytesOf);
    const addresses = sizes.map((size) => this.map.reserve(size));
    const effects = nets.map((net, k): Effect => ({ kind: 'publish', net, address: addresses[k] }));
    const publish = this.load(
      effects.filter((_, k) => sizes[k] > 0),
      false,
      true,
    );
    const first = (addresses[0] ?? 0) / 4;
    let view: Uint32Array = new Uint32Array(0);
    return {
      sample: () => publish(1),
      integer: (index) => this.numberAt(addresses[index], sizes[index]),
      word: (index) => this.wordAt(addresses[index], sizes[index]),
      integers: () => {
        // Growing the memory empties every view of it.
        if (view.length === 0) view = this.halves.subarray(first, first + nets.length);
        return view;
      },
    };
  }

  private release(): void {
    if (this.forced.length === 0) return;
    for (const choice of this.forced) this.halves[this.map.of(choice) / 4] = 0;
    this.forced = [];
  }

  private load(effects: readonly Effect[], advances: boolean, forcible: boolean): (rounds: number) => void {
    const options = { advances, forcible, hints: advances ? this.hints : NO_HINTS };
    const { binary, tables, draws, calculations } = generateProgram(effects, this.map, options);
    this.memory.grow(Math.ceil(this.map.size / PAGE_BYTES) - this.memory.buffer.byteLength / PAGE_BYTES);
    this.halves = new Uint32Array(this.memory.buffer);
    for (const { address, words } of tables) this.halves.set(words, address / 4);
    const drawers = draws.map((register) => this.drawerOf(register));
    const host = {
      memory: this.memory,
      draw: (index: number): void => drawers[index](),
      calculate: (index: number): void => {
        const { net, operands, address } = calculations[index];
        const known = new Map(
          operands.map((operand, k) => [operand, BigInt.asIntN(64, this.wordAt(address + 8 * k, 8))]),
        );
        this.write(address, 8, evaluateWide(net, known));
      },
    };
    return new WebAssembly.Instance(new WebAssembly.Module(binary), { host }).exports.run as (rounds: number) => void;
  }

  /** A function that gives the register a new random packet. */
  private drawerOf(register: Register): () => void {
    const target = this.map.of(register) / 4;
    const stream = mustGet(this.map.streams, register) / 4;
    const { draws } = register;
    if (!draws) throw new Error(`Internal error: the register "${register.name}" is not random.`);
    return () => {
      this.stream = stream;
      draws.into(this.halves, target, this.random);
    };
  }

  private numberAt(address: number, bytes: number): number {
    return this.halves[address / 4] + (bytes > 4 ? this.halves[address / 4 + 1] * 2 ** 32 : 0);
  }

  private wordAt(address: number, bytes: number): bigint {
    let word = 0n;
    for (let at = address + bytes - 4; at >= address; at -= 4) word = (word << 32n) | BigInt(this.halves[at / 4]);
    return word;
  }

  private write(address: number, bytes: number, value: bigint): void {
    let rest = value;
    for (let at = address; at < address + bytes; at += 4) {
      this.halves[at / 4] = Number(rest & 0xffffffffn);
      rest >>= 32n;
    }
  }
}

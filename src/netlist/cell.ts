// A cell is one primitive's part of the netlist. Its logic is the drivers of its channels' wires, and so is not listed.
// Beside its state, it answers three questions for code that knows no kind: where its packets are, what the
// environment decides for it, and which wires it has beside the handshakes.
import type { Packet } from '../model/model';
import type { Choice, Coin, Memory, Net, Register } from './netlist';

export interface Cell {
  readonly path: string;
  readonly registers: Register[];
  readonly memories: Memory[];
  readonly coins: Coin[];
  storage?: Buffer | Lanes;
  environment?: Environment;
  sideband?: Sideband;
  /** What the kind's equations returned. Only `registersOf` reads it, and gives it its type. */
  named?: unknown;
}

/** Packets in order: `count` of them, in a ring of `slots` that starts at `head`. Tokens need only the count. */
export interface Buffer {
  readonly form: 'buffer';
  readonly capacity: number;
  readonly count: Register;
  readonly head?: Register;
  /** Where the next packet goes. */
  readonly tail?: Register;
  readonly slots?: Memory;
  /** Whether a packet leaves once it is offered, taken or not. */
  readonly lossy?: boolean;
  /** Present if its ports show what it holds only after a while, and never again once it is `stuck`. */
  readonly lag?: { readonly stuck: Net };
}

/** Queues side by side. At most one packet arrives in a cycle, and the cell's first output offers one lane's oldest. */
export interface Lanes {
  readonly form: 'lanes';
  /** The most that one lane holds. */
  readonly capacity: number;
  /** By lane. */
  readonly counts: readonly Register[];
  readonly arrives: readonly Net[];
  /** The lane whose packet is on offer. */
  readonly offered: Net;
}

/** What is decided outside the design. A run draws it, a scenario forces it, and exploration tries every way. */
export interface Environment {
  /** Whether a source or a sink is willing, or whether a synchroniser is late. */
  readonly oracle: Choice;
  /** 1 while a source's offer or a sink's readiness from an earlier cycle still stands, so that nothing is to decide. */
  readonly committed?: Register;
  readonly supply?: Supply;
  /** On a source that sends in bursts: whether it was willing in the last cycle. */
  readonly burst?: Register;
  /** On a clock slower than the ticks: keeps the oracle's bit through a cycle. */
  readonly answer?: Register;
}

/** How a source's next packet is picked. */
export interface Supply {
  /** The register that decides the packet. A source with only one packet has none. */
  readonly selector?: Register;
  /** The selector's value for a packet that the source can send, given its value now. */
  select(packet: Packet, now: bigint): bigint;
}

/** Wires that leave a cell beside its channels' handshakes. */
export interface Sideband {
  /** By port, on a self-timed cell. */
  readonly levels?: { readonly inputs: readonly Levels[]; readonly outputs: readonly Levels[] };
  /** Requests to hold back the clock at its input, and that at its output. */
  readonly pauses?: readonly [Net, Net];
}

/** A self-timed channel's wires. One that only carries events has no acknowledge. */
export interface Levels {
  readonly request: Net;
  readonly acknowledge?: Net;
}

export function bufferOf({ storage }: Cell): Buffer | undefined {
  return storage?.form === 'buffer' ? storage : undefined;
}

export function lanesOf({ storage }: Cell): Lanes | undefined {
  return storage?.form === 'lanes' ? storage : undefined;
}

/** The environment of a node that is known to have one: a source, a sink, or a synchroniser with jitter. */
export function environmentOf({ path, environment }: Cell): Environment {
  if (!environment) throw new Error(`Nothing is decided for ${path} from outside.`);
  return environment;
}

/** The environment of a node that is known to be a source. */
export function sourceOf(cell: Cell): { oracle: Choice; committed: Register; supply: Supply } {
  const { oracle, committed, supply } = environmentOf(cell);
  if (!committed || !supply) throw new Error(`${cell.path} is not a source.`);
  return { oracle, committed, supply };
}

export function isRandom(cell: Cell): boolean {
  return cell.coins.length > 0 || cell.registers.some((register) => register.draws);
}

// What a kind of primitive declares about itself.
import type { BoundCondition, BoundRewrite } from '../expr/bind';
import type { ModelNode, Packet } from '../model/model';
import type { CellBuilder } from '../netlist/builder';
import type { ChannelNets, Wire } from '../netlist/netlist';
import type { Payload } from '../packets/circuits';
import type { DescribedSet } from '../packets/sets/described';
import type { Located, Property } from './properties';
import type { Traits } from './traits';

export interface Ports {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** For a module that places any of its ports: all of them in the order of the file, each with its side. */
  readonly sides?: readonly (readonly [port: string, side: 'left' | 'right' | 'top' | 'bottom'])[];
}

/** The wires between two four-phase stages. */
export interface Peer {
  readonly request: Wire;
  readonly acknowledge: Wire;
}

/** A primitive's end of a channel. */
export type Port = ChannelNets & Omit<Payload, 'data'> & { readonly peer?: Peer };

/** One way in which packets reach an output. Together a kind's flows are its type rule. */
export type Flow = Created | Passed;

export interface Created {
  readonly to: number;
  readonly creates: readonly Packet[] | DescribedSet;
}

export interface Passed {
  readonly to: number;
  /** The first input's packet is passed on. The others must offer one too, and a rewrite may read theirs. */
  readonly from: readonly number[];
  /**
   * Conditions that are tried in order; the packet passes if the first true one is at `picked`. Only flows from one
   * input may share a list.
   */
  readonly route?: { readonly conditions: readonly Located<BoundCondition>[]; readonly picked: number };
  readonly rewrite?: Located<BoundRewrite>;
  /** A condition that the node asks of each such packet, without any effect on where that packet goes. */
  readonly tests?: Located<BoundCondition>;
}

/**
 * Everything about a kind of primitive. The simulator, the RTL, the checks, the forms and the docs follow from it.
 * `Config` is what its properties mean once they are read, and `Registers` is what its equations return.
 */
export interface Primitive<Config = unknown, Registers = unknown, Kind extends string = string> {
  readonly kind: Kind;
  readonly title: string;
  readonly help: string;
  /** The format version that brought it. */
  readonly since?: 2;
  /** Whether it stands for the world outside: where packets enter or leave the fabric. */
  readonly boundary?: 'source' | 'sink';
  readonly properties: { readonly [Name in keyof Config]: Property<Config[Name]> };
  readonly traits: Traits<NoInfer<Config>>;
  /** From the drawing alone, which may have faults. */
  ports(node: ModelNode): Ports;
  /** The key parameter, shown beside the symbol. */
  caption(node: ModelNode): string;
  /** Throws a `PropertyError` if the properties do not fit together. */
  validate?(config: Config): void;
  flows(config: Config): Flow[];
  /** What it reads of its inputs beside its flows, as conditions that must make sense for every packet there. */
  asks?(config: Config): { readonly input: number; readonly condition: Located<BoundCondition> }[];
  /** Why no safe RTL can be written for it, as the rest of a sentence that begins with its name. */
  behavioural?(config: Config): string | undefined;
  /** On an event module: what a channel has done wrong if that input refuses its event. */
  protocol?(config: Config, input: number): string;
  /**
   * Drives `trdy` of each input, and `irdy` and `data` of each output. It returns the registers that a rule for this
   * kind needs by name, which `registersOf` then gives.
   */
  equations(config: Config, cell: CellBuilder, inputs: readonly Port[], outputs: readonly Port[]): Registers;
}

export function definePrimitive<Config, Registers, const Kind extends string>(
  primitive: Primitive<Config, Registers, Kind>,
): Primitive<Config, Registers, Kind> {
  return primitive;
}

export const MAX_PORTS = 256;
export const IN_AND_OUT: Ports = { inputs: ['i'], outputs: ['o'] };
export const STRAIGHT_THROUGH: Flow = { to: 0, from: [0] };

/** `o0`, `o1` and so on. A faulty count gives two, so that the node can still be drawn. */
export function numbered(prefix: string, count: unknown): string[] {
  const valid = typeof count === 'number' && Number.isInteger(count) && count >= 1 && count <= MAX_PORTS;
  return new Array(valid ? count : 2).fill(prefix).map((_, k) => `${prefix}${k}`);
}

export function allBut<T>(items: readonly T[], index: number): T[] {
  return items.filter((_, k) => k !== index);
}

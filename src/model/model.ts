// The document, as plain data in the shape of its file. See docs/model.md.
import type { StoredSweep } from './sweeps';

/** The latest. A document has version 1 until it uses something newer. */
export const FORMAT_VERSION = 2;

export type Point = readonly [x: number, y: number];
/** An integer beyond 2^53 - 1, which no JSON number holds exactly, as in `{ int: '0x20000000000001' }`. */
export interface WideInteger {
  readonly int: string;
}
export type Integer = number | WideInteger;
/** A string is a label. `values.ts` converts, compares and describes these. */
export type FieldValue = Integer | string;
export type Packet = Readonly<Record<string, FieldValue>>;
/** An integer, or a constant expression over the module's parameters. */
export type Count = number | string;
export type Rotation = 0 | 90 | 180 | 270;

export interface Model {
  readonly format: 'garland';
  readonly version: 1 | typeof FORMAT_VERSION;
  readonly title?: string;
  readonly description?: string;
  /** Why the model is wrong on purpose. It then gives no RTL. */
  readonly faulty?: string;
  /** Why the model describes behaviour that no safe circuit has. It then gives no RTL. */
  readonly behavioural?: string;
  /** Which channels the deadlock verdict watches, unless some are named. By default the sources' outputs. */
  readonly watch?: 'sources' | 'all';
  /** Without any, all nodes share one clock whose cycle is a tick. */
  readonly clocks?: readonly Clock[];
  /** What the synchronisers' mean time between failures is worked out from. */
  readonly technology?: Technology;
  /** Integers that every module, type and bundle can read. */
  readonly constants?: Readonly<Record<string, number>>;
  readonly types?: Readonly<Record<string, DeclaredType>>;
  readonly bundles?: Readonly<Record<string, readonly BundleMember[]>>;
  /** How a network was generated. It has no effect on what the model does. */
  readonly generator?: GeneratorRequest;
  readonly top: string;
  readonly modules: readonly Module[];
  readonly scenario?: Scenario;
  readonly expect?: readonly Expectation[];
  /** The rows of the waveform panel. Without it, the editor picks some. */
  readonly waves?: readonly WaveRow[];
  readonly markers?: readonly Marker[];
  /** The results of sweeps. They have no effect on what the model does. */
  readonly sweeps?: readonly StoredSweep[];
}

/** What the generator was asked for, so that it can be asked again. */
export interface GeneratorRequest {
  readonly kind: string;
  /** Those that were given. The rest have their defaults. */
  readonly settings?: Readonly<Record<string, string | number>>;
  /** The texts of the files that it read. */
  readonly edges?: string;
  readonly trace?: string;
  readonly flows?: string;
  /** The user's module that stands at each terminal, in place of the built-in one. */
  readonly endpoint?: string;
  /** By module: its fingerprint when it was generated. */
  readonly fingerprints?: Readonly<Record<string, string>>;
}

/** Its times are in ticks, and may be expressions over the top module's parameters. */
export interface Clock {
  readonly name: string;
  readonly period: Count;
  readonly phase?: Count;
  /** Whether the falling edge ends a cycle too. */
  readonly dualEdge?: boolean;
}

/** In picoseconds. */
export interface Technology {
  readonly tick?: number;
  /** The time constant with which a flip-flop leaves metastability. */
  readonly tau?: number;
  /** The window around an edge in which a change upsets it. */
  readonly window?: number;
  /** What each stage loses of a period: clock to output, wire and setup. */
  readonly overhead?: number;
}

/** An item that may be an array of copies, or be left out. */
export interface Repeatable {
  /** Its indices and their ranges, as in `x in [0..W-1], y in [0..H-1]`. */
  readonly for?: string;
  /** A constant condition. Copies for which it is false are left out. */
  readonly if?: string;
}

/** A packet's fields, in order. */
export type DeclaredType = Readonly<Record<string, DeclaredField>>;

/** It has one of the three: 0 to `max`, so many unsigned `bits`, or one of some `labels`. */
export interface DeclaredField {
  readonly max?: Count;
  readonly bits?: Count;
  readonly labels?: readonly string[];
}

/** One of the channels that a bundle draws as one wire. */
export interface BundleMember extends Repeatable {
  readonly name: string;
  readonly type?: string;
  /** Whether it runs against the wire. */
  readonly reverse?: boolean;
}

export interface Module {
  readonly name: string;
  readonly description?: string;
  readonly params?: Readonly<Record<string, number>>;
  readonly nodes: readonly ModelNode[];
  readonly channels: readonly Channel[];
  readonly assert?: readonly StateAssertion[];
  readonly probes?: readonly Probe[];
  readonly notes?: readonly Note[];
  readonly frames?: readonly Frame[];
  readonly origin?: ModuleOrigin;
}

/** Where a copy of a library's module came from. It has no effect on what the module does. */
export interface ModuleOrigin {
  readonly library: string;
  /** Its name there. */
  readonly module: string;
  /** The fingerprint of the module as the library had it. */
  readonly original: string;
  /** That of the copy when it was made, if that differed. */
  readonly copy?: string;
  /** The library's values of the constants that it reads. */
  readonly constants?: Readonly<Record<string, number>>;
}

/** Text on the drawing. `at` is its top left corner. */
export interface Note {
  readonly text: string;
  readonly at: Point;
}

/** A labelled rectangle behind a part of the drawing. `at` is its top left corner. */
export interface Frame {
  readonly label: string;
  readonly at: Point;
  readonly size: Point;
}

export const RADIXES = ['decimal', 'hex', 'binary'] as const;
export type Radix = (typeof RADIXES)[number];

/** Shows a channel, a queue, a machine or a probe, by path, or a clock; or heads a group of the rows below it. */
export interface WaveRow {
  readonly channel?: string;
  readonly queue?: string;
  readonly machine?: string;
  readonly probe?: string;
  readonly clock?: string;
  readonly group?: string;
  /** Hides a channel's valid, ready and data, all but a machine's first line, or a group's rows. */
  readonly compact?: boolean;
  readonly radix?: Radix;
}

/** A named cycle in the waves. */
export interface Marker {
  readonly label: string;
  readonly cycle: number;
}

export interface ModelNode extends Repeatable {
  readonly name: string;
  readonly kind: string;
  /** The centre of the symbol. */
  readonly at?: Point;
  /** Degrees clockwise, applied after `flip`. */
  readonly rotate?: Rotation;
  /** Mirrors the symbol left to right. */
  readonly flip?: boolean;
  /** Draws each copy of an array of instances, in a row or a grid. */
  readonly unfolded?: boolean;
  /** By default that of the instance around it, and in the top module the first. */
  readonly clock?: string;
  /** Everything else is a property of the kind. */
  readonly [property: string]: unknown;
}

export interface Channel extends Repeatable {
  readonly name: string;
  /** An output port, as `node.port`. */
  readonly from: string;
  /** An input port, as `node.port`. */
  readonly to: string;
  /** Points that the wire must pass through. */
  readonly via?: readonly Point[];
  /** Draws the members of its bundle. */
  readonly unfolded?: boolean;
  readonly assert?: readonly Assertion[];
}

/** What must hold of a channel in every cycle, in every instance of its module. */
export interface Assertion extends Repeatable {
  /** The most cycles in a row that it may stall. 0 means that it never stalls. */
  readonly maxWait?: Count;
  /** A condition that each packet on offer must meet. */
  readonly carries?: string;
  /** With `carries`: checking the model reports this text as an error if the channel's type breaks the condition. */
  readonly error?: string;
}

/** What must hold of machines and queues in every cycle, in every instance of its module. */
export interface StateAssertion extends Repeatable {
  readonly name: string;
  /** A condition over parameters and paths, such as `cache[a].state` and `q.count`. */
  readonly always: string;
}

/** Times and checks the transactions between two channels, which go by their paths from its module. */
export interface Probe extends Repeatable {
  readonly name: string;
  readonly start: string;
  readonly end: string;
  readonly startWhen?: string;
  readonly endWhen?: string;
  /** Read from both packets. An end closes the oldest open transaction with the same key. */
  readonly key?: string;
  /** A condition over `start.FIELD`, `end.FIELD` and parameters. */
  readonly check?: string;
  /** The most transactions that may be open. */
  readonly max?: Count;
  /** The longest latency allowed. */
  readonly within?: Count;
}

/** Everything that decides a run, beside the model. */
export interface Scenario {
  readonly seed?: number;
  readonly forced?: readonly Forcing[];
}

/** A choice made for a source or a sink, which is named by path. */
export interface Forcing {
  readonly cycle: number;
  readonly node: string;
  /** The node's oracle bit in this cycle. */
  readonly oracle?: boolean;
  /** The first packet that the source begins to offer in this cycle or later. */
  readonly packet?: Packet;
}

/** The packets that have just these fields, each with an integer in a range or with one of some labels. */
export type Box = Readonly<Record<string, readonly [lo: Integer, hi: Integer] | readonly string[]>>;

/** A channel's longest wait, by the rules and by exploration. Null means that there must be none. */
export interface ExpectedWait {
  readonly bound?: number | null;
  readonly exact?: number | null;
}

/** The slots that sizing must add, and the rate that they must give. */
export interface ExpectedSizing {
  readonly added: number;
  readonly throughput: string;
}

/** A count that must be exact, or lie in a range that includes both ends. */
export type Amount = number | readonly [least: number, most: number];

/** Of the transactions that close in the run: how many, and their latencies. */
export type ExpectedProbe = Readonly<Partial<Record<'count' | 'min' | 'max' | 'mean', Amount>>>;

/** What the routing check must find. Every route must arrive, too. */
export interface ExpectedRouting {
  /** Of the longest route. */
  readonly hops?: number;
  readonly dependencies?: number;
  readonly cyclic?: boolean;
  readonly evacuation?: 'evacuated' | 'deadlock';
  readonly conserved?: boolean;
}

/** What a run of the model must show. Nodes and channels are named by path. */
export interface Expectation {
  readonly about?: string;
  readonly set?: Readonly<Record<string, number>>;
  readonly seed?: number;
  /** Cycles to run before anything is counted or compared. */
  readonly warmup?: number;
  readonly cycles?: number;
  readonly received?: Readonly<Record<string, Amount>>;
  readonly transfers?: Readonly<Record<string, Amount>>;
  readonly stalls?: Readonly<Record<string, Amount>>;
  readonly states?: Readonly<Record<string, string>>;
  readonly packets?: Readonly<Record<string, readonly Packet[]>>;
  readonly occupancy?: Readonly<Record<string, readonly number[]>>;
  readonly probes?: Readonly<Record<string, ExpectedProbe>>;
  /** The channels, assertions on state and probes that must fail in this run. All others must hold. */
  readonly violates?: readonly string[];
  readonly routing?: ExpectedRouting;
  /** The code of a problem that checking must report. */
  readonly problem?: string;
  /** The rest are about every run, and are checked by the analyses. */
  readonly deadlock?: 'free' | 'found';
  /** By the path of an assertion on state, of a probe, or of a channel with assertions. */
  readonly assertions?: Readonly<Record<string, 'holds' | 'fails'>>;
  /** The part that synchronisers must play in the deadlock. */
  readonly cause?: 'direct' | 'indirect' | 'none';
  /** Equations that must be among the invariants. */
  readonly invariants?: readonly string[];
  readonly waits?: Readonly<Record<string, ExpectedWait>>;
  /** By source and then by sink: the end-to-end bound. */
  readonly latency?: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** By channel: all that it can carry. */
  readonly types?: Readonly<Record<string, readonly Box[]>>;
  /** The channels whose types must break a `carries` assertion. Those of all others must keep theirs. */
  readonly mistyped?: readonly string[];
  /** By channel: its exact rate, such as `2/3`. */
  readonly throughput?: Readonly<Record<string, string>>;
  readonly sized?: ExpectedSizing;
  readonly slackMatched?: ExpectedSizing;
  readonly retimed?: readonly [effectiveCycleTime: number, best: number];
  /** By node: its word in the static schedule. */
  readonly words?: Readonly<Record<string, string>>;
  /** The words of all that schedule's fractional registers. */
  readonly holds?: readonly string[];
}

export interface PortRef {
  readonly node: string;
  readonly port: string;
}

export function parsePort(text: string): PortRef {
  const dot = text.indexOf('.');
  return dot < 0 ? { node: text, port: '' } : { node: text.slice(0, dot), port: text.slice(dot + 1) };
}

export function findModule(model: Model, name: unknown): Module | undefined {
  return model.modules.find((module) => module.name === name);
}

export function findNode(module: Module, name: string): ModelNode | undefined {
  return module.nodes.find((node) => node.name === name);
}

/** Whether a node stands for the contents of a module, which its `module` names. Every other node is a primitive. */
export function isInstance(node: Pick<ModelNode, 'kind'>): boolean {
  return node.kind === 'instance';
}

export function isInstanceOf(node: ModelNode, module: string): boolean {
  return isInstance(node) && node.module === module;
}

/** The values that an instance gives to the parameters of its module. */
export function argumentsOf(instance: ModelNode): Readonly<Record<string, Count>> | undefined {
  return instance.args as Readonly<Record<string, Count>> | undefined;
}

export function joinPath(parent: string, name: string): string {
  return parent === '' ? name : `${parent}.${name}`;
}

export function emptyModel(): Model {
  return {
    format: 'garland',
    version: 1,
    top: 'main',
    modules: [{ name: 'main', nodes: [], channels: [] }],
  };
}

// The flattened model: primitives with their properties worked out, joined by channels.
import type { ExpandedModule } from '../elaborate/expansion';
import type { Params } from '../expr/bind';
import type { Model, Module } from '../model/model';
import type { BoundType } from '../packets/declared';
import type { Flow, Ports, Primitive } from '../primitives/definition';
import type { ChannelAssertion } from './assertions';
import type { BoundClock } from './clocks';
import type { BoundProbe } from './probes';
import type { Place } from './problems';
import type { BoundStateAssertion } from './stateAssertions';

export interface NetworkNode {
  readonly path: string;
  readonly place: Place & { readonly node: string };
  readonly primitive: Primitive;
  /** Missing if a property has a fault. Read it through `configOf`. */
  readonly config?: object;
  readonly flows: readonly Flow[];
  readonly ports: Ports;
  /** Channel indices, in the order of `ports`. An open port has a channel of its own. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** An index into the network's clocks, if it has any. */
  readonly clock?: number;
  /** A dead source or sink that stands for an optional port left open. Nobody drew it, and it is no instance's part. */
  readonly isTieOff?: boolean;
  /** For the queue behind a machine's output: that machine's index. Nobody drew it, and its place is that port. */
  readonly owner?: number;
}

export interface NetworkChannel {
  /** Node indices. */
  from?: number;
  to?: number;
  clock?: number;
  /** The drawn channels that it runs through, outermost first. That from a machine into its queue has the port. */
  readonly places: Place[];
}

/** One use of a module. */
export interface Instance {
  readonly path: string;
  /** With its arrays and bundles expanded. All names in an instance are those of this module. */
  readonly module: Module;
  /** The way back to what was drawn. Instances of the same shape share it. */
  readonly expanded: ExpandedModule;
  readonly params: Params;
  /** What its expressions can read: the model's constants, and the parameters. */
  readonly scope: Params;
  readonly clock?: number;
  /**
   * By node name: a primitive's index, or an instance. The ports of an inner module are neither. The queue behind a
   * machine's output goes by `NODE.OUTPUT`.
   */
  readonly parts: Map<string, number | Instance>;
  /** The channel's index, by drawn name. */
  readonly channels: Map<string, number>;
  /** By the name of a port that states one: its type. */
  readonly portTypes: Map<string, BoundType>;
}

/** A port, a member of one, or a source that states the type of its packets. */
export interface TypedPort {
  readonly place: Place;
  readonly channel: number;
  readonly type: BoundType;
}

export interface Network {
  readonly nodes: readonly NetworkNode[];
  readonly channels: readonly NetworkChannel[];
  readonly assertions: readonly ChannelAssertion[];
  /** Once types have been inferred, also the bounds of variables that are left to the run. */
  readonly stateAssertions: readonly BoundStateAssertion[];
  readonly probes: readonly BoundProbe[];
  readonly clocks: readonly BoundClock[];
  /** The values of the model's constants, after any settings. */
  readonly constants: Params;
  readonly top: Instance;
  /** The model's. It decides how wide a computed field may be. */
  readonly version: Model['version'];
  readonly declaredTypes: ReadonlyMap<string, BoundType>;
  readonly typedPorts: readonly TypedPort[];
  /** Every drawn channel's index, by path. */
  readonly channelsByPath: ReadonlyMap<string, number>;
}

export type Graph = Pick<Network, 'nodes' | 'channels'>;

/** The node that drives a channel. Only in a model with errors may there be none. */
export function senderOf({ nodes, channels }: Graph, channel: number): NetworkNode | undefined {
  const { from } = channels[channel];
  return from === undefined ? undefined : nodes[from];
}

/** The node that a channel leads to. Only in a model with errors may there be none. */
export function receiverOf({ nodes, channels }: Graph, channel: number): NetworkNode | undefined {
  const { to } = channels[channel];
  return to === undefined ? undefined : nodes[to];
}

/** Whether it is a source or a sink that somebody drew. */
export function isDrawnEnd({ primitive, isTieOff }: NetworkNode, end: 'source' | 'sink'): boolean {
  return primitive.boundary === end && !isTieOff;
}

/** With every copy counted, and without the nodes that nobody drew. */
export function primitiveCount(network?: Network): number {
  return network?.nodes.filter(({ isTieOff, owner }) => !isTieOff && owner === undefined).length ?? 0;
}

/** The top module's path is empty. */
export function instanceAt(network: Network, path: string): Instance | undefined {
  let instance: Instance | undefined = network.top;
  for (const name of path === '' ? [] : path.split('.')) {
    const part: number | Instance | undefined = instance?.parts.get(name);
    instance = typeof part === 'object' ? part : undefined;
  }
  return instance;
}

/** What can fail in a run: an assertion on a channel, an assertion on state, or a probe. */
export type Check = ChannelAssertion | BoundStateAssertion | BoundProbe;

export function checksOf({ assertions, stateAssertions, probes }: Network): Check[] {
  return [...assertions, ...stateAssertions, ...probes];
}

export function hasChecks({ assertions, stateAssertions, probes }: Network): boolean {
  return assertions.length + stateAssertions.length + probes.length > 0;
}

// What expansion gives: plain modules, as version 1 has them, with a map back to what was drawn.
import type { Params } from '../expr/bind';
import type { Channel, ModelNode, Module } from '../model/model';
import type { Origin } from '../primitives/properties';

/** One member of a bundle, with its `for` worked out. */
export interface Member {
  /** As in `credit[0]`. */
  readonly name: string;
  /** As in `credit`. */
  readonly drawnName: string;
  readonly indices: Params;
  readonly type?: string;
  readonly reverse: boolean;
}

/** Where a plain node or channel came from. */
export interface Source<Drawn> {
  readonly drawn: Drawn;
  /** In the order of the drawn item's `for`. */
  readonly indices: Params;
  /** If it stands for one member of a bundle port, or of a channel between two. */
  readonly member?: Member;
}

/** One copy of a port node that carries a bundle. Its plain nodes are named `PORT:MEMBER`. */
export interface BundlePort {
  readonly kind: 'input' | 'output';
  readonly bundle: string;
  readonly members: readonly Member[];
}

/** What is wrong with a drawn item. `name` is the copy's, if the fault is in one. */
export interface Fault extends Partial<Origin> {
  readonly code: 'bad-name' | 'bad-array' | 'bad-property' | 'bad-channel';
  readonly about: 'node' | 'channel';
  readonly drawnName: string;
  readonly name: string;
  readonly message: string;
}

/**
 * A drawn module for one set of values of the parameters that shape it. Instances that differ only in other parameters
 * share it, so properties keep their expressions.
 */
export interface ExpandedModule {
  readonly drawn: Module;
  /** No item has `for`, `if` or a bundle, each count of ports is a number, and each end is literal. */
  readonly plain: Module;
  /** The values of the parameters that shape it. */
  readonly shape: Params;
  /** These two are by plain name. An item that is the drawn one itself is not listed. */
  readonly nodeSources: ReadonlyMap<string, Source<ModelNode>>;
  readonly channelSources: ReadonlyMap<string, Source<Channel>>;
  readonly bundlePorts: ReadonlyMap<string, BundlePort>;
  /** By the plain name of an instance. One of an unknown module is missing. */
  readonly children: ReadonlyMap<string, ExpandedModule>;
  readonly faults: readonly Fault[];
  /** False if a fault has left an item out. An open or a missing port is then no mistake of its own. */
  readonly isWhole: boolean;
}

const NO_INDICES: Params = new Map();

export function sourceOfNode({ nodeSources }: ExpandedModule, node: ModelNode): Source<ModelNode> {
  return nodeSources.get(node.name) ?? { drawn: node, indices: NO_INDICES };
}

export function sourceOfChannel({ channelSources }: ExpandedModule, channel: Channel): Source<Channel> {
  return channelSources.get(channel.name) ?? { drawn: channel, indices: NO_INDICES };
}

export function memberName(whole: string, member: Member): string {
  return `${whole}:${member.name}`;
}

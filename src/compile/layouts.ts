// Where each field lies in the data wires of each channel.
import { changesNothing } from '../expr/bind';
import { Partition } from '../graph/partition';
import { getOrCreate, mustGet } from '../model/maps';
import { conforms, type BoundType } from '../packets/declared';
import { layoutOf, type LabelCodes, type Layout } from '../packets/layout';
import { uniteTypes, type PacketType } from '../packets/type';
import type { Network } from './network';

export function labelCodesOf(types: readonly PacketType[]): LabelCodes {
  return new Map(
    uniteTypes(types).fields.flatMap((field) => (field.sort === 'label' ? [[field.name, field.labels]] : [])),
  );
}

/** Channels between which packets pass unchanged share one layout, so that most primitives move plain words. */
export function assignLayouts(network: Network, types: readonly PacketType[], labelCodes: LabelCodes): Layout[] {
  const { leaders, united } = groupsOf(network, types);
  const layouts = new Map([...united].map(([leader, type]) => [leader, layoutOf(type, labelCodes)]));
  return leaders.map((leader) => mustGet(layouts, leader));
}

/** The same, but a group whose packets all fit the type of one of its ports takes that whole type and its layout. */
export function assignDeclaredLayouts(
  network: Network,
  types: readonly PacketType[],
  labelCodes: LabelCodes,
): { types: PacketType[]; layouts: Layout[] } {
  const { leaders, united } = groupsOf(network, types);
  const declared = new Map<number, BoundType>();
  for (const { channel, type } of network.typedPorts) {
    const leader = leaders[channel];
    if (!declared.has(leader) && conforms(mustGet(united, leader), type)) declared.set(leader, type);
  }
  const inferred = assignLayouts(network, types, labelCodes);
  return {
    types: leaders.map((leader, channel) => declared.get(leader)?.type ?? types[channel]),
    layouts: leaders.map((leader, channel) => declared.get(leader)?.layout ?? inferred[channel]),
  };
}

/** The channels that share a layout. */
interface Groups {
  /** By channel: the one that stands for its group. */
  readonly leaders: readonly number[];
  /** By leader: what any channel of the group can carry. */
  readonly united: ReadonlyMap<number, PacketType>;
}

function groupsOf({ nodes }: Network, types: readonly PacketType[]): Groups {
  const sharing = new Partition<number>();
  for (const { flows, inputs, outputs } of nodes) {
    for (const flow of flows) {
      if ('from' in flow && (!flow.rewrite || changesNothing(flow.rewrite)))
        sharing.unite(inputs[flow.from[0]], outputs[flow.to]);
    }
  }
  const leaders = types.map((_, channel) => sharing.leader(channel));
  const members = new Map<number, Set<PacketType>>();
  types.forEach((type, channel) => getOrCreate(members, leaders[channel], () => new Set<PacketType>()).add(type));
  return { leaders, united: new Map([...members].map(([leader, own]) => [leader, uniteTypes(own)])) };
}

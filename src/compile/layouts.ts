// Where each field lies in the data wires of each channel.
import { changesNothing } from '../expr/bind';
import { Partition } from '../graph/partition';
import { getOrCreate, mustGet } from '../model/maps';
import { layoutOf, type LabelCodes, type Layout } from '../packets/layout';
import { uniteTypes, type PacketType } from '../packets/type';
import type { Network } from './network';

export function labelCodesOf(types: readonly PacketType[]): LabelCodes {
  return new Map(
    uniteTypes(types).fields.flatMap((field) => (field.sort === 'label' ? [[field.name, field.labels]] : [])),
  );
}

/** Channels between which packets pass unchanged share one layout, so that most primitives move plain words. */
export function assignLayouts({ nodes }: Network, types: readonly PacketType[], labelCodes: LabelCodes): Layout[] {
  const sharing = new Partition<number>();
  for (const { flows, inputs, outputs } of nodes) {
    for (const flow of flows) {
      if ('from' in flow && (!flow.rewrite || changesNothing(flow.rewrite)))
        sharing.unite(inputs[flow.from[0]], outputs[flow.to]);
    }
  }
  const members = new Map<number, Set<PacketType>>();
  types.forEach((type, channel) => {
    getOrCreate(members, sharing.leader(channel), () => new Set<PacketType>()).add(type);
  });
  const layouts = new Map([...members].map(([leader, own]) => [leader, layoutOf(uniteTypes(own), labelCodes)]));
  return types.map((_, channel) => mustGet(layouts, sharing.leader(channel)));
}

// Which channels carry credits. Those wait by design, so a picture of the traffic leaves them out.
import type { Design } from '../compile/compile';
import { receiverOf, senderOf, type NetworkNode } from '../compile/network';
import { getOrCreate } from '../model/maps';
import { join } from '../primitives/join';
import { machine } from '../primitives/machine/machine';
import { configOf, isKind } from '../primitives/nodes';
import { queue } from '../primitives/queue';
import { source } from '../primitives/source';

/** By a channel of credits: the channels of the packets that spend them at its end, if any do. */
export type Credits = ReadonlyMap<number, readonly number[]>;

const known = new WeakMap<Design, Credits>();

/** Credits are the tokens that packets with fields spend, those of a pool that starts full, and all that a patient source hands out. */
export function creditsOf(design: Design): Credits {
  return getOrCreate(known, design, () => findCredits(design));
}

function startsFull(node: NetworkNode): boolean {
  const config = configOf(node, queue);
  return config !== undefined && config.init.length === config.size;
}

function findCredits({ network, types }: Design): Credits {
  const hasFields = (channel: number): boolean => types[channel].fields.length > 0;
  const isToken = (channel: number): boolean => !types[channel].empty && !hasFields(channel);
  const spends = (node: NetworkNode): boolean => isKind(node, join) || isKind(node, machine);

  const spenders = network.nodes.filter((node) => spends(node) && node.inputs.some(hasFields));
  // A pool may have no spender, as at the edge of a mesh. Among tokens alone, it cannot be told from any other queue.
  const pools = types.some(({ fields }) => fields.length > 0) ? network.nodes.filter(startsFull) : [];
  const seeds = [...spenders.flatMap(({ inputs }) => inputs), ...pools.flatMap(({ outputs }) => outputs)];
  const spent = new Set(seeds.filter(isToken));
  for (const channel of spent) {
    for (const node of [senderOf(network, channel), receiverOf(network, channel)]) {
      for (const next of node ? [...node.inputs, ...node.outputs].filter(isToken) : []) spent.add(next);
    }
  }

  const patient = network.nodes.filter((node) => configOf(node, source)?.patient);
  const issued = new Set(patient.flatMap(({ outputs }) => outputs));
  for (const channel of issued) {
    const node = receiverOf(network, channel);
    for (const next of node && !spends(node) ? node.outputs.filter(isToken) : []) issued.add(next);
  }

  const spendersOf = (channel: number): number[] => {
    const node = receiverOf(network, channel);
    return node && isKind(node, join) ? node.inputs.filter((input) => !spent.has(input) && !issued.has(input)) : [];
  };
  return new Map([...spent, ...issued].map((channel) => [channel, spendersOf(channel)]));
}

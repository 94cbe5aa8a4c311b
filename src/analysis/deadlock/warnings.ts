// What is wrong with a model that is free of deadlock by its watched channels.
import { everTransfers } from '../exploration/searches';
import { channelPath, listed, lit, type Lit, type Subject } from '../subject';
import type { Search } from './search';
import type { Witness } from './witness';

const MAX_WITNESSES = 8;
const TRIALS = 14;
/** Each channel takes a pass over all the steps, and a warning is not worth a long wait. */
const MAX_WORK = 2 ** 27;

export interface Warning {
  readonly code: 'dead-channel' | 'never-moves';
  readonly message: string;
  readonly lit: Lit;
  readonly witness?: Witness;
}

export function deadChannels({ network }: Subject, search: Search, others: readonly number[]): Warning[] {
  const warnings: Warning[] = [];
  const { graph } = search;
  const affordable = graph && graph.targets.length * others.length <= MAX_WORK;
  for (let left = others; left.length > 0 && warnings.length < MAX_WITNESSES;) {
    const witness =
      (affordable && search.deathInGraph(left)) || (!(affordable && graph.complete) && search.hunter(left)(TRIALS));
    if (!witness || witness === 'late') break;
    const message = `${witness.text} That is no deadlock only because it is not watched.`;
    warnings.push({ code: 'dead-channel', message, lit: witness.lit, witness });
    const dead = new Set(witness.dead);
    left = left.filter((channel) => !dead.has(channelPath(network, channel)));
  }
  return warnings;
}

export function stillParts({ network, types }: Subject, { graph }: Search): Warning[] {
  const still = new Set(
    [...types.keys()].filter((channel) => types[channel].empty || (graph?.complete && !everTransfers(graph, channel))),
  );
  if (still.size === 0) return [];
  const nodes = [...network.nodes.keys()].filter((node) => {
    const { inputs, outputs } = network.nodes[node];
    return [...inputs, ...outputs].every((channel) => still.has(channel));
  });
  const names = listed([...still].map((channel) => channelPath(network, channel)));
  return [{ code: 'never-moves', message: `No packet can ever move on ${names}.`, lit: lit(network, still, nodes) }];
}

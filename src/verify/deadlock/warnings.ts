// What is wrong with a model that is free of deadlock by its watched channels.
import { channelPath, listed, lit, type Lit, type TypedDesign } from '../../analysis/typedDesign';
import { isHidden } from '../../compile/channelEnds';
import { emptyByDesign } from '../../compile/emptyChannels';
import { configOf } from '../../primitives/nodes';
import { sink } from '../../primitives/sink';
import { source } from '../../primitives/source';
import { everTransfers } from '../exploration/searches';
import type { Search } from './search';
import type { Witness } from './witness';

const MAX_WITNESSES = 8;
const TRIALS = 14;
/** Each channel takes a pass over all the steps, and a warning is not worth a long wait. */
const MAX_WORK = 2 ** 27;

export interface Warning {
  readonly code: 'dead-channel' | 'never-moves' | 'zero-rate' | 'out-of-time';
  readonly message: string;
  readonly lit: Lit;
  readonly witness?: Witness;
}

export const OUT_OF_TIME: Warning = {
  code: 'out-of-time',
  message: 'Time ran out in the search for dead channels among those that are not watched.',
  lit: { channels: [], nodes: [] },
};

export function deadChannels({ network }: TypedDesign, search: Search, others: readonly number[]): Warning[] {
  const warnings: Warning[] = [];
  const { graph } = search;
  const affordable = graph && graph.targets.length * others.length <= MAX_WORK;
  for (let left = others; left.length > 0 && warnings.length < MAX_WITNESSES;) {
    // A restless node takes its offers back by design. If a packet is stuck there, the channel before it is dead.
    const targets = { channels: left, steady: true };
    let witness = affordable ? search.deadLoopInGraph(targets) : undefined;
    const isSettled = affordable && graph.complete;
    if (!witness && !isSettled) witness = search.guidedSearch(targets)(TRIALS);
    if (!witness || witness === 'late') break;
    const message = `${witness.text} That is no deadlock only because it is not watched.`;
    warnings.push({ code: 'dead-channel', message, lit: witness.lit, witness });
    const dead = new Set(witness.dead);
    left = left.filter((channel) => !dead.has(channelPath(network, channel)));
  }
  return warnings;
}

export function stillParts({ network, types }: TypedDesign, { graph }: Search): Warning[] {
  const intended = emptyByDesign(network, types);
  const isStill = (channel: number): boolean =>
    types[channel].empty || Boolean(graph?.complete && !everTransfers(graph, channel));
  const still = new Set([...types.keys()].filter((channel) => !intended.has(channel) && isStill(channel)));
  if (still.size === 0) return [];
  const nodes = [...network.nodes.keys()].filter((node) => {
    const { inputs, outputs, isTieOff } = network.nodes[node];
    return !isTieOff && [...inputs, ...outputs].every((channel) => still.has(channel));
  });
  const drawn = [...still].filter((channel) => !isHidden(network, channel));
  const names = listed(drawn.map((channel) => channelPath(network, channel)));
  return [{ code: 'never-moves', message: `No packet can ever move on ${names}.`, lit: lit(network, still, nodes) }];
}

/** A proof trusts a fair node to be willing again and again. With the rate 0, no simulation keeps that promise. */
export function zeroRates({ network }: TypedDesign): Warning[] {
  const verbs = { source: 'sends', sink: 'takes' };
  return Object.entries(verbs).flatMap(([side, verb]): Warning[] => {
    const nodes = [...network.nodes.keys()].filter((node) => {
      const oracle = side === 'source' ? configOf(network.nodes[node], source) : configOf(network.nodes[node], sink);
      const isSilent = configOf(network.nodes[node], source)?.weight === 0;
      return oracle?.mode === 'fair' && (oracle.rate === 0 || isSilent);
    });
    if (nodes.length === 0) return [];
    const names = listed(nodes.map((node) => network.nodes[node].path));
    const who = nodes.length > 1 ? `Each of the fair ${side}s ${names}` : `The fair ${side} ${names}`;
    const message =
      `${who} has the rate 0, so it never ${verb} a packet in a simulation. ` +
      'The verdict assumes that it does, again and again. To verify what is simulated, make it "dead".';
    const channels = nodes.flatMap((node) => [...network.nodes[node].inputs, ...network.nodes[node].outputs]);
    return [{ code: 'zero-rate', message, lit: lit(network, channels, nodes) }];
  });
}

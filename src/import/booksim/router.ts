// BookSim's input-queued router, as the settings of ours.
import { plural } from '../../model/names';
import type { Configuration } from './configuration';
import type { Key } from './keys';
import { rangeOf, type Network, type Settings } from './networks';

const DELAYS = ['routing_delay', 'vc_alloc_delay', 'sw_alloc_delay', 'st_prepare_delay', 'st_final_delay'] as const;

function depthOf(config: Configuration, { kind }: Network, vcs: number): number {
  if (config.text('buffer_policy') !== 'private')
    config.replaced(['buffer_policy'], 'each virtual channel has a queue of its own, and shares no slots');
  const total = config.whole('buf_size');
  if (total <= 0) {
    const depth = config.whole('vc_buf_size', rangeOf(kind, 'depth'));
    config.took(['vc_buf_size'], `input queues of depth ${depth}`);
    return depth;
  }
  const depth = Math.floor(total / vcs);
  if (depth === 0) throw config.refusal('buf_size', `That is less than a slot for each of ${vcs} virtual channels.`);
  config.took(
    ['buf_size', 'vc_buf_size'],
    `input queues of depth ${depth}, as the virtual channels divide buf_size among them`,
  );
  return depth;
}

/** A hop is BookSim's pipeline and then a link of one cycle. */
function stagesOf(config: Configuration, { kind }: Network): number {
  const [route, channel, crossbar, prepare, traverse] = DELAYS.map((key) => config.whole(key, [0, 1000]));
  const isSpeculative = config.whole('speculative') > 0;
  const allocation = isSpeculative ? Math.max(channel, crossbar) : channel + crossbar;
  const pipeline = route + allocation + prepare + traverse;
  const keys: Key[] = [...DELAYS, ...(config.has('speculative') ? (['speculative'] as const) : [])];
  const most = rangeOf(kind, 'stages')?.[1] ?? Infinity;
  if (pipeline < most)
    config.took(keys, `${pipeline + 1} stages, for ${pipeline} cycles in the router and 1 on the link`);
  else config.replaced(keys, `a hop takes our limit of ${most} cycles, and not ${pipeline + 1}`);
  return Math.min(pipeline + 1, most);
}

export function routerOf(config: Configuration, network: Network): Settings {
  if (config.text('router') !== 'iq') config.replaced(['router'], 'our router has input queues, as BookSim’s iq has');
  const vcs = config.whole('num_vcs', rangeOf(network.kind, 'vcs'));
  config.took(
    ['num_vcs'],
    vcs > 1 ? `${vcs} virtual channels, of which a packet takes a free one` : 'one queue a link',
  );
  const depth = depthOf(config, network, vcs);
  const stages = stagesOf(config, network);
  config.differs(
    'Our router has a round-robin arbiter for each output, and a switch input for each virtual channel. It has no allocator that matches inputs to outputs',
  );
  config.differs(
    'Our stages only delay a flit. In BookSim, each packet also holds up its queue while it is routed and given a virtual channel, so short packets saturate it sooner',
  );
  config.differs(
    `Our stages hold ${plural(stages - 1, 'more flit')} for each queue, and a credit does not wait for them, so short queues slow BookSim more`,
  );
  config.differs('BookSim takes 2 more cycles to get a packet from its source into the first router');
  return { vcs, depth, link: 'credit', stages, ...(vcs > 1 && { 'vc-allocation': 'any' }) };
}

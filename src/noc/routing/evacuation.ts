// Floods a network, stops the sources, and compares what comes out with what went in.
import type { Design, Settings } from '../../compile/compile';
import type { Model, Packet } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { and } from '../../netlist/logic';
import { decodePacket, describePacket } from '../../packets/layout';
import { designOf, Rig } from '../rig';
import { drawnSources, terminalsOf, underLoad } from '../terminals';

/** Not 1, which would make the run the same for every seed wherever the destinations are fixed. */
const FLOOD_RATE = 0.9;
export const FLOOD_CYCLES = 1000;

export interface Evacuation {
  readonly outcome: 'evacuated' | 'deadlock' | 'stuck' | 'corrupted';
  readonly text: string;
  readonly injected: number;
  readonly delivered: number;
  /** The fields that were compared: those that sources and sinks both have, and that nothing rewrites. */
  readonly fields: readonly string[];
  /** Whether injected minus delivered was the occupancy of the queues in every cycle. Only for single flits. */
  readonly conserved?: boolean;
  readonly dead?: string;
}

function carriedFields({ network, types }: Design, entries: readonly number[], exits: readonly number[]): string[] {
  const rewritten = network.nodes.flatMap(({ flows }) =>
    flows.flatMap((flow) => ('from' in flow ? (flow.rewrite?.assignments ?? []) : [])),
  );
  const changed = new Set(rewritten.map(({ field }) => field));
  const [sent, received] = [entries, exits].map(
    (side) => new Set(side.flatMap((channel) => types[channel].fields.map(({ name }) => name))),
  );
  return [...sent].filter((field) => received.has(field) && !changed.has(field));
}

export function evacuate(
  model: Model,
  settings: Settings,
  design: Design,
  seed: number,
  cycles = FLOOD_CYCLES,
): Evacuation {
  const rig = new Rig(
    designOf(underLoad(model, drawnSources(design.network, terminalsOf(design.network)), FLOOD_RATE), settings),
  );
  const { simulation, terminals } = rig;
  const { network, netlist, layouts } = rig.design;
  const entries = terminals.sources.map((node) => network.nodes[node].outputs[0]);
  const exits = terminals.sinks.map((node) => network.nodes[node].inputs[0]);
  const fields = carriedFields(rig.design, entries, exits);
  const watched = [...entries, ...exits];
  const probe = simulation.probe(
    watched.flatMap((channel, k) => {
      const { xfer, data } = netlist.channels[channel];
      return [xfer, data, k < entries.length ? xfer : and(xfer, rig.ends[k - entries.length])];
    }),
  );
  const queues = simulation.queues.filter((queue) => terminals.channels.has(network.nodes[queue].inputs[0]));

  /** How many more of each packet have gone in than have come out. */
  const balance = new Map<string, number>();
  /** By sink: the flits so far of the packet that is arriving, laid over each other. */
  const partial: (Packet | undefined)[] = [];
  let [conserved, mixed] = [true, ''];
  const watch = (count: number): void => {
    for (let cycle = 0; cycle < count; cycle++, simulation.run(1)) {
      const { injected, delivered } = rig.counts();
      conserved &&= injected - delivered === queues.reduce((total, queue) => total + simulation.occupancy(queue), 0);
      probe.sample();
      watched.forEach((channel, k) => {
        if (probe.integer(3 * k) === 0) return;
        const flit = decodePacket(layouts[channel], probe.word(3 * k + 1));
        const packet = { ...flit, ...partial[k] };
        if (fields.some((field) => field in flit && flit[field] !== packet[field]))
          mixed ||= network.nodes[network.channels[channel].to!].path;
        partial[k] = probe.integer(3 * k + 2) === 1 ? undefined : packet;
        if (partial[k]) return;
        const key = describePacket(
          Object.fromEntries(fields.filter((field) => field in packet).map((field) => [field, packet[field]])),
        );
        const left = (balance.get(key) ?? 0) + (k < entries.length ? 1 : -1);
        if (left === 0) balance.delete(key);
        else balance.set(key, left);
      });
    }
  };
  rig.start(seed);
  watch(cycles);
  const ending = rig.drain(watch);

  const { injected, delivered, flits } = rig.counts();
  const facts = { injected, delivered, fields, ...(flits === delivered && { conserved }) };
  const tally = `${grouped(delivered)} of ${plural(injected, 'packet')} arrived`;
  if (ending.outcome === 'deadlock')
    return { ...facts, ...ending, text: `Deadlock: ${tally}, and ${ending.dead} never moves again.` };
  if (ending.outcome === 'stuck')
    return { ...facts, outcome: 'stuck', text: `${tally}. The rest stay inside, but no deadlock is proved.` };
  if (mixed)
    return { ...facts, outcome: 'corrupted', text: `The flits of different packets arrive mixed at ${mixed}.` };
  const [[key, left] = []] = balance;
  if (left)
    return {
      ...facts,
      outcome: 'corrupted',
      text: `${tally}, but ${key} arrived ${left > 0 ? 'less' : 'more'} often than it was sent.`,
    };
  const unchanged = fields.length > 0 ? `, with ${fields.join(', ')} unchanged` : '';
  return {
    ...facts,
    outcome: 'evacuated',
    text: `All ${plural(injected, 'packet')} of a flood arrived once${unchanged}.`,
  };
}

// Floods a network, stops the sources, and compares what comes out with what went in.
import type { Design, Settings } from '../../compile/compile';
import type { Model, Packet } from '../../model/model';
import { sameValue } from '../../model/values';
import { grouped, plural } from '../../model/names';
import { bufferOf } from '../../netlist/cell';
import { and, TRUE } from '../../netlist/logic';
import { decodePacket, describePacket } from '../../packets/layout';
import { readerOf } from '../../compile/channelEnds';
import { designOf, Rig } from '../rig';
import { drawnSources, terminalsOf, underLoad, channelsToSinks } from '../terminals';
import { machineOnTheWay, unevenness } from './carriers';
import { floodEndpoints } from './endpointFlood';
import { Endpoints } from './endpoints';

/** Not 1, which would make the run the same for every seed wherever the destinations are fixed. */
const FLOOD_RATE = 0.9;
export const FLOOD_CYCLES = 1000;

export interface Evacuation {
  readonly outcome: 'evacuated' | 'deadlock' | 'stuck' | 'corrupted';
  readonly text: string;
  readonly injected: number;
  readonly delivered: number;
  /** The packets that queues start with, on a way to a sink. */
  readonly initial: number;
  /** The flood ended in a way that the design may well intend, so it decides nothing. */
  readonly inconclusive?: boolean;
  /** The fields that were compared: those that sources and sinks both have, and that nothing rewrites. */
  readonly fields: readonly string[];
  /** Whether injected minus delivered was the growth of the queues' occupancy in every cycle. Only for single flits. */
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
  const endpoints = Endpoints.of(rig.design);
  if (endpoints?.mayAnswer) return floodEndpoints(rig, endpoints, seed, cycles);
  const { simulation, terminals } = rig;
  const { network, netlist, layouts } = rig.design;
  const entries = terminals.sources.map((node) => network.nodes[node].outputs[0]);
  const exits = terminals.sinks.map((node) => network.nodes[node].inputs[0]);
  const fields = carriedFields(rig.design, entries, exits);
  const watched = [...entries, ...exits];
  const readout = simulation.readout(
    watched.flatMap((channel, k) => {
      const { xfer, data } = netlist.channels[channel];
      return [xfer, data, k < entries.length ? xfer : and(xfer, rig.ends[k - entries.length])];
    }),
  );
  const queues = simulation.queues.filter((queue) => terminals.channels.has(network.nodes[queue].inputs[0]));

  const occupancy = (): number => queues.reduce((total, queue) => total + simulation.occupancy(queue), 0);
  const toSinks = channelsToSinks(network, terminals);
  const stored = (): Packet[] =>
    simulation.queues
      .filter((queue) => toSinks.has(network.nodes[queue].outputs[0]))
      .flatMap((queue) => simulation.contents(queue));

  /** How many more of each packet have gone in, or were inside at the start, than have come out. */
  const balance = new Map<string, number>();
  const book = (packet: Packet, change: 1 | -1): void => {
    const compared = fields.filter((field) => field in packet).map((field) => [field, packet[field]]);
    const key = describePacket(Object.fromEntries(compared));
    const left = (balance.get(key) ?? 0) + change;
    if (left === 0) balance.delete(key);
    else balance.set(key, left);
  };
  rig.start(seed);
  const occupiedAtStart = occupancy();
  const initial = stored();
  for (const packet of initial) book(packet, 1);
  /** By sink: the flits so far of the packet that is arriving, laid over each other. */
  const partial: (Packet | undefined)[] = [];
  let conserved = true;
  let mixed = '';
  const watch = (count: number): void => {
    for (let cycle = 0; cycle < count; cycle++) {
      const { injected, delivered } = rig.counts();
      conserved &&= injected - delivered === occupancy() - occupiedAtStart;
      readout.sample();
      watched.forEach((channel, k) => {
        if (readout.integer(3 * k) === 0) return;
        const flit = decodePacket(layouts[channel], readout.word(3 * k + 1));
        const packet = { ...flit, ...partial[k] };
        if (fields.some((field) => field in flit && !sameValue(flit[field], packet[field])))
          mixed ||= network.nodes[readerOf(network, channel)].path;
        partial[k] = readout.integer(3 * k + 2) === 1 ? undefined : packet;
        if (!partial[k]) book(packet, k < entries.length ? 1 : -1);
      });
      simulation.run(1);
    }
  };
  watch(cycles);
  const ending = rig.drain(watch);

  const { injected, delivered, flits } = rig.counts();
  const facts = { injected, delivered, initial: initial.length, fields, ...(flits === delivered && { conserved }) };
  const remaining = stored();
  for (const packet of remaining) book(packet, -1);
  const register = simulation.queues.find((queue) => bufferOf(netlist.cells[queue])?.lossy);
  if (register !== undefined && (ending.outcome !== 'drained' || balance.size > 0)) {
    const text = `A flood shows nothing here: ${network.nodes[register].path} is a register, which loses packets unless they come on schedule.`;
    return { ...facts, outcome: 'stuck', inconclusive: true, text };
  }
  const controller = machineOnTheWay(network, terminals);
  if (controller && (ending.outcome !== 'drained' || balance.size > 0 || mixed)) {
    const text = `A flood shows nothing here: ${controller.path} is a machine, which may keep, make or change packets by design.`;
    return { ...facts, outcome: 'stuck', inconclusive: true, text };
  }
  const tally = `${grouped(delivered)} of ${plural(injected + initial.length, 'packet')} arrived`;
  if (ending.outcome === 'deadlock')
    return { ...facts, ...ending, text: `Deadlock: ${tally}, and ${ending.dead} never moves again.` };
  if (ending.outcome === 'stuck')
    return { ...facts, outcome: 'stuck', text: `${tally}. The rest stay inside, but no deadlock is proved.` };
  if (mixed)
    return { ...facts, outcome: 'corrupted', text: `The flits of different packets arrive mixed at ${mixed}.` };
  const [[key, left] = []] = balance;
  if (left) {
    const text = `${tally}, but ${key} arrived ${left > 0 ? 'less' : 'more'} often than it was sent.`;
    const hasFlits = rig.ends.some((end) => end !== TRUE);
    const startsWithFlits = initial.length > 0 ? 'its queues start with single flits' : undefined;
    // Forks cut a wormhole's packets into flits, so copying explains no mismatch there.
    const cause = hasFlits ? startsWithFlits : unevenness(network, terminals, toSinks);
    if (!cause) return { ...facts, outcome: 'corrupted', text };
    const unmatched = `The network emptied, but its packets cannot be matched one for one, since ${cause}. ${grouped(injected + initial.length)} went in and ${grouped(delivered)} came out.`;
    return { ...facts, outcome: 'evacuated', inconclusive: true, text: unmatched };
  }
  const unchanged = fields.length > 0 ? `, with ${fields.join(', ')} unchanged` : '';
  const all = `All ${plural(injected, 'packet')} of a flood`;
  const these = initial.length > 0 ? `${all}, and the ${grouped(initial.length)} that queues start with,` : all;
  const except = remaining.length > 0 ? `, but for ${grouped(remaining.length)} that stay in those queues` : '';
  return { ...facts, outcome: 'evacuated', text: `${these} arrived once${unchanged}${except}.` };
}

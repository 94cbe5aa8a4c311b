// The flood of a network whose endpoints answer. It compares the flits that they send with those that they take.
import { readerOf } from '../../compile/channelEnds';
import { grouped, plural } from '../../model/names';
import { meets } from '../../packets/conditions';
import { decodePacket, describePacket } from '../../packets/layout';
import { Flits } from '../../sim/flits';
import type { Rig } from '../rig';
import { followConditions } from './carriers';
import type { Endpoints } from './endpoints';
import type { Evacuation } from './evacuation';

/** Those that endpoints send, and that nothing between them rewrites or drops. */
function carriedFields({ design }: Rig, { sending, between }: Endpoints): string[] {
  const rewrites = design.network.nodes
    .filter(({ inputs, outputs }) => [inputs, outputs].every((side) => side.some((channel) => between.has(channel))))
    .flatMap(({ flows, outputs }) =>
      flows.flatMap((flow) => ('from' in flow && between.has(outputs[flow.to]) ? (flow.rewrite ?? []) : [])),
    );
  const changed = new Set(
    rewrites.flatMap(({ assignments, drops }) => [...assignments.map(({ field }) => field), ...drops]),
  );
  const sent = new Set(sending.flatMap((channel) => design.types[channel].fields.map(({ name }) => name)));
  return [...sent].filter((field) => !changed.has(field));
}

export function floodEndpoints(rig: Rig, endpoints: Endpoints, seed: number, cycles: number): Evacuation {
  const { simulation, design } = rig;
  const { network, netlist, layouts } = design;
  const watched = [...endpoints.sending, ...endpoints.taking];
  const fields = carriedFields(rig, endpoints);
  const follows = followConditions(network, endpoints.between);
  const framing = new Flits(design);
  const readout = simulation.readout(
    watched.flatMap((channel) => [
      netlist.channels[channel].xfer,
      netlist.channels[channel].data,
      framing.continues(channel),
    ]),
  );
  /** How many more of each flit have been sent than taken. */
  const balance = new Map<string, number>();
  const isWithinPacket = watched.map(() => false);
  const facts = { injected: 0, delivered: 0, initial: 0, fields };
  let mixed = '';
  const book = (k: number): void => {
    const channel = watched[k];
    const isSent = k < endpoints.sending.length;
    const flit = decodePacket(layouts[channel], readout.word(3 * k + 1));
    const key = describePacket(
      Object.fromEntries(fields.flatMap((name) => (name in flit ? [[name, flit[name]]] : []))),
    );
    const left = (balance.get(key) ?? 0) + (isSent ? 1 : -1);
    if (left === 0) balance.delete(key);
    else balance.set(key, left);
    if (!isSent && follows.length > 0 && follows.some((expr) => meets(flit, expr)) !== isWithinPacket[k])
      mixed ||= network.nodes[readerOf(network, channel)].path;
    isWithinPacket[k] = readout.integer(3 * k + 2) === 1;
    if (!isWithinPacket[k]) facts[isSent ? 'injected' : 'delivered']++;
  };
  const watch = (count: number): void => {
    for (let cycle = 0; cycle < count; cycle++) {
      readout.sample();
      for (const k of watched.keys()) if (readout.integer(3 * k) === 1) book(k);
      simulation.run(1);
    }
  };
  rig.start(seed);
  watch(cycles);
  const ending = rig.drain(watch);

  const tally = `${grouped(facts.delivered)} of ${plural(facts.injected, 'packet')} arrived`;
  if (ending.outcome === 'deadlock')
    return { ...facts, ...ending, text: `Deadlock: ${tally}, and ${ending.dead} never moves again.` };
  if (mixed)
    return { ...facts, outcome: 'corrupted', text: `The flits of different packets arrive mixed at ${mixed}.` };
  const [surplus] = [...balance].find(([, left]) => left < 0) ?? [];
  if (surplus !== undefined)
    return { ...facts, outcome: 'corrupted', text: `${tally}, but ${surplus} arrived more often than it was sent.` };
  if (balance.size > 0)
    return { ...facts, outcome: 'stuck', text: `${tally}. The rest stay inside, but no deadlock is proved.` };
  if (facts.injected === 0)
    return {
      ...facts,
      outcome: 'stuck',
      inconclusive: true,
      text: 'A flood shows nothing here: no endpoint sent anything.',
    };
  const unchanged = fields.length > 0 ? `, with ${fields.join(', ')} unchanged` : '';
  const text = `All ${plural(facts.injected, 'packet')} that the endpoints sent in a flood arrived once${unchanged}.`;
  return { ...facts, outcome: 'evacuated', text };
}

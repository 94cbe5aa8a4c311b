// Why a channel stalls or idles in the cycle that a simulation is in.
import { pathOf } from '../../compile/problems';
import { grouped } from '../../model/names';
import { bufferOf } from '../../netlist/cell';
import { isOffered, TRANSFER, type ChannelState } from '../../sim/channelState';
import { machineAt } from '../../sim/machines';
import type { Simulation } from '../../sim/simulation';
import { staysForEver } from '../forever';
import { causesOf, endOf, MAX_LINKS, type Causes, type Link } from './causes';

export type { Link };

const NODES_NAMED = 12;
const MACHINES_TOLD = 2;

/** A transfer has no links. */
export interface Explanation extends Omit<Causes, 'steps'> {
  readonly cycle: number;
  readonly state: ChannelState;
  /** Whether it is proved that the channel never transfers again. If not, that is unknown. */
  readonly permanent: boolean;
  /** Whether there were too many causes to follow them all. */
  readonly truncated: boolean;
  readonly summary: string;
}

export function explain(simulation: Simulation, channel: number): Explanation {
  const { cycle } = simulation;
  const state = simulation.state(channel);
  if (state === TRANSFER) {
    const summary = 'A packet is transferred in this cycle.';
    return { cycle, state, links: [], chain: [], roots: [], ring: [], permanent: false, truncated: false, summary };
  }
  const causes = causesOf(simulation, { channel, wire: isOffered(state) ? 'trdy' : 'irdy' });
  const { links, steps, chain, roots, ring } = causes;
  const permanence = permanenceOf(simulation, channel);
  const permanent = permanence !== '';
  const doubt = ring.length > 0 && !permanent ? ' Whether it lasts for ever is unknown.' : '';
  const summary = summaryOf(simulation, causes) + doubt + permanence;
  const truncated = steps.some(({ whole }) => !whole);
  return { cycle, state, links, chain, roots, ring, permanent, truncated, summary };
}

/** The ring or the root, in a sentence. */
export function summaryOf({ design }: Simulation, causes: Causes): string {
  const { links, steps, ring, roots } = causes;
  if (ring.length > 0) {
    const stores = ring.filter(
      (k) => bufferOf(design.netlist.cells[steps[k].node]) ?? machineAt(design, steps[k].node),
    );
    // A ring can pass through a node twice, on different wires.
    const namesOn = (part: readonly number[]): string[] => [...new Set(part.map((k) => links[k].node))];
    const controllers = ring.filter((k) => machineAt(design, steps[k].node));
    const isTelling = namesOn(stores).length > (controllers.length > 0 ? 1 : 0);
    const names = namesOn(isTelling ? stores : ring);
    const shown = names.length > NODES_NAMED ? [...names.slice(0, NODES_NAMED), '…'] : names;
    // A packet that no rule takes says most about a protocol.
    const refusals = controllers.filter((k) => steps[k].reason === 'rule');
    const told = (refusals.length > 0 ? refusals : controllers).slice(0, MACHINES_TOLD);
    const sentences = told.map((k) => ` ${links[k].node} ${steps[k].phrase}.`);
    return `A ring of waits: ${[...shown, names[0]].join(' → ')}.${sentences.join('')}`;
  }
  if (roots.length === 0) return `The root is unknown: it lies beyond the ${grouped(MAX_LINKS)} nearest causes.`;
  const root = endOf(causes);
  return `${links[root].node} ${steps[root].phrase}.`;
}

/** A sentence to add if it is proved that the channel never transfers again, and else nothing. */
export function permanenceOf(simulation: Simulation, channel: number): string {
  const { network, netlist } = simulation.design;
  if (!staysForEver(simulation, [netlist.channels[channel].xfer], 0n)) return '';
  return ` ${pathOf(network.channels[channel].places[0])} can never transfer again.`;
}

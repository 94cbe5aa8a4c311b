// Why a channel stalls or idles: the low wires behind it, down to their roots or round a ring.
import { pathOf } from '../../compile/problems';
import { cycleThrough, hasCycle, stronglyConnected } from '../../graph/components';
import { grouped } from '../../model/names';
import { isOffered, TRANSFER, type ChannelState } from '../../sim/channelState';
import type { Simulation } from '../../sim/simulation';
import { staysForEver } from '../forever';
import { Inquiry, keyOf, type Handshake, type Obstacles } from './obstacles';
import { phraseOf, type Reason } from './sentences';

const MAX_LINKS = 5000;
const NODES_NAMED = 12;

/** A low wire, and what the node that drives it says. */
export interface Link {
  /** The paths of the drawn channels that the wire runs through, outermost first. */
  readonly channels: readonly string[];
  readonly wire: Handshake['wire'];
  readonly node: string;
  readonly reason: Reason;
  /** A sentence to stand beside the node. */
  readonly text: string;
  /** The links that it waits for. A root has none. */
  readonly causes: readonly number[];
}

export interface Explanation {
  readonly cycle: number;
  readonly state: ChannelState;
  /** Nearest first, from the channel itself. There are none for a transfer. The lists below are indices into it. */
  readonly links: readonly Link[];
  /** The shortest way to a root, or to the ring and once round it. */
  readonly chain: readonly number[];
  readonly roots: readonly number[];
  /** Links that each wait for the next, with no way out. */
  readonly ring: readonly number[];
  /** Whether it is proved that the channel never transfers again. If not, that is unknown. */
  readonly permanent: boolean;
  /** Whether there were too many causes to follow them all. */
  readonly truncated: boolean;
  readonly summary: string;
}

interface Step extends Obstacles {
  readonly low: Handshake;
  readonly causes: number[];
  /** Whether all of its causes have been followed. */
  readonly whole: boolean;
}

export function explain(simulation: Simulation, channel: number): Explanation {
  const { network, netlist } = simulation.design;
  const [cycle, state] = [simulation.cycle, simulation.state(channel)];
  if (state === TRANSFER) {
    const summary = 'A packet is transferred in this cycle.';
    return { cycle, state, links: [], chain: [], roots: [], ring: [], permanent: false, truncated: false, summary };
  }
  const steps = gather(simulation, { channel, wire: isOffered(state) ? 'trdy' : 'irdy' });
  const phrases = steps.map((step) => phraseOf(simulation, step.low, step));
  const links = steps.map(({ low, node, causes }, k): Link => {
    const { path, place } = network.nodes[node];
    const [reason, phrase] = phrases[k];
    const channels = network.channels[low.channel].places.map(pathOf);
    return { channels, wire: low.wire, node: path, reason, text: `${place.node} ${phrase}.`, causes };
  });
  const roots = [...steps.keys()].filter((k) => steps[k].whole && steps[k].causes.length === 0);
  const { way, ring } = findRing(steps) ?? { way: wayTo(new Set(roots), (k) => steps[k].causes) ?? [0], ring: [] };
  const permanent = staysForEver(simulation, [netlist.channels[channel].xfer], 0n);

  const last = way.at(-1)!;
  let summary: string;
  if (ring.length > 0) {
    const stores = ring.filter((k) => netlist.cells[steps[k].node].buffer);
    const names = (stores.length > 0 ? stores : ring).map((k) => links[k].node);
    const shown = names.length > NODES_NAMED ? [...names.slice(0, NODES_NAMED), '…'] : names;
    summary = `A ring of waits: ${[...shown, names[0]].join(' → ')}.`;
    if (!permanent) summary += ' Whether it lasts for ever is unknown.';
  } else if (roots.length > 0) summary = `${links[last].node} ${phrases[last][1]}.`;
  else summary = `The root is unknown: it lies beyond the ${grouped(MAX_LINKS)} nearest causes.`;
  if (permanent) summary += ` ${links[0].channels[0]} can never transfer again.`;
  const truncated = steps.some(({ whole }) => !whole);
  return { cycle, state, links, chain: [...way, ...ring.slice(1)], roots, ring, permanent, truncated, summary };
}

function gather(simulation: Simulation, start: Handshake): Step[] {
  const inquiry = new Inquiry(simulation);
  const lows = [start];
  const indices = new Map([[keyOf(start), 0]]);
  const steps: Step[] = [];
  for (const low of lows) {
    const obstacles = inquiry.obstacles(low);
    const waits = obstacles.found.flatMap((obstacle) => obstacle.waits);
    for (const wait of waits)
      if (!indices.has(keyOf(wait)) && lows.length < MAX_LINKS) indices.set(keyOf(wait), lows.push(wait) - 1);
    const causes = [...new Set(waits.flatMap((wait) => indices.get(keyOf(wait)) ?? []))];
    steps.push({ ...obstacles, low, causes, whole: waits.every((wait) => indices.has(keyOf(wait))) });
  }
  return steps;
}

/** A loop of causes is a ring of waits only if nothing outside it can set one of its wires free. */
function findRing(steps: readonly Step[]): { way: number[]; ring: number[] } | undefined {
  const stuck = new Set(steps.keys());
  const isStuck = ({ causes, found, alternatives, whole }: Step): boolean =>
    alternatives
      ? whole && found.every(({ waits }) => waits.length > 0) && causes.every((cause) => stuck.has(cause))
      : causes.some((cause) => stuck.has(cause));
  for (let before = Infinity; stuck.size < before;) {
    before = stuck.size;
    for (let k = steps.length - 1; k >= 0; k--) if (stuck.has(k) && !isStuck(steps[k])) stuck.delete(k);
  }
  if (!stuck.has(0)) return undefined;
  const next = (k: number): number[] => steps[k].causes.filter((cause) => stuck.has(cause));
  const looped = new Set(
    stronglyConnected([0], next)
      .filter((component) => hasCycle(component, next))
      .flat(),
  );
  const way = wayTo(looped, next)!;
  return { way, ring: cycleThrough(way.at(-1)!, looped, next) };
}

/** A shortest way from the first step to one of the goals. */
function wayTo(goals: ReadonlySet<number>, next: (step: number) => readonly number[]): number[] | undefined {
  const before = new Map([[0, -1]]);
  for (const [step] of before) {
    if (goals.has(step)) {
      const way: number[] = [];
      for (let at = step; at >= 0; at = before.get(at)!) way.push(at);
      return way.reverse();
    }
    for (const cause of next(step)) if (!before.has(cause)) before.set(cause, step);
  }
  return undefined;
}

// Replays a suspected deadlock on the engine. Only what the replay shows is reported.
import { explain } from '../../debug/why/explain';
import { grouped, plural } from '../../model/names';
import { Evaluation } from '../../netlist/evaluation';
import { FALSE } from '../../netlist/logic';
import { isOffered, isReady, STALL, TRANSFER } from '../../sim/channelState';
import { Codec } from '../exploration/codec';
import { scenarioOf, type Replayer, type Run } from '../exploration/runs';
import type { Stepper } from '../exploration/stepper';
import { channelPath, listed, lit, type Lit } from '../subject';
import type { MoveLasso } from './hunt';

/** After its last forcing a scenario goes back to chance, so the loop is repeated for long enough to be seen. */
const LEAST_CYCLES_SHOWN = 32;

export interface Witness extends Run {
  /** From `cycle` on, the run can repeat every so many cycles for ever. The scenario does so until `until`. */
  readonly period: number;
  readonly until: number;
  /** The watched channels that are dead on it. */
  readonly dead: readonly string[];
  readonly text: string;
  /** Why `channel` waits in that cycle. */
  readonly why: string;
  /** The ring of waits, or the chain to the root if there is no ring. */
  readonly ring: Lit;
  /** Every channel that is dead on the run, and the queues that they come from. */
  readonly lit: Lit;
  /** The buffers whose packets wait for ever, and those that stay empty for ever, from the nearest to `channel` on. */
  readonly blocked: readonly string[];
  readonly idle: readonly string[];
  /** The synchronisers whose handshake has failed. */
  readonly stuck: readonly string[];
}

/** Throws unless the engine comes round the loop, fairly, with a watched channel dead. */
export function witnessOf(stepper: Stepper, replayer: Replayer, lasso: MoveLasso, watched: readonly number[]): Witness {
  const { subject, classes, choosers } = stepper;
  const { network, netlist } = subject;
  const [cycle, period] = [lasso.stem.length, lasso.loop.length];
  const laps = Array.from({ length: Math.max(2, Math.ceil(LEAST_CYCLES_SHOWN / period)) }, () => lasso.loop);
  const scenario = scenarioOf(stepper, [...lasso.stem, ...laps.flat()]);

  const simulation = replayer.at(scenario, cycle);
  const codec = new Codec(subject, classes, simulation);
  const keyNow = (): string => {
    const key = new Int32Array(codec.width);
    codec.encode(simulation.save(), key);
    return key.join();
  };
  const [start, before] = [simulation.save(), keyNow()];
  const seen = network.channels.map(() => new Set<number>());
  for (let k = 0; k < period; k++, simulation.run(1)) seen.forEach((states, u) => states.add(simulation.state(u)));
  const isDead = (channel: number): boolean => seen[channel].has(STALL) && !seen[channel].has(TRANSFER);
  const fair = choosers.every(
    ({ fair, side, channel }) => !fair || [...seen[channel]].some(side === 'source' ? isOffered : isReady),
  );
  const dead = watched.filter(isDead);
  if (keyNow() !== before || !fair || dead.length === 0) throw new Error('A deadlock did not replay on the engine.');

  simulation.restore(start);
  const { links, ring, chain, summary } = explain(simulation, dead[0]);
  const shown = (ring.length > 0 ? ring : chain).map((k) => links[k]);
  const stuck = [...seen.keys()].filter(isDead);
  const holders = stuck.map((channel) => network.channels[channel].from!).filter((node) => netlist.cells[node].buffer);
  const stores = simulation.queues.map((node) => ({ node, ...network.nodes[node] }));
  const now = new Evaluation({
    register: (register) => simulation.wordOf(register),
    entry: () => undefined,
    choice: () => undefined,
  });
  const isStuck = (node: number): boolean => now.of(netlist.cells[node].lag?.stuck ?? FALSE) === 1n;
  const nearness = new Map(links.map(({ node }, k) => [node, k] as const).reverse());
  const chainOf = (isEmpty: boolean): string[] =>
    stores
      .filter(({ node, inputs, outputs }) => {
        const still = [...inputs, ...outputs].every((channel) => !seen[channel].has(TRANSFER));
        return still && (simulation.occupancy(node) === 0) === isEmpty;
      })
      .map(({ path }) => path)
      .sort((a, b) => (nearness.get(a) ?? links.length) - (nearness.get(b) ?? links.length));
  const paths = dead.map((channel) => channelPath(network, channel));
  const moving = seen.some((states) => states.has(TRANSFER));
  const text =
    `From cycle ${grouped(cycle)} on, ${listed(paths)} ${dead.length > 1 ? 'offer packets that are' : 'offers a packet that is'} ` +
    `never taken${moving ? `, while other traffic goes round a loop of ${plural(period, 'cycle')}` : ''}.`;
  return {
    scenario,
    cycle,
    channel: paths[0],
    period,
    until: cycle + laps.length * period,
    dead: paths,
    text,
    // The explanation looks at one cycle, and the loop has settled what it leaves open.
    why: summary.replace(' Whether it lasts for ever is unknown.', ''),
    ring: {
      channels: [...new Set(shown.flatMap((link) => link.channels))],
      nodes: [...new Set(shown.map((link) => link.node))],
    },
    lit: lit(network, stuck, holders),
    blocked: chainOf(false),
    idle: chainOf(true),
    stuck: stores.filter(({ node }) => isStuck(node)).map(({ path }) => path),
  };
}

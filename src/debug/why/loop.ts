// Why a channel never transfers on a run that ends in a loop. What is in the way in only some cycles is no cause.
import { merge } from '../../primitives/merge';
import { configOf } from '../../primitives/nodes';
import { sink } from '../../primitives/sink';
import { source } from '../../primitives/source';
import { isOffered, isReady, STALL } from '../../sim/channelState';
import { machineAt } from '../../sim/machines';
import type { Simulation } from '../../sim/simulation';
import { causesOf, endOf, type Causes, type Step } from './causes';
import { permanenceOf, summaryOf } from './explain';
import type { Handshake } from './obstacles';

/** The stalled cycles to look at, in the loop and before it. */
const MAX_LOOKS = 64;

export interface Loop {
  readonly start: number;
  readonly period: number;
  /** By channel: the states that it has in the course of the loop. */
  readonly seen: readonly ReadonlySet<number>[];
}

export interface LoopExplanation extends Pick<Causes, 'links' | 'chain' | 'ring'> {
  readonly summary: string;
  /** An early cycle that shows this cause. */
  readonly cycle: number;
}

/** The channel must stall in the loop. The simulation is in the first cycle that may be shown, and is moved on. */
export function explainLoop(simulation: Simulation, channel: number, loop: Loop): LoopExplanation {
  const lasts = ({ channel: own, wire }: Handshake): boolean =>
    ![...loop.seen[own]].some(wire === 'irdy' ? isOffered : isReady);
  const look = (): Causes => causesOf(simulation, { channel, wire: 'trdy' }, lasts);
  const beginning = simulation.save();

  simulation.run(loop.start - simulation.cycle);
  let best: LoopExplanation | undefined;
  for (const cycle of stalledCycles(simulation, channel, loop.start + loop.period)) {
    const causes = look();
    const conclusive = isConclusive(causes);
    if (best && !conclusive) continue;
    const summary = lastingSummaryOf(simulation, causes) + permanenceOf(simulation, channel);
    best = { links: causes.links, chain: causes.chain, ring: causes.ring, summary, cycle };
    if (conclusive) break;
  }
  if (!best) throw new Error('The channel does not stall in the loop.');

  // The same cause often shows before the run has settled into its loop.
  simulation.restore(beginning);
  for (const cycle of stalledCycles(simulation, channel, loop.start)) {
    const causes = look();
    if (isConclusive(causes) && textOf(causes) === textOf(best)) return { ...best, cycle };
  }
  return best;
}

/** Moves the simulation to each of them in turn. */
function* stalledCycles(simulation: Simulation, channel: number, end: number): Generator<number> {
  for (let looks = 0; simulation.cycle < end && looks < MAX_LOOKS; simulation.run(1)) {
    if (simulation.state(channel) !== STALL) continue;
    looks++;
    yield simulation.cycle;
  }
}

function textOf({ links, chain }: Pick<Causes, 'links' | 'chain'>): string {
  return chain.map((k) => links[k].text).join(' ');
}

/** A ring, or a root that is in the way although it has all that it waits for. */
function isConclusive(causes: Causes): boolean {
  return causes.ring.length > 0 || !causes.steps[endOf(causes)].waitsBriefly;
}

function lastingSummaryOf(simulation: Simulation, causes: Causes): string {
  if (causes.ring.length > 0 || causes.roots.length === 0) return summaryOf(simulation, causes);
  return rootSentence(simulation, causes.steps[endOf(causes)]) ?? summaryOf(simulation, causes);
}

/** What a root does for ever, where the sentence about a single cycle would not say it. */
function rootSentence(
  { design }: Simulation,
  { node, low, found, reason, phrase, waitsBriefly }: Step,
): string | undefined {
  const own = design.network.nodes[node];
  const { path, primitive, ports, inputs, outputs } = own;
  const mode = (configOf(own, source) ?? configOf(own, sink))?.mode;
  const policy = configOf(own, merge)?.policy;
  const port =
    low.wire === 'trdy' ? ports.inputs[inputs.indexOf(low.channel)] : ports.outputs[outputs.indexOf(low.channel)];
  if (machineAt(design, node)) {
    if (found.every(({ kind }) => kind === 'never')) return undefined;
    const act = low.wire === 'trdy' ? 'takes from' : 'sends to';
    return `No rule of ${path} that ${act} ${port} ever fires again. In this cycle it ${phrase}.`;
  }
  if (reason === 'arbitration') {
    const arbiter = policy === undefined ? path : `The ${policy} ${primitive.kind} ${path}`;
    const isHeld = found.some(({ kind }) => kind === 'held');
    const how = isHeld ? 'another input has the grant, and keeps it until its packet ends' : 'it grants another input';
    return `${arbiter} starves its input ${port}: whenever a packet can go on, ${how}.`;
  }
  if (reason === 'routed' && low.wire === 'irdy') return `${path} sends no more packets to ${port}.`;
  if (waitsBriefly) return `${path} never has all that it waits for in the same cycle.`;
  if (mode !== 'unfair') return undefined;
  return low.wire === 'trdy'
    ? `${path} is unfair, and is never ready again.`
    : `${path} is unfair, and offers nothing more.`;
}

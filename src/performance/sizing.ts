// Restoring the rate that back-pressure costs: by larger queues, or by empty buffers.
import type { Budget } from '../analysis/budget';
import { writerOf, readerOf } from '../compile/channelEnds';
import { channelPath, lit, type Lit } from '../analysis/typedDesign';
import type { Network } from '../compile/network';
import type { Rework } from '../edit/rework';
import { fraction, isSlower, slowestCycle, type Rate } from '../graph/ratio';
import { grouped, plural } from '../model/names';
import { func } from '../primitives/function';
import { isKind } from '../primitives/nodes';
import { queue } from '../primitives/queue';
import {
  hasUnsteadyEnds,
  islandsOf,
  NotApplicable,
  obstacleIn,
  timingOf,
  withoutBackPressure,
  channelOfArc,
} from './markedGraph/timing';
import { countingProgram, rateWith, requireRate, sum, type UnitAddition } from './optimisation/additions';
import { doubtAbout, type Optimiser } from './optimisation/program';
import { fewestSlots } from './optimisation/slots';
import { chosenChannel, islandAround } from './throughput';

export interface Addition {
  /** A queue that grows, or a channel that gets buffers. */
  readonly path: string;
  readonly count: number;
  readonly lit: Lit;
  readonly rework: Rework;
}

interface Plan {
  readonly before: Rate;
  readonly after: Rate;
  readonly ideal: Rate;
  readonly additions: readonly Addition[];
  /** Whether no better rate, and no fewer additions, are possible. */
  readonly exact: boolean;
  readonly atLeast?: number;
  /** Why the solver left it inexact, as the start of a sentence. */
  readonly doubt?: string;
}

/** The rates are those of `channel`. The additions are for every part of the model that is a marked graph. */
export interface Sizing extends Plan {
  readonly channel: string;
  /** In slots, of which a buffer has two. */
  readonly added: number;
  readonly text: string;
}

export interface SizingOptions {
  readonly channel?: string;
  /** `buffers` is slack matching. `anywhere` may also put a queue without latency on a channel that has none. */
  readonly by?: 'slots' | 'buffers' | 'anywhere';
}

/** Without an optimiser, slots are found by the heuristic alone. */
export function analyseSizing(
  network: Network,
  optimise: Optimiser | undefined,
  budget: Budget,
  options: SizingOptions = {},
): Sizing {
  const { by = 'slots' } = options;
  const index = chosenChannel(network, options.channel);
  const own = islandAround(network, index);
  const obstacle = obstacleIn(network, own);
  if (obstacle) throw new NotApplicable(`Only a marked graph can be sized, and ${obstacle}.`);
  budget.begin(by === 'buffers' ? 'Placing buffers' : 'Sizing queues');
  const others = islandsOf(network).filter((island) => island[0] !== own[0] && !obstacleIn(network, island));
  const plans = [own, ...others].map((island) => {
    if (by !== 'buffers') return growQueues(network, island, by === 'anywhere', optimise, budget);
    if (!optimise) throw new Error('Internal error: slack matching needs the optimiser.');
    return matchSlack(network, island, optimise, budget);
  });
  const additions = plans.flatMap((plan) => plan.additions);
  const count = sum(additions.map((addition) => addition.count));
  const atLeast = by === 'buffers' ? undefined : sum(plans.flatMap((plan) => plan.atLeast ?? []));
  const doubt = plans.find((plan) => !plan.exact && plan.doubt)?.doubt;
  const whole = { ...plans[0], additions, atLeast, doubt, exact: plans.every(({ exact }) => exact) };
  const caveat = hasUnsteadyEnds(network, own) ? ' The rates are for sources and sinks that are always willing.' : '';
  return {
    ...whole,
    channel: options.channel ?? channelPath(network, index),
    added: by === 'buffers' ? 2 * count : count,
    text: describe(whole, count, by === 'buffers' ? 'empty buffer' : 'more slot') + caveat,
  };
}

function describeProof({ exact, atLeast, doubt }: Plan): string {
  if (exact) return 'No fewer do.';
  if (atLeast === undefined) return `${doubt}, so there may be a better choice.`;
  const best = `That is the best found; at least ${grouped(atLeast)} are needed.`;
  return doubt ? `${doubt}. ${best}` : best;
}

function describe(plan: Plan, count: number, noun: string): string {
  const { before, after, ideal, exact, doubt } = plan;
  const short = isSlower(after, ideal) ? ` Larger queues would reach ${fraction(ideal)}.` : '';
  if (count === 0 && ideal.tokens === 0) return 'The model stops for good whatever its queues hold, so no size helps.';
  if (count === 0 && !short) return `The rate is ${fraction(before)}, and no larger queue raises it.`;
  if (count === 0)
    return `${exact ? 'No empty buffers raise' : `${doubt}, and no empty buffers were found that raise`} the rate above ${fraction(before)}.${short}`;
  const proof = describeProof(plan);
  const effect = isSlower(before, after)
    ? `the rate from ${fraction(before)} to ${fraction(after)}`
    : 'the rate in other parts of the model';
  return `${plural(count, noun)} ${count === 1 ? 'raises' : 'raise'} ${effect}. ${proof}${short}`;
}

function growQueues(
  network: Network,
  island: readonly number[],
  anywhere: boolean,
  optimise: Optimiser | undefined,
  budget: Budget,
): Plan {
  const isQueue = (node: number): boolean => isKind(network.nodes[node], queue);
  const bare = island
    .flatMap((node) => network.nodes[node].outputs)
    .filter((k) => !isQueue(writerOf(network, k)) && !isQueue(readerOf(network, k)));
  const timing = timingOf(network, island, new Set(anywhere ? bare : []));
  const candidates = [...timing.arcs.keys()].filter(
    (arc) => timing.arcs[arc].role === 'slots' || timing.arcs[arc].role === 'back',
  );
  const { rate: ideal } = slowestCycle({
    ...timing,
    arcs: withoutBackPressure(timing).arcs.filter(({ role }) => role !== 'back'),
  });
  const { counts, atLeast, doubt } = fewestSlots(timing, candidates, ideal, budget, optimise);
  const additions = candidates.flatMap((arc, k): Addition | [] => {
    const { node } = timing.arcs[arc];
    const count = counts[k];
    if (count === 0) return [];
    if (node === undefined)
      return onChannel(network, channelOfArc(timing.arcs[arc]), count, [
        { name: 'bypass', kind: 'queue', size: count, flow: true, pipe: true },
      ]);
    const { path } = network.nodes[node];
    return { path, count, lit: lit(network, [], [node]), rework: { grow: path, by: count } };
  });
  return {
    before: slowestCycle(timing).rate,
    after: ideal,
    ideal,
    additions,
    atLeast,
    doubt,
    exact: atLeast === sum(counts),
  };
}

function onChannel(
  network: Network,
  channel: number,
  count: number,
  nodes: Extract<Rework, { into: string }>['nodes'],
): Addition {
  const path = channelPath(network, channel);
  return { path, count, lit: lit(network, [channel]), rework: { into: path, nodes } };
}

/** A buffer also adds latency, so the ideal rate may be out of reach. Then the rate is raised until nothing raises it. */
function matchSlack(network: Network, island: readonly number[], optimise: Optimiser, budget: Budget): Plan {
  // Along a row of queues and functions it makes no difference where a buffer stands.
  const heads = island.filter((node) => ![queue, func].some((kind) => isKind(network.nodes[node], kind)));
  const channels = (heads.length > 0 ? heads : [island[0]]).flatMap((node) => network.nodes[node].outputs);
  const timing = timingOf(network, island, new Set(channels));
  const aheads = [...timing.arcs.keys()].filter((arc) => timing.arcs[arc].role === 'ahead');
  const units = aheads.map((arc): UnitAddition => [
    { arc, delay: 1, tokens: 0 },
    { arc: arc + 1, delay: 1, tokens: 2 },
  ]);
  const before = slowestCycle(timing).rate;
  const { rate: ideal } = slowestCycle({
    ...timing,
    arcs: withoutBackPressure(timing).arcs.filter(({ role }) => role !== 'back'),
  });
  let best = { counts: units.map(() => 0), rate: before };
  let doubt: string | undefined;
  const reaches = (target: Rate): boolean => {
    const { program, total } = countingProgram(units.length);
    requireRate(program, timing, units, target);
    const answer = optimise(program, total, budget);
    const counts = answer.values?.slice(0, units.length);
    const rate = counts && rateWith(timing, units, counts);
    const reached = rate !== undefined && !isSlower(rate, target);
    if (counts && reached) best = { counts, rate };
    if (answer.status !== (reached ? 'optimal' : 'infeasible')) doubt ??= doubtAbout(answer);
    return reached;
  };
  if (isSlower(before, ideal) && !reaches(ideal)) {
    // Rates of cycles that take at most this long differ from the best so far by at least the step below.
    const longest =
      sum(timing.arcs.filter(({ node }) => node !== undefined).map(({ delay }) => delay)) + timing.vertices;
    let improved = true;
    while (improved) improved = reaches({ tokens: best.rate.tokens * longest + 1, cycles: best.rate.cycles * longest });
  }
  const additions = best.counts.flatMap((count, k) =>
    count === 0
      ? []
      : onChannel(
          network,
          channelOfArc(timing.arcs[aheads[k]]),
          count,
          Array(count).fill({ name: 'slack', kind: 'queue' }),
        ),
  );
  return {
    before,
    after: best.rate,
    ideal: slowestCycle(withoutBackPressure(timing)).rate,
    additions,
    doubt,
    exact: doubt === undefined,
  };
}

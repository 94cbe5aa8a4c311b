// Retiming and recycling: moving buffers across logic and adding empty ones, for the least time per packet.
// The integer program follows Cortadella and Kishinevsky, with 1/rate as a variable.
import type { Budget } from '../analysis/budget';
import { channelPath, compileTyped, lit, type Lit } from '../analysis/typedDesign';
import type { Design, Settings } from '../compile/compile';
import type { Network } from '../compile/network';
import type { Rework } from '../edit/rework';
import { gainingCycles, isSlower, slowestCycle, type Rate } from '../graph/ratio';
import type { Model, Packet } from '../model/model';
import { rounded } from '../model/names';
import { func } from '../primitives/function';
import { join } from '../primitives/join';
import { configOf } from '../primitives/nodes';
import { rebuilt, stagesOf, startingWith, type Stages } from './markedGraph/stages';
import { islandsOf, NotApplicable, timingOf } from './markedGraph/timing';
import { sum } from './optimisation/additions';
import { doubtAbout, Program, type Optimiser, type Term } from './optimisation/program';
import { analyseSizing } from './sizing';
import { streamsOf } from './streams';

export interface TradeOff {
  /** The longest logic delay between two buffers. */
  readonly cycleTime: number;
  readonly rate: Rate;
  /** The time per packet: the cycle time over the rate. */
  readonly effective: number;
  readonly buffers: number;
  /** The buffers that start empty. */
  readonly bubbles: number;
  readonly reworks: readonly Rework[];
  /** The links that change, or for the design as drawn its longest path. */
  readonly lit: Lit;
}

export interface Retiming {
  readonly drawn: TradeOff;
  /** From the highest rate to the shortest cycle. */
  readonly options: readonly TradeOff[];
  /** It is `drawn` if no option is better. */
  readonly best: TradeOff;
  readonly exact: boolean;
  readonly text: string;
}

/** For each link its buffers, and for each operator how often it has fired before cycle 0. */
interface Placement {
  readonly buffers: readonly number[];
  readonly firings: readonly number[];
}

export function analyseRetiming(
  model: Model,
  settings: Settings | undefined,
  optimise: Optimiser,
  budget: Budget,
): Retiming {
  const design = compileTyped(model, settings);
  const stages = stagesOf(design.network, 'Retiming');
  const delays = delaysOf(design.network, stages);
  if (sum(delays) === 0)
    throw new NotApplicable('Retiming needs logic delays. Set the logic delay of some functions or joins.');
  const drawn = measured(design.network);
  if (drawn.rate.tokens === 0)
    throw new NotApplicable('Retiming needs a model that keeps running, and this one stops for good.');

  const options: TradeOff[] = [];
  const search = new PlacementSearch(design, stages, optimise, budget);
  const shortest = delays.reduce((a, b) => Math.max(a, b));
  for (let limit = sum(delays); limit >= shortest;) {
    budget.begin(`Retiming for a cycle time up to ${limit}`);
    const placement = search.bestWithin(limit);
    if (!placement) break;
    const moved = reworksFor(design, stages, placement, budget);
    if (!moved) {
      search.doubt ??= 'Time ran out';
      break;
    }
    const built = rebuilt(model, settings, design.network, moved.reworks);
    // The program knows no back-pressure, so the queues are then sized for the rate that it promised.
    const { additions } = analyseSizing(built.design.network, optimise, budget, { by: 'anywhere' });
    const whole = rebuilt(model, settings, design.network, [
      ...built.reworks,
      ...additions.map(({ rework }) => rework),
    ]);
    const option = { ...measured(whole.design.network), reworks: whole.reworks, lit: moved.lit };
    options.push(option);
    limit = Math.min(limit, option.cycleTime) - 1;
  }
  const best = options.reduce((a, b) => (b.effective < a.effective ? b : a), drawn);
  const [before, after] = [drawn, best].map(({ effective }) => rounded(effective));
  const { doubt } = search;
  const unbeaten = `No retiming ${doubt ? 'was found that beats' : 'beats'} the effective cycle time of ${before}.`;
  const finding = best === drawn ? unbeaten : `The effective cycle time falls from ${before} to ${after}.`;
  return {
    drawn,
    options,
    best,
    exact: doubt === undefined,
    text: doubt ? `${finding} ${doubt}, so there may be better choices.` : finding,
  };
}

function delaysOf({ nodes }: Network, { operators }: Stages): number[] {
  return operators.map((node) => (configOf(nodes[node], func) ?? configOf(nodes[node], join))?.logicDelay ?? 0);
}

/** The figures of a real design, with its back-pressure. Its rate is that of its slowest part. */
function measured(network: Network): TradeOff {
  const stages = stagesOf(network, 'Retiming');
  const delays = delaysOf(network, stages);
  const direct = stages.links.filter(({ latency }) => latency === 0);
  const arcs = direct.map(({ from, to }) => ({ from, to, delay: delays[to], tokens: 0 }));
  const arrivals = Float64Array.from(delays);
  gainingCycles(
    { vertices: delays.length, arcs },
    Float64Array.from(arcs, ({ delay }) => delay),
    arrivals,
  ).next();
  const cycleTime = arrivals.reduce((a, b) => Math.max(a, b));
  const path = [arrivals.indexOf(cycleTime)];
  const channels = [] as number[];
  for (const at of path) {
    const link = direct.find(
      ({ from, to }) => to === at && arrivals[from] > 0 && arrivals[from] + delays[at] === arrivals[at],
    );
    if (!link) break;
    path.push(link.from);
    channels.push(...link.channels);
  }
  const rate = islandsOf(network)
    .map((island) => slowestCycle(timingOf(network, island)).rate)
    .reduce((a, b) => (isSlower(b, a) ? b : a));
  const buffers = stages.links.flatMap(({ queues }) => queues).filter(({ flow }) => !flow);
  return {
    cycleTime,
    rate,
    effective: (cycleTime * rate.cycles) / rate.tokens,
    buffers: buffers.length,
    bubbles: buffers.filter(({ init }) => init.length === 0).length,
    reworks: [],
    lit: lit(
      network,
      channels,
      path.map((at) => stages.operators[at]),
    ),
  };
}

class PlacementSearch {
  /** Why a better placement may have been missed. */
  doubt?: string;

  constructor(
    private readonly design: Design,
    private readonly stages: Stages,
    private readonly optimise: Optimiser,
    private readonly budget: Budget,
  ) {}

  /** The highest rate within a cycle time; then the shortest cycle at that rate; then the fewest buffers and moves. */
  bestWithin(limit: number): Placement | undefined {
    const { network, types } = this.design;
    const { operators, links } = this.stages;
    const delays = delaysOf(network, this.stages);
    const program = new Program();
    const slowness = program.real(1);
    const cycleTime = program.integer(0, limit);
    // Moving a packet backwards would need the inverse of the logic, so only bare tokens go that way.
    const firings = operators.map((node) => {
      const { primitive, inputs, outputs } = network.nodes[node];
      if (primitive.boundary) return program.integer(0, 0);
      return program.integer(
        [...inputs, ...outputs].some((channel) => types[channel].fields.length > 0) ? 0 : -Infinity,
      );
    });
    const phases = operators.map(() => program.real());
    const arrivals = delays.map((delay) => program.real(delay, limit));
    const moves = firings.map((firing) => {
      const distance = program.real(0);
      for (const sign of [1, -1])
        program.require(
          [
            [1, distance],
            [sign, firing],
          ],
          0,
        );
      return distance;
    });
    for (const arrival of arrivals)
      program.require(
        [
          [1, cycleTime],
          [-1, arrival],
        ],
        0,
      );
    const buffers = links.map(({ from, to, packets: { length: tokens } }) => {
      const count = program.integer();
      // Firing moves tokens between links, and leaves none with fewer than 0.
      program.require(
        [
          [1, firings[from]],
          [-1, firings[to]],
        ],
        -tokens,
      );
      // Each token needs a buffer.
      program.require(
        [
          [1, count],
          [-1, firings[from]],
          [1, firings[to]],
        ],
        tokens,
      );
      // Summed round a loop, the phases cancel: its buffers are at most its tokens times the slowness.
      program.require(
        [
          [tokens, slowness],
          [-1, count],
          [1, phases[from]],
          [-1, phases[to]],
        ],
        0,
      );
      // Logic delays add up along a link, unless it has a buffer.
      program.require(
        [
          [1, arrivals[to]],
          [-1, arrivals[from]],
          [limit, count],
        ],
        delays[to],
      );
      return count;
    });

    let values: readonly number[] | undefined;
    const buffersAndMoves = [
      ...buffers.map((count): Term => [4 * operators.length, count]),
      ...moves.map((distance): Term => [1, distance]),
    ];
    for (const goal of [slowness, cycleTime, undefined]) {
      const answer = this.optimise(program, goal === undefined ? buffersAndMoves : [[1, goal]], this.budget);
      const impossible = answer.status === 'infeasible' && goal === slowness;
      if (answer.status !== 'optimal' && !impossible) this.doubt ??= doubtAbout(answer);
      if (!answer.values) break;
      values = answer.values;
      if (goal !== undefined) program.require([[-1, goal]], -values[goal] - 1e-6);
    }
    return (
      values && { buffers: buffers.map((count) => values[count]), firings: firings.map((firing) => values[firing]) }
    );
  }
}

/** The packets that buffers start with are those that the drawn design computes first. Undefined if time runs out. */
function reworksFor(
  design: Design,
  { links }: Stages,
  { buffers, firings }: Placement,
  budget: Budget,
): { reworks: Rework[]; lit: Lit } | undefined {
  const { network, types } = design;
  const computed = links.map(({ from, lastChannel: last, packets }): [number, number] => {
    return [last, types[last].fields.length > 0 && firings[from] > 0 ? packets.length + firings[from] : 0];
  });
  const { streams } = streamsOf(design, computed, budget);
  if (streams.some(({ length }, k) => length < computed[k][1])) {
    if (budget.expired) return undefined;
    throw new NotApplicable('The model runs too slowly to compute the packets that its buffers would start with.');
  }
  const changed: number[] = [];
  const reworks = links.flatMap(({ from, to, channels, lastChannel, queues, packets: drawn }, k): Rework[] => {
    const produced = firings[from] > 0 ? streams[k].map(({ packet }) => packet) : drawn;
    const onlyTokens = types[lastChannel].fields.length === 0;
    const packets: readonly Packet[] = onlyTokens
      ? Array(drawn.length + firings[from] - firings[to]).fill({})
      : produced.slice(firings[to]);
    const plain = queues.every(({ flow, init }) => !flow && init.length <= 1);
    if (plain && buffers[k] === queues.length && firings[from] === 0 && firings[to] === 0) return [];
    changed.push(...channels);
    const starts = Array.from({ length: buffers[k] }, (_, place) => startingWith(packets[buffers[k] - 1 - place]));
    const added = starts
      .slice(queues.length)
      .map((start) => ({ name: 'buffer', kind: 'queue', ...(start.init !== undefined && start) }));
    return [
      ...(added.length > 0 ? [{ into: channelPath(network, lastChannel), nodes: added }] : []),
      ...queues.map(({ path }, place) =>
        place < starts.length
          ? { change: path, to: { size: undefined, flow: undefined, pipe: undefined, ...starts[place] } }
          : { remove: path },
      ),
    ];
  });
  return { reworks, lit: lit(network, changed) };
}

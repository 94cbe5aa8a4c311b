// The styles of asynchronous pipeline side by side. Every figure comes from a run.
import { type Model, type ModelNode } from '../model/model';
import { STYLES } from '../primitives/selfTimed/styles';
import { TRANSFER } from '../sim/channelState';
import { Simulation } from '../sim/simulation';
import { compileTyped } from '../analysis/typedDesign';

export const DEFAULT_DELAYS = [0, 2, 4, 8, 16];
export const DEFAULT_STAGES = 6;
/** The period is taken over so many packets, after as many have gone through. */
const PACKETS = 24;

export interface StyleFigures {
  readonly style: string;
  readonly title: string;
  readonly phases: number;
  readonly timed: boolean;
  /** In ticks, by logic delay. The latency is that of the first packet, from its offer to its transfer into the sink. */
  readonly periods: readonly number[];
  readonly latencies: readonly number[];
  /** The packets that it takes while its sink is dead. */
  readonly capacity: number;
}

export interface StyleComparison {
  readonly stages: number;
  readonly delays: readonly number[];
  readonly styles: readonly StyleFigures[];
}

/** Channel k leads to stage k, and the last one to the sink. */
function pipeline(style: string, stages: number, logic: number, mode: string): Simulation {
  const nodes: ModelNode[] = [
    { name: 'source', kind: 'source' },
    ...Array.from({ length: stages }, (_, k) => ({ name: `s${k}`, kind: 'stage', style, logic })),
    { name: 'sink', kind: 'sink', mode },
  ];
  const channels = nodes
    .slice(1)
    .map(({ name }, k) => ({ name: `c${k}`, from: `${nodes[k].name}.o`, to: `${name}.i` }));
  const model: Model = {
    format: 'garland',
    version: 1,
    top: 'main',
    modules: [{ name: 'main', nodes, channels }],
  };
  return new Simulation(compileTyped(model));
}

function arrivals(simulation: Simulation, channel: number): number[] {
  const ticks: number[] = [];
  for (; ticks.length <= 2 * PACKETS; simulation.run(1))
    if (simulation.state(channel) === TRANSFER) ticks.push(simulation.cycle);
  return ticks;
}

function capacityOf(style: string, stages: number): number {
  const simulation = pipeline(style, stages, 0, 'dead');
  // The state starts with the number of the cycle, in two words.
  const gates = (): string => simulation.save().subarray(2).join();
  for (let before = ''; before !== gates(); simulation.run(1)) before = gates();
  return simulation.queues.reduce((sum, queue) => sum + simulation.occupancy(queue), 0);
}

export function compareStyles(delays: readonly number[] = DEFAULT_DELAYS, stages = DEFAULT_STAGES): StyleComparison {
  const styles = Object.entries(STYLES).map(([style, { title, phases, timed = false }]): StyleFigures => {
    const runs = delays.map((logic) => arrivals(pipeline(style, stages, logic, 'eager'), stages));
    const periods = runs.map((ticks) => (ticks[2 * PACKETS] - ticks[PACKETS]) / PACKETS);
    const latencies = runs.map(([first]) => first);
    return { style, title, phases, timed, periods, latencies, capacity: capacityOf(style, stages) };
  });
  return { stages, delays, styles };
}

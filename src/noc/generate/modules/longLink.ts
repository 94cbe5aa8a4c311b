// Links of more than one cycle. Their stages stand in the unit at the link's end, where the router's first queue is.
// So a link stays one channel of the top module and one hop, and the sender has its credits from the first cycle on.
import type { Point } from '../../../model/model';
import { plural } from '../../../model/names';
import { settingName, type Options } from '../settings';
import type { RouterDesign, Topology } from '../topology';
import type { Plan } from './plan';
import type { Row, Sketch } from './sketch';

/** Which links have stages. A unit's parameter `latency` says how many. */
export interface LongLinks {
  readonly betweenRouters: boolean;
  readonly toEndpoints: boolean;
}

export function longLinksOf({ links, terminals }: Topology, options: Options): LongLinks {
  const isLong = ({ cycles = 1 }: { readonly cycles?: number }): boolean => cycles > 1;
  return { betweenRouters: options.latency > 0 || links.some(isLong), toEndpoints: terminals.some(isLong) };
}

/** What has paid a credit never waits, and needs one register for each stage. */
const REGISTERS = { delay: 'latency', capacity: 'latency', pipe: true };

/** Without credits the stages are relay stations, so that a stall too goes back by one stage a cycle. */
function relays(latency: string): Record<string, string> {
  return { delay: latency, capacity: latency === 'latency' ? '2*latency' : `2 * (${latency})` };
}

/** The stages at port `p`, for `count` ports from the `first`. A chain of conditions could be nested too deeply. */
function stagesAt({ cycles = [] }: RouterDesign, first: number, count: number): string[] {
  return cycles
    .filter(([port]) => port >= first && port < first + count)
    .map(([port, param]) => (count === 1 ? `${param} - 1` : `(p == ${port} ? ${param} - 1 : 0)`));
}

const argumentOf = (terms: readonly string[]): { latency?: string } =>
  terms.length > 0 ? { latency: terms.join(' + ') } : {};

/** The argument for the input unit of port `p`. */
export function linkLatency({ options }: Plan, design: RouterDesign): { latency?: string } {
  const common = options.latency > 0 ? ['LATENCY'] : [];
  return argumentOf([...common, ...stagesAt(design, design.locals, design.links.length)]);
}

/** The argument for the injection unit of port `p`. */
export function endpointLatency(design: RouterDesign): { latency?: string } {
  return argumentOf(stagesAt(design, 0, design.locals));
}

/** Each virtual channel has stages of its own, so that the drawing shows that they do not wait for each other. */
export function addFlitStages(row: Row, { longLinks, isCredited }: Plan): void {
  if (longLinks.betweenRouters) row.add('wire', 'link', 'travelled', isCredited ? REGISTERS : relays('latency'));
}

/** Delays the tokens that a port sends back. Gives the port at which they come out. */
export function addReturnStages(sketch: Sketch, plan: Plan, name: string, from: string, at: Point): string {
  const { each, index } = plan.lanes;
  if (!plan.longLinks.betweenRouters) return from;
  sketch.add(`${name}_wire`, 'link', at, { for: each, ...REGISTERS, flip: true });
  sketch.connect(`${name}_sent`, from, `${name}_wire${index}.i`, { for: each });
  return `${name}_wire${index}.o`;
}

export function addInjectionStages(row: Row, { longLinks }: Plan): void {
  if (longLinks.toEndpoints) row.add('wire', 'link', 'travelled', relays('latency'));
}

export function addEjectionStages(row: Row, design: RouterDesign): void {
  const { latency } = endpointLatency(design);
  if (latency) row.add('wire', 'link', 'travelled', relays(latency));
}

/** A credit is spent again after its flit has crossed the link and it has crossed back. */
export function roundTripNotes({ topology, options, isCredited, longLinks }: Plan): string[] {
  const cycles = topology.links.reduce((most, link) => Math.max(most, link.cycles ?? 1), 0) + options.latency;
  const roundTrip = 2 * cycles;
  if (!isCredited || !longLinks.betweenRouters || topology.links.length === 0 || options.depth >= roundTrip) return [];
  return [
    `On a link of ${cycles} cycles a credit returns after ${roundTrip}, so one virtual channel carries at most ${plural(options.depth, 'flit')} in ${roundTrip} cycles. For full rate, set ${settingName(options, 'depth')} to ${roundTrip}.`,
  ];
}

// Gives each region between synchronisers a clock.
import { Partition } from '../../graph/partition';
import { InputError } from '../../model/errors';
import { parsePort, type Channel, type Clock, type ModelNode } from '../../model/model';
import { grouped } from '../../model/names';
import { entryOf } from '../maps';

const MAX_PERIOD = 10_000;

/** A synchroniser's clock numbers for its two sides, or another node's one. 0 is none. */
export type ClockNumbers = ReadonlyMap<string, readonly number[]>;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** The fewest ticks in which every clock makes a whole number of cycles. */
function commonPeriod(rates: Iterable<number>): number {
  let ticks = 1;
  for (const rate of rates) {
    ticks = (ticks * (rate || 1)) / gcd(ticks, rate || 1);
    if (ticks > MAX_PERIOD)
      throw new InputError(`The clocks need a period longer than the limit of ${grouped(MAX_PERIOD)} ticks.`);
  }
  return ticks;
}

export function withClocks(
  nodes: readonly ModelNode[],
  channels: readonly Channel[],
  numbers: ClockNumbers,
): { nodes: ModelNode[]; clocks: Clock[] } {
  const crossings = new Set(nodes.flatMap(({ name, kind }) => (kind === 'synchroniser' ? [name] : [])));
  const links = channels.map(({ from, to }) => [parsePort(from).node, parsePort(to).node]);
  const regions = new Partition<string>();
  for (const [from, to] of links) if (!crossings.has(from) && !crossings.has(to)) regions.unite(from, to);
  const rates = new Map<string, number>();
  /** A region keeps the first number, other than 0, that is claimed for it. */
  const claim = (name: string, number: number): void => {
    if (crossings.has(name)) return;
    const region = regions.leader(name);
    if (!rates.get(region)) rates.set(region, number);
  };
  // What a synchroniser says of its sides counts before what their nodes say.
  for (const [from, to] of links) {
    if (crossings.has(to)) claim(from, entryOf(numbers, to)[0]);
    else if (crossings.has(from)) claim(to, entryOf(numbers, from)[1]);
  }
  for (const { name } of nodes) claim(name, entryOf(numbers, name)[0]);
  const ticks = commonPeriod(rates.values());
  const clocks = new Map(
    Array.from(rates, ([region, rate], k) => [region, { name: `clk${k + 1}`, period: ticks / (rate || 1) }]),
  );
  return {
    nodes: nodes.map((node) =>
      crossings.has(node.name) ? node : { ...node, clock: entryOf(clocks, regions.leader(node.name)).name },
    ),
    clocks: [...clocks.values()],
  };
}

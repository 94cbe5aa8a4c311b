// Gives each region between synchronisers a clock.
import { Partition } from '../../graph/partition';
import { InputError } from '../../model/errors';
import { parsePort, type Channel, type Clock, type ModelNode } from '../../model/model';
import { grouped } from '../../model/names';

const MAX_PERIOD = 10_000;

/** A synchroniser's clock numbers for its two sides, or another node's one. 0 is none. */
export type ClockNumbers = ReadonlyMap<string, readonly number[]>;

const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));

export function withClocks(
  nodes: readonly ModelNode[],
  channels: readonly Channel[],
  numbers: ClockNumbers,
): { nodes: ModelNode[]; clocks: Clock[] } {
  const crossings = new Set(nodes.flatMap(({ name, kind }) => (kind === 'synchroniser' ? [name] : [])));
  const links = channels.map(({ from, to }) => [parsePort(from).node, parsePort(to).node]);
  const regions = new Partition<string>();
  for (const [from, to] of links) if (!crossings.has(from) && !crossings.has(to)) regions.unite(from, to);
  // What a synchroniser says of its sides counts before what their nodes say.
  const claims = [
    ...links.flatMap(([from, to]): [string, number][] =>
      crossings.has(to) ? [[from, numbers.get(to)![0]]] : crossings.has(from) ? [[to, numbers.get(from)![1]]] : [],
    ),
    ...nodes.map(({ name }): [string, number] => [name, numbers.get(name)![0]]),
  ].filter(([name]) => !crossings.has(name));
  const rates = new Map<string, number>();
  for (const [name, number] of claims) rates.set(regions.leader(name), rates.get(regions.leader(name)) || number);
  const ticks = [...rates.values()].reduce((multiple, rate) => {
    const next = (multiple * (rate || 1)) / divisor(multiple, rate || 1);
    if (next > MAX_PERIOD)
      throw new InputError(`The clocks need a period longer than the limit of ${grouped(MAX_PERIOD)} ticks.`);
    return next;
  }, 1);
  const clocks = new Map(
    Array.from(rates, ([region, rate], k) => [region, { name: `clk${k + 1}`, period: ticks / (rate || 1) }]),
  );
  return {
    nodes: nodes.map((node) =>
      crossings.has(node.name) ? node : { ...node, clock: clocks.get(regions.leader(node.name))!.name },
    ),
    clocks: [...clocks.values()],
  };
}

// BookSim's traffic patterns. One that the generator lacks becomes a table of flows.
import { suggestion } from '../../model/names';
import { range } from '../../noc/generate/topology';
import type { Configuration } from './configuration';
import type { Network, Settings } from './networks';
import { callOf, itemsOf } from './syntax';

const MAX_FLOWS = 70_000;

/** Where a source's packets go. The weights are relative. */
type Spread = (source: number) => (readonly [destination: number, weight: number])[];

interface Context {
  readonly config: Configuration;
  readonly network: Network;
  readonly args: readonly string[];
}

/** The generator's name for it, or else its definition. */
type Pattern = (context: Context) => string | Spread;

const evenly = (destinations: readonly number[]): ReturnType<Spread> => destinations.map((node) => [node, 1]);

function nodesIn({ config, network }: Context, list = ''): number[] {
  return itemsOf(list).map((item) => config.whole('traffic', [0, network.terminals - 1], item));
}

function bitsOf({ config, network }: Context): number {
  const bits = Math.log2(network.terminals);
  if (Number.isInteger(bits)) return bits;
  throw config.refusal('traffic', `It needs a power of two of terminals, and there are ${network.terminals}.`);
}

function onBits(name: string): Pattern {
  return (context) => {
    bitsOf(context);
    return name;
  };
}

function transpose(context: Context): string | Spread {
  const { config, network } = context;
  const side = Math.sqrt(network.terminals);
  if (!Number.isInteger(side))
    throw config.refusal('traffic', `It needs a square number of terminals, and there are ${network.terminals}.`);
  if (network.settings.height !== 1) return 'transpose';
  return (source) => evenly([(source % side) * side + Math.floor(source / side)]);
}

/** BookSim adds to each digit of a node's number, in base k. The generator adds to each coordinate. */
function onDigits(name: string, stepFor: (base: number) => number): Pattern {
  return ({ config, network: { kind, settings, terminals }, args }) => {
    const [k, n, xr] = (['k', 'n', 'xr'] as const).map((key, place) =>
      place < args.length ? config.whole('traffic', [1, 4096], args[place]) : config.whole(key, [1, 4096]),
    );
    const base = k * xr;
    if (base ** n !== terminals)
      throw config.refusal('traffic', `It is for ${base}^${n} terminals, by k and n, and there are ${terminals}.`);
    const isGrid = kind === 'mesh' || kind === 'torus';
    if (base === (isGrid ? settings.width : terminals)) return name;
    const moved = (source: number, place: number): number =>
      ((Math.floor(source / base ** place) + stepFor(base)) % base) * base ** place;
    return (source) => evenly([range(n).reduce((sum, place) => sum + moved(source, place), 0)]);
  };
}

/** All packets go to the hot nodes. The last weight also serves those that have none. */
function hotspot(context: Context): Spread {
  const { config, args } = context;
  const listed = itemsOf(args.at(0) ?? '-1');
  const isDrawn = (item: string): boolean => /^-\d+$/.test(item);
  if (listed.some(isDrawn)) config.differs('Where BookSim would draw a hot node at random, we take terminal 0');
  const hot = listed.flatMap((item) => (isDrawn(item) ? [0] : nodesIn(context, item)));
  const weights = itemsOf(args.at(1) ?? '1').map((item) => config.whole('traffic', [1, Infinity], item));
  return () => hot.map((node, k) => [node, weights[Math.min(k, weights.length - 1)]]);
}

function background(context: Context): Spread {
  const excluded = nodesIn(context, context.args.at(0));
  const others = range(context.network.terminals).filter((node) => !excluded.includes(node));
  if (others.length === 0) throw context.config.refusal('traffic', 'It leaves out every terminal.');
  return () => evenly(others);
}

function diagonal({ network }: Context): Spread {
  return (source) => [
    [source, 2],
    [(source + 1) % network.terminals, 1],
  ];
}

function asymmetric({ network }: Context): Spread {
  const half = Math.max(1, Math.floor(network.terminals / 2));
  return (source) => evenly([source % half, (source % half) + half]);
}

/** Half of the packets go to the nine nearest nodes, and half anywhere. */
function taper64({ config, network }: Context): Spread {
  if (network.terminals !== 64) throw config.refusal('traffic', `It is for 64 terminals, not ${network.terminals}.`);
  const near = [-9, -8, -7, -1, 0, 1, 7, 8, 9];
  return (source) => [
    ...near.map((step) => [(64 + source + step) % 64, 64] as const),
    ...range(64).map((node) => [node, near.length] as const),
  ];
}

function randomPermutation({ config }: Context): string {
  config.differs('Our random permutation is not the one that BookSim draws');
  return 'random-permutation';
}

const PATTERNS = new Map<string, Pattern>([
  ['uniform', () => 'uniform'],
  ['transpose', transpose],
  ['bitcomp', () => 'bit-complement'],
  ['bitrev', onBits('bit-reverse')],
  ['shuffle', onBits('shuffle')],
  ['randperm', randomPermutation],
  ['tornado', onDigits('tornado', (base) => Math.ceil(base / 2) - 1)],
  ['neighbor', onDigits('neighbour', () => 1)],
  ['hotspot', hotspot],
  ['background', background],
  ['diagonal', diagonal],
  ['asymmetric', asymmetric],
  ['taper64', taper64],
]);

function tableOf({ config, network }: Context, spread: Spread, packetRate: number): string {
  if (spread(0).length * network.terminals > MAX_FLOWS)
    throw config.refusal('traffic', 'On this many terminals, it has too many flows for a table.');
  const rows = range(network.terminals).flatMap((source) => {
    const weights = new Map<number, number>();
    for (const [node, weight] of spread(source)) weights.set(node, weight + (weights.get(node) ?? 0));
    const total = [...weights.values()].reduce((sum, weight) => sum + weight);
    // Rounding down keeps a source's sum within one packet a cycle.
    const rateOf = (weight: number): number => Math.floor((1e9 * packetRate * weight) / total + 1e-4) / 1e9;
    return [...weights].map(([node, weight]) => `${source} ${node} ${rateOf(weight).toFixed(9)}\n`);
  });
  return rows.join('');
}

export function patternOf(
  config: Configuration,
  network: Network,
  packetRate: number,
): { settings: Settings; flows?: string } {
  const { name, args } = callOf(config.ofFirstClass('traffic'));
  const pattern = PATTERNS.get(name);
  if (!pattern) {
    const hint = suggestion(name, PATTERNS.keys()) || ` It has ${[...PATTERNS.keys()].join(', ')}.`;
    throw config.refusal('traffic', `Garland does not have this pattern.${hint}`);
  }
  const context = { config, network, args };
  const found = pattern(context);
  if (typeof found === 'string') {
    config.took(['traffic'], `${found} traffic`);
    return { settings: { traffic: found } };
  }
  config.took(['traffic'], 'a table of flows with the same destinations and shares');
  return { settings: { traffic: 'flows' }, flows: tableOf(context, found, packetRate) };
}

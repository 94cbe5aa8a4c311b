// Static scheduling, after Boucaron, Millo and de Simone: fixed words in place of handshakes.
import type { Budget } from '../analysis/budget';
import { channelPath, compileTyped, lit, type Lit } from '../analysis/typedDesign';
import type { Settings } from '../compile/compile';
import type { Network } from '../compile/network';
import type { Rework } from '../edit/rework';
import { stronglyConnected } from '../graph/components';
import { Partition } from '../graph/partition';
import { fraction, gainingCycles, isSlower, slowestCycle, weightsAt, type Arc, type Rate } from '../graph/ratio';
import type { Model, ModelNode, Packet } from '../model/model';
import { plural } from '../model/names';
import { fireEarliest, wordOf, type Lane } from './markedGraph/firing';
import { rebuilt, stagesOf, startingWith, type Link } from './markedGraph/stages';
import { islandsOf, NotApplicable, timingOf } from './markedGraph/timing';
import { sum } from './optimisation/additions';

export interface Schedule {
  /** Of the slowest part. */
  readonly rate: Rate;
  /** When each node that is no queue fires, as in `01(100)`. */
  readonly words: readonly { readonly path: string; readonly word: string }[];
  /** Whole registers that are added, by channel. */
  readonly latencies: readonly { readonly path: string; readonly added: number; readonly lit: Lit }[];
  /** By channel, each with the word on which it holds. */
  readonly fractional: readonly { readonly path: string; readonly hold: string; readonly lit: Lit }[];
  /** They make the model without handshakes. */
  readonly reworks: readonly Rework[];
  readonly text: string;
}

export function analyseSchedule(model: Model, settings: Settings | undefined, budget: Budget): Schedule {
  const { network } = compileTyped(model, settings);
  const { operators, links } = stagesOf(network, 'A static schedule');
  if (islandsOf(network).some((island) => slowestCycle(timingOf(network, island)).rate.tokens === 0))
    throw new NotApplicable('A static schedule needs a model that keeps running, and this one stops for good.');
  budget.begin('Equalising latencies');
  const { rate, added, throttles } = equalise(operators.length, links, budget);
  budget.begin('Scheduling');
  const lanes = links.map((link, k) => laneOf(link, added[k]));
  const { repeatsFrom, fired, backlog } = fireEarliest(operators.length, lanes, throttles, budget);

  const words = operators.map((node, k) => ({ path: network.nodes[node].path, word: wordOf(fired[k], repeatsFrom) }));
  // A backlog of n needs n in a row. The one nearest the consumer holds first.
  const holds = lanes.map(({ waiting }, k) =>
    Array.from({ length: backlog[k].reduce((a, b) => Math.max(a, b), waiting) }, (_, depth) =>
      wordOf(
        backlog[k].map((count) => count > depth),
        repeatsFrom,
      ),
    ),
  );
  const at = (channel: number): { path: string; lit: Lit } => ({
    path: channelPath(network, channel),
    lit: lit(network, [channel]),
  });
  const latencies = links.flatMap(({ channels }, k) => (added[k] > 0 ? { ...at(channels[0]), added: added[k] } : []));
  const fractional = links.flatMap(({ lastChannel }, k) => holds[k].map((hold) => ({ ...at(lastChannel), hold })));

  const ends = operators.flatMap((node, k): Rework | [] => {
    const { path, primitive } = network.nodes[node];
    const pattern = primitive.boundary === 'source' && words[k].word !== '(1)' ? words[k].word.slice(1, -1) : undefined;
    return primitive.boundary ? { change: path, to: { mode: pattern && 'pattern', pattern, rate: undefined } } : [];
  });
  const storage = links.flatMap((link, k) => registersFor(network, link, added[k], lanes[k].waiting, holds[k]));
  const text =
    `Without handshakes the rate is ${fraction(rate)}, with ${plural(fractional.length, 'fractional register')}` +
    `${latencies.length > 0 ? ` and ${plural(sum(added), 'more whole one')}` : ''}.`;
  return {
    rate,
    words,
    latencies,
    fractional,
    reworks: rebuilt(model, settings, network, [...ends, ...storage]).reworks,
    text,
  };
}

/** Adds whole cycles to links for as long as the rate stays, and finds the operators that would run ahead of it. */
function equalise(
  vertices: number,
  links: readonly Link[],
  budget: Budget,
): { rate: Rate; added: number[]; throttles: Map<number, Rate> } {
  const added = links.map(() => 0);
  const arcOf = (k: number): Arc => ({
    from: links[k].from,
    to: links[k].to,
    delay: links[k].latency + added[k],
    tokens: links[k].packets.length,
  });
  const joined = new Partition<number>();
  const outOf = Array.from({ length: vertices }, (): number[] => []);
  const into = Array.from({ length: vertices }, (): number[] => []);
  links.forEach(({ from, to }, k) => {
    joined.unite(from, to);
    outOf[from].push(k);
    into[to].push(k);
  });
  const rateOver = (some: readonly number[]): Rate => slowestCycle({ vertices, arcs: some.map(arcOf) }).rate;
  const components = stronglyConnected(outOf.keys(), (vertex) => outOf[vertex].map((k) => links[k].to));
  const throttles = new Map<number, Rate>();

  const rates = [...new Set(links.map(({ from }) => joined.leader(from)))].map((leader) => {
    const island = [...links.keys()].filter((k) => joined.leader(links[k].from) === leader);
    const rate = rateOver(island);
    if (rate.tokens === 0)
      throw new NotApplicable(
        'A static schedule needs a model that keeps running, and this one has a loop without a packet.',
      );
    const longestPaths = (some: readonly number[], labels: Float64Array): Float64Array => {
      const arcs = some.map(arcOf);
      gainingCycles({ vertices, arcs }, weightsAt(arcs, rate), labels).next();
      return labels;
    };
    const lengthen = (k: number, labels: Float64Array): void => {
      const slack = labels[links[k].to] - labels[links[k].from] - weightsAt([arcOf(k)], rate)[0];
      added[k] += Math.floor(slack / rate.tokens);
    };
    const inLoops = new Set<number>();
    for (const component of components.filter(([first]) => joined.leader(first) === leader)) {
      const members = new Set(component);
      const entering = component.flatMap((vertex) => into[vertex]);
      const inner = entering.filter((k) => members.has(links[k].from));
      // Packets wait in front of joins, so that is where latency goes first.
      for (const k of inner.toSorted((a, b) => into[links[b].to].length - into[links[a].to].length)) {
        inLoops.add(k);
        if (budget.expired) continue;
        const fromItsEnd = new Float64Array(vertices).fill(-Infinity);
        fromItsEnd[links[k].to] = 0;
        lengthen(k, longestPaths(inner, fromItsEnd));
      }
      if (inner.length === entering.length && isSlower(rate, rateOver(inner))) throttles.set(component[0], rate);
    }
    const phases = longestPaths(island, new Float64Array(vertices));
    for (const k of island) if (!inLoops.has(k) && into[links[k].to].length > 1) lengthen(k, phases);
    return rate;
  });
  return { rate: rates.reduce((a, b) => (isSlower(b, a) ? b : a)), added, throttles };
}

/** A register holds one packet. Those that do not fit start in fractional registers. */
function laneOf({ from, to, queues, packets }: Link, added: number): Lane {
  const marks = queues.filter(({ flow }) => !flow).map(({ init }) => Math.min(1, init.length));
  return { from, to, marking: marks.toReversed().join('') + '0'.repeat(added), waiting: packets.length - sum(marks) };
}

function registersFor(
  network: Network,
  { channels, lastChannel, queues, packets }: Link,
  added: number,
  waiting: number,
  holds: readonly string[],
): Rework[] {
  const left = [...packets];
  const starting = (packet?: Packet): Partial<ModelNode> => (packet ? startingWith(packet) : {});
  const fractional = holds.map((hold, depth) => ({
    name: 'fr',
    kind: 'register',
    hold,
    ...starting(depth < waiting ? left.shift() : undefined),
  }));
  const converted = queues.toReversed().map(({ path, flow, init }): Rework => {
    if (flow) return { remove: path };
    const start = startingWith(init.length > 0 ? left.shift() : undefined);
    return { change: path, to: { kind: 'register', size: undefined, flow: undefined, pipe: undefined, ...start } };
  });
  const insertions = [
    { into: channelPath(network, lastChannel), nodes: fractional.toReversed() },
    {
      into: channelPath(network, channels[0]),
      nodes: Array<ModelNode>(added).fill({ name: 'latency', kind: 'register' }),
    },
  ];
  return [...insertions.filter(({ nodes }) => nodes.length > 0), ...converted];
}

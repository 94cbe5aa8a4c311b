// Where traffic enters and leaves a network, read from the model. Credits and other tokens are no traffic.
import type { Network, NetworkNode } from '../compile/network';
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import type { Passed } from '../primitives/definition';

/** Indices in the network. */
export interface Terminals {
  readonly sources: readonly number[];
  readonly sinks: readonly number[];
  /** The channels that the sources' packets can pass. */
  readonly channels: ReadonlySet<number>;
}

/** The ways on for a packet at an input. A join passes on only its first input's, and a copy with `drop *` is a token. */
export function flowsFrom({ flows, inputs }: NetworkNode, channel: number): Passed[] {
  const passed = flows.filter((flow): flow is Passed => 'from' in flow && inputs[flow.from[0]] === channel);
  const isToken = ({ rewrite }: Passed): boolean => rewrite?.dropAll === true && rewrite.assignments.length === 0;
  return passed.every(isToken) ? passed : passed.filter((flow) => !isToken(flow));
}

export function terminalsOf({ nodes, channels }: Network): Terminals {
  const readerOf = (channel: number): NetworkNode => nodes[channels[channel].to!];
  const onward = (channel: number): number[] =>
    flowsFrom(readerOf(channel), channel).map(({ to }) => readerOf(channel).outputs[to]);
  const isEnd = (channel: number): boolean => readerOf(channel).primitive.boundary === 'sink';
  const leadsOut = new Set([...channels.keys()].filter(isEnd));
  for (const channel of leadsOut)
    for (const input of nodes[channels[channel].from!].inputs) if (onward(input).includes(channel)) leadsOut.add(input);

  const sources = [...nodes.keys()].filter((node) => {
    const { primitive, config, outputs } = nodes[node];
    const { patient, mode } = config as { patient?: boolean; mode?: string };
    return primitive.boundary === 'source' && !patient && mode !== 'dead' && leadsOut.has(outputs[0]);
  });
  if (sources.length === 0)
    throw new InputError('The model has no traffic: no source that is neither patient nor dead has a way to a sink.');
  const reached = new Set(sources.map((source) => nodes[source].outputs[0]));
  for (const channel of reached) for (const next of onward(channel)) reached.add(next);
  return { sources, sinks: [...reached].filter(isEnd).map((channel) => channels[channel].to!), channels: reached };
}

/** A drawn node, in every instance of its module. */
export type Drawn = readonly [module: string, node: string];

export function drawnSources({ nodes }: Network, { sources }: Terminals): Drawn[] {
  const drawn = sources.map((source): Drawn => [nodes[source].place.module, nodes[source].place.node!]);
  return [...new Map(drawn.map((place) => [place.join('.'), place])).values()];
}

/**
 * The model with its traffic sources creating packets at `rate`, whatever the network does with them. Without a rate,
 * each keeps its own, and only an eager one goes on waiting for the network.
 */
export function underLoad(model: Model, sources: readonly Drawn[], rate?: number): Model {
  const chosen = new Set(sources.map((place) => place.join('.')));
  const modules = model.modules.map((module) => ({
    ...module,
    nodes: module.nodes.map((node) => {
      if (!chosen.has(`${module.name}.${node.name}`)) return node;
      if (rate !== undefined) return { ...node, mode: 'fair', rate, backlog: true };
      return (node.mode ?? 'eager') === 'eager' ? node : { ...node, backlog: true };
    }),
  }));
  return { ...model, modules };
}

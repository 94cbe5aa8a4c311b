// Where traffic enters and leaves a network, read from the model. Credits and other tokens are no traffic.
import { instanceAt, isDrawnEnd, type Network, type NetworkNode } from '../compile/network';
import { isUnusedCredit } from '../compile/openOutputs';
import type { BoundProbe } from '../compile/probes';
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import type { Passed } from '../primitives/definition';
import { machine } from '../primitives/machine/machine';
import { configOf, isKind } from '../primitives/nodes';
import { source } from '../primitives/source';
import { writerOf, readerOf } from '../compile/channelEnds';
import type { BundlePort } from '../elaborate/expansion';
import { suffixOf } from '../elaborate/repeat';
import { PRIMITIVES } from '../primitives/registry';
import { inputsInto } from '../sim/traffic';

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

/** The channels on which a packet at an input goes on. A machine may answer it on any output, at once or later. */
function channelsAfter(node: NetworkNode, channel: number): readonly number[] {
  return isKind(node, machine) ? node.outputs : flowsFrom(node, channel).map(({ to }) => node.outputs[to]);
}

/** The channels from which a packet, and not only a token made of it, can reach one of the sinks. */
export function channelsToSinks(
  network: Network,
  { sinks }: Pick<Terminals, 'sinks'>,
  deadEnds?: ReadonlySet<number>,
): Set<number> {
  // A packet is not used up at an open output: it stays in the network.
  const open = network.nodes.flatMap((node) => (node.isTieOff && !isUnusedCredit(network, node) ? node.inputs : []));
  return channelsTo(network, [...sinks.map((node) => network.nodes[node].inputs[0]), ...open], deadEnds);
}

function channelsTo(network: Network, goals: readonly number[], deadEnds?: ReadonlySet<number>): Set<number> {
  const found = new Set(goals);
  for (const channel of found) {
    const writer = network.nodes[writerOf(network, channel)];
    for (const input of writer.inputs)
      if (!deadEnds?.has(input) && channelsAfter(writer, input).includes(channel)) found.add(input);
  }
  return found;
}

/**
 * The inputs that only supply a machine which works on the `watched` packets, as with acknowledgements. Like a join's
 * second input they are no traffic: at the rate of the load, their backlog would wander and look like saturation.
 */
function suppliesOf(network: Network, watched: readonly number[]): Set<number> {
  const reached = new Set(watched);
  const supplies = new Set<number>();
  for (const channel of reached) {
    const node = network.nodes[readerOf(network, channel)];
    for (const next of channelsAfter(node, channel)) reached.add(next);
    if (!isKind(node, machine)) continue;
    const passedOn = node.outputs.flatMap((output) => inputsInto(node, output));
    for (const input of node.inputs) if (!passedOn.includes(input)) supplies.add(input);
  }
  return supplies;
}

/** What opens a transaction of the `probes` is traffic too, though it may come from no source and reach no sink. */
export function terminalsOf(network: Network, probes: readonly BoundProbe[] = []): Terminals {
  const watched = probes.map(({ start }) => start.channel);
  const { nodes } = network;
  const onward = (channel: number): readonly number[] => channelsAfter(nodes[readerOf(network, channel)], channel);
  const isSink = (node: number): boolean => isDrawnEnd(nodes[node], 'sink');
  const leadsOut = channelsToSinks(network, { sinks: [...nodes.keys()].filter(isSink) }, suppliesOf(network, watched));
  for (const channel of channelsTo(network, watched)) leadsOut.add(channel);

  const sources = [...nodes.keys()].filter((node) => {
    const config = configOf(nodes[node], source);
    return config !== undefined && !config.patient && config.mode !== 'dead' && leadsOut.has(nodes[node].outputs[0]);
  });
  if (sources.length === 0 && watched.length === 0)
    throw new InputError('The model has no traffic: no source that is neither patient nor dead has a way to a sink.');
  const reached = new Set([...sources.map((node) => nodes[node].outputs[0]), ...watched]);
  for (const channel of reached) for (const next of onward(channel)) reached.add(next);
  const sinks = [...reached].map((channel) => readerOf(network, channel)).filter(isSink);
  return { sources, sinks, channels: reached };
}

/** Whether it is a generated network whose endpoints send requests and answer them. */
export function answersRequests({ generator }: Model): boolean {
  return generator?.settings?.endpoint === 'request-response';
}

function bundlePortOf(network: Network, { place }: NetworkNode): BundlePort | undefined {
  const expanded = instanceAt(network, place.instance ?? '')?.expanded;
  const source = expanded?.nodeSources.get(place.node);
  return source?.member && expanded?.bundlePorts.get(source.drawn.name + suffixOf(source.indices.values()));
}

/** A drawn node, with all its copies and in every instance of its module. */
export type Drawn = readonly [module: string, node: string];

export function drawnSources(network: Network, { sources }: Terminals): Drawn[] {
  const drawn = sources.map((index): Drawn => {
    const { path, place } = network.nodes[index];
    const bundle = bundlePortOf(network, network.nodes[index]);
    if (bundle?.members.some(({ reverse }) => reverse))
      throw new InputError(
        `The load of ${path} cannot be set alone, as the members that run against its bundle share the port's mode. Put a source before the port.`,
      );
    return [place.module, place.drawn ?? place.node];
  });
  return [...new Map(drawn.map((place) => [place.join('.'), place])).values()];
}

/**
 * The model with its traffic sources creating packets, whatever the network does with them. A rate may depend on `module.node`.
 * Without one, each keeps its own, and only an eager one goes on waiting for the network.
 */
export function underLoad(model: Model, sources: readonly Drawn[], rate?: number | ((place: string) => number)): Model {
  const chosen = new Set(sources.map((place) => place.join('.')));
  const modules = model.modules.map((module) => ({
    ...module,
    nodes: module.nodes.map((node) => {
      // Another node may share the name, under another `if`.
      const sends = PRIMITIVES.get(node.kind)?.boundary === 'source' && !node.patient && node.mode !== 'dead';
      if (!sends || !chosen.has(`${module.name}.${node.name}`)) return node;
      const own = typeof rate === 'function' ? rate(`${module.name}.${node.name}`) : rate;
      if (own !== undefined) return { ...node, mode: 'fair', rate: own, backlog: true };
      return (node.mode ?? 'eager') === 'eager' ? node : { ...node, backlog: true };
    }),
  }));
  return { ...model, modules };
}

// Which clock each channel runs on, and the checks on crossings.
import type { Params } from '../expr/bind';
import type { Clock, Model } from '../model/model';
import { grouped, nameFault, suggestion } from '../model/names';
import type { Timing } from '../netlist/clocks';
import { hasTrait } from '../primitives/nodes';
import { PropertyError, readCount } from '../primitives/properties';
import { receiverOf, senderOf, type Network, type NetworkChannel, type NetworkNode } from './network';
import type { Place, Problems } from './problems';

const MAX_PERIOD = 1_000_000;

export interface BoundClock extends Timing {
  readonly name: string;
}

/** A faulty clock is reported, and stands with a period of 1. */
export function bindClocks({ clocks = [], top }: Model, params: Params, problems: Problems): BoundClock[] {
  return clocks.map((clock, item) => {
    const origin = { property: 'clocks', item };
    try {
      const repeated = clocks.findIndex(({ name }) => name === clock.name) < item;
      const fault = repeated ? `Two clocks are named "${clock.name}".` : nameFault(clock.name);
      if (fault) throw new PropertyError(fault, origin);
      const period = Number(readCount(clock.period, params, origin));
      const phase = Number(readCount(clock.phase ?? 0, params, origin));
      const wrong = timingFault(clock, period, phase);
      if (wrong) throw new PropertyError(`Clock "${clock.name}" ${wrong}.`, origin);
      return { name: clock.name, period, phase, dual: clock.dualEdge ?? false };
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      problems.error('bad-clock', { module: top, instance: '', ...origin }, error.message);
      return { name: clock.name, period: 1, phase: 0, dual: false };
    }
  });
}

function timingFault({ dualEdge }: Clock, period: number, phase: number): string | undefined {
  if (period < 1 || period > MAX_PERIOD)
    return `needs a period of 1 to ${grouped(MAX_PERIOD)} ticks, but has ${period}`;
  if (phase < 0 || phase >= period) return `needs a phase of 0 to ${period - 1} ticks, but has ${phase}`;
  return dualEdge && period % 2 === 1 ? `uses both edges, so its period must be even, but it is ${period}` : undefined;
}

/** The clock that a node names, or else that of the instance around it. */
export function clockNamed(
  clocks: readonly BoundClock[],
  name: unknown,
  around: number | undefined,
  place: Place,
  problems: Problems,
): number | undefined {
  if (name === undefined) return around;
  const index = clocks.findIndex((clock) => clock.name === name);
  if (index >= 0) return index;
  const names = clocks.map((clock) => clock.name);
  const hint = names.length === 0 ? ' The model has no clocks.' : suggestion(String(name), names);
  problems.error('bad-clock', { ...place, property: 'clock' }, `There is no clock "${name}".${hint}`);
  return around;
}

/** Each side of a synchroniser runs on the clock of its neighbour. Between two, the first one's own clock counts. */
export function clockChannels(nodes: readonly NetworkNode[], channels: readonly NetworkChannel[]): void {
  for (const channel of channels) {
    const ends = [channel.from, channel.to].flatMap((node) => (node === undefined ? [] : nodes[node]));
    channel.clock = (ends.find((node) => !hasTrait(node, 'crossesClocks')) ?? ends.at(0))?.clock;
  }
}

/** The clocks at a node's first input and first output. */
export function clocksAround({ channels }: Network, { inputs, outputs }: NetworkNode): (number | undefined)[] {
  return [inputs[0], outputs[0]].map((channel) => channels[channel].clock);
}

export function checkCrossings(network: Network, problems: Problems): void {
  if (network.clocks.length === 0) return;
  for (const channel of network.channels.keys()) checkOneClock(network, channel, problems);
  for (const node of network.nodes) {
    if (hasTrait(node, 'needsEqualPeriods')) checkEqualPeriods(network, node, problems);
  }
}

function checkOneClock(network: Network, channel: number, problems: Problems): void {
  const sender = senderOf(network, channel);
  const receiver = receiverOf(network, channel);
  if (sender?.clock === undefined || receiver?.clock === undefined || sender.clock === receiver.clock) return;
  if (hasTrait(sender, 'crossesClocks') || hasTrait(receiver, 'crossesClocks')) return;
  const from = network.clocks[sender.clock].name;
  const to = network.clocks[receiver.clock].name;
  const message = `This channel crosses from clock "${from}" to "${to}" without a synchroniser.`;
  problems.error('clock-crossing', network.channels[channel].places[0], message);
}

function checkEqualPeriods(network: Network, node: NetworkNode, problems: Problems): void {
  const [writer, reader] = clocksAround(network, node);
  if (writer === undefined || reader === undefined) return;
  const a = network.clocks[writer];
  const b = network.clocks[reader];
  if (a.period === b.period) return;
  const message = `A mesochronous synchroniser needs equal periods, but "${a.name}" has ${a.period} and "${b.name}" has ${b.period}.`;
  problems.error('bad-clock', { ...node.place, property: 'style' }, message);
}

// The packets on each channel, and what they say about the model's assertions and switches.
import { isHidden, writerOf } from '../../compile/channelEnds';
import { channelPath, lit, type Lit, type TypedDesign } from '../../analysis/typedDesign';
import type { ChannelAssertion } from '../../compile/assertions';
import { findChannels, type NamedChannel } from '../../compile/copies';
import { isDrawnEnd, type Network } from '../../compile/network';
import { pathOf, type Place } from '../../compile/problems';
import { mustGet, getOrCreate } from '../../model/maps';
import type { Packet } from '../../model/model';
import { lookUp } from '../../model/names';
import { describePacket } from '../../packets/layout';
import { NONE, type Bdd } from '../../packets/sets/bdd';
import { firstMember } from '../../packets/sets/members';
import { machine } from '../../primitives/machine/machine';
import { isKind } from '../../primitives/nodes';
import { Transport } from '../classes/transport';
import { boxesOf, describeBox, type Boxes } from './boxes';
import { wayOf } from './origins';
import { switchWarnings, type SwitchWarning } from './switches';

/** Each costs a search through the network, and one wrong switch can cause thousands. */
const VIOLATIONS_TRACED = 32;

export interface ChannelType extends Boxes {
  /** As it was asked for. */
  readonly at: string;
  /** One for each box. */
  readonly texts: readonly string[];
  readonly lit: Lit;
}

/** A packet that can reach a channel whose assertion it does not meet. */
export interface TypeViolation {
  readonly channel: string;
  readonly place: Place;
  readonly packet: Packet;
  /** The source or the queue that it starts from. */
  readonly origin?: string;
  /** From there to the channel, with the packet as it is on each. Empty if it was not traced. */
  readonly path: readonly { readonly channel: string; readonly packet: Packet }[];
  readonly message: string;
  readonly lit: Lit;
}

export interface TypesResult {
  readonly types: readonly ChannelType[];
  /** The number of `carries` assertions, counted in each instance. */
  readonly checked: number;
  readonly violations: readonly TypeViolation[];
  readonly warnings: readonly SwitchWarning[];
}

/** `at` lists ports as `NODE.PORT`, or channels. Without it, the types are those of the sinks. */
export function analyseTypes(design: TypedDesign, at?: readonly string[]): TypesResult {
  const { network, inference } = design;
  const transport = new Transport(inference);
  const known = new Map<Bdd, Boxes>();
  const types = locate(network, at).map(([name, channel]): ChannelType => {
    const set = inference.sets[channel];
    const { boxes, widened } = getOrCreate(known, set, () => boxesOf(inference.space, set));
    const texts = boxes.map(describeBox);
    return { at: name, boxes, widened: widened || !inference.exact, texts, lit: lit(network, [channel]) };
  });

  const expecting = network.assertions.filter((assertion) => 'carries' in assertion);
  const violations: TypeViolation[] = [];
  for (const assertion of expecting) {
    const wrong = violatingPackets(design, transport, assertion);
    if (wrong === NONE) continue;
    violations.push(violationOf(design, transport, assertion, wrong, violations.length < VIOLATIONS_TRACED));
  }
  return { types, checked: expecting.length, violations, warnings: switchWarnings(design, transport) };
}

type Expecting = Extract<ChannelAssertion, { carries: unknown }>;

/** The packets of the channel's type that may fail the assertion. */
export function violatingPackets(
  { inference }: TypedDesign,
  transport: Transport,
  { carries, channel }: Expecting,
): Bdd {
  return transport.evaluator.split(carries.expr, inference.sets[channel]).no;
}

function violationOf(
  design: TypedDesign,
  transport: Transport,
  assertion: Expecting,
  wrong: Bdd,
  traced: boolean,
): TypeViolation {
  const { network, inference } = design;
  const { place, carries } = assertion;
  const hops = (traced && wayOf(design, transport, assertion.channel, wrong)) || [];
  const packet = hops.at(-1)?.packet ?? firstMember(inference.space, wrong);
  const nodes = hops.map(({ channel }) => writerOf(network, channel));
  const origin = network.nodes[nodes[0]]?.path;
  const channel = pathOf(place);
  const isExact = inference.exact && transport.evaluator.approximations === 0;
  const doubt = isExact ? doubtAboutMachines(network, assertion.channel) : ' Some sets of packets were widened.';
  const message =
    `${channel} expects ${carries.text}, but ${describePacket(packet)} ${doubt === '' ? 'can' : 'may'} reach it` +
    `${origin === undefined ? '' : ` from ${origin}`}.${doubt}`;
  const path = hops
    .filter((hop) => !isHidden(network, hop.channel))
    .map((hop) => ({ channel: channelPath(network, hop.channel), packet: hop.packet }));
  const channels = [...hops.map((hop) => hop.channel), assertion.channel];
  return { channel, place, packet, origin, path, message, lit: lit(network, channels, nodes) };
}

/** A sentence to add if a machine lies before the channel, and else nothing. */
function doubtAboutMachines(network: Network, channel: number): string {
  const before = new Set([writerOf(network, channel)]);
  for (const node of before) {
    const own = network.nodes[node];
    if (isKind(own, machine)) return ` Whether ${own.path} ever gets into the state for that is not checked here.`;
    for (const input of own.inputs) before.add(writerOf(network, input));
  }
  return '';
}

/** The channel of each port or channel that is named, or else of each sink. */
function locate(network: Network, names?: readonly string[]): NamedChannel[] {
  const { nodes, channelsByPath } = network;
  if (!names) {
    const sinks = nodes.filter((node) => isDrawnEnd(node, 'sink'));
    return sinks.map(({ path, ports, inputs }) => [`${path}.${ports.inputs[0]}`, inputs[0]]);
  }
  const known = new Map(channelsByPath);
  const instances = [network.top];
  for (const { path, module, parts, channels } of instances) {
    for (const part of parts.values()) if (typeof part !== 'number') instances.push(part);
    for (const { name, from, to } of module.channels)
      for (const port of [from, to]) known.set(path === '' ? port : `${path}.${port}`, mustGet(channels, name));
  }
  return names.flatMap((name): NamedChannel[] => {
    if (known.has(name)) return [[name, mustGet(known, name)]];
    const copies = findChannels(network, name);
    const found = copies.length > 0 ? copies : findPorts(known, name);
    return found.length > 0 ? found : [[name, lookUp('port or channel', name, known)]];
  });
}

/** The copies and members of a port, or a numbered port that is written as at a channel's end: `arb.i[3]`. */
function findPorts(known: ReadonlyMap<string, number>, path: string): NamedChannel[] {
  const numbered = known.get(path.replace(/\[(\d+)\]$/, '$1'));
  if (numbered !== undefined) return [[path, numbered]];
  const lastPart = /^(\[-?\d+\])*(:[^.]+)?$/;
  return [...known].filter(
    ([name]) => path.includes('.') && name.startsWith(path) && lastPart.test(name.slice(path.length)),
  );
}

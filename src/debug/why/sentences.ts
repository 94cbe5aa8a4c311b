// Puts a node's obstacles into words.
import { bufferOf, lanesOf, environmentOf } from '../../netlist/cell';
import { describePacket } from '../../packets/layout';
import { balancer } from '../../primitives/balancer';
import { mux } from '../../primitives/mux';
import { isKind } from '../../primitives/nodes';
import { isOffered } from '../../sim/channelState';
import { writerOf } from '../../compile/channelEnds';
import type { Simulation } from '../../sim/simulation';
import type { Handshake, Obstacle, Obstacles } from './obstacles';

export type Reason =
  | 'not-ready'
  | 'not-offering'
  | 'arbitration'
  | 'routed'
  | 'full'
  | 'empty'
  | 'transfer'
  | 'timer'
  | 'handshake'
  | 'stuck'
  | 'credit'
  | 'partner'
  | 'blocked'
  | 'starved'
  | 'rule'
  | 'unknown';

const PORTS_NAMED = 4;

/** For a source or a sink that is not willing. */
function unwillingPhrase(simulation: Simulation, node: number, low: Handshake): [Reason, string] {
  const isForced = simulation.scenario.forced.some(
    (forcing) => forcing.node === node && forcing.cycle === simulation.cycle && forcing.oracle === false,
  );
  if (simulation.design.network.nodes[node].isTieOff)
    return [low.wire === 'trdy' ? 'not-ready' : 'not-offering', 'is left open'];
  const isDead = environmentOf(simulation.design.netlist.cells[node]).oracle.args[0].hi === 0n;
  if (low.wire === 'trdy') {
    if (isForced) return ['not-ready', 'is forced not to be ready'];
    return ['not-ready', isDead ? 'is never ready' : 'is not ready'];
  }
  if (isForced) return ['not-offering', 'is forced to offer nothing'];
  return ['not-offering', isDead ? 'never offers anything' : 'offers nothing'];
}

/** What a node does about a low wire, as the rest of a sentence that begins with its name. */
export function phraseOf(
  simulation: Simulation,
  low: Handshake,
  { node, found, alternatives }: Obstacles,
): [Reason, string] {
  const { network, netlist, types } = simulation.design;
  const { inputs, outputs, ports, flows, primitive } = network.nodes[node];
  const cell = netlist.cells[node];
  const buffer = bufferOf(cell);
  const lanes = lanesOf(cell);
  const isBalancer = isKind(network.nodes[node], balancer);
  const levels = cell.sideband?.levels;
  const lag = buffer?.lag;
  const first = (kind: Obstacle['kind']): Obstacle | undefined => found.find((obstacle) => obstacle.kind === kind);
  const input = (channel?: number): string => ports.inputs[inputs.findIndex((own) => own === channel)];
  const output = (channel?: number): string => ports.outputs[outputs.findIndex((own) => own === channel)];
  const list = (names: readonly string[]): string =>
    names.length > PORTS_NAMED ? `${names.length} ports` : names.join(alternatives ? ' or ' : ' and ');

  if (first('oracle')) return unwillingPhrase(simulation, node, low);
  if (lanes && low.wire === 'irdy') {
    const holds = lanes.counts.some((count) => simulation.numberOf(count) > 0);
    return holds ? ['blocked', 'holds only threads that may not go on'] : ['empty', 'is empty'];
  }
  if (lanes && first('state'))
    return ['full', `has no room for ${describePacket(simulation.offeredPacket(low.channel))}`];
  if (first('stuck')) return ['stuck', 'passes nothing on, because its handshake is stuck'];
  if (first('in-transit')) {
    const news = low.wire === 'irdy' ? 'a packet' : 'a free slot';
    return ['handshake', levels ? 'is in the middle of a handshake' : `has ${news}, and the news is still crossing`];
  }
  if (primitive.protocol) return ['handshake', low.wire === 'irdy' ? 'has no event to give' : 'expects no event there'];
  const owed = first('owed');
  if (owed)
    return ['partner', `needs a packet on ${input(owed.channel)}, but must first drop the ones that it is owed there`];
  const behind = first('lag');
  if (behind)
    return ['partner', `does not need ${input(behind.channel)}, but that input owes as many packets as the lag allows`];
  if (first('ahead')) return ['transfer', `is done with ${input(low.channel)} until the packet on i0 is taken`];
  const rival = first('rival');
  const route = first('route');
  const state = first('state');
  if (first('never') && low.wire === 'irdy') return ['routed', `never sends anything to ${output(low.channel)}`];
  const held = first('held');
  if (held) return ['arbitration', `keeps the grant for ${input(held.channel)} until its packet ends`];
  if (rival) return ['arbitration', `has granted ${input(rival.channel)} instead of ${input(low.channel)}`];
  const isPassedOver = low.wire === 'irdy' && isBalancer && (state ?? first('time'));
  if (route || (isPassedOver && isOffered(simulation.state(inputs[0])))) {
    const taken = outputs.find((channel) => isOffered(simulation.state(channel)));
    const where = taken === undefined ? 'elsewhere' : `to ${output(taken)}`;
    return ['routed', `sends ${describePacket(simulation.offeredPacket(route?.channel ?? inputs[0]))} ${where}`];
  }
  if (state && buffer) {
    const moving = state.waits.length === 0 && !lag;
    const soon = (what: string): string => `${what} ${state.distant ? 'in a few cycles' : 'in the next cycle'}`;
    return low.wire === 'trdy'
      ? ['full', moving ? `is full, and ${soon('has room')}` : 'is full']
      : ['empty', moving ? `is empty, and ${soon('has a packet')}` : 'is empty'];
  }
  if (state && low.wire === 'irdy' && inputs.some((channel) => channel === state.channel))
    return ['transfer', `is done with ${output(low.channel)} until its input is taken`];
  if (first('time') && buffer)
    return ['timer', low.wire === 'irdy' ? 'has a packet on its way' : 'has no room yet in its first stage'];
  if (first('time') && isBalancer) return ['timer', 'has an output that is ready, but tries another one first'];
  if (first('time')) return ['timer', 'lets nothing through until its time is up'];

  const waits = found.flatMap((obstacle) => obstacle.waits);
  const channelsOf = (wire: Handshake['wire']): number[] => [
    ...new Set(waits.filter((wait) => wait.wire === wire).map(({ channel }) => channel)),
  ];
  const missing = channelsOf('irdy').filter((channel) => inputs.includes(channel));
  const unready = channelsOf('trdy');
  const joined = flows.flatMap((flow) =>
    'from' in flow && flow.from.length > 1 ? [flow.from.map((k) => inputs[k])] : [],
  );
  const partners = missing.filter(
    (channel) => channel !== low.channel && joined.some((from) => from.includes(channel)),
  );
  if (partners.length > 0) {
    // A credit is a stored token that another packet must meet.
    const isCredit = (channel: number): boolean =>
      types[channel].fields.length === 0 &&
      bufferOf(netlist.cells[writerOf(network, channel)]) !== undefined &&
      joined.every(([passed]) => passed !== channel);
    // An early join's inputs are operands to choose from, even where they carry only tokens.
    const spendsCredits = !isKind(network.nodes[node], mux) && partners.every(isCredit);
    return spendsCredits
      ? ['credit', `has no credit on ${list(partners.map(input))}`]
      : ['partner', `waits for a partner on ${list(partners.map(input))}`];
  }
  if (low.wire === 'trdy' && missing.includes(low.channel)) return ['starved', 'is ready only for a packet on offer'];
  if (missing.length > 0)
    return ['starved', inputs.length === 1 ? 'gets nothing' : `gets nothing on ${list(missing.map(input))}`];
  if (unready.length > 0)
    return [
      'blocked',
      outputs.length === 1 ? 'cannot pass anything on' : `waits for ${list(unready.map(output))} to be ready`,
    ];
  return ['unknown', 'waits for an unknown reason'];
}

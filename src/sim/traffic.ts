// Which packet is where. It follows from the kinds' flows and equations, and from the rules of machines.
import type { Design } from '../compile/compile';
import type { NetworkNode } from '../compile/network';
import { getOrCreate } from '../model/maps';
import { bufferOf, lanesOf } from '../netlist/cell';
import { and, BIT, constant, FALSE, firstOf, TRUE, wire } from '../netlist/logic';
import { inputsOf, type Net } from '../netlist/netlist';
import type { Passed } from '../primitives/definition';
import { machine } from '../primitives/machine/machine';
import { configOf } from '../primitives/nodes';
import { machineAt, type LoweredMachine } from './machines';
import { STALL, stateNet, TRANSFER } from './channelState';
import { writerOf } from '../compile/channelEnds';
import type { Readout } from './runtime';
import type { Simulation } from './simulation';

/** The ways in which packets pass through a node to one of its outputs, which is a channel. */
export function flowsInto({ flows, outputs }: NetworkNode, channel: number): Passed[] {
  return flows.filter((flow): flow is Passed => 'from' in flow && outputs[flow.to] === channel);
}

/** The inputs whose packets a node can pass on to one of its outputs. What a rule sends descends from the rule's packet. */
export function inputsInto(node: NetworkNode, channel: number): number[] {
  const sending = configOf(node, machine)?.rules.filter(({ sends }) =>
    sends.some(({ output }) => node.outputs[output] === channel),
  );
  const ports =
    sending?.flatMap(({ reads }) => reads.slice(0, 1)) ?? flowsInto(node, channel).map(({ from }) => from[0]);
  return [...new Set(ports.map((port) => node.inputs[port]))];
}

/** The wires of a node's channels, at which its own logic ends. */
export function portWires({ network, netlist }: Design, node: number): Set<Net> {
  const { inputs, outputs } = network.nodes[node];
  return new Set(
    [...inputs, ...outputs]
      .map((index) => netlist.channels[index])
      .flatMap(({ irdy, trdy, data }) => [irdy, trdy, data]),
  );
}

/** Input channels: the one beside the first test that holds, else `otherwise`. A packet that a rule makes of a token has its own channel there. */
export interface Feeders {
  readonly cases: readonly (readonly [test: Net, input: number])[];
  readonly otherwise: number;
}

function feedersByRule({ inputs, outputs }: NetworkNode, { config, nets }: LoweredMachine, channel: number): Feeders {
  const cases = config.rules.flatMap(({ reads, sends }, k): Feeders['cases'] => {
    const passesOn = reads.length > 0 && sends.some(({ output }) => outputs[output] === channel);
    return passesOn ? [[nets.rules[k].picked, inputs[reads[0]]]] : [];
  });
  return { cases, otherwise: channel };
}

/** Whose packet a channel offers. Where several flows compete, it is the input that would be taken if the output were ready. */
export function feedersOf(design: Design, channel: number): Feeders {
  const { network, netlist } = design;
  const from = writerOf(network, channel);
  const node = network.nodes[from];
  const controller = machineAt(design, from);
  if (controller) return feedersByRule(node, controller, channel);
  const inputs = inputsInto(node, channel);
  if (inputs.length <= 1) return { cases: [], otherwise: inputs[0] ?? 0 };
  const supposed = new Map([...portWires(design, from)].map((net) => [net, net]));
  supposed.set(netlist.channels[channel].trdy, TRUE);
  const suppose = (net: Net): Net =>
    getOrCreate(supposed, net, () => {
      const before = inputsOf(net);
      const args = before.map(suppose);
      // What does not depend on the output's readiness stays the design's own logic, and is computed once.
      if (net.op === 'choice' || args.every((arg, k) => arg === before[k])) return net;
      return net.op === 'wire' ? args[0] : ({ ...net, args } as Net);
    });
  return {
    cases: inputs.slice(0, -1).map((input) => [suppose(netlist.channels[input].trdy.driver ?? FALSE), input]),
    otherwise: inputs[inputs.length - 1],
  };
}

/** The same as a net, whose value is the input's index. */
export function feederOf(design: Design, channel: number): Net {
  const { cases, otherwise } = feedersOf(design, channel);
  return firstOf(
    cases.map(([test, input]) => [test, constant(input)]),
    constant(otherwise),
  );
}

const samplers = new WeakMap<Simulation, Traffic>();

/** Reads the handshakes and occupancies of a cycle in one go. */
export class Traffic {
  /** By channel, where the values have its feeder; or -1 if that is always the same. */
  readonly feederAt: Int32Array;
  /** By channel, the feeder that is always the same. */
  readonly feeders: Int32Array;
  /** By node, where the values have its occupancy; or -1 if it stores nothing. */
  readonly countAt: Int32Array;
  /** By node, the state bits that its output needs for a stored packet to leave. */
  private readonly leavesOn: Uint8Array;
  /** By node, where the values have its lanes; or -1 if it has none. */
  readonly lanesAt: Int32Array;
  private readonly readout: Readout;

  private constructor(private readonly simulation: Simulation) {
    const { design } = simulation;
    const { channels, cells } = design.netlist;
    // A packet that waits for its clock's edge has not moved yet, so until then it counts as stalled.
    const nets = channels.map((own) =>
      stateNet(own.edge ? { ...own, trdy: wire('trdy', BIT, and(own.trdy, own.edge)) } : own),
    );
    /** Adds nets to the readout, and gives the position of the first. */
    const watch = (...more: Net[]): number => {
      const position = nets.length;
      nets.push(...more);
      return position;
    };
    const feeders = channels.map((_, channel) => feederOf(design, channel));
    this.feeders = Int32Array.from(feeders, (net) => Number(net.lo));
    this.feederAt = Int32Array.from(feeders, (net) => (net.op === 'constant' ? -1 : watch(net)));
    const buffers = cells.map(bufferOf);
    this.countAt = Int32Array.from(buffers, (buffer) => (buffer ? watch(buffer.count) : -1));
    this.leavesOn = Uint8Array.from(buffers, (buffer) => (buffer?.lossy ? STALL : TRANSFER));
    this.lanesAt = Int32Array.from(cells.map(lanesOf), (lanes) => {
      if (!lanes) return -1;
      const entered = firstOf(
        lanes.arrives.map((arrives, lane) => [arrives, constant(lane)]),
        FALSE,
      );
      return watch(lanes.offered, entered, ...lanes.counts);
    });
    this.readout = simulation.readout(nets);
  }

  /** It takes a while to compile, so there is one for each simulation. */
  static of(simulation: Simulation): Traffic {
    return getOrCreate(samplers, simulation, () => new Traffic(simulation));
  }

  /** The current cycle's values. They begin with each channel's state. */
  sample(): Uint32Array {
    this.readout.sample();
    return this.readout.integers();
  }

  /** Whether a packet leaves a node that stores packets. */
  empties(values: Uint32Array, node: number, output: number): boolean {
    return (values[output] & this.leavesOn[node]) === this.leavesOn[node];
  }

  /** The lane whose packet a node with lanes offers. */
  offeredLane(values: Uint32Array, node: number): number {
    return values[this.lanesAt[node]];
  }

  /** How many packets a queue holds, or one lane of a node with lanes. */
  count(values: Uint32Array, node: number, lane?: number): number {
    return values[lane === undefined ? this.countAt[node] : this.lanesAt[node] + 2 + lane];
  }

  /** The packet that enters a node with lanes in this cycle, and the slot that it has in the next. */
  arrival(values: Uint32Array, node: number): { channel: number; lane: number; slot: number } | undefined {
    const own = this.simulation.design.network.nodes[node];
    const [output] = own.outputs;
    const channel = flowsInto(own, output)
      .map(({ from }) => own.inputs[from[0]])
      .find((input) => values[input] === TRANSFER);
    if (channel === undefined) return undefined;
    const lane = values[this.lanesAt[node] + 1];
    const leaves = values[output] === TRANSFER && this.offeredLane(values, node) === lane;
    return { channel, lane, slot: this.count(values, node, lane) - Number(leaves) };
  }

  feeder(values: Uint32Array, channel: number): number {
    const at = this.feederAt[channel];
    return at < 0 ? this.feeders[channel] : values[at];
  }
}

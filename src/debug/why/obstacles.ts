// Why one handshake wire is low, read off the equations of the node that drives it.
import type { NetworkNode } from '../../compile/network';
import { mustGet } from '../../model/maps';
import { bufferOf, lanesOf, type Lanes } from '../../netlist/cell';
import { Evaluation, type Givens, type Known } from '../../netlist/evaluation';
import { inputsOf, type Net, type Register } from '../../netlist/netlist';
import { merge } from '../../primitives/merge';
import { mux } from '../../primitives/mux';
import { registersOf, configOf } from '../../primitives/nodes';
import { writerOf, readerOf } from '../../compile/channelEnds';
import { driverOf } from '../../netlist/drivers';
import { machineAt } from '../../sim/machines';
import type { Simulation } from '../../sim/simulation';
import { feederOf, flowsInto, portWires } from '../../sim/traffic';
import { earlyJoinObstacles } from './earlyJoin';
import { lagObstacle } from './lagging';
import { machineObstacles } from './machines';
import type { Reason } from './sentences';

export interface Handshake {
  readonly channel: number;
  readonly wire: 'irdy' | 'trdy';
}

/** One thing in the way. `channel` is the node's channel that it is about, and `waits` are low wires behind it. */
export interface Obstacle {
  /**
   * - `wire`: that channel's wire is low.
   * - `oracle`: the node is not willing.
   * - `rival`: that input has the grant.
   * - `held`: that input keeps the grant until its packet ends.
   * - `route`: the packet on that input goes elsewhere.
   * - `never`: a condition that is always false.
   * - `state`: a register, which a transfer on that channel would change.
   * - `time`: a register that is changing by itself.
   * - `in-transit`: a handshake that is under way inside the node.
   * - `stuck`: one that has failed.
   * - `owed`: an early join needs that input, but must first drop packets of it.
   * - `lag`: it does not need that input, which owes as many packets as it may.
   * - `ahead`: it has dropped a packet already, for the one on that input.
   * - `rule`: a machine's rule that would help, and that fires once none of its waits is low.
   */
  readonly kind:
    | 'wire'
    | 'oracle'
    | 'rival'
    | 'held'
    | 'route'
    | 'never'
    | 'state'
    | 'time'
    | 'in-transit'
    | 'stuck'
    | 'owed'
    | 'lag'
    | 'ahead'
    | 'rule';
  readonly channel?: number;
  readonly waits: readonly Handshake[];
  /** Whether removing it takes more than a cycle to show. */
  readonly distant?: boolean;
}

export interface Obstacles {
  readonly node: number;
  readonly found: readonly Obstacle[];
  /** Whether removing one of them may be enough. If not, they all must go. */
  readonly alternatives: boolean;
  /** A machine puts them into words itself. */
  readonly words?: [Reason, string];
}

export const keyOf = ({ channel, wire }: Handshake): number => 2 * channel + Number(wire === 'trdy');

/** Time is no way out where a wire is in the way too, as when a restless balancer comes round to a blocked output. */
function withoutFutileTimers(obstacles: Obstacle[]): Obstacle[] {
  const waitsForWire = obstacles.some(({ kind }) => kind === 'wire');
  return waitsForWire ? obstacles.filter(({ kind }) => kind !== 'time') : obstacles;
}

/** Answers for the cycle that the simulation is in, which must not move meanwhile. */
export class ObstacleFinder {
  private readonly givens: Givens;
  private readonly now: Evaluation;

  constructor(private readonly simulation: Simulation) {
    const choosers = new Map(
      simulation.design.netlist.cells.map(({ environment }, node) => [environment?.oracle, node]),
    );
    this.givens = {
      register: (register) => simulation.wordOf(register),
      entry: (memory, address) => simulation.entryOf(memory, address),
      choice: (choice) => BigInt(simulation.oracle(mustGet(choosers, choice))),
    };
    this.now = new Evaluation(this.givens);
  }

  obstacles(low: Handshake): Obstacles {
    const { design } = this.simulation;
    const node = low.wire === 'irdy' ? writerOf(design.network, low.channel) : readerOf(design.network, low.channel);
    const machine = machineAt(design, node);
    if (machine) return machineObstacles(this.simulation, machine, low);
    const buffer = bufferOf(design.netlist.cells[node]);
    if (buffer?.lag) return { node, found: [lagObstacle(design, this.now, node, buffer, low)], alternatives: false };
    const earlyJoin = configOf(design.network.nodes[node], mux);
    if (earlyJoin)
      return { node, found: earlyJoinObstacles(this.simulation, this.now, node, earlyJoin, low), alternatives: false };
    const lanes = lanesOf(design.netlist.cells[node]);
    if (lanes) {
      const found = this.laneObstacles(node, lanes, low);
      return { node, found, alternatives: found.length > 1 };
    }
    return this.obstaclesInEquations(node, low);
  }

  /** Follows the low wire's equation back to the wires and conditions that keep it low. */
  private obstaclesInEquations(node: number, low: Handshake): Obstacles {
    const { design } = this.simulation;
    const { inputs, outputs } = design.network.nodes[node];
    const received = new Map<Net, Handshake>([
      ...inputs.map((channel) => [this.netOf({ channel, wire: 'irdy' }), { channel, wire: 'irdy' }] as const),
      ...outputs.map((channel) => [this.netOf({ channel, wire: 'trdy' }), { channel, wire: 'trdy' }] as const),
    ]);
    const isRoute = ({ kind }: Obstacle): boolean => kind === 'route' || kind === 'never';
    let branches = false;

    // Only through "and" and "or" does a low wire keep another low. Anything else is a condition of the node's own.
    const justify = (net: Net): Obstacle[] => {
      const wait = received.get(net);
      if (wait) return [{ kind: 'wire', channel: wait.channel, waits: [wait] }];
      if (net.op === 'wire') return justify(driverOf(net));
      if (net.op !== 'and' && net.op !== 'or') return this.condition(net, node, low);
      const parts = net.args.filter((arg) => this.now.of(arg) === 0n).map(justify);
      if (net.op === 'and') return parts.find((part) => part.some(isRoute)) ?? parts.flat();
      // The ways that the packet does not take are beside the point.
      const open = parts.filter((part) => part.length > 0 && !part.some(isRoute));
      branches ||= new Set(open.map((part) => part.flatMap(({ waits }) => waits.map(keyOf)).join())).size > 1;
      return (open.length > 0 ? open.map(withoutFutileTimers) : parts).flat();
    };

    let found = justify(driverOf(this.netOf(low)));
    if (found.length === 0 && bufferOf(design.netlist.cells[node])) found = this.distantObstacles(node, low);
    const isOwnOffer = ({ kind, channel }: Obstacle): boolean => kind === 'wire' && channel === low.channel;
    const offer = low.wire === 'trdy' ? found.find(isOwnOffer) : undefined;
    // With nothing on offer, there is no telling which way a packet would go.
    if (offer && branches) return { node, found: [offer], alternatives: false };
    const real = found.filter((obstacle) => obstacle !== offer && !this.isUnreadyForLackOfOffer(obstacle));
    if (real.length > 0) found = real;
    return { node, found, alternatives: branches };
  }

  /** In a buffer of several stages, what is in the way may take more than a cycle to reach the wire. */
  private distantObstacles(node: number, low: Handshake): Obstacle[] {
    const { network, netlist } = this.simulation.design;
    const { inputs, outputs } = network.nodes[node];
    const closed = new Evaluation(
      this.givens,
      [...inputs, ...outputs].map((port) => [netlist.channels[port].xfer, 0n] as const),
    );
    if (netlist.cells[node].registers.some((register) => closed.next(register) !== this.now.of(register)))
      return [{ kind: 'time', waits: [] }];
    return (low.wire === 'irdy' ? inputs : outputs).map((channel) => ({
      kind: 'state',
      channel,
      waits: this.lowWires(channel),
      distant: true,
    }));
  }

  /** A node with lanes picks by the packets' data, which would pass for routing. */
  private laneObstacles(node: number, lanes: Lanes, low: Handshake): Obstacle[] {
    const { network, netlist } = this.simulation.design;
    const own = network.nodes[node];
    const [output] = own.outputs;
    const senders = flowsInto(own, output).map(({ from }) => own.inputs[from[0]]);
    const offerOn = (channel: number): Net => netlist.channels[channel].irdy;
    const silent = (channels: readonly number[]): Obstacle[] =>
      channels
        .filter((channel) => this.now.of(offerOn(channel)) === 0n)
        .map((channel) => ({ kind: 'wire', channel, waits: [{ channel, wire: 'irdy' }] }));
    if (low.wire === 'irdy') {
      const holds = lanes.counts.some((count) => this.now.of(count) !== 0n);
      return silent(own.inputs.filter((input) => senders.includes(input) !== holds));
    }
    if (this.now.of(offerOn(low.channel)) === 0n) return silent([low.channel]);
    const rivals = senders.filter((channel) => channel !== low.channel);
    const alone = new Evaluation(
      this.givens,
      rivals.map((channel) => [offerOn(channel), 0n] as const),
    );
    if (alone.of(this.netOf(low)) === 0n) return [{ kind: 'state', channel: output, waits: this.lowWires(output) }];
    return [{ kind: 'rival', channel: rivals.find((channel) => this.lowWires(channel).length === 0), waits: [] }];
  }

  private netOf({ channel, wire }: Handshake): Net & { op: 'wire' } {
    return this.simulation.design.netlist.channels[channel][wire];
  }

  private lowWires(channel: number): Handshake[] {
    return (['irdy', 'trdy'] as const)
      .map((wire) => ({ channel, wire }))
      .filter((wire) => this.now.of(this.netOf(wire)) === 0n);
  }

  /** An output that is not ready only because nothing is offered to it. */
  private isUnreadyForLackOfOffer({ kind, waits: [wait] }: Obstacle): boolean {
    if (kind !== 'wire' || wait.wire !== 'trdy') return false;
    const { irdy, trdy } = this.simulation.design.netlist.channels[wait.channel];
    return this.now.of(irdy) === 0n && new Evaluation(this.givens, [[irdy, 1n]]).of(trdy) === 1n;
  }

  /** Tells a false condition by what it reads. It gives nothing for one that has no say in this cycle. */
  private condition(condition: Net, node: number, low: Handshake): Obstacle[] {
    const { design } = this.simulation;
    const { channels } = design.netlist;
    const own = design.network.nodes[node];
    const ends = portWires(design, node);
    const read = new Set([condition]);
    for (const net of read) if (!ends.has(net)) for (const input of inputsOf(net)) read.add(input);
    const offers = (channel: number): boolean => this.now.of(channels[channel].irdy) === 1n;

    const cell = design.netlist.cells[node];
    if (cell.environment && read.has(cell.environment.oracle)) return [{ kind: 'oracle', waits: [] }];
    if (![...read].some((net) => ends.has(net) || net.op === 'register' || net.op === 'coin'))
      return [{ kind: 'never', waits: [] }];
    const lock = registersOf(own, cell, merge)?.lock;
    if (lock && (read.has(lock.held) || read.has(lock.owner)) && this.now.of(lock.held) === 1n) {
      const owner = own.inputs[Number(this.now.of(lock.owner))];
      return owner === low.channel ? [] : [{ kind: 'held', channel: owner, waits: this.lowWires(owner) }];
    }
    const routed = own.inputs.find((input) => read.has(channels[input].data));
    if (routed !== undefined)
      return offers(routed) ? [{ kind: 'route', channel: routed, waits: this.lowWires(routed) }] : [];
    const shared = own.outputs.find((output) => flowsInto(own, output).length > 1);
    if (shared !== undefined && own.inputs.some((input) => input !== low.channel && read.has(channels[input].irdy))) {
      const winner = Number(this.now.of(feederOf(design, shared)));
      return offers(low.channel) ? [{ kind: 'rival', channel: winner, waits: [] }] : [];
    }

    return this.stateObstacles(
      condition,
      [...read].filter((net) => net.op === 'register'),
      own,
      low,
    );
  }

  /** What would change the registers that a false condition reads: time alone, a transfer, or an offer. */
  private stateObstacles(
    condition: Net,
    registers: readonly Register[],
    node: NetworkNode,
    low: Handshake,
  ): Obstacle[] {
    const { channels } = this.simulation.design.netlist;
    const ports = [...node.inputs, ...node.outputs];
    const after = (transfer?: number, offer?: number): [Register, Known][] => {
      const during = new Evaluation(this.givens, [
        // On a slow clock, the question is what its next edge would bring.
        ...ports.map((port) => [channels[port].agreed ?? channels[port].xfer, BigInt(port === transfer)] as const),
        ...ports.flatMap((port) => (channels[port].edge ? [[channels[port].edge, 1n] as const] : [])),
        ...(offer === undefined ? [] : [[channels[offer].irdy, 1n] as const]),
      ]);
      return registers.map((register) => [register, during.next(register)]);
    };
    const changes = (state: [Register, Known][]): boolean =>
      state.some(([register, next]) => next !== this.now.of(register));

    if (changes(after())) return [{ kind: 'time', waits: [] }];
    const helpful = ports.filter(
      (port) => port !== low.channel && new Evaluation(this.givens, after(port)).of(condition) === 1n,
    );
    if (helpful.length > 0)
      return helpful.map((channel) => ({ kind: 'state', channel, waits: this.lowWires(channel) }));
    return node.inputs
      .filter((channel) => this.now.of(channels[channel].irdy) === 0n && changes(after(undefined, channel)))
      .map((channel) => ({ kind: 'wire', channel, waits: [{ channel, wire: 'irdy' }] }));
  }
}

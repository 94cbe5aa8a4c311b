// Takes single packets through a network without running it. A packet keeps only the fields that can steer it.
import type { Design } from '../../compile/compile';
import { namesIn, type Expr } from '../../expr/ast';
import { getOrCreate, appendTo } from '../../model/maps';
import type { Packet } from '../../model/model';
import { grouped } from '../../model/names';
import { bufferOf } from '../../netlist/cell';
import { toInteger, toValue } from '../../model/values';
import { evaluateOn, meets } from '../../packets/conditions';
import type { Created, Passed } from '../../primitives/definition';
import { configOf } from '../../primitives/nodes';
import { switch_ } from '../../primitives/switch';
import { readerOf } from '../../compile/channelEnds';
import { flowsFrom, terminalsOf, type Terminals } from '../terminals';
import { machineOnTheWay } from './carriers';

const MAX_PACKETS = 65_536;
const MAX_HOPS = 12_000_000;

/** The routes cannot be followed one packet at a time. The message says why. */
export class Unfollowable extends Error {}

/** The way from a source or a queue to the next queue or sink. */
export interface Hop {
  readonly channels: readonly number[];
  /** A node. */
  readonly to: number;
  readonly packet: Packet;
  /** The channel whose assertion the packet breaks on the way. */
  readonly breaks?: number;
}

const fieldsIn = (expr: Expr): string[] => namesIn(expr).map(({ name }) => name);
const conjuncts = (expr: Expr): Expr[] =>
  expr.op === '&&' ? [...conjuncts(expr.left), ...conjuncts(expr.right)] : [expr];

export class Walker {
  readonly terminals: Terminals;
  /** By channel. */
  readonly assertions = new Map<number, Expr[]>();
  private readonly steering = new Set<string>();
  private readonly supplies = new Map<Created['creates'], readonly Packet[]>();
  private readonly flows: readonly (readonly Passed[])[];
  private hops = 0;

  constructor(private readonly design: Design) {
    const { nodes, channels, assertions } = design.network;
    this.terminals = terminalsOf(design.network);
    const controller = machineOnTheWay(design.network, this.terminals);
    if (controller) throw new Unfollowable(`${controller.path} is a machine, so a route depends on its state`);
    this.flows = channels.map((_, channel) => flowsFrom(nodes[readerOf(design.network, channel)], channel));
    const flows = [...this.terminals.channels].flatMap((channel) => this.flows[channel]);
    for (const own of assertions)
      if ('carries' in own && this.terminals.channels.has(own.channel))
        appendTo(this.assertions, own.channel, own.carries.expr);
    const asked = flows.flatMap(({ route }) => route?.conditions[route.picked]?.expr ?? []);
    for (const expr of [...asked, ...[...this.assertions.values()].flat()])
      for (const field of fieldsIn(expr)) this.steering.add(field);

    // A field also steers if a steering one is computed from it, or if a source's set ties the two together.
    const assignments = flows.flatMap(({ rewrite }) => rewrite?.assignments ?? []);
    const ties = [...new Set(this.terminals.sources.map((source) => this.supplyOf(source)))].flatMap((supply) =>
      'members' in supply ? conjuncts(supply.condition.expr).map(fieldsIn) : [],
    );
    for (const known of this.steering) {
      const reads = assignments.filter(({ field }) => field === known).flatMap(({ value }) => namesIn(value));
      if (reads.some(({ input }) => input))
        throw new Unfollowable(`A join computes "${known}" from another packet, so a route depends on what it meets`);
      for (const field of [...reads.map(({ name }) => name), ...ties.filter((tie) => tie.includes(known)).flat()])
        this.steering.add(field);
    }
  }

  /** All that a source sends, each as likely as the others. */
  packetsOf(source: number): readonly Packet[] {
    const supply = this.supplyOf(source);
    return getOrCreate(this.supplies, supply, () => this.enumerate(supply, this.design.network.nodes[source].path));
  }

  /** More than one where a fork copies the packet, and none for a flit that only follows its head. */
  hopsFrom(node: number, packet: Packet): Hop[] {
    this.hops++;
    if (this.hops > MAX_HOPS) throw new Unfollowable(`The routes have more than ${grouped(MAX_HOPS)} steps`);
    const { network, netlist } = this.design;
    const hops: Hop[] = [];
    const pending: Omit<Hop, 'to'>[] = [{ channels: [network.nodes[node].outputs[0]], packet }];
    for (let at = pending.pop(); at; at = pending.pop()) {
      const { channels, packet: own } = at;
      const channel = channels[channels.length - 1];
      const to = readerOf(network, channel);
      const breaks =
        at.breaks ?? (this.assertions.get(channel)?.some((expr) => !meets(own, expr)) ? channel : undefined);
      const { outputs } = network.nodes[to];
      if (bufferOf(netlist.cells[to]) || outputs.length === 0) {
        hops.push({ channels, to, packet: own, breaks });
        continue;
      }
      const conditions = this.flows[channel][0]?.route?.conditions ?? [];
      const first = conditions.findIndex(({ expr }) => meets(own, expr));
      if (first === 0 && configOf(network.nodes[to], switch_)?.follow) continue;
      for (const flow of this.flows[channel])
        if (!flow.route || flow.route.picked === (first < 0 ? conditions.length : first))
          pending.push({ channels: [...channels, outputs[flow.to]], packet: this.rewritten(own, flow), breaks });
    }
    return hops;
  }

  private supplyOf(source: number): Created['creates'] {
    return (this.design.network.nodes[source].flows[0] as Created).creates;
  }

  private enumerate(supply: Created['creates'], path: string): readonly Packet[] {
    if (!('members' in supply))
      return supply.map((packet) =>
        Object.fromEntries(
          Object.entries(packet)
            .filter(([field]) => this.steering.has(field))
            .sort(),
        ),
      );
    const bounds = conjuncts(supply.condition.expr).filter((expr) =>
      fieldsIn(expr).some((field) => this.steering.has(field)),
    );
    let packets: Packet[] = [{}];
    for (const field of supply.type.fields.filter(({ name }) => this.steering.has(name))) {
      const count = field.sort === 'label' ? field.labels.length : Number(field.hi - field.lo) + 1;
      if (count * packets.length > MAX_PACKETS)
        throw new Unfollowable(
          `${path} sends more than ${grouped(MAX_PACKETS)} packets that may be routed differently`,
        );
      const values = Array.from({ length: count }, (_, k) =>
        field.sort === 'label' ? field.labels[k] : toInteger(field.lo + BigInt(k)),
      );
      packets = packets.flatMap((packet) => values.map((value) => ({ ...packet, [field.name]: value })));
    }
    return packets.filter((packet) => bounds.every((expr) => meets(packet, expr)));
  }

  private rewritten(packet: Packet, { rewrite }: Passed): Packet {
    const assignments = rewrite?.assignments.filter(({ field }) => this.steering.has(field)) ?? [];
    if (!rewrite || (assignments.length === 0 && !rewrite.dropAll && !rewrite.drops.some((field) => field in packet)))
      return packet;
    const result = new Map(
      rewrite.dropAll ? [] : Object.entries(packet).filter(([field]) => !rewrite.drops.includes(field)),
    );
    for (const { field, value } of assignments) {
      const computed = evaluateOn(packet, value);
      if (computed.op !== 'constant') throw new Unfollowable(`"${field}" cannot be computed from the packet alone`);
      result.set(field, toValue(computed.value as bigint | string));
    }
    return Object.fromEntries([...result].sort());
  }
}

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
import { allocator } from '../../primitives/allocator';
import { isKind } from '../../primitives/nodes';
import { readerOf } from '../../compile/channelEnds';
import { flowsFrom, terminalsOf, type Terminals } from '../terminals';
import { followAt, followConditions, machineOnTheWay } from './carriers';
import type { Endpoints } from './endpoints';

const MAX_PACKETS = 65_536;
const MAX_HOPS = 12_000_000;

/** The routes cannot be followed one packet at a time. The message says why. */
export class Unfollowable extends Error {}

/** The way from a source or a queue to the next queue, or to where the route ends. */
export interface Hop {
  readonly channels: readonly number[];
  /** A node. */
  readonly to: number;
  readonly packet: Packet;
  /** The channel whose assertion the packet breaks on the way. */
  readonly breaks?: number;
  /** Whether a node on the way had several outputs for it, and was no allocator. */
  readonly isCopy?: boolean;
}

const fieldsIn = (expr: Expr): string[] => namesIn(expr).map(({ name }) => name);
const conjuncts = (expr: Expr): Expr[] =>
  expr.op === '&&' ? [...conjuncts(expr.left), ...conjuncts(expr.right)] : [expr];

const tooMany = (path: string): Unfollowable =>
  new Unfollowable(`${path} sends more than ${grouped(MAX_PACKETS)} packets that may be routed differently`);

export class Walker {
  readonly terminals: Terminals;
  /** By channel. */
  readonly assertions = new Map<number, Expr[]>();
  private readonly steering = new Set<string>();
  private readonly supplies = new Map<Created['creates'], readonly Packet[]>();
  private readonly flows: readonly (readonly Passed[])[];
  private follows?: readonly Expr[];
  private hops = 0;

  /** With `endpoints`, routes run only between those, and there are no sources or sinks. */
  constructor(
    private readonly design: Design,
    private readonly endpoints?: Endpoints,
  ) {
    const { nodes, channels, assertions } = design.network;
    this.terminals = endpoints ? { sources: [], sinks: [], channels: endpoints.between } : terminalsOf(design.network);
    const passed = new Set([...this.terminals.channels].filter((channel) => !endpoints?.taking.has(channel)));
    const controller = machineOnTheWay(design.network, { channels: passed });
    if (controller) throw new Unfollowable(`${controller.path} is a machine, so a route depends on its state`);
    this.flows = channels.map((_, channel) => flowsFrom(nodes[readerOf(design.network, channel)], channel));
    const flows = [...passed].flatMap((channel) => this.flows[channel]);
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

  /** All that an endpoint may send on a channel, without the flits that only follow their head. */
  packetsOn(channel: number, path: string): readonly Packet[] {
    const packets = this.endpoints?.packetsOn(channel, this.steering, MAX_PACKETS);
    if (!packets) throw tooMany(path);
    const follows = (this.follows ??= followConditions(this.design.network, this.terminals.channels));
    return packets.filter((packet) => !follows.some((expr) => meets(packet, expr)));
  }

  hopsFrom(node: number, packet: Packet): Hop[] {
    return this.hopsOn(this.design.network.nodes[node].outputs[0], packet);
  }

  /**
   * More than one where a fork copies the packet or an allocator has a choice, and none for a flit that only follows its
   * head. If an allocator allows it no output, the hop ends there.
   */
  hopsOn(first: number, packet: Packet): Hop[] {
    this.hops++;
    if (this.hops > MAX_HOPS) throw new Unfollowable(`The routes have more than ${grouped(MAX_HOPS)} steps`);
    const { network, netlist } = this.design;
    const hops: Hop[] = [];
    const pending: Omit<Hop, 'to'>[] = [{ channels: [first], packet }];
    for (let at = pending.pop(); at; at = pending.pop()) {
      const { channels, packet: own } = at;
      const channel = channels[channels.length - 1];
      const to = readerOf(network, channel);
      const breaks =
        at.breaks ?? (this.assertions.get(channel)?.some((expr) => !meets(own, expr)) ? channel : undefined);
      const node = network.nodes[to];
      if (bufferOf(netlist.cells[to]) || node.outputs.length === 0 || this.endpoints?.taking.has(channel)) {
        hops.push({ ...at, to, breaks });
        continue;
      }
      const follow = followAt(node);
      if (follow && meets(own, follow.expr)) continue;
      const flows = this.flowsTaken(channel, own);
      const chooses = isKind(node, allocator);
      if (chooses && flows.length === 0) hops.push({ ...at, to, breaks });
      const isCopy = at.isCopy || (flows.length > 1 && !chooses);
      for (const flow of flows) {
        const further = [...channels, node.outputs[flow.to]];
        pending.push({ channels: further, packet: this.rewritten(own, flow), breaks, isCopy });
      }
    }
    return hops;
  }

  private flowsTaken(channel: number, packet: Packet): Passed[] {
    let asked: unknown;
    let first = 0;
    return this.flows[channel].filter(({ route }) => {
      if (!route) return true;
      const { conditions, picked } = route;
      // A switch's flows share their conditions.
      if (conditions !== asked) first = conditions.findIndex(({ expr }) => meets(packet, expr));
      asked = conditions;
      return picked === (first < 0 ? conditions.length : first);
    });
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
      if (count * packets.length > MAX_PACKETS) throw tooMany(path);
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

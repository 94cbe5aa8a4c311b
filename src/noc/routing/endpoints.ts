// The endpoints of a generated network. They may hold anything, so routes can be followed from port to port instead.
import { readerOf, writerOf } from '../../compile/channelEnds';
import type { Design } from '../../compile/compile';
import { inferTypes, type Inference } from '../../compile/infer';
import type { Network, NetworkNode } from '../../compile/network';
import { findModule, type Packet } from '../../model/model';
import { toValue } from '../../model/values';
import { NONE, type Bdd } from '../../packets/sets/bdd';
import { machine } from '../../primitives/machine/machine';
import { isKind } from '../../primitives/nodes';
import { interfaceOf } from '../../primitives/registry';
import { RECEIVE, SEND } from '../generate/modules/endpoint';
import { flowsFrom } from '../terminals';

/** The instance of the top module in which a node lies. */
export const tileOf = ({ place }: NetworkNode): string => (place.instance ?? '').split('.')[0];

function channelsFrom(network: Network, firsts: readonly number[], lasts: ReadonlySet<number>): Set<number> {
  const reached = new Set(firsts);
  for (const channel of reached) {
    if (lasts.has(channel)) continue;
    const reader = network.nodes[readerOf(network, channel)];
    for (const { to } of flowsFrom(reader, channel)) reached.add(reader.outputs[to]);
  }
  return reached;
}

export class Endpoints {
  /** The channels that leave an endpoint, and those that enter one. */
  readonly sending: number[] = [];
  readonly taking = new Set<number>();
  /** The channels from the first to the second. */
  readonly between: ReadonlySet<number>;
  private inference?: Inference;

  private constructor(
    private readonly design: Design,
    readonly names: ReadonlySet<string>,
  ) {
    const { network } = design;
    const isInside = (node: number): boolean => names.has(tileOf(network.nodes[node]));
    for (const channel of network.channels.keys()) {
      const [from, to] = [writerOf, readerOf].map((end) => isInside(end(network, channel)));
      if (from && !to) this.sending.push(channel);
      if (to && !from) this.taking.add(channel);
    }
    this.between = channelsFrom(network, this.sending, this.taking);
  }

  /** They are the top module's instances that have an endpoint's ports. */
  static of(design: Design): Endpoints | undefined {
    const { model, network } = design;
    if (!model.generator) return undefined;
    const instances = network.top.module.nodes.filter((node) => {
      const module = node.kind === 'instance' ? findModule(model, node.module) : undefined;
      return module && interfaceOf(module).outputs.includes(SEND) && interfaceOf(module).inputs.includes(RECEIVE);
    });
    const endpoints = new Endpoints(design, new Set(instances.map(({ name }) => name)));
    return endpoints.sending.length > 0 ? endpoints : undefined;
  }

  /** Whether what an endpoint takes may decide what it sends. */
  get mayAnswer(): boolean {
    const { network } = this.design;
    if (network.nodes.some((node) => isKind(node, machine) && this.names.has(tileOf(node)))) return true;
    const sending = new Set(this.sending);
    const reached = new Set(this.taking);
    for (const channel of reached) {
      if (sending.has(channel)) return true;
      for (const next of network.nodes[readerOf(network, channel)].outputs) reached.add(next);
    }
    return false;
  }

  /** What a channel's type allows, with only the fields that are asked for. Undefined if that is over the limit. */
  packetsOn(channel: number, fields: ReadonlySet<string>, limit: number): Packet[] | undefined {
    this.inference ??= inferTypes(this.design.network);
    const { space, sets } = this.inference;
    let parts: { packet: Packet; set: Bdd }[] = sets[channel] === NONE ? [] : [{ packet: {}, set: sets[channel] }];
    for (const field of [...fields].filter((name) => space.has(name)).sort()) {
      const slot = space.slot(field);
      const finer: typeof parts = [];
      for (const { packet, set } of parts) {
        for (let rest = set; rest !== NONE;) {
          if (finer.length >= limit) return undefined;
          const { absent, integers, labels } = space.contentsOf(rest, slot);
          const value = absent ? undefined : (integers?.lo ?? labels[0]);
          const having = value === undefined ? space.absent(slot) : space.equals(slot, value);
          const own = value === undefined ? packet : { ...packet, [field]: toValue(value) };
          finer.push({ packet: own, set: space.bdd.and(rest, having) });
          rest = space.bdd.minus(rest, having);
        }
      }
      parts = finer;
    }
    return parts.map(({ packet }) => packet);
  }
}

// Which transfers make up one packet. Statistics and sweeps both count packets by this.
import type { Design } from '../compile/compile';
import type { NetworkNode } from '../compile/network';
import { fieldsNeededBy, namesIn, type Expr } from '../expr/ast';
import { Partition } from '../graph/partition';
import { getOrCreate } from '../model/maps';
import type { Packet } from '../model/model';
import type { CellBuilder } from '../netlist/builder';
import { add, and, arithmetic, constant, FALSE, slice } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import type { PacketType } from '../packets/type';
import type { Passed } from '../primitives/definition';
import { machine } from '../primitives/machine/machine';
import { merge } from '../primitives/merge';
import { configOf, isKind } from '../primitives/nodes';
import { source as sourceKind } from '../primitives/source';

const NO_TEXT = { start: 0, end: 0 };
/** `flit in {head, body}`, for wormholes that never compete, and so have no merge to tell where they end. */
const HEAD_OR_BODY: Expr = {
  ...NO_TEXT,
  op: 'among',
  arg: { ...NO_TEXT, op: 'name', name: 'flit' },
  items: ['head', 'body'],
};

function passingFlows({ flows }: NetworkNode): Passed[] {
  return flows.filter((flow): flow is Passed => 'from' in flow);
}

function makesToken({ rewrite }: Pick<Passed, 'rewrite'>): boolean {
  return rewrite?.dropAll === true && rewrite.assignments.length === 0;
}

function canBeAskedOf(type: PacketType, condition: Expr): boolean {
  const names = namesIn(condition);
  return names.length > 0 && names.every(({ name }) => type.fields.some((field) => field.name === name));
}

function hasTails({ fields }: PacketType): boolean {
  return fields.some((field) => field.name === 'flit' && field.sort === 'label' && field.labels.includes('tail'));
}

/** Flits belong together for as long as the merges of their network hold their grant. */
export class Flits {
  /** The channels, in groups that packets pass between. */
  private readonly networks = new Partition<number>();
  /** By network, and then by text: the conditions after which its merges hold. */
  private readonly holds = new Map<number, Map<string, Expr>>();

  constructor(private readonly design: Design) {
    const { nodes } = design.network;
    for (const node of nodes) {
      const flows = passingFlows(node).filter((flow) => !makesToken(flow));
      for (const { from, to } of flows) this.networks.unite(node.inputs[from[0]], node.outputs[to]);
      for (const { reads, sends } of configOf(node, machine)?.rules ?? []) {
        const passed = reads.length > 0 ? sends.filter((send) => !makesToken(send)) : [];
        for (const { output } of passed) this.networks.unite(node.inputs[reads[0]], node.outputs[output]);
      }
    }
    for (const node of nodes.filter((one) => isKind(one, merge))) {
      const hold = passingFlows(node)[0].tests;
      if (!hold) continue;
      const network = this.networks.leader(node.outputs[0]);
      getOrCreate(this.holds, network, () => new Map<string, Expr>()).set(hold.text, hold.expr);
    }
  }

  /** Whether a packet may take several transfers on a channel. */
  areOn(channel: number): boolean {
    return this.conditionOn(channel) !== undefined;
  }

  /** Whether more of the same packet follows the flit on a channel, or another word of that channel's layout. */
  continues(channel: number, data: Net = this.design.netlist.channels[channel].data): Net {
    const condition = this.conditionOn(channel);
    if (!condition) return FALSE;
    const layout = this.design.layouts[channel];
    const logic = new PacketLogic([{ name: 'flit', data, type: this.design.types[channel], layout }]);
    // A packet that lacks the fields is whole.
    const read = fieldsNeededBy(condition);
    const present = layout.fields.flatMap(({ name, presence }) =>
      read.has(name) && presence !== undefined ? [slice(data, presence, 1, false)] : [],
    );
    return and(...present, logic.holds(condition));
  }

  /** The flits of a source that sends them in turn from a list. Other sources have none. */
  listOf(source: number): readonly Packet[] | undefined {
    const node = this.design.network.nodes[source];
    const emit = configOf(node, sourceKind)?.emit;
    return Array.isArray(emit) && this.areOn(node.outputs[0]) ? emit : undefined;
  }

  /** Whether the flit at a place in a source's list belongs to the same packet as the one before it. */
  followsOn(builder: CellBuilder, source: number, place: Net | undefined): Net {
    const list = this.listOf(source);
    if (!list || !place) return FALSE;
    const [channel] = this.design.network.nodes[source].outputs;
    // The list is the source's only memory. One whose flits are all alike needs none.
    const [packets] = this.design.netlist.cells[source].memories;
    if (!packets) return FALSE;
    const before = arithmetic('%', add(place, list.length - 1), constant(list.length));
    return this.continues(channel, builder.read(packets, before));
  }

  private conditionOn(channel: number): Expr | undefined {
    const type = this.design.types[channel];
    const holds = this.holds.get(this.networks.leader(channel))?.values() ?? [];
    const hold = [...holds].find((condition) => canBeAskedOf(type, condition));
    return hold ?? (hasTails(type) ? HEAD_OR_BODY : undefined);
  }
}

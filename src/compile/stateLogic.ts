// Conditions on state as logic on the netlist's registers.
import { bufferOf } from '../netlist/cell';
import { constantWord, not, or, slice } from '../netlist/logic';
import type { Net, Netlist, Register } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import { layoutOf } from '../packets/layout';
import type { FieldType, PacketType } from '../packets/type';
import { machine } from '../primitives/machine/machine';
import { registersOf } from '../primitives/nodes';
import type { Network } from './network';
import type { BoundStateAssertion, StateCondition, StateRead } from './stateAssertions';

interface Lowered {
  readonly network: Network;
  readonly netlist: Netlist;
}

/** It holds an integer, or a label's code. */
export function registerOfRead({ network, netlist }: Lowered, { node, name }: StateRead): Register {
  const cell = netlist.cells[node];
  const nets = registersOf(network.nodes[node], cell, machine);
  const register = nets ? [nets.state, ...nets.variables].find((own) => own.name === name) : bufferOf(cell)?.count;
  if (!register) throw new Error(`Internal error: ${cell.path} has no "${name}".`);
  return register;
}

/** What a condition reads, as if that were the fields of one packet. */
export function typeOfReads(design: Lowered, { reads }: StateCondition): PacketType {
  const fields = [...reads].map(([name, read]): FieldType => {
    if (read.labels) return { name, optional: false, sort: 'label', labels: read.labels };
    const { lo, hi } = registerOfRead(design, read);
    return { name, optional: false, sort: 'integer', lo, hi };
  });
  return { empty: false, fields };
}

/** The bit that says whether the condition holds in this cycle. */
export function stateHolds(design: Lowered, condition: StateCondition): Net {
  const type = typeOfReads(design, condition);
  const reads = [...condition.reads.values()];
  const layout = layoutOf(type, new Map([...condition.reads].map(([name, { labels = [] }]) => [name, labels])));
  const fields = new Map(
    layout.fields.map(({ name, width }, k) => [name, slice(registerOfRead(design, reads[k]), 0, width, false)]),
  );
  return new PacketLogic([{ name: 'state', data: constantWord(0n, 0), type, layout, fields }]).holds(condition.expr);
}

/** The bit that says whether the assertion holds in this cycle. */
export function assertionHolds(design: Lowered, assertion: BoundStateAssertion): Net {
  if (!('range' in assertion)) return stateHolds(design, assertion);
  const { node, rule, inBounds } = assertion.range;
  const nets = registersOf(design.network.nodes[node], design.netlist.cells[node], machine)?.rules[rule];
  if (!nets) throw new Error(`Internal error: ${assertion.path} is not about a machine.`);
  return or(not(nets.fires), nets.logic.holds(inBounds));
}

// Conditions on state as logic on the netlist's registers.
import { ExprError, subexpressions } from '../expr/ast';
import { isOperator, RESULT_BITS, widthOf } from '../expr/integers';
import { bufferOf } from '../netlist/cell';
import { constantWord, not, or, slice } from '../netlist/logic';
import type { Net, Netlist, Register } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import { layoutOf } from '../packets/layout';
import { boxOf } from '../packets/sets/described';
import { Evaluator } from '../packets/sets/evaluator';
import { PacketSpace } from '../packets/sets/space';
import { Vocabulary } from '../packets/sets/vocabulary';
import type { FieldType, PacketType } from '../packets/type';
import { machine } from '../primitives/machine/machine';
import { registersOf } from '../primitives/nodes';
import type { Network } from './network';
import type { Problems } from './problems';
import type { BoundStateAssertion, StateCondition, StateRead } from './stateAssertions';

const OPERATION_BUDGET = 100_000;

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
function typeOf(design: Lowered, { reads }: StateCondition): PacketType {
  const fields = [...reads].map(([name, read]): FieldType => {
    if (read.labels) return { name, optional: false, sort: 'label', labels: read.labels };
    const { lo, hi } = registerOfRead(design, read);
    return { name, optional: false, sort: 'integer', lo, hi };
  });
  return { empty: false, fields };
}

/** The bit that says whether the condition holds in this cycle. */
export function stateHolds(design: Lowered, condition: StateCondition): Net {
  const type = typeOf(design, condition);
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

/** Reports a divisor that can be 0, a shift out of range, and arithmetic on a variable that is too wide for it. */
export function checkStateArithmetic(network: Network, netlist: Netlist, problems: Problems): void {
  for (const assertion of network.stateAssertions) {
    if ('range' in assertion) continue;
    const { expr, place } = assertion;
    const type = typeOf({ network, netlist }, assertion);
    const isWide = type.fields.some((field) => field.sort === 'integer' && widthOf(field) > RESULT_BITS[2]);
    if (!isWide && !subexpressions(expr).some(({ op }) => isOperator(op) && op !== '+' && op !== '-')) continue;
    const vocabulary = new Vocabulary(RESULT_BITS[2]);
    vocabulary.addType(type);
    vocabulary.addCondition(expr);
    const space = new PacketSpace(vocabulary, true);
    try {
      new Evaluator(space, OPERATION_BUDGET).split(expr, boxOf(space, type));
    } catch (error) {
      if (!(error instanceof ExprError)) throw error;
      problems.error('type-error', { ...place, part: 'always', span: error.span }, error.message);
    }
  }
}

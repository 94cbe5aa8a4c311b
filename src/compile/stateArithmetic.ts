// Checks the arithmetic of assertions on state, over all the values that the state can have.
import { ExprError, subexpressions } from '../expr/ast';
import { isOperator, RESULT_BITS, widthOf } from '../expr/integers';
import type { Netlist } from '../netlist/netlist';
import { boxOf } from '../packets/sets/described';
import { Evaluator } from '../packets/sets/evaluator';
import { PacketSpace } from '../packets/sets/space';
import { Vocabulary } from '../packets/sets/vocabulary';
import type { Network } from './network';
import type { Problems } from './problems';
import { typeOfReads } from './stateLogic';

const OPERATION_BUDGET = 100_000;

/** Reports a divisor that can be 0, a shift out of range, and arithmetic on a variable that is too wide for it. */
export function checkStateArithmetic(network: Network, netlist: Netlist, problems: Problems): void {
  for (const assertion of network.stateAssertions) {
    if ('range' in assertion) continue;
    const { expr, place } = assertion;
    const type = typeOfReads({ network, netlist }, assertion);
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

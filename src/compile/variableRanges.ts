// A machine's `set` must keep each variable within its bounds.
import { ExprError, type Expr } from '../expr/ast';
import { within as isWithin } from '../expr/integers';
import { mismatch } from '../expr/sorts';
import { suggestion } from '../model/names';
import { NONE, type Bdd } from '../packets/sets/bdd';
import { Evaluator } from '../packets/sets/evaluator';
import { describeValues, type FieldType } from '../packets/type';
import type { MachineConfig } from '../primitives/machine/config';
import { machine } from '../primitives/machine/machine';
import { configOf } from '../primitives/nodes';
import { PropertyError, within } from '../primitives/properties';
import type { Inference } from './infer';
import type { Network, NetworkNode } from './network';
import type { Problems } from './problems';
import { casesOf } from './ruleTypes';
import type { BoundStateAssertion, RangeLeftToRun } from './stateAssertions';

const OPERATION_BUDGET = 100_000;

/** A widened set may hold packets that never occur. So there the rule is left to the run. */
export function checkVariableRanges(network: Network, inference: Inference, problems: Problems): RangeLeftToRun[] {
  return network.nodes.flatMap((node, index) => {
    const config = configOf(node, machine);
    // An expression that makes no sense has been reported already.
    if (!config || inference.faults.has(node)) return [];
    return [...config.rules.keys()].flatMap((rule) => {
      try {
        return checkRule(node, config, rule, inference).map((range) => ({ ...range, node: index }));
      } catch (error) {
        if (!(error instanceof PropertyError)) throw error;
        problems.error('type-error', { ...node.place, ...error.origin }, error.message);
        return [];
      }
    });
  });
}

function checkRule(
  node: NetworkNode,
  config: MachineConfig,
  index: number,
  { space, sets, widened }: Inference,
): Omit<RangeLeftToRun, 'node'>[] {
  const rule = config.rules[index];
  const { origin, assignments } = rule.set;
  if (assignments.length === 0) return [];
  const evaluator = new Evaluator(space, OPERATION_BUDGET);
  const arriving = node.inputs.map((channel) => sets[channel]);
  const cases = casesOf(evaluator, config, rule, arriving);
  if (cases === NONE) return [];

  const isWidened = rule.reads.some((input) => widened.has(node.inputs[input]));
  return config.vars.flatMap(({ name, type }) => {
    const value = assignments.find(({ field }) => field === name)?.value;
    if (!value) return [];
    return within(origin, () => {
      const excess = excessOf(evaluator, value, type, cases);
      if (excess === undefined) return [];
      const bounds = describeValues(type);
      if (!isWidened && evaluator.approximations === 0)
        throw new ExprError(`"${name}" must stay in ${bounds}, but this can give ${excess}`, value);
      const place = { ...node.place, ...origin };
      return [{ place, rule: index, variable: name, inBounds: boundsCondition(value, type), bounds }];
    });
  });
}

/** The end of a sentence about a value that is out of bounds, if there can be one. */
function excessOf(evaluator: Evaluator, expr: Expr, type: FieldType, cases: Bdd): string | undefined {
  const value = evaluator.evaluate(expr, cases);
  if (type.sort === 'label') {
    if (value.sort !== 'label') throw mismatch(expr, 'label', 'integer');
    const occurs = (when: Bdd): boolean => evaluator.space.bdd.and(when, cases) !== NONE;
    const stray = [...value.cases].find(([label, when]) => !type.labels.includes(label) && occurs(when));
    return stray && `'${stray[0]}'.${suggestion(stray[0], type.labels)}`;
  }
  if (value.sort !== 'integer') throw mismatch(expr, 'integer', 'label');
  if (isWithin(value, type)) return undefined;
  const tight = evaluator.tighten(value, cases);
  // Only the value itself, which is then the same object, says that tightening cost too much.
  if (tight === value) evaluator.approximations++;
  if (isWithin(tight, type)) return undefined;
  return `${tight.hi > type.hi ? tight.hi : tight.lo}. Guard it in "when", or wrap it with %.`;
}

function boundsCondition(arg: Expr, type: FieldType): Expr {
  const span = { start: arg.start, end: arg.end };
  if (type.sort === 'label') return { op: 'among', arg, items: type.labels, ...span };
  const [lo, hi] = [type.lo, type.hi].map((value): Expr => ({ op: 'constant', value, ...span }));
  return { op: 'between', arg, lo, hi, ...span };
}

/** The same as an assertion, whose path is MACHINE.RULE.VARIABLE. */
export function rangeAssertion({ nodes }: Network, range: RangeLeftToRun): BoundStateAssertion {
  const node = nodes[range.node];
  const rule = configOf(node, machine)?.rules[range.rule].name;
  return { path: `${node.path}.${rule}.${range.variable}`, place: { ...range.place }, range };
}

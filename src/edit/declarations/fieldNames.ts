// The names that a model gives to packets' fields, as far as its texts tell without inference.
import { namesIn, subexpressions, type Expr } from '../../expr/ast';
import { parseRewrite } from '../../expr/parse';
import type { Model, ModelNode, Packet } from '../../model/model';
import { propertiesOf } from '../../primitives/registry';
import { expressionsIn, formulasOf, isHidden, unlessFaulty, type Formula } from './formulas';
import { nodeUse, type Use } from './uses';

/** By a field's name: one place that gives packets that field. */
export function fieldsOf(model: Model): Map<string, Use> {
  const fields = new Map<string, Use>();
  const note = (names: readonly string[], use: Use): void => {
    for (const name of names) if (!fields.has(name)) fields.set(name, use);
  };
  for (const [name, type] of Object.entries(model.types ?? {})) note(Object.keys(type), { label: `the type ${name}` });
  for (const module of model.modules) {
    for (const node of module.nodes) {
      const packets = packetListsOf(node).flatMap(([, list]) => list);
      note(packets.flatMap(Object.keys), nodeUse(module.name, node.name));
    }
  }
  for (const formula of formulasOf(model)) note(fieldsMadeBy(formula, model), formula.use);
  return fields;
}

/** The properties of a node that list packets. */
export function packetListsOf(node: ModelNode): [property: string, packets: readonly Packet[]][] {
  return propertiesOf(node.kind)
    .filter(([name, { type }]) => (type === 'emit' || type === 'init') && Array.isArray(node[name]))
    .map(([name]) => [name, node[name] as Packet[]]);
}

function fieldsMadeBy(formula: Formula, { constants = {} }: Model): string[] {
  if (formula.role === 'rewrite')
    return unlessFaulty(() => parseRewrite(formula.text))?.assignments.map(({ field }) => field) ?? [];
  if (formula.role !== 'set') return [];
  const freeNames = (expr: Expr): string[] =>
    namesIn(expr)
      .map(({ name }) => name)
      .filter((name) => !isHidden(formula, name) && !Object.hasOwn(constants, name));
  // A name that is only a bound, as N in `dst < N`, is a constant that has yet to be declared.
  const constrainedBy = (expr: Expr): string[] => {
    if (expr.op === 'between' || expr.op === 'among') return freeNames(expr.arg);
    if (expr.op === '==') return freeNames(expr);
    if (!('left' in expr) || !['!=', '<', '<=', '>', '>='].includes(expr.op)) return [];
    const left = freeNames(expr.left);
    return left.length > 0 ? left : freeNames(expr.right);
  };
  return (expressionsIn(formula) ?? []).flatMap((expr) => subexpressions(expr)).flatMap(constrainedBy);
}

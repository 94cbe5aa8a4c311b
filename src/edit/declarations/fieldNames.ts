// The names that a model gives to packets' fields, as far as its texts tell without inference.
import { unlessFaulty } from '../../drawing/copies';
import { namesIn, subexpressions, type Expr } from '../../expr/ast';
import { parseRewrite } from '../../expr/parse';
import type { Model } from '../../model/model';
import { anyInput } from '../formulas';
import { expressionsIn, rewritePackets, type Formula } from './packetFormulas';
import type { Use } from './uses';

/** By a field's name: one place that gives packets that field. */
export function fieldsOf(model: Model): Map<string, Use> {
  const fields = new Map<string, Use>();
  const note = (names: readonly string[], use: Use): void => {
    for (const name of names) if (!fields.has(name)) fields.set(name, use);
  };
  for (const [name, type] of Object.entries(model.types ?? {}))
    note(Object.keys(type), { label: `the type "${name}"` });
  rewritePackets(model, {
    formula(formula) {
      note(fieldsMadeBy(formula), formula.use);
      return formula.text;
    },
    packet(packet, use) {
      note(Object.keys(packet), use);
      return packet;
    },
  });
  return fields;
}

function fieldsMadeBy(formula: Formula): string[] {
  if (formula.role === 'rewrite')
    return unlessFaulty(() => parseRewrite(formula.text, anyInput))?.assignments.map(({ field }) => field) ?? [];
  if (formula.role !== 'set') return [];
  const freeNames = (expr: Expr): string[] =>
    namesIn(expr)
      .map(({ name }) => name)
      .filter((name) => !formula.numbers.includes(name));
  // A name that is only a bound, as N in `dst < N`, is a constant that has yet to be declared.
  const constrainedBy = (expr: Expr): string[] => {
    if (expr.op === 'between' || expr.op === 'among') return freeNames(expr.arg);
    if (expr.op === '==') return freeNames(expr);
    if (!('left' in expr) || !['!=', '<', '<=', '>', '>='].includes(expr.op)) return [];
    const left = freeNames(expr.left);
    return left.length > 0 ? left : freeNames(expr.right);
  };
  return expressionsIn(formula)
    .flatMap((expr) => subexpressions(expr))
    .flatMap(constrainedBy);
}

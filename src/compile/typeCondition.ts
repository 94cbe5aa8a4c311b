// A declared type as a condition, for a port where inference cannot tell whether all packets have it.
import type { Expr, NameExpr } from '../expr/ast';
import type { BoundCondition } from '../expr/bind';
import { fieldValues, RESULT_BITS, within } from '../expr/integers';
import type { BoundType } from '../packets/declared';
import type { FieldType, PacketType } from '../packets/type';

type Term = Pick<BoundCondition, 'text' | 'expr'>;

/** The condition has no place in the model's text. */
const SPAN = { start: 0, end: 0 };

const nameOf = ({ name }: FieldType): NameExpr => ({ op: 'name', name, ...SPAN });
const has = (field: FieldType): Term => ({
  text: `has(${field.name})`,
  expr: { op: 'has', arg: nameOf(field), ...SPAN },
});

/** What a packet of the `inferred` type must meet to have the declared one. Undefined if nothing can be asked. */
export function typeCondition(inferred: PacketType, { fields }: BoundType): BoundCondition | undefined {
  const extras = inferred.fields.filter((own) => !fields.some(({ name }) => name === own.name));
  const terms = [...fields.flatMap((field) => termsFor(field, inferred)), ...extras.map(lacks)];
  if (terms.length === 0) return undefined;
  return {
    text: terms.map(({ text }) => text).join(' && '),
    expr: terms.map(({ expr }) => expr).reduce((left, right) => ({ op: '&&', left, right, ...SPAN })),
    paramReads: [],
  };
}

function lacks(field: FieldType): Term {
  const { text, expr } = has(field);
  return { text: `!${text}`, expr: { op: '!', arg: expr, ...SPAN } };
}

function termsFor(declared: FieldType, inferred: PacketType): Term[] {
  const own = inferred.fields.find(({ name }) => name === declared.name);
  if (!own) return [has(declared)];
  const bounds = boundsOf(declared, own);
  return [...(own.optional ? [has(declared)] : []), ...(bounds ? [bounds] : [])];
}

function boundsOf(declared: FieldType, own: FieldType): Term | undefined {
  const arg = nameOf(declared);
  if (declared.sort === 'label' && own.sort === 'label') {
    const { name, labels } = declared;
    if (own.labels.every((label) => labels.includes(label))) return undefined;
    return { text: `${name} in {${labels.join(', ')}}`, expr: { op: 'among', arg, items: labels, ...SPAN } };
  }
  if (declared.sort === 'integer' && own.sort === 'integer') {
    // A wide field cannot be compared for size.
    if (within(own, declared) || !within(own, fieldValues(RESULT_BITS[2]))) return undefined;
    const { name, lo, hi } = declared;
    const bound = (value: bigint): Expr => ({ op: 'constant', value, ...SPAN });
    return { text: `${name} in [${lo}..${hi}]`, expr: { op: 'between', arg, lo: bound(lo), hi: bound(hi), ...SPAN } };
  }
  // The field is of the other sort, so no packet fits.
  return { text: 'false', expr: { op: 'constant', value: false, ...SPAN } };
}

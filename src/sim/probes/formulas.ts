// A probe's key and check as functions of the words of its packets.
import { namesIn, type Constant, type Expr, type NameExpr } from '../../expr/ast';
import { fold } from '../../expr/fold';
import type { Layout } from '../../packets/layout';

/** Takes the words of inputs 0 and 1. Undefined is a field that the packet lacks. */
export type Formula = (first: bigint, second: bigint) => Constant | undefined;

/** `layouts` are by input. The usual forms are taken apart here, since folding costs several times as much. */
export function formulaOf(expr: Expr, layouts: readonly Layout[]): Formula {
  if (expr.op === 'name') return readerOf(expr, layouts);
  if (expr.op === 'constant') return () => expr.value;
  if (expr.op === '==' || expr.op === '&&') {
    const [left, right] = [expr.left, expr.right].map((side) => formulaOf(side, layouts));
    return expr.op === '==' ? (a, b) => left(a, b) === right(a, b) : (a, b) => left(a, b) && right(a, b);
  }
  const readers = new Map(namesIn(expr).map((name) => [name, readerOf(name, layouts)]));
  return (a, b) => {
    const read = (name: NameExpr): Constant | undefined => readers.get(name)?.(a, b);
    const folded = fold(expr, read, (name) => read(name) !== undefined);
    if (folded.op !== 'constant') throw new Error('Internal error: a probe reads a packet outside its type.');
    return folded.value;
  };
}

function readerOf({ name, input = 0 }: NameExpr, layouts: readonly Layout[]): Formula {
  // A layout that several channels share may have the name as an integer and as a label.
  const forms = layouts[input].fields
    .filter((field) => field.name === name)
    .map((field) => ({
      field,
      shift: BigInt(field.offset),
      presence: field.presence === undefined ? 0n : 1n << BigInt(field.presence),
    }));
  return (a, b) => {
    const word = input === 0 ? a : b;
    for (const { field, shift, presence } of forms) {
      if ((word & presence) !== presence) continue;
      const value = field.signed
        ? BigInt.asIntN(field.width, word >> shift)
        : BigInt.asUintN(field.width, word >> shift);
      return field.sort === 'label' ? field.codes[Number(value)] : value;
    }
    return undefined;
  };
}

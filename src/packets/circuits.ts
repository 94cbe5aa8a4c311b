// Conditions and rewrites as logic on a channel's data. Types have been checked by now, so an operand that is
// missing or of the wrong sort is one that no packet reaches, and any value will do for it.
import type { Expr, NameExpr } from '../expr/ast';
import type { BoundRewrite } from '../expr/bind';
import { isOperator, RESULT_BITS, widthOf } from '../expr/integers';
import { isCondition } from '../expr/sorts';
import { getOrCreate } from '../model/maps';
import {
  and,
  arithmetic,
  constant,
  eq,
  FALSE,
  firstOf,
  le,
  lt,
  mux,
  not,
  or,
  pack,
  slice,
  TRUE,
  wire,
} from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { fieldOf, findField, type Layout, type LayoutField } from './layout';
import type { PacketType } from './type';

/** A word with what is needed to read it. `name` is the port's, and prefixes the wires of its fields. */
export interface Payload {
  readonly name: string;
  readonly data: Net;
  readonly type: PacketType;
  readonly layout: Layout;
  /** The fields' bits by name, where those are nets of their own and not parts of `data`. */
  readonly fields?: ReadonlyMap<string, Net>;
  /** What stands for constants that come from a module's parameters, where those are kept. */
  readonly constants?: ReadonlyMap<Expr, Net>;
}

interface Labels {
  readonly code: Net;
  /** The labels that the value can be, each with its code. */
  readonly options: readonly (readonly [label: string, code: number])[];
}

interface Value {
  readonly integer?: Net;
  readonly labels?: Labels;
  readonly isLabel: Net;
}

/** A field's value, and whether the packet has the field. */
interface FieldNets {
  readonly bits: Net;
  readonly present: Net;
}

const ABSENT: FieldNets = { bits: FALSE, present: FALSE };
const NO_LABELS: Labels = { code: FALSE, options: [] };
const integer = (net: Net): Value => ({ integer: net, isLabel: FALSE });
const labelled = (labels: Labels): Value => ({ labels, isLabel: TRUE });

/** The value's code in another table of labels. */
function recode({ code, options }: Labels, codes: readonly string[]): Net {
  const pairs = options.map(([label, from]) => [from, codes.indexOf(label)]).filter(([, to]) => to >= 0);
  if (pairs.every(([from, to]) => from === to)) return code;
  const otherwise = pairs[pairs.length - 1][1];
  const cases = pairs.filter(([, to]) => to !== otherwise).map(([from, to]) => [eq(code, from), constant(to)] as const);
  return firstOf(cases, constant(otherwise));
}

function labelsOf(...values: Labels[]): string[] {
  return [...new Set(values.flatMap(({ options }) => options.map(([label]) => label)))].sort();
}

function sameLabel(a: Labels, b: Labels): Net {
  const [many, few] = a.options.length >= b.options.length ? [a, b] : [b, a];
  if (few.options.length === 1) {
    return or(...many.options.filter(([label]) => label === few.options[0][0]).map(([, code]) => eq(many.code, code)));
  }
  const codes = labelsOf(a, b);
  return eq(recode(a, codes), recode(b, codes));
}

function same(a: Value, b: Value): Net {
  return mux(
    a.isLabel,
    sameLabel(a.labels ?? NO_LABELS, b.labels ?? NO_LABELS),
    eq(a.integer ?? FALSE, b.integer ?? FALSE),
  );
}

function literal(value: bigint | string): Value {
  return typeof value === 'string' ? labelled({ code: FALSE, options: [[value, 0]] }) : integer(constant(value));
}

function presenceIn(word: Net, { presence }: LayoutField): Net {
  return presence === undefined ? TRUE : slice(word, presence, 1, false);
}

/** A field for another layout, whose labels may have other codes. */
function carriedOver({ bits, present }: FieldNets, from: LayoutField, to: LayoutField): FieldNets {
  if (to.sort !== 'label' || from.codes === to.codes) return { bits, present };
  const code = recode({ code: bits, options: from.codes.map((label, k) => [label, k]) }, to.codes);
  // An absent field's bits must stay 0.
  return { bits: mux(present, code, FALSE), present };
}

function packFields(layout: Layout, netsOf: (field: LayoutField) => FieldNets): Net {
  const parts = layout.fields.flatMap((field) => {
    const { bits, present } = netsOf(field);
    const presence = field.presence === undefined ? [] : [{ value: present, width: 1 }];
    return [{ value: bits, width: field.width }, ...presence];
  });
  return pack(parts);
}

/** The same packet in another layout, which must have room for it. */
export function relayout(word: Net, from: Layout, to: Layout): Net {
  if (from === to) return word;
  return packFields(to, (field) => {
    const old = findField(from, field);
    if (!old) return ABSENT;
    const bits = slice(word, old.offset, old.width, old.signed);
    return carriedOver({ bits, present: presenceIn(word, old) }, old, field);
  });
}

/** Builds logic that reads the packets at a primitive's inputs. */
export class PacketLogic {
  /** `wordAt` reads the primitive's memory, if it has one. */
  constructor(
    private readonly inputs: readonly Payload[],
    private readonly wordAt?: (address: Net) => Net,
    private readonly fieldWires = new Map<Payload, Map<string, Net>>(),
  ) {}

  /** Logic on another list of packets, which shares the wires of their fields with this. */
  over(inputs: readonly Payload[]): PacketLogic {
    return new PacketLogic(inputs, this.wordAt, this.fieldWires);
  }

  holds(expr: Expr): Net {
    switch (expr.op) {
      case 'constant':
        return expr.value ? TRUE : FALSE;
      case 'has': {
        const { type, layout, data } = this.inputs[expr.arg.input ?? 0];
        const field = type.fields.find(({ name }) => name === expr.arg.name);
        return field ? presenceIn(data, fieldOf(layout, field)) : FALSE;
      }
      case '!':
        return not(this.holds(expr.arg));
      case '&&':
      case '||':
        return (expr.op === '&&' ? and : or)(this.holds(expr.left), this.holds(expr.right));
      case '?':
        return mux(this.holds(expr.test), this.holds(expr.yes), this.holds(expr.no));
      case '==':
      case '!=': {
        const [a, b] = [expr.left, expr.right].map((side) =>
          isCondition(side) ? integer(this.holds(side)) : this.value(side),
        );
        return expr.op === '==' ? same(a, b) : not(same(a, b));
      }
      case '<':
      case '<=':
        return (expr.op === '<' ? lt : le)(this.integer(expr.left), this.integer(expr.right));
      case '>':
      case '>=':
        return (expr.op === '>' ? lt : le)(this.integer(expr.right), this.integer(expr.left));
      case 'between': {
        const arg = this.integer(expr.arg);
        return and(le(this.integer(expr.lo), arg), le(arg, this.integer(expr.hi)));
      }
      case 'among': {
        const arg = this.value(expr.arg);
        return or(...expr.items.map((item) => same(arg, literal(item))));
      }
      default:
        return FALSE;
    }
  }

  /** The word for `output` that the rewrite makes of the first input's packet. */
  rewrite(rewrite: BoundRewrite, output: Pick<Payload, 'type' | 'layout'>): Net {
    return packFields(output.layout, (field) => {
      const carried = output.type.fields.some(({ name, sort }) => name === field.name && sort === field.sort);
      return carried ? this.rewriteField(rewrite, field) : ABSENT;
    });
  }

  /** A value as the bits of a field. */
  fieldBits(expr: Expr, field: LayoutField): Net {
    const value = this.value(expr);
    if (field.sort === 'label') return recode(value.labels ?? NO_LABELS, field.codes);
    // Only the low bits can matter, however wide the arithmetic that leads to them.
    return slice(value.integer ?? FALSE, 0, field.width, field.signed);
  }

  private rewriteField(rewrite: BoundRewrite, field: LayoutField): FieldNets {
    const assigned = rewrite.assignments.find((assignment) => assignment.field === field.name);
    if (assigned) return { bits: this.fieldBits(assigned.value, field), present: TRUE };
    const [input] = this.inputs;
    const old = findField(input.layout, field);
    if (!old || rewrite.dropAll || rewrite.drops.includes(field.name)) return ABSENT;
    return carriedOver({ bits: this.bits(input, old), present: presenceIn(input.data, old) }, old, field);
  }

  private bits(input: Payload, field: LayoutField): Net {
    const own = input.fields?.get(field.name);
    if (own) return own;
    const name = `${input.name}_${field.name}`;
    const wires = getOrCreate(this.fieldWires, input, () => new Map<string, Net>());
    return getOrCreate(wires, name, () => {
      const bits = slice(input.data, field.offset, field.width, field.signed);
      return wire(name, bits, bits);
    });
  }

  integer(expr: Expr): Net {
    return this.value(expr).integer ?? FALSE;
  }

  private value(expr: Expr): Value {
    switch (expr.op) {
      case 'constant': {
        const kept = this.inputs[0].constants?.get(expr);
        return kept ? integer(kept) : literal(expr.value as bigint | string);
      }
      case 'name':
        return this.read(expr);
      case 'with': {
        const { code, options } = this.value(expr.arg).labels ?? NO_LABELS;
        return labelled({
          code,
          options: options.map(([label, at]) => [expr.renames.get(label) ?? expr.fallback ?? label, at]),
        });
      }
      case '?': {
        const test = this.holds(expr.test);
        const a = this.value(expr.yes);
        const b = this.value(expr.no);
        const x = a.labels ?? NO_LABELS;
        const y = b.labels ?? NO_LABELS;
        const codes = labelsOf(x, y);
        return {
          integer: mux(test, a.integer ?? FALSE, b.integer ?? FALSE),
          labels: {
            code: mux(test, recode(x, codes), recode(y, codes)),
            options: codes.map((label, code) => [label, code]),
          },
          isLabel: mux(test, a.isLabel, b.isLabel),
        };
      }
      case 'word':
        if (!this.wordAt) throw new Error('Internal error: a primitive without a memory reads a word.');
        return integer(this.wordAt(this.integer(expr.arg)));
      default:
        if (!('left' in expr && isOperator(expr.op))) return integer(FALSE);
        return integer(arithmetic(expr.op, this.integer(expr.left), this.integer(expr.right)));
    }
  }

  private read({ name, input: index = 0 }: NameExpr): Value {
    const input = this.inputs[index];
    const type = input.type.fields.find((field) => field.name === name);
    if (!type) return integer(FALSE);
    const field = fieldOf(input.layout, type);
    const bits = this.bits(input, field);
    if (type.sort === 'integer') {
      // The layout may be shared with channels on which the field is too wide to compute with.
      const isOversized = field.width > RESULT_BITS[2] && widthOf(type) <= RESULT_BITS[2];
      return integer(isOversized ? slice(bits, 0, widthOf(type), type.lo < 0n) : bits);
    }
    return labelled({ code: bits, options: type.labels.map((label) => [label, field.codes.indexOf(label)]) });
  }
}

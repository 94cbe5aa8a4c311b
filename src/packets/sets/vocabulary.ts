import { operands, type Constant, type Expr, type NameExpr, type RewriteSyntax } from '../../expr/ast';
import { fieldValues, isOperator, RESULT_BITS, widthOf, within, type Range } from '../../expr/integers';
import { Partition } from '../../graph/partition';
import { appendTo, getOrCreate } from '../../model/maps';
import type { Packet } from '../../model/model';
import { exactInteger } from '../../model/values';
import type { PacketType } from '../type';

/** The values that an expression names itself, apart from those in its operands. */
function constantsOf(expr: Expr): readonly (Constant | undefined)[] {
  if (expr.op === 'constant') return [expr.value];
  if (expr.op === 'among') return expr.items;
  return expr.op === 'with' ? [...expr.renames.values(), expr.fallback] : [];
}

/** The fields, labels and constants of a model, and which fields meet in a computation. */
export class Vocabulary {
  /** For each field, the join inputs other than i0 from which it is read. */
  readonly fields = new Map<string, Set<number>>();
  readonly labels = new Set<string>();
  readonly constants = new Set<bigint>();
  private readonly related = new Partition<string>();
  /** For each field that needs more than 32 bits: how many. */
  private readonly widths = new Map<string, number>();

  /** `resultBits` is the most that a computed field may have. */
  constructor(readonly resultBits: number) {}

  /** Makes room for these values in the field. */
  reserve(field: string, values: Range): void {
    this.addField(field);
    if (within(values, fieldValues(this.bitsOf([field])))) return;
    this.widths.set(field, Math.max(RESULT_BITS[2], widthOf(values)));
  }

  /** The bits that have room for the values of all these fields. */
  bitsOf(fields: readonly string[]): number {
    return fields.reduce((most: number, field) => Math.max(most, this.widths.get(field) ?? 0), RESULT_BITS[1]);
  }

  addPacket(packet: Packet): void {
    for (const [name, value] of Object.entries(packet)) {
      this.addField(name);
      if (typeof value === 'string') this.labels.add(value);
      else this.reserve(name, { lo: exactInteger(value), hi: exactInteger(value) });
    }
  }

  addType({ fields }: PacketType): void {
    for (const field of fields) {
      this.addField(field.name);
      if (field.sort === 'integer') this.reserve(field.name, field);
      else for (const label of field.labels) this.labels.add(label);
    }
  }

  addCondition(expr: Expr): void {
    this.visit(expr);
  }

  addRewrite({ assignments }: RewriteSyntax): void {
    for (const { field, value } of assignments) this.relate([this.addField(field), ...this.visit(value)]);
  }

  /**
   * The fields, sorted, with those that are computed from or compared with each other together. Wide groups come last,
   * so that a question about the others never has to pass through their bits.
   */
  groups(): string[][] {
    const groups = new Map<string, string[]>();
    for (const name of [...this.fields.keys()].sort()) {
      appendTo(groups, this.related.leader(name), name);
    }
    return [...groups.values()].sort((a, b) => this.bitsOf(a) - this.bitsOf(b));
  }

  private addField(name: string, input: NameExpr['input'] = 0): string {
    const inputs = getOrCreate(this.fields, name, () => new Set<number>());
    if (input > 0) inputs.add(input);
    return name;
  }

  /** Gives the fields whose bits flow into the value. A condition's single bit needs no interleaving. */
  private visit(expr: Expr): string[] {
    if (expr.op === 'name') return [this.addField(expr.name, expr.input)];
    for (const value of constantsOf(expr)) {
      if (typeof value === 'string') this.labels.add(value);
      if (typeof value === 'bigint') this.constants.add(value);
    }
    const fields = operands(expr).flatMap((operand) => this.visit(operand));
    if (expr.op !== '?') this.relate(fields);
    return isOperator(expr.op) || expr.op === '?' ? fields : [];
  }

  private relate(names: string[]): void {
    for (const name of names) this.related.unite(names[0], name);
  }
}

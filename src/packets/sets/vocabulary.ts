import { operands, type Expr, type NameExpr, type RewriteSyntax } from '../../expr/ast';
import { isOperator } from '../../expr/integers';
import { Partition } from '../../graph/partition';
import type { Packet } from '../../model/model';

/** The fields, labels and constants of a model, and which fields meet in a computation. */
export class Vocabulary {
  /** For each field, the join inputs other than i0 from which it is read. */
  readonly fields = new Map<string, Set<number>>();
  readonly labels = new Set<string>();
  readonly constants = new Set<bigint>();
  private readonly related = new Partition<string>();

  addPacket(packet: Packet): void {
    for (const [name, value] of Object.entries(packet)) {
      this.addField(name);
      if (typeof value === 'string') this.labels.add(value);
    }
  }

  addCondition(expr: Expr): void {
    this.visit(expr);
  }

  addRewrite({ assignments }: RewriteSyntax): void {
    for (const { field, value } of assignments) this.relate([this.addField(field), ...this.visit(value)]);
  }

  /** The fields, sorted, with those that are computed from or compared with each other together. */
  groups(): string[][] {
    const groups = new Map<string, string[]>();
    for (const name of [...this.fields.keys()].sort()) {
      const leader = this.related.leader(name);
      groups.set(leader, [...(groups.get(leader) ?? []), name]);
    }
    return [...groups.values()];
  }

  private addField(name: string, input: NameExpr['input'] = 0): string {
    if (!this.fields.has(name)) this.fields.set(name, new Set());
    if (input > 0) this.fields.get(name)!.add(input);
    return name;
  }

  /** Gives the fields whose bits flow into the value. A condition's single bit needs no interleaving. */
  private visit(expr: Expr): string[] {
    if (expr.op === 'name') return [this.addField(expr.name, expr.input)];
    const mentioned = expr.op === 'constant' ? [expr.value] : expr.op === 'among' ? expr.items : [];
    const renamed = expr.op === 'with' ? [...expr.renames.values(), expr.fallback] : [];
    for (const value of [...mentioned, ...renamed]) {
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

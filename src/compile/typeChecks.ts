// What the inferred sets say about the model, beyond the faults in its expressions.
import { subexpressions, type Expr } from '../expr/ast';
import { fitsBits, RESULT_BITS } from '../expr/integers';
import { suggestion } from '../model/names';
import type { FieldType, PacketType } from '../packets/type';
import { senderOf, type Network } from './network';
import type { Problems } from './problems';

function fieldFault(field: FieldType, resultBits: number, previous?: FieldType): string | undefined {
  if (previous?.name === field.name)
    return `"${field.name}" is an integer in some of its packets and a label in others.`;
  if (field.sort === 'label' || fitsBits(field, resultBits)) return undefined;
  // A wider field is declared or copied, and has no sign.
  if (resultBits > RESULT_BITS[1] && field.lo >= 0n) return undefined;
  return `"${field.name}" ranges from ${field.lo} to ${field.hi}, which fits ${resultBits} bits neither signed nor unsigned. Wrap it with %.`;
}

/** Why no wire can hold these packets, if that is so. */
export function typeFault({ fields }: PacketType, { version }: Network): string | undefined {
  return fields.map((field, k) => fieldFault(field, RESULT_BITS[version], fields[k - 1])).find(Boolean);
}

/** Reports a field that no wire can hold, on the channel where it first appears. */
export function checkFields(network: Network, types: readonly PacketType[], problems: Problems): void {
  const faults = types.map((type) => typeFault(type, network));
  const faulty = faults.flatMap((fault, channel) => {
    const sender = fault && senderOf(network, channel);
    return fault && sender ? { channel, sender, fault } : [];
  });
  const first = faulty.filter(({ sender }) => !sender.inputs.some((input) => faults[input]));
  // In a loop, every faulty channel comes after another.
  const reported = first.length > 0 ? first : faulty.slice(0, 1);
  for (const { channel, sender, fault } of reported)
    problems.error('type-error', network.channels[channel].places[0] ?? sender.place, fault);
}

/** The labels that an expression looks for. */
export function soughtLabels(expr: Expr): unknown[] {
  if (expr.op === 'among') return [...expr.items];
  if (expr.op === 'with') return [...expr.renames.keys()];
  return expr.op === '==' || expr.op === '!='
    ? [expr.left, expr.right].map((side) => side.op === 'constant' && side.value)
    : [];
}

export function warnOfUnusedLabels({ nodes }: Network, occurring: ReadonlySet<string>, problems: Problems): void {
  for (const { flows, place } of nodes) {
    for (const flow of flows) {
      if ('creates' in flow) continue;
      const condition = flow.route?.conditions[flow.route.picked];
      const origin = (condition ?? flow.rewrite)?.origin;
      const roots = condition ? [condition.expr] : (flow.rewrite?.assignments.map(({ value }) => value) ?? []);
      for (const part of roots.flatMap((root) => subexpressions(root))) {
        for (const label of soughtLabels(part)) {
          if (typeof label !== 'string' || occurring.has(label)) continue;
          const at = { ...place, ...origin, span: { start: part.start, end: part.end } };
          problems.warning('unused-label', at, `No packet has the label '${label}'.${suggestion(label, occurring)}`);
        }
      }
    }
  }
}

// A rule's row of the table, for the comment above its logic.
import type { MachineRule } from '../../model/machine';

export function describeRule(name: string, rule: MachineRule): string {
  const sends = Object.entries(rule.send ?? {}).map(([output, rewrite]) =>
    rewrite.trim() === '' ? output : `${output} (${rewrite})`,
  );
  const cells = {
    in: rule.in?.join(', '),
    take: rule.take?.join(', '),
    peek: rule.peek?.join(', '),
    when: rule.when,
    send: sends.join(', '),
    set: rule.set,
    goto: rule.goto,
  };
  const filled = Object.entries(cells).flatMap(([column, text]) => (text?.trim() ? `${column} ${text}` : []));
  return `Rule ${name}: ${filled.join('; ') || 'does nothing'}`.replace(/\s+/g, ' ');
}

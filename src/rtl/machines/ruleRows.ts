// A rule's row of the table, as the comment above its logic.
import type { MachineRule } from '../../model/machine';
import { comment } from '../verilog/syntax';

const oneLine = (text: string): string => text.trim().replace(/\s+/g, ' ');

/** A line for each cell that is filled. */
export function describeRule(name: string, rule: MachineRule): string[] {
  const sends = Object.entries(rule.send ?? {}).map(([output, rewrite]) =>
    rewrite.trim() === '' ? output : `${output}: ${rewrite}`,
  );
  const cells: [column: string, text?: string][] = [
    ['in', rule.in?.join(', ')],
    ['take', rule.take?.join(', ')],
    ['peek', rule.peek?.join(', ')],
    ['when', rule.when],
    ...sends.map((text): [string, string] => ['send', text]),
    ['set', rule.set],
    ['goto', rule.goto],
  ];
  const lines = cells.flatMap(([column, text]) => (text?.trim() ? `  ${column.padEnd(4)} ${oneLine(text)}` : []));
  return [`Rule ${name}`, ...lines].flatMap(comment);
}

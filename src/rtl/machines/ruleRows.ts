// The comments on a machine's rules: how one is chosen, and the row of each.
import type { MachineRule } from '../../model/machine';
import type { MachineConfig } from '../../primitives/machine/config';
import { canStall } from '../../primitives/machine/sending';
import { comment } from '../verilog/syntax';

const oneLine = (text: string): string => text.trim().replace(/\s+/g, ' ');

export function describeChoice(config: MachineConfig): string[] {
  const takesTurns = config.policy === 'fair' || config.sending === 'restless';
  const winner = takesTurns ? 'the one whose last turn is longest ago' : 'the first';
  if (!canStall(config)) return comment(`At most one rule fires: of those that are enabled, ${winner}.`);
  const stays = config.sending === 'steady' ? ', and keeps its turn until then' : '';
  return comment(`Of the rules that are enabled, ${winner} is picked. It fires if its outputs are ready${stays}.`);
}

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

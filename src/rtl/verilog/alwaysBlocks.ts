// Registers as `always_ff` blocks.
import type { Net } from '../../netlist/netlist';
import type { ExpressionPrinter } from './expressions';
import type { ModuleText } from './moduleText';
import { indented, wrapped } from './syntax';

/** A statement that runs in each cycle in which `enable` is 1. */
export function update(printer: ExpressionPrinter, enable: Net, target: string, value: string): string {
  const always = enable.op === 'constant' && enable.lo === 1n;
  return `${always ? '' : `if (${printer.print(enable, 1)}) `}${target} <= ${value};`;
}

/** Without `resets`, the block has no reset. */
export function writeClocked(module: ModuleText, updates: readonly string[], resets?: readonly string[]): void {
  if (updates.length === 0 && !resets?.length) return;
  const { clock, events, inReset } = module.style;
  const body = (statements: readonly string[]): string[] => indented(statements.flatMap((line) => wrapped(line)));
  const otherwise = updates.length > 0 ? ['end else begin', ...body(updates)] : [];
  module.clocked = true;
  module.read(clock);
  if (resets) module.read(module.style.reset);
  module.write([
    `always_ff @(${resets ? events : `posedge ${clock}`}) begin`,
    ...(resets ? indented([`if (${inReset}) begin`, ...body(resets), ...otherwise, 'end']) : body(updates)),
    'end',
  ]);
}

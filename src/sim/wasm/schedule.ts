// Puts the work of one cycle in order: each value before its uses, and each read of state before its update.
import { FALSE } from '../../netlist/logic';
import { inputsOf, type Cell, type Memory, type Net, type Register } from '../../netlist/netlist';
import { isWide } from './memoryMap';

/** Something that a cycle leaves behind in memory. */
export type Effect =
  | { readonly kind: 'update'; readonly register: Register }
  | { readonly kind: 'write'; readonly memory: Memory }
  | { readonly kind: 'publish'; readonly net: Net; readonly address: number };

export type Statement = Effect | { readonly kind: 'compute'; readonly net: Net };

/** Deeper expressions are cut, to keep the code generator's recursion shallow. */
const MAX_INLINE_DEPTH = 24;

/** Looks through wires. */
export function resolve(net: Net): Net {
  let source = net;
  while (source.op === 'wire') source = shortcuts.get(source) ?? source.driver ?? FALSE;
  // A long chain of wires would otherwise be walked once for each of its links.
  for (let link = net; link.op === 'wire' && link.driver?.op === 'wire' && !shortcuts.has(link); link = link.driver)
    shortcuts.set(link, source);
  return source;
}

const shortcuts = new WeakMap<Net, Net>();

/** Whether the host computes this net, because something in it is too wide for the machine's integers. */
export function needsHost(net: Net): boolean {
  return inputsOf(net).some((input) => isWide(resolve(input)));
}

/** The machine values from which a net is computed. */
export function operandsOf(net: Net): Net[] {
  const direct = inputsOf(net).map(resolve);
  if (!direct.some(isWide)) return direct;
  const reached = new Set(direct);
  for (const input of reached) if (isWide(input)) for (const next of inputsOf(input)) reached.add(resolve(next));
  return [...reached].filter((input) => !isWide(input));
}

function needs(effect: Effect): Net[] {
  if (effect.kind === 'publish') return [resolve(effect.net)];
  const { enable, ...rest } =
    effect.kind === 'update' ? { enable: effect.register.enable, next: effect.register.next } : effect.memory.write!;
  const nets = [enable, ...Object.values(rest)].flatMap((net) => (net ? [resolve(net)] : []));
  return effect.kind === 'update' && !effect.register.draws ? [...nets, effect.register] : nets;
}

export function effectsOf(cells: readonly Cell[]): Effect[] {
  return cells.flatMap(({ registers, memories }): Effect[] => [
    ...memories.filter((memory) => memory.write).map((memory) => ({ kind: 'write' as const, memory })),
    // Only the host changes a register whose next value is itself.
    ...registers
      .filter((register) => register.next !== register)
      .map((register) => ({ kind: 'update' as const, register })),
  ]);
}

/**
 * A net that is used once gets no statement: it is computed where it is used. So the data that a queue would store
 * is only selected in the cycles in which it stores something.
 */
export function schedule(effects: readonly Effect[]): Statement[] {
  const uses = new Map<Net, number>();
  const reads = new Map<Memory, Net[]>();
  const pending = effects.flatMap(needs);
  for (let net = pending.pop(); net; net = pending.pop()) {
    uses.set(net, (uses.get(net) ?? 0) + 1);
    if (uses.get(net)! > 1) continue;
    if (net.op === 'read') reads.set(net.memory, [...(reads.get(net.memory) ?? []), net]);
    pending.push(...operandsOf(net));
  }

  const statements: Statement[] = [];
  const depths = new Map<Net, number>();
  const prepare = (root: Net): void => {
    const stack = [root];
    while (stack.length > 0) {
      const net = stack[stack.length - 1];
      const operands = depths.has(net) ? [] : operandsOf(net);
      const missing = operands.filter((operand) => !depths.has(operand));
      if (missing.length > 0) {
        stack.push(...missing.reverse());
        continue;
      }
      stack.pop();
      if (depths.has(net)) continue;
      const depth = operands.reduce((deepest, operand) => Math.max(deepest, depths.get(operand)! + 1), 1);
      const readsState = net.op === 'register' || (net.op === 'read' && net.memory.write !== undefined);
      const own =
        net.op !== 'constant' && (readsState || uses.get(net)! > 1 || depth > MAX_INLINE_DEPTH || needsHost(net));
      depths.set(net, own ? 0 : depth);
      if (own) statements.push({ kind: 'compute', net });
    }
  };

  for (const effect of effects) {
    needs(effect).forEach(prepare);
    if (effect.kind === 'write') reads.get(effect.memory)?.forEach(prepare);
    if (effect.kind === 'update' && uses.has(effect.register)) prepare(effect.register);
    statements.push(effect);
  }
  return statements;
}

/** The nets that a statement reads directly. */
export function readsOf(statement: Statement): Net[] {
  return statement.kind === 'compute' ? operandsOf(statement.net) : needs(statement);
}

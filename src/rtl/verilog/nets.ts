// Walks a netlist across its registers and memories.
import { inputsOf, type Net, type Register } from '../../netlist/netlist';

/** A register's clock enable, and the value that it takes. */
export function nextStateOf({ name, enable, next }: Register): { enable: Net; next: Net } {
  if (!enable || !next) throw new Error(`Internal error: nothing updates the register "${name}".`);
  return { enable, next };
}

/** What a net reads, in this cycle or an earlier one. */
export function fanInOf(net: Net): readonly Net[] {
  if (net.op === 'register') return net.enable && net.next ? [net.enable, net.next] : [];
  const write = net.op === 'read' ? net.memory.write : undefined;
  return write ? [...inputsOf(net), write.enable, write.address, write.data] : inputsOf(net);
}

/** The roots, and all that they depend on through `fanIn`. */
export function coneOf(roots: readonly Net[], fanIn: (net: Net) => readonly Net[]): Set<Net> {
  const found = new Set(roots);
  for (const net of found) for (const source of fanIn(net)) found.add(source);
  return found;
}

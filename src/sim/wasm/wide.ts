// Arithmetic beyond 64 bits, which the host does with bigints.
import { getOrCreate } from '../../model/maps';
import { operate } from '../../netlist/evaluation';
import { FALSE } from '../../netlist/logic';
import { inputsOf, type Net, type Operation, type Slice } from '../../netlist/netlist';
import { isWide } from './memoryMap';

function resolve(net: Net): Net {
  let source = net;
  while (source.op === 'wire') source = source.driver ?? FALSE;
  return source;
}

/** The machine values from which a net is computed. */
export function operandsOf(net: Net): Net[] {
  const reached = new Set(inputsOf(net).map(resolve));
  for (const input of reached) if (isWide(input)) for (const next of inputsOf(input)) reached.add(resolve(next));
  return [...reached].filter((input) => !isWide(input));
}

/** Computes a net from the `known` values of its operands. */
export function evaluateWide(net: Net, known: Map<Net, bigint>): bigint {
  if (net.op === 'constant') return net.lo;
  return getOrCreate(known, net, () => {
    const operation = net as Operation | Slice;
    const operands = operation.args.map((arg) => evaluateWide(resolve(arg), known));
    return operate(operation, operands);
  });
}

import { operate } from '../../netlist/evaluation';
import type { Net, Operation, Slice } from '../../netlist/netlist';
import { resolve } from './schedule';

/** Computes a net with bigints, from the `known` values of its operands. For arithmetic beyond 64 bits. */
export function evaluateWide(net: Net, known: Map<Net, bigint>): bigint {
  if (net.op === 'constant') return net.lo;
  if (!known.has(net)) {
    const operation = net as Operation | Slice;
    known.set(
      net,
      operate(
        operation,
        operation.args.map((arg) => evaluateWide(resolve(arg), known)),
      ),
    );
  }
  return known.get(net)!;
}

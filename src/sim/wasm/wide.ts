import { inputsOf, type Net } from '../../netlist/netlist';
import { resolve } from './schedule';

/** Computes a net with bigints, from the `known` values of its operands. For arithmetic beyond 64 bits. */
export function evaluateWide(net: Net, known: Map<Net, bigint>): bigint {
  if (net.op === 'constant') return net.lo;
  if (!known.has(net))
    known.set(
      net,
      apply(
        net,
        inputsOf(net).map((input) => evaluateWide(resolve(input), known)),
      ),
    );
  return known.get(net)!;
}

function apply(net: Net, [a, b, c]: bigint[]): bigint {
  switch (net.op) {
    case 'add':
      return a + b;
    case 'sub':
      return a - b;
    case 'mul':
      return a * b;
    case 'div':
      return a / b;
    case 'rem':
      return a % b;
    case 'eq':
      return BigInt(a === b);
    case 'lt':
      return BigInt(a < b);
    case 'mux':
      return a ? b : c;
    case 'slice':
      return (net.lo < 0n ? BigInt.asIntN : BigInt.asUintN)(net.width, a >> BigInt(net.offset));
    default:
      throw new Error(`A "${net.op}" net cannot have an operand beyond 64 bits.`);
  }
}

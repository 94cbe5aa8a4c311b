// Arithmetic beyond 64 bits, which the host does with bigints.
import { getOrCreate } from '../../model/maps';
import { operate } from '../../netlist/evaluation';
import { inputsOf, type Net, type Operation, type Slice } from '../../netlist/netlist';
import { isWide } from './memoryMap';
import { isWordSlice, PIECE_BITS, piecesOf, resolve } from './pieces';

/** Operands are known by their identity, so each field is cut only once. */
const cutFields = new WeakMap<Net, Net[]>();

/** What the host computes a net from. A wide field reaches it in pieces, lowest first. */
function partsOf(net: Net): Net[] {
  if (!isWordSlice(net)) return inputsOf(net).map(resolve);
  return getOrCreate(cutFields, net, () => piecesOf(net, net.width).map(({ value }) => value));
}

/** The machine values from which a net is computed. */
export function operandsOf(net: Net): Net[] {
  const reached = new Set(partsOf(net));
  for (const input of reached) if (isWide(input)) for (const next of partsOf(input)) reached.add(next);
  return [...reached].filter((input) => !isWide(input));
}

/** Computes a net from the `known` values of its operands. */
export function evaluateWide(net: Net, known: Map<Net, bigint>): bigint {
  if (net.op === 'constant') return net.lo;
  return getOrCreate(known, net, () => {
    const operation = net as Operation | Slice;
    const parts = partsOf(net).map((part) => evaluateWide(part, known));
    if (!isWordSlice(net)) return operate(operation, parts);
    const bits = parts.reduceRight((high, piece) => (high << BigInt(PIECE_BITS)) | piece);
    return net.lo < 0n ? BigInt.asIntN(net.width, bits) : bits;
  });
}

// A value may be wider than any machine integer. Copying and comparing it is then done in pieces, and its low 64 bits
// come from arithmetic that wraps round. Only the rest is left to the host.
import { rangeOfBits, widthOf } from '../../expr/integers';
import { add, and, constant, eq, FALSE, lt, mux, or, pack, slice } from '../../netlist/logic';
import type { Net, Operation, Slice } from '../../netlist/netlist';
import { isWide } from './memoryMap';

/** The widest run of bits that is still a positive machine integer. */
export const PIECE_BITS = 63;
/** The low bits of their results depend on the low bits of their operands alone. */
const WRAPPING = new Set(['add', 'sub', 'mul', 'bitand', 'bitor', 'bitxor']);
/** Operands are shared, so each is rewritten only once. */
const wrappedNets = new WeakMap<Net, Net | undefined>();

/** What drives a net, behind any wires. */
export function resolve(net: Net): Net {
  let source = net;
  while (source.op === 'wire') source = source.driver ?? FALSE;
  return source;
}

export function isWordSlice(net: Net): net is Slice {
  return net.op === 'slice' && net.args[0].word !== undefined;
}

/** The same value without wide operands, or undefined if the net needs no change or must be left to the host. */
export function inPieces(net: Net): Net | undefined {
  // A wide field may go into a narrow place, behind a switch that lets only small values pass.
  if (net.op === 'pack' && net.args.some((arg, k) => net.widths[k] > PIECE_BITS || isWide(arg)))
    return pack(net.args.flatMap((arg, k) => piecesOf(arg, net.widths[k])));
  if (net.op === 'eq' && net.args.some(isWide) && net.args.every(isCopied)) {
    // With one bit more, a negative value differs from every positive one.
    const width = 1 + Math.max(...net.args.map(widthOf));
    const [left, right] = net.args.map((arg) => piecesOf(arg, width));
    return and(...left.map(({ value }, k) => eq(value, right[k].value)));
  }
  if (net.op === 'lt' && net.args.some(isWide) && net.args.every((arg) => arg.lo >= 0n && isCopied(arg))) {
    const width = Math.max(...net.args.map(widthOf));
    const [left, right] = net.args.map((arg) => piecesOf(arg, width).map(({ value }) => value));
    return left.reduce((below, piece, k) => or(lt(piece, right[k]), and(eq(piece, right[k]), below)), FALSE);
  }
  return net.op === 'slice' && isWide(net.args[0]) ? sliceOfWide(net) : undefined;
}

function sliceOfWide({ args: [source], offset, width, lo }: Slice): Net | undefined {
  if (width > PIECE_BITS) return undefined;
  if (isCopied(source)) return slice(bitsOf(source, offset, width), 0, width, lo < 0n);
  const low = offset + width <= 64 ? wrapped(source) : undefined;
  return low && slice(low, offset, width, lo < 0n);
}

/** A machine integer with the same low 64 bits, if the machine can compute one. */
function wrapped(net: Net): Net | undefined {
  const source = resolve(net);
  if (!isWide(source)) return source;
  if (!wrappedNets.has(source)) wrappedNets.set(source, wrapWide(source));
  return wrappedNets.get(source);
}

function wrapWide(net: Net): Net | undefined {
  if (net.op === 'constant') return slice(net, 0, 64, true);
  if (net.op === 'slice') {
    if (net.args[0].word !== undefined) return slice(net.args[0], net.offset, 64, true);
    return net.offset === 0 ? wrapped(net.args[0]) : undefined;
  }
  if (net.op !== 'mux' && !WRAPPING.has(net.op)) return undefined;
  const { op, args } = net as Operation;
  const operands = args.map(wrapped);
  return operands.every((operand) => operand !== undefined)
    ? { op, ...rangeOfBits(64, true), args: operands, row: 0 }
    : undefined;
}

/** The low `width` bits of an integer's two's complement, lowest piece first. */
export function piecesOf(net: Net, width: number): { value: Net; width: number }[] {
  if (width <= PIECE_BITS && !isWide(net)) return [{ value: net, width }];
  return Array.from({ length: Math.ceil(width / PIECE_BITS) }, (_, k) => {
    const own = Math.min(PIECE_BITS, width - k * PIECE_BITS);
    return { value: bitsOf(net, k * PIECE_BITS, own), width: own };
  });
}

/** Whether its bits can be had without wide arithmetic. */
function isCopied(net: Net): boolean {
  const source = resolve(net);
  if (!isWide(source) || source.op === 'constant') return true;
  if (source.op === 'mux') return source.args.every(isCopied);
  if (source.op !== 'slice') return false;
  return source.args[0].word !== undefined || (source.offset === 0 && isCopied(source.args[0]));
}

/** At most a piece of an integer's two's complement, as an unsigned integer. */
function bitsOf(net: Net, offset: number, width: number): Net {
  const source = resolve(net);
  if (source.op === 'constant') return slice(source, offset, width, false);
  const inside = Math.max(0, widthOf(source) - offset);
  if (inside < width) {
    const low = inside > 0 ? bitsOf(source, offset, inside) : FALSE;
    if (source.lo >= 0n) return low;
    const signCopies = constant((1n << BigInt(width)) - (1n << BigInt(inside)));
    return add(low, mux(bitsOf(source, widthOf(source) - 1, 1), signCopies, FALSE));
  }
  if (!isWide(source) || !isCopied(source)) return slice(source, offset, width, false);
  if (source.op === 'mux') {
    const [test, yes, no] = source.args;
    return mux(test, bitsOf(yes, offset, width), bitsOf(no, offset, width));
  }
  const { args, offset: start } = source as Slice;
  return isWordSlice(source) ? slice(args[0], start + offset, width, false) : bitsOf(args[0], offset, width);
}

// A field may be wider than any machine integer. Copying and comparing it is then done in pieces, without the host.
import { widthOf } from '../../expr/integers';
import { add, and, constant, eq, FALSE, mux, pack, slice } from '../../netlist/logic';
import type { Net, Slice } from '../../netlist/netlist';
import { isWide } from './memoryMap';

/** The widest run of bits that is still a positive machine integer. */
export const PIECE_BITS = 63;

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
  if (net.op === 'pack' && net.widths.some((width) => width > PIECE_BITS))
    return pack(net.args.flatMap((arg, k) => piecesOf(arg, net.widths[k])));
  if (net.op === 'eq' && net.args.some(isWide) && net.args.every(isCopied)) {
    // With one bit more, a negative value differs from every positive one.
    const width = 1 + Math.max(...net.args.map(widthOf));
    const [left, right] = net.args.map((arg) => piecesOf(arg, width));
    return and(...left.map(({ value }, k) => eq(value, right[k].value)));
  }
  if (net.op === 'slice' && net.width <= PIECE_BITS && isWide(net.args[0]) && isCopied(net.args[0]))
    return slice(bitsOf(net.args[0], net.offset, net.width), 0, net.width, net.lo < 0n);
  return undefined;
}

/** The low `width` bits of an integer's two's complement, lowest piece first. */
export function piecesOf(net: Net, width: number): { value: Net; width: number }[] {
  if (width <= PIECE_BITS) return [{ value: net, width }];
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

// Test vectors: the values of the top module's ports in one cycle of a simulation.
import { bitsOf } from '../../export/signals/fields';
import { decodePacket, encodePacket, type Layout } from '../../packets/layout';
import { isOffered, isReady } from '../../sim/channelState';
import type { Simulation } from '../../sim/simulation';
import type { BoundaryPort } from '../ports/boundary';
import { evaluateTail } from '../ports/tlast';
import { concatenation, literal } from '../verilog/syntax';

/** Tools limit the length of one number, so a long vector is written as several. */
const BITS_PER_NUMBER = 1024;

/** The packet that a channel offers, in the layout of a port. */
export function wordIn(layout: Layout, simulation: Simulation, channel: number): bigint {
  const carried = simulation.design.layouts[channel];
  const word = simulation.word(channel);
  return layout === carried ? word : encodePacket(layout, decodePacket(carried, word));
}

function valueOf(simulation: Simulation, { channel, layout, signal, isTail }: BoundaryPort): bigint {
  const state = simulation.state(channel);
  if (signal === 'valid') return BigInt(isOffered(state));
  if (signal === 'ready') return BigInt(isReady(state));
  if (!isOffered(state)) return 0n;
  const word = wordIn(layout, simulation, channel);
  if (isTail) return evaluateTail(isTail, layout, word);
  return typeof signal === 'string' ? word : bitsOf(signal, word);
}

export function vectorOf(simulation: Simulation, ports: readonly BoundaryPort[]): string {
  const numbers: string[] = [];
  let bits = 0n;
  let width = 0;
  ports.forEach((port, k) => {
    bits = (bits << BigInt(port.width)) | valueOf(simulation, port);
    width += port.width;
    if (width < BITS_PER_NUMBER && k < ports.length - 1) return;
    numbers.push(literal(bits, width, 'h'));
    bits = 0n;
    width = 0;
  });
  return concatenation(numbers);
}

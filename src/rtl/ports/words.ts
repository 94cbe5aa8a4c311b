// Signals that hold a whole packet.
import { wire, wordType } from '../../netlist/logic';
import { relayout } from '../../packets/circuits';
import type { Layout } from '../../packets/layout';
import { ExpressionPrinter } from '../verilog/expressions';
import type { ModuleText } from '../verilog/moduleText';
import { describeLayout } from '../verilog/packetFields';
import { literal } from '../verilog/syntax';
import type { ChannelSignals } from './boundary';

/** A struct, if the layout is that of a declared type. A token needs no signal. */
export function declareWord(text: ModuleText, wanted: string, layout: Layout): string | undefined {
  if (layout.width === 0) return undefined;
  const struct = text.package?.structOf(layout);
  return text.signal(wanted, layout.width, struct ? undefined : describeLayout(layout), struct);
}

/** A word in a signal of its own. Unlike an element of an array, the assertions can reach that by name. */
export function copyWord(
  text: ModuleText,
  source: string | undefined,
  wanted: string,
  layout: Layout,
): string | undefined {
  const copy = declareWord(text, wanted, layout);
  if (copy !== undefined && source !== undefined) text.assign(copy, text.read(source));
  return copy;
}

/** What an open port connects to. An open input never offers, and an open output is never ready. */
export function tieOff(text: ModuleText, prefix: string, layout: Layout, entering: boolean): ChannelSignals {
  const low = literal(0n, 1);
  if (entering) {
    const data = layout.width > 0 ? literal(0n, layout.width) : undefined;
    return { prefix, valid: low, ready: text.signal(`${prefix}ready`, 1), data };
  }
  return {
    prefix,
    valid: text.signal(`${prefix}valid`, 1),
    ready: low,
    data: declareWord(text, `${prefix}data`, layout),
  };
}

/** Drives the signal `target` with the packet in `source`, which has another layout. */
export function convert(
  text: ModuleText,
  source: string | undefined,
  from: Layout,
  target: string | undefined,
  to: Layout,
): void {
  if (target === undefined) return;
  const printer = new ExpressionPrinter(text);
  const word = wire('word', wordType(from.width));
  if (source !== undefined) printer.bind(word, source);
  text.assign(target, printer.print(relayout(word, from, to), to.width));
}

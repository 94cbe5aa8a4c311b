// Sources and sinks that become ports of the RTL.
import type { Design } from '../../compile/compile';
import { rangeOfBits } from '../../expr/integers';
import { FALSE, pack, slice, TRUE, wire, wordType } from '../../netlist/logic';
import { isRandom, type Net } from '../../netlist/netlist';
import { fieldSignals, type FieldSignal } from '../signals';
import { ExpressionPrinter } from './expressions';
import type { ModuleText, RtlPort } from './moduleText';

/** A port that carries one signal of a source's or sink's channel. */
export interface BoundaryPort extends RtlPort {
  readonly node: number;
  readonly channel: number;
  readonly signal: 'valid' | 'ready' | FieldSignal;
}

export interface ChannelSignals {
  readonly valid: string;
  readonly ready: string;
  /** Missing on a channel of tokens. */
  readonly data?: string;
}

/** A node that the scenario forces comes up too, because the testbench must drive it. */
export function isBoundary({ network, netlist }: Design, node: number, forced: ReadonlySet<number>): boolean {
  const { primitive, place } = network.nodes[node];
  return (
    primitive.boundary !== undefined && (place.instance === '' || isRandom(netlist.cells[node]) || forced.has(node))
  );
}

/** The ports of a source or sink, with the names that they would like to have. */
export function boundaryPorts(design: Design, node: number): BoundaryPort[] {
  const { place, inputs, outputs } = design.network.nodes[node];
  const [channel] = [...inputs, ...outputs];
  const [forward, backward] = outputs.length > 0 ? (['input', 'output'] as const) : (['output', 'input'] as const);
  const port = (suffix: string, signal: BoundaryPort['signal'], width = 1, signed = false): BoundaryPort => ({
    name: `${place.node}_${suffix}`,
    direction: signal === 'ready' ? backward : forward,
    width,
    signed,
    node,
    channel,
    signal,
  });
  return [
    port('valid', 'valid'),
    port('ready', 'ready'),
    ...fieldSignals(design, channel).map((field) => port(field.suffix, field, field.width, field.signed)),
  ];
}

/** Joins the ports of one source or sink to its channel. */
export function connectBoundary(
  design: Design,
  module: ModuleText,
  ports: readonly BoundaryPort[],
  channel: ChannelSignals,
): void {
  const layout = design.layouts[ports[0].channel];
  const printer = new ExpressionPrinter(module);
  const word = wire('data', wordType(layout.width));
  printer.bind(word, channel.data ?? '');
  const incoming = new Map<number, Net>();

  for (const { name, direction, signal } of ports) {
    if (typeof signal === 'string') {
      if (direction === 'input') module.assign(channel[signal], name);
      else module.assign(name, channel[signal]);
    } else if (direction === 'output') {
      module.assign(name, printer.print(slice(word, signal.offset, signal.width, false), signal.width));
    } else {
      const value = wire(name, rangeOfBits(signal.width, signal.signed));
      printer.bind(value, name);
      incoming.set(signal.offset, value);
    }
  }

  if (ports[0].direction === 'output' || channel.data === undefined) return;
  const parts = layout.fields.flatMap(({ offset, width, presence }) => [
    { value: incoming.get(offset) ?? FALSE, width },
    ...(presence === undefined
      ? []
      : [{ value: incoming.get(presence) ?? (incoming.has(offset) ? TRUE : FALSE), width: 1 }]),
  ]);
  module.assign(channel.data, printer.print(pack(parts), layout.width));
}

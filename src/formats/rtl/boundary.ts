// Sources and sinks that become ports of the top module.
import type { Design } from '../../compile/compile';
import { rangeOfBits } from '../../expr/integers';
import { FALSE, pack, slice, TRUE, wire, wordType } from '../../netlist/logic';
import { isRandom, type Net } from '../../netlist/netlist';
import type { Layout } from '../../packets/layout';
import { fieldSignals, type FieldSignal } from '../signals';
import type { ExpressionPrinter } from './expressions';
import type { ModuleText, RtlPort } from './moduleText';
import { claimStably } from './names';
import { describeLayout } from './packets';

/** A port that carries one signal of a source's or sink's channel. `data` is the whole word, filled up to bytes. */
export interface BoundaryPort extends RtlPort {
  readonly width: number;
  readonly node: number;
  readonly channel: number;
  readonly signal: 'valid' | 'ready' | 'data' | FieldSignal;
}

export interface ChannelSignals {
  /** What the names of further signals of the channel start with. */
  readonly prefix: string;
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

/** The one channel of a source or a sink. */
export function endOf({ network }: Design, node: number): { channel: number; entering: boolean } {
  const { inputs, outputs } = network.nodes[node];
  return { channel: outputs[0] ?? inputs[0], entering: outputs.length > 0 };
}

/** Declares the top module's ports, given each node's prefix, and gives them by node. */
export function declareBoundary(
  design: Design,
  module: ModuleText,
  prefixes: ReadonlyMap<number, string>,
): Map<number, BoundaryPort[]> {
  const { axi } = module.style;
  const wanted = [...prefixes].flatMap(([node, prefix]) => {
    const { channel, entering } = endOf(design, node);
    const { path } = design.network.nodes[node];
    const layout = design.layouts[channel];
    const start = axi ? `${entering ? 's' : 'm'}_axis_${prefix}t` : prefix;
    const port = (suffix: string, signal: BoundaryPort['signal'], width = 1, more = {}): [string, BoundaryPort] => {
      const direction = entering === (signal === 'ready') ? 'output' : 'input';
      const key = typeof signal === 'string' ? [path, signal] : [path, signal.field.name, signal.isPresence];
      return [JSON.stringify(key), { name: start + suffix, direction, width, node, channel, signal, ...more }];
    };
    const bytes = port('data', 'data', 8 * Math.ceil(layout.width / 8), { remark: describeLayout(layout) });
    const fields = fieldSignals(design, channel).map((one) => port(one.suffix, one, one.width, { signed: one.signed }));
    return [port('valid', 'valid'), port('ready', 'ready'), ...(axi ? (layout.width > 0 ? [bytes] : []) : fields)];
  });

  // Handshakes claim their names first, so that a field called "valid" cannot take one.
  const names = new Map(
    [true, false].flatMap((handshakes) => {
      const group = wanted.filter(([, { signal }]) => (typeof signal === 'string') === handshakes);
      return [...claimStably(module.names, new Map(group.map(([key, { name }]) => [key, name])))];
    }),
  );
  const ports = new Map([...prefixes.keys()].map((node) => [node, [] as BoundaryPort[]]));
  for (const [key, port] of wanted) {
    const named = { ...port, name: names.get(key)! };
    module.port(named);
    ports.get(port.node)!.push(named);
  }
  return ports;
}

/** Joins the data ports of one source or sink to the signal that holds its channel's word. */
export function connectData(
  module: ModuleText,
  printer: ExpressionPrinter,
  ports: readonly BoundaryPort[],
  layout: Layout,
  data: string,
): void {
  const signalOf = (name: string, type: Parameters<typeof wire>[1]): Net => {
    const net = wire(name, type);
    printer.bind(net, name);
    return net;
  };
  const carriers = ports.filter(({ signal }) => signal !== 'valid' && signal !== 'ready');
  if (ports[0].direction === 'output') {
    const word = signalOf(data, wordType(layout.width));
    for (const { name, signal, width } of carriers)
      module.assign(
        name,
        printer.print(typeof signal === 'string' ? word : slice(word, signal.offset, width, false), width),
      );
    return;
  }

  const incoming = new Map<number, Net>();
  for (const { name, signal, width, signed = false } of carriers) {
    const value = signalOf(name, rangeOfBits(width, signed));
    if (typeof signal === 'string') return module.assign(data, printer.print(value, layout.width));
    incoming.set(signal.offset, value);
  }
  const parts = layout.fields.flatMap(({ offset, width, presence }) => [
    { value: incoming.get(offset) ?? FALSE, width },
    ...(presence === undefined
      ? []
      : [{ value: incoming.get(presence) ?? (incoming.has(offset) ? TRUE : FALSE), width: 1 }]),
  ]);
  module.assign(data, printer.print(pack(parts), layout.width));
}

// Sources and sinks that become ports of the top module.
import { readerOf } from '../../compile/channelEnds';
import type { Design } from '../../compile/compile';
import { signalsOfType, type FieldSignal } from '../../export/signals/fields';
import { rangeOfBits } from '../../expr/integers';
import { mustGet } from '../../model/maps';
import { FALSE, pack, slice, TRUE, wire, wordType } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import type { Layout } from '../../packets/layout';
import type { PacketType } from '../../packets/type';
import { claimStably } from '../../text/stableNames';
import type { Style } from '../style';
import type { ExpressionPrinter } from '../verilog/expressions';
import type { ModuleText, RtlPort } from '../verilog/moduleText';
import { describeLayout, partsOf } from '../verilog/packetFields';
import { tailTest, type TailTest } from './tlast';

/** A port that carries one signal of a source's or sink's channel. `data` is the whole word, filled up to bytes. */
export interface BoundaryPort extends RtlPort {
  readonly width: number;
  readonly node: number;
  readonly channel: number;
  /** Where `signal` lies. That is the channel's layout, unless the port states a type with another. */
  readonly layout: Layout;
  readonly type: PacketType;
  readonly signal: 'valid' | 'ready' | 'data' | 'last' | FieldSignal;
  /** It only shows a channel that stays inside, and `node` is the one that reads that channel. */
  readonly onlyObserves: boolean;
  /** Only for `last`. */
  readonly isTail?: TailTest;
}

export interface ChannelSignals {
  /** What the names of further signals of the channel start with. */
  readonly prefix: string;
  readonly valid: string;
  readonly ready: string;
  /** Missing on a channel of tokens. */
  readonly data?: string;
}

export function isHandshake({ signal }: BoundaryPort): boolean {
  return signal === 'valid' || signal === 'ready';
}

export function isOutgoingValid({ signal, direction }: BoundaryPort): boolean {
  return signal === 'valid' && direction === 'output';
}

/** The one channel of a source or a sink. */
export function endOf({ network }: Design, node: number): { channel: number; entering: boolean } {
  const { inputs, outputs } = network.nodes[node];
  return { channel: outputs[0] ?? inputs[0], entering: outputs.length > 0 };
}

/** A word can have more bits than its channel's packets need. Observation ports show those too. */
function everyBit(layout: Layout): FieldSignal[] {
  return partsOf(layout).map((part) => ({ ...part, suffix: part.name, signed: part.field.signed && !part.isPresence }));
}

/** The ports of one source, sink or observed channel, with the names that they would like. */
function wantedPorts(
  design: Design,
  axi: boolean,
  index: number,
  prefix: string,
  onlyObserves: boolean,
): BoundaryPort[] {
  const node = onlyObserves ? readerOf(design.network, index) : index;
  const { channel, entering } = onlyObserves ? { channel: index, entering: false } : endOf(design, node);
  const stated = onlyObserves ? undefined : design.network.top.portTypes.get(design.network.nodes[node].path);
  const layout = stated?.layout ?? design.layouts[channel];
  const type = stated?.type ?? design.types[channel];
  const role = entering ? 's_' : 'm_';
  const start = axi ? `${onlyObserves ? 'obs_' : role}axis_${prefix}t` : `${onlyObserves ? 'obs_' : ''}${prefix}`;
  const port = (suffix: string, signal: BoundaryPort['signal'], width = 1, more = {}): BoundaryPort => {
    const direction = onlyObserves || entering === (signal === 'ready') ? 'output' : 'input';
    return { name: start + suffix, direction, width, node, channel, layout, type, signal, onlyObserves, ...more };
  };
  const ports = [port('valid', 'valid'), port('ready', 'ready')];
  if (!axi) {
    for (const field of onlyObserves ? everyBit(layout) : signalsOfType(type, layout))
      ports.push(port(field.suffix, field, field.width, { signed: field.signed }));
    return ports;
  }
  if (layout.width > 0)
    ports.push(port('data', 'data', 8 * Math.ceil(layout.width / 8), { remark: describeLayout(layout) }));
  // An input needs no tlast, because its tdata says which flit is the tail.
  const isTail = entering ? undefined : tailTest(design, channel, type, layout);
  if (isTail) ports.push(port('last', 'last', 1, { isTail }));
  return ports;
}

/** In the module's order. Each tlast comes at the end, so that its presence moves no other port. */
export function inOrder(byNode: ReadonlyMap<number, readonly BoundaryPort[]>): BoundaryPort[] {
  return [...byNode.values()].flat().sort((a, b) => Number(a.signal === 'last') - Number(b.signal === 'last'));
}

/** Declares the top module's ports. `prefixes` and the result are by node, or with `onlyObserves` by channel. */
export function declareBoundary(
  design: Design,
  module: ModuleText,
  prefixes: ReadonlyMap<number, string>,
  onlyObserves = false,
): Map<number, BoundaryPort[]> {
  const wanted = [...prefixes].flatMap(([index, prefix]) =>
    wantedPorts(design, module.style.axi, index, prefix, onlyObserves),
  );
  const keyOf = ({ node, channel, signal }: BoundaryPort): string => {
    const path = onlyObserves ? prefixes.get(channel) : design.network.nodes[node].path;
    return JSON.stringify(typeof signal === 'string' ? [path, signal] : [path, signal.field.name, signal.isPresence]);
  };

  // Handshakes claim their names first, so that a field called "valid" cannot take one.
  const names = new Map(
    [true, false].flatMap((handshakes) => {
      const group = wanted.filter(({ signal }) => (typeof signal === 'string') === handshakes);
      return [...claimStably(module.names, new Map(group.map((port) => [keyOf(port), port.name])))];
    }),
  );
  const ports = new Map([...prefixes.keys()].map((index) => [index, [] as BoundaryPort[]]));
  for (const port of wanted)
    mustGet(ports, onlyObserves ? port.channel : port.node).push({ ...port, name: mustGet(names, keyOf(port)) });
  for (const port of inOrder(ports)) module.port(port);
  return ports;
}

/** AXI-Stream wants these low during a reset, whatever the registers hold. */
export function isLowInReset({ axi }: Style, port: BoundaryPort): boolean {
  return axi && port.direction === 'output' && isHandshake(port);
}

/** Gives the signals that stand for a port's valid and ready inside the top module. */
export function connectHandshakes(
  module: ModuleText,
  [valid, ready]: readonly BoundaryPort[],
  prefix: string,
  resetOf: (channel: number) => string,
): ChannelSignals {
  const inside = (port: BoundaryPort, suffix: string): string => {
    if (!isLowInReset(module.style, port)) return port.name;
    const signal = module.signal(prefix + suffix, 1);
    const running = `${module.style.resetLevel ? '!' : ''}${resetOf(port.channel)}`;
    module.assign(port.name, `${running} && ${module.read(signal)}`);
    return signal;
  };
  return { prefix, valid: inside(valid, 'valid'), ready: inside(ready, 'ready') };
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
  const dataPorts = ports.filter((port) => !isHandshake(port));
  if (ports[0].direction === 'output') {
    const word = signalOf(data, wordType(layout.width));
    for (const { name, signal, width, isTail } of dataPorts) {
      const bits = typeof signal === 'string' ? word : slice(word, signal.offset, width, false);
      module.assign(name, printer.print(isTail ? isTail(word, data) : bits, width));
    }
    return;
  }

  const incoming = new Map<number, Net>();
  for (const { name, signal, width, signed = false } of dataPorts) {
    const value = signalOf(name, rangeOfBits(width, signed));
    if (typeof signal === 'string') {
      // One port brings the whole word.
      module.assign(data, printer.print(value, layout.width));
      return;
    }
    incoming.set(signal.offset, value);
  }
  const parts = layout.fields.flatMap(({ offset, width, presence }) => {
    const field = { value: incoming.get(offset) ?? FALSE, width };
    if (presence === undefined) return [field];
    // Without a port for its presence bit, a field is in every packet or in none.
    const alwaysPresent = incoming.has(offset) ? TRUE : FALSE;
    return [field, { value: incoming.get(presence) ?? alwaysPresent, width: 1 }];
  });
  module.assign(data, printer.print(pack(parts), layout.width));
}

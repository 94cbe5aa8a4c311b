// Keeps apart wires that would lie on each other: those at one pin, and those from an array back to itself.
import { appendTo, getOrCreate } from '../model/maps';
import { parsePort, type Model } from '../model/model';
import { figureOf, positionOf, SMALL_TEXT_SIZE } from './figure';
import type { ShownChannel, ShownModule, SharedPin } from './looks';
import { pinsOf } from './pins';
import { minus, plus, type Terminal } from './plane';
import { OUTWARD } from './taps';
import { textWidth } from './text';

/** One end of a wire: 0 is its `from`, and 1 its `to`. */
interface WireEnd {
  readonly channel: ShownChannel;
  readonly side: 0 | 1;
}

/** Further out than any node lies. */
const FAR = 1e9;

/** Gives each wire at a shared pin a tap, and each loop its turn, in an order in which they need not cross. */
export function withWiresApart(model: Model, module: ShownModule): ShownModule {
  const atPins = new Map<string, WireEnd[]>();
  const loops = new Map<ShownChannel, number>();
  const loopsByNode = new Map<string, number>();
  for (const channel of module.channels) {
    appendTo(atPins, channel.from, { channel, side: 0 });
    appendTo(atPins, channel.to, { channel, side: 1 });
    const node = channel.look && !channel.via ? parsePort(channel.from).node : undefined;
    if (node !== parsePort(channel.to).node) continue;
    const turn = loopsByNode.get(node) ?? 0;
    loops.set(channel, turn);
    loopsByNode.set(node, turn + 1);
  }
  const shared = [...atPins].filter(([, ends]) => ends.length > 1);
  if (shared.length === 0 && loops.size === 0) return module;

  const nodes = new Map(module.nodes.map((node) => [node.name, node]));
  const terminalAt = (end: string): Terminal | undefined => {
    const { node: name, port } = parsePort(end);
    const node = nodes.get(name);
    const own = node && figureOf(node, model).ports.get(port);
    return node && own && { at: plus(own.at, positionOf(node)), side: own.side };
  };
  const placeOf = ({ channel, side }: WireEnd, pin: Terminal): number => {
    const turn = loops.get(channel);
    if (turn !== undefined) return 2 * FAR - turn;
    const target = channel.via?.at(side === 0 ? 0 : -1) ?? terminalAt(side === 0 ? channel.to : channel.from)?.at;
    const [dx, dy] = minus(target ?? pin.at, pin.at);
    const [outX, outY] = OUTWARD[pin.side];
    const across = outX === 0 ? dx : dy;
    if (dx * outX + dy * outY >= 0) return across;
    // A wire that turns back takes an outer tap.
    return (across > 0 ? FAR : -FAR) - across;
  };

  const sharedPins = new Map<string, SharedPin[]>();
  const taps = new Map<ShownChannel, [number, number]>();
  for (const [end, ends] of shared) {
    const pin = terminalAt(end);
    if (!pin) continue;
    const inOrder = ends.toSorted((a, b) => placeOf(a, pin) - placeOf(b, pin));
    for (const [tap, { channel, side }] of inOrder.entries()) getOrCreate(taps, channel, () => [0, 0])[side] = tap;
    const widths = ends.map(({ channel, side }) => textWidth(channel.look?.picks?.[side] ?? '', SMALL_TEXT_SIZE));
    const { node, port } = parsePort(end);
    appendTo(sharedPins, node, { pin: port, wires: ends.length, widestPick: Math.max(...widths) });
  }
  return {
    ...module,
    nodes: module.nodes.map((node) => {
      const shared = sharedPins.get(node.name);
      if (!shared) return node;
      return { ...node, look: { ...(node.look ?? { drawn: node, pins: pinsOf(model, undefined, node) }), shared } };
    }),
    channels: module.channels.map((channel) => {
      if (!taps.has(channel) && !loops.has(channel)) return channel;
      return {
        ...channel,
        look: { drawn: channel, ...channel.look, taps: taps.get(channel), loop: loops.get(channel) },
      };
    }),
  };
}

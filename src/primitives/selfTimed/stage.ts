// A stage of an asynchronous pipeline. On its channels, irdy is a request that has not been acknowledged, and a
// transfer is the tick before the acknowledge, so that it works beside every other kind.
import type { CellBuilder } from '../../netlist/builder';
import type { Levels } from '../../netlist/cell';
import { add, and, constant, constantWord, FALSE, le, mux, ne, not, or, sub, TRUE } from '../../netlist/logic';
import type { Net, Register } from '../../netlist/netlist';
import { PacketLogic } from '../../packets/circuits';
import { encodePacket } from '../../packets/layout';
import type { BoundCondition } from '../../expr/bind';
import type { Packet } from '../../model/model';
import { definePrimitive, IN_AND_OUT, type Port } from '../definition';
import { configOf, type ConfiguredNode } from '../nodes';
import { choice, count, initialPackets, optionalCondition, PropertyError, type Located } from '../properties';
import { STYLES, type Style } from './styles';
import { PASS_THROUGH } from '../traits';

export const MAX_TICKS = 1_000_000;
export const SELF_TIMED = 'is self-timed, and a clocked copy of its gates would not be that circuit';

interface Config {
  readonly style: string;
  readonly logic: number;
  readonly slow: Located<BoundCondition> | '';
  readonly init: readonly Packet[];
}

export const stage = definePrimitive({
  kind: 'stage',
  title: 'Async stage',
  help: 'A stage of an asynchronous pipeline, with a tick as one gate delay. GasP and IPCMOS are timed stages, and the other styles are gate equations.',
  properties: {
    style: choice(Object.keys(STYLES), { label: 'Style', help: 'The control circuit, and with it the handshake.' }),
    logic: count(0, MAX_TICKS, {
      label: 'Logic delay',
      help: 'The ticks by which the logic after its latch holds back a request.',
      fallback: 0,
    }),
    slow: optionalCondition({
      label: 'Slow when',
      help: 'A packet that meets this takes twice the logic delay.',
    }),
    init: initialPackets(1, {
      label: 'Starts with',
      help: 'One token or one packet, in a two-phase style.',
    }),
  },
  traits: { ...PASS_THROUGH, stores: true, showsOccupancy: true },
  ports: () => IN_AND_OUT,
  caption: ({ style = 'flip-flop', logic }) => `${style}${logic ? ` +${logic}` : ''}`,
  validate({ style, init }) {
    const most = STYLES[style].phases === 2 ? 1 : 0;
    if (init.length <= most) return;
    const message = most === 0 ? 'A four-phase stage starts empty.' : 'A stage starts with one packet at most.';
    throw new PropertyError(message, { property: 'init' });
  },
  flows: ({ init, slow }) => [
    { to: 0, from: [0], tests: slow || undefined },
    { to: 0, creates: init },
  ],
  behavioural: () => SELF_TIMED,
  equations(config, cell, [i], [o]) {
    const style = STYLES[config.style];
    const { rout, ain, connect } = style.control(cell, config.init.length);
    const occupied = ne(store(cell, style.latches, config.init, i, o), 0);
    const input = receive(cell, style, i, ain);
    const output = send(cell, style, o, afterLogic(cell, config, o, rout, occupied), occupied);
    connect(input.request, output.acknowledge);
    // A transfer is the tick before the acknowledge.
    const { next = ain } = ain;
    i.trdy.driver = style.phases === 2 ? ne(next, ain) : and(next, not(ain));
    cell.drives({ levels: { inputs: [input], outputs: [output] } });
  },
});

export function isFourPhase(node: ConfiguredNode): boolean {
  const config = configOf(node, stage);
  return config !== undefined && STYLES[config.style].phases === 4;
}

/** The data path. Gives the number of packets that have been acknowledged at the input, and not yet at the output. */
function store(cell: CellBuilder, capacity: number, init: readonly Packet[], i: Port, o: Port): Net {
  const { width } = o.layout;
  const count = cell.counter('count', capacity, init.length);
  cell.update(count, sub(add(count, i.xfer), o.xfer));
  const head = width > 0 ? cell.pointer('head', capacity, o.xfer) : undefined;
  const tail = width > 0 ? cell.pointer('tail', capacity, i.xfer) : undefined;
  const words = init.map((packet) => encodePacket(o.layout, packet));
  const write = { enable: i.xfer, address: tail ?? FALSE, data: i.data };
  const slots = width > 0 ? cell.memory('latches', capacity, width, words, write) : undefined;
  o.data.driver = slots ? cell.read(slots, head ?? FALSE) : constantWord(0n, 0);
  cell.holds({ capacity, count, head, tail, slots, lag: { stuck: FALSE } });
  return count;
}

/** The request behind the logic. A return to zero is not delayed. */
function afterLogic(cell: CellBuilder, { style, logic, slow }: Config, o: Port, rout: Net, occupied: Net): Net {
  if (logic === 0) return rout;
  const needed = mux(slow ? new PacketLogic([o]).holds(slow.expr) : FALSE, constant(2 * logic), constant(logic));
  const sent = cell.flag('sent');
  const elapsed = cell.counter('elapsed', needed);
  const isDue = and(le(needed, elapsed), slow ? occupied : TRUE);
  const request = STYLES[style].phases === 2 ? mux(isDue, rout, sent) : and(rout, or(sent, isDue));
  cell.update(sent, request);
  cell.update(elapsed, mux(ne(rout, request), add(elapsed, 1), FALSE));
  return request;
}

/** Any sender but a four-phase stage stands for one that keeps the protocol. */
function receive(cell: CellBuilder, { phases }: Style, i: Port, ain: Register): Levels {
  if (i.peer) i.peer.acknowledge.driver = ain;
  if (phases === 4) return { request: i.peer?.request ?? and(i.irdy, not(ain)), acknowledge: ain };
  // No sender answers in no time, and a latch that is still closing relies on that.
  const answered = cell.flag('answered');
  cell.update(answered, i.xfer);
  return { request: ne(ain, and(i.irdy, not(answered))), acknowledge: ain };
}

function send(cell: CellBuilder, { phases }: Style, o: Port, request: Net, occupied: Net): Required<Levels> {
  const acknowledge = o.peer?.acknowledge ?? cell.flag('taken');
  if (o.peer) o.peer.request.driver = request;
  if (acknowledge.op === 'register')
    cell.update(acknowledge, phases === 2 ? ne(acknowledge, o.xfer) : or(o.xfer, and(acknowledge, request)));
  o.irdy.driver = and(occupied, phases === 2 ? ne(request, acknowledge) : and(request, not(acknowledge)));
  return { request, acknowledge };
}

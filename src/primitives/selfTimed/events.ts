// Sutherland's event modules. An event is a transfer, its packet is the data bundled with it, and a wire's level
// changes with each one. A module takes one tick. It refuses an event only if that breaks its protocol.
import type { CellBuilder } from '../../netlist/builder';
import { add, and, constant, constantWord, eq, FALSE, le, mux, ne, not, or, sub, TRUE } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import { PacketLogic } from '../../packets/circuits';
import { definePrimitive, IN_AND_OUT, numbered, STRAIGHT_THROUGH, type Flow, type Port } from '../definition';
import { conditions, count, flag } from '../properties';
import { PASS_THROUGH } from '../traits';
import { MAX_TICKS, SELF_TIMED } from './stage';

const common = {
  properties: {},
  // An event that comes too soon is lost or reordered, so timing decides what comes out of every one of them.
  traits: { ...PASS_THROUGH, stores: true, chooses: true },
  caption: (): string => '',
  behavioural: (): string => SELF_TIMED,
};
const TOO_SOON = 'has an event before the last one has left the module';
const passes = (...pairs: [from: number, to: number][]): Flow[] => pairs.map(([from, to]) => ({ to, from: [from] }));

/** Gives the word that `data` had when `enable` was last 1. */
function kept(cell: CellBuilder, name: string, data: Net, enable: Net): Net {
  if (!data.word) return constantWord(0n, 0);
  return cell.read(cell.memory(name, 1, data.word, [], { enable, address: FALSE, data }), FALSE);
}

/** Puts an event on an output, one tick after `fires`. The outputs must be given in order. */
function emit(cell: CellBuilder, o: Port, fires: Net, data: Net): Net {
  const [pending, level] = ['pending', 'level'].map((name) => cell.flag(`${o.name}_${name}`));
  cell.update(pending, or(fires, and(pending, not(o.trdy))));
  cell.update(level, not(level), fires);
  o.irdy.driver = pending;
  o.data.driver = kept(cell, `${o.name}_data`, data, fires);
  const earlier = cell.cell.sideband?.levels?.outputs ?? [];
  cell.drives({ levels: { inputs: [], outputs: [...earlier, { request: level }] } });
  return pending;
}

/** An input that remembers one event until it is used. */
function remembering(cell: CellBuilder, i: Port, init = 0): { present: Net; data(): Net; useWhen(used: Net): void } {
  const waits = cell.counter(`${i.name}_waits`, 1, init);
  const present = or(waits, i.irdy);
  i.trdy.driver = not(waits);
  return {
    present,
    data: () => mux(waits, kept(cell, `${i.name}_data`, i.data, i.xfer), i.data),
    useWhen: (used) => cell.update(waits, and(present, not(used))),
  };
}

const cElement = definePrimitive({
  ...common,
  kind: 'c-element',
  title: 'C-element',
  help: 'Gives an event once both inputs have had one. The packet is that of the first input.',
  properties: {
    primed: flag({ label: 'Primed', help: 'The second input is inverted, so it starts as if it had had an event.' }),
  },
  ports: () => ({ inputs: numbered('i', 2), outputs: ['o'] }),
  caption: ({ primed }) => (primed ? 'primed' : ''),
  flows: () => [STRAIGHT_THROUGH],
  protocol: () => 'has a second event before the C-element has fired',
  equations({ primed }, cell, [i0, i1], [o]) {
    const both = [remembering(cell, i0), remembering(cell, i1, Number(primed))];
    const fires = and(both[0].present, both[1].present, not(o.irdy));
    for (const input of both) input.useWhen(fires);
    emit(cell, o, fires, both[0].data());
  },
});

const xor = definePrimitive({
  ...common,
  kind: 'xor',
  title: 'XOR',
  help: 'Passes on an event from either input. They must not come together.',
  ports: () => ({ inputs: numbered('i', 2), outputs: ['o'] }),
  flows: () => passes([0, 0], [1, 0]),
  protocol: () => 'has an event too close to another, and the XOR would lose both',
  equations(_, cell, [i0, i1], [o]) {
    const free = not(emit(cell, o, or(i0.xfer, i1.xfer), mux(i0.irdy, i0.data, i1.data)));
    i0.trdy.driver = free;
    i1.trdy.driver = and(free, not(i0.irdy));
  },
});

const toggle = definePrimitive({
  ...common,
  kind: 'toggle',
  title: 'Toggle',
  help: 'Sends events to its outputs in turn, to the one with the dot first.',
  ports: () => ({ inputs: ['i'], outputs: numbered('o', 2) }),
  flows: () => passes([0, 0], [0, 1]),
  protocol: () => TOO_SOON,
  equations(_, cell, [i], outputs) {
    const turn = cell.flag('turn');
    cell.update(turn, not(turn), i.xfer);
    i.trdy.driver = not(or(...outputs.map((o, k) => emit(cell, o, and(i.xfer, eq(turn, k)), i.data))));
  },
});

const select = definePrimitive({
  ...common,
  kind: 'select',
  title: 'Select',
  help: 'Steers each event by its packet: the first true condition picks the output, or else the last output is taken.',
  properties: {
    when: conditions({ label: 'When', help: 'One condition for each output but the last.', initial: ['true'] }),
  },
  ports: ({ when }) => ({ inputs: ['i'], outputs: numbered('o', Array.isArray(when) ? when.length + 1 : 2) }),
  caption: ({ when }) => (Array.isArray(when) ? when.join('; ') : ''),
  flows: ({ when }) =>
    Array.from({ length: when.length + 1 }, (_, to) => ({ to, from: [0], route: { conditions: when, picked: to } })),
  protocol: () => TOO_SOON,
  equations({ when }, cell, [i], outputs) {
    const logic = new PacketLogic([i]);
    const holds = [...when.map(({ expr }) => logic.holds(expr)), TRUE];
    const picked = (k: number): Net => and(i.xfer, holds[k], ...holds.slice(0, k).map(not));
    i.trdy.driver = not(or(...outputs.map((o, k) => emit(cell, o, picked(k), i.data))));
  },
});

const call = definePrimitive({
  ...common,
  kind: 'call',
  title: 'Call',
  help: "Passes either client's request to a shared procedure, and its done back to that client. Calls must not overlap.",
  ports: () => ({ inputs: ['r0', 'r1', 'd'], outputs: ['r', 'd0', 'd1'] }),
  flows: () => passes([0, 0], [1, 0], [2, 1], [2, 2]),
  protocol: (_, input) => (input < 2 ? 'calls while another call is under way' : 'says done, but nothing was called'),
  equations(_, cell, [r0, r1, d], [r, ...dones]) {
    const busy = cell.flag('busy');
    const client = cell.flag('client');
    const called = or(r0.xfer, r1.xfer);
    cell.update(busy, or(called, and(busy, not(d.xfer))));
    cell.update(client, r1.xfer, called);
    const free = not(or(busy, emit(cell, r, called, mux(r0.irdy, r0.data, r1.data))));
    r0.trdy.driver = free;
    r1.trdy.driver = and(free, not(r0.irdy));
    d.trdy.driver = and(busy, not(or(...dones.map((o, k) => emit(cell, o, and(d.xfer, eq(client, k)), d.data)))));
  },
});

const arbiter = definePrimitive({
  ...common,
  kind: 'arbiter',
  title: 'Arbiter',
  help: 'Grants one request, and the other only after its done. Requests that come together take turns.',
  ports: () => ({ inputs: ['r0', 'd0', 'r1', 'd1'], outputs: ['g0', 'g1'] }),
  flows: () => passes([0, 0], [2, 1]),
  protocol: (_, input) => (input % 2 === 0 ? 'asks again before it was granted' : 'says done, but has no grant'),
  equations(_, cell, [r0, d0, r1, d1], grants) {
    const busy = cell.flag('busy');
    const owner = cell.counter('owner', 1, 1);
    const asks = [r0, r1].map((r) => remembering(cell, r));
    const free = not(or(busy, ...grants.map(({ irdy }) => irdy)));
    const wins = asks.map(({ present }, k) => and(free, present, or(not(asks[1 - k].present), ne(owner, k))));
    [d0, d1].forEach((d, k) => {
      asks[k].useWhen(wins[k]);
      emit(cell, grants[k], wins[k], asks[k].data());
      d.trdy.driver = and(busy, eq(owner, k));
    });
    cell.update(busy, or(...wins, and(busy, not(or(d0.xfer, d1.xfer)))));
    cell.update(owner, wins[1], or(...wins));
  },
});

const capturePass = definePrimitive({
  ...common,
  kind: 'capture-pass',
  title: 'Capture-pass',
  help: 'A register that holds a packet from an event on c until one on p, and answers them on cd and pd.',
  ports: () => ({ inputs: ['c', 'p'], outputs: ['cd', 'pd'] }),
  flows: () => passes([0, 0], [1, 1]),
  protocol: (_, input) =>
    input === 0 ? 'captures while the register still holds a packet' : 'passes, but the register holds nothing',
  equations(_, cell, [c, p], [cd, pd]) {
    const holding = cell.flag('holding');
    cell.update(holding, not(holding), or(c.xfer, p.xfer));
    c.trdy.driver = not(or(holding, emit(cell, cd, c.xfer, c.data)));
    p.trdy.driver = and(holding, not(emit(cell, pd, p.xfer, p.data)));
  },
});

const matchedDelay = definePrimitive({
  ...common,
  kind: 'matched-delay',
  title: 'Matched delay',
  help: 'Delays a request, so that it does not overtake the data that goes through logic beside it.',
  properties: {
    ticks: count(1, MAX_TICKS, { label: 'Ticks', help: 'How long the request takes.', fallback: 1 }),
    logic: count(0, MAX_TICKS, { label: 'Logic delay', help: 'How long its data takes to settle.', fallback: 0 }),
  },
  ports: () => IN_AND_OUT,
  caption: ({ ticks = 1 }) => String(ticks),
  flows: () => [STRAIGHT_THROUGH],
  protocol: ({ ticks, logic }) =>
    logic > ticks
      ? `breaks the bundling constraint: its request takes ${ticks} ticks, and its data ${logic}`
      : TOO_SOON,
  equations({ ticks, logic }, cell, [i], [o]) {
    // A request that would be early is refused for as long as it is short, which the checker reports.
    const short = Math.max(0, logic - ticks);
    const waited = cell.counter('waited', short);
    const left = cell.counter('ticks_left', ticks - 1);
    const settled = le(short, waited);
    cell.update(waited, mux(i.xfer, FALSE, add(waited, and(i.irdy, not(settled)))));
    cell.update(left, mux(i.xfer, constant(ticks - 1), sub(left, ne(left, 0))));
    const pending =
      ticks === 1 ? emit(cell, o, i.xfer, i.data) : emit(cell, o, eq(left, 1), kept(cell, 'data', i.data, i.xfer));
    i.trdy.driver = and(settled, eq(left, 0), not(pending));
  },
});

export const EVENT_MODULES = [cElement, xor, toggle, select, call, arbiter, capturePass, matchedDelay] as const;

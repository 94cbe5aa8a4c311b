import type { CellBuilder } from '../netlist/cell';
import { and, constant, eq, firstOf, le, mux, not, or, successor } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import { definePrimitive, MAX_PORTS, numbered, type Port } from './definition';
import { choice, optionalCondition, portCount } from './properties';

type Rival = Omit<Port, 'irdy'> & { readonly irdy: Net };

export const merge = definePrimitive({
  kind: 'merge',
  title: 'Merge',
  help: 'Passes on one offered packet in each cycle. A stalled input keeps its grant.',
  properties: {
    inputs: portCount(MAX_PORTS, { label: 'Inputs', help: 'The number of channels that compete.' }),
    policy: choice(['round-robin', 'priority', 'restless'], {
      label: 'Policy',
      help: 'Inputs take turns, or the lowest one wins. A restless merge takes turns even when it stalls.',
    }),
    hold: optionalCondition({
      label: 'Hold after',
      help: "After a packet that meets this, its input keeps the grant. For wormholes: flit != 'tail'.",
    }),
  },
  ports: (node) => ({ inputs: numbered('i', node.inputs), outputs: ['o'] }),
  caption: ({ policy, hold }) => [policy !== 'round-robin' && policy, hold && 'hold'].filter(Boolean).join(' '),
  flows: ({ inputs, hold }) =>
    Array.from({ length: inputs }, (_, k) => ({ to: 0, from: [k], tests: hold || undefined })),
  withdraws: ({ policy }) => policy === 'restless',
  equations({ policy, hold }, cell, ports, [o]) {
    const lock = hold && ports.length > 1 && cell.lock(ports.length);
    // While one input holds the grant, the arbiter does not see the offers of the others.
    const inputs = ports.map((i, j): Rival =>
      lock ? { ...i, irdy: and(i.irdy, or(not(lock.held), eq(lock.owner, j))) } : i,
    );
    const winner =
      inputs.length === 1
        ? constant(0)
        : policy === 'priority'
          ? byPriority(cell, inputs, o)
          : roundRobin(cell, inputs, o, policy === 'restless');
    const wins = inputs.map((_, j) => eq(winner, j));
    o.irdy.driver = or(...inputs.map((i) => i.irdy));
    inputs.forEach((i, j) => (i.trdy.driver = and(o.trdy, i.irdy, wins[j])));
    o.data.driver = firstOf(
      inputs.slice(0, -1).map((i, j) => [wins[j], i.data]),
      inputs[inputs.length - 1].data,
    );
    if (!lock) return;
    cell.update(lock.held, cell.name('holds', new PacketLogic([o]).holds(hold.expr)), o.xfer);
    cell.update(lock.owner, winner, o.xfer);
  },
});

/** The lowest offering input among the `favoured` ones, else the lowest offering input. */
function pick(cell: CellBuilder, inputs: readonly Rival[], favoured: (j: number) => Net): Net {
  const last = inputs.length - 1;
  const lowest = firstOf(
    inputs.slice(0, last).map((i, j) => [i.irdy, constant(j)]),
    constant(last),
  );
  const cases = inputs.map((i, j) => [and(i.irdy, favoured(j)), constant(j)] as const);
  return cell.name('winner', firstOf(cases, cell.name('lowest', lowest)));
}

function roundRobin(cell: CellBuilder, inputs: readonly Rival[], o: Port, restless: boolean): Net {
  const pointer = cell.counter('pointer', inputs.length - 1);
  const winner = pick(cell, inputs, (j) => le(pointer, j));
  const next = successor(winner, inputs.length);
  cell.update(pointer, restless ? next : mux(o.trdy, next, winner), o.irdy);
  return winner;
}

function byPriority(cell: CellBuilder, inputs: readonly Rival[], o: Port): Net {
  const stalled = cell.flag('stalled');
  const holder = cell.counter('holder', inputs.length - 1);
  const winner = pick(cell, inputs, (j) => and(stalled, eq(holder, j)));
  cell.update(stalled, and(o.irdy, not(o.trdy)));
  cell.update(holder, winner);
  return winner;
}

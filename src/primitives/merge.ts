import type { CellBuilder } from '../netlist/builder';
import { and, constant, eq, firstOf, le, mux, not, or, successor } from '../netlist/logic';
import type { Net, Register } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import { definePrimitive, MAX_PORTS, numbered, type Port } from './definition';
import { choice, optionalCondition, portCount } from './properties';
import { PASS_THROUGH } from './traits';

const POLICIES = ['round-robin', 'priority', 'restless'] as const;

type Policy = (typeof POLICIES)[number];
type Rival = Omit<Port, 'irdy'> & { readonly irdy: Net };

export const merge = definePrimitive({
  kind: 'merge',
  title: 'Merge',
  help: 'Passes on one offered packet in each cycle. A stalled input keeps its grant.',
  properties: {
    inputs: portCount(MAX_PORTS, { label: 'Inputs', help: 'The number of channels that compete.' }),
    policy: choice(POLICIES, {
      label: 'Policy',
      help: 'Inputs take turns, or the lowest one wins. A restless merge takes turns even when it stalls.',
    }),
    hold: optionalCondition({
      label: 'Hold after',
      help: "After a packet that meets this, its input keeps the grant. For wormholes: flit != 'tail'.",
    }),
  },
  traits: { ...PASS_THROUGH, chooses: true, keepsOffers: ({ policy }) => policy !== 'restless' },
  ports: (node) => ({ inputs: numbered('i', node.inputs), outputs: ['o'] }),
  caption: ({ policy, hold }) => [policy !== 'round-robin' && policy, hold && 'hold'].filter(Boolean).join(' '),
  flows: ({ inputs, hold }) =>
    Array.from({ length: inputs }, (_, k) => ({ to: 0, from: [k], tests: hold || undefined })),
  equations({ policy, hold }, cell, ports, [o]) {
    const lock = hold && ports.length > 1 ? addLock(cell, ports.length) : undefined;
    // While one input holds the grant, the arbiter does not see the offers of the others.
    const inputs = ports.map((i, j): Rival =>
      lock ? { ...i, irdy: and(i.irdy, or(not(lock.held), eq(lock.owner, j))) } : i,
    );
    const { winner, pointer } = arbitrate(cell, policy, inputs, o);
    const wins = inputs.map((_, j) => eq(winner, j));
    o.irdy.driver = or(...inputs.map((i) => i.irdy));
    inputs.forEach((i, j) => (i.trdy.driver = and(o.trdy, i.irdy, wins[j])));
    o.data.driver = firstOf(
      inputs.slice(0, -1).map((i, j) => [wins[j], i.data]),
      inputs[inputs.length - 1].data,
    );
    if (hold && lock) {
      cell.update(lock.held, cell.name('holds', new PacketLogic([o]).holds(hold.expr)), o.xfer);
      cell.update(lock.owner, winner, o.xfer);
    }
    return { pointer, lock };
  },
});

/** While `held` is 1, only the input at `owner` is served. */
interface Lock {
  readonly held: Register;
  readonly owner: Register;
}

function addLock(cell: CellBuilder, inputs: number): Lock {
  return { held: cell.flag('held'), owner: cell.counter('owner', inputs - 1) };
}

interface Arbiter {
  /** The index of the input that is granted. */
  readonly winner: Net;
  /** In round robin, the input whose turn it is. */
  readonly pointer?: Register;
}

function arbitrate(cell: CellBuilder, policy: Policy, inputs: readonly Rival[], o: Port): Arbiter {
  if (inputs.length === 1) return { winner: constant(0) };
  if (policy === 'priority') return { winner: byPriority(cell, inputs, o) };
  return roundRobin(cell, inputs, o, policy === 'restless');
}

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

function roundRobin(cell: CellBuilder, inputs: readonly Rival[], o: Port, restless: boolean): Arbiter {
  const pointer = cell.counter('pointer', inputs.length - 1);
  const winner = pick(cell, inputs, (j) => le(pointer, j));
  const next = successor(winner, inputs.length);
  cell.update(pointer, restless ? next : mux(o.trdy, next, winner), o.irdy);
  return { winner, pointer };
}

function byPriority(cell: CellBuilder, inputs: readonly Rival[], o: Port): Net {
  const stalled = cell.flag('stalled');
  const holder = cell.counter('holder', inputs.length - 1);
  const winner = pick(cell, inputs, (j) => and(stalled, eq(holder, j)));
  cell.update(stalled, and(o.irdy, not(o.trdy)));
  cell.update(holder, winner);
  return winner;
}

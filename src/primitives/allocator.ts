import { withName, type Expr } from '../expr/ast';
import type { BoundCondition } from '../expr/bind';
import { fold } from '../expr/fold';
import type { CellBuilder } from '../netlist/builder';
import { add, and, constant, eq, FALSE, firstOf, lt, mux, ne, not, or, sub, TRUE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import { definePrimitive, MAX_PORTS, numbered, type Flow, type Port } from './definition';
import { flag, optionalCondition, portCount, PropertyError, within, type Located } from './properties';
import { PASS_THROUGH } from './traits';

/** What `allow` calls the number of the output in question. */
const OUTPUT = 'output';
/** An exclusive output waits while so many of its flits have not left. */
const MAX_FLITS_BEYOND = 255;

export const allocator = definePrimitive({
  kind: 'allocator',
  title: 'Allocator',
  help: 'Gives each packet any free output that it may take, and lower outputs first. The inputs take turns.',
  since: 2,
  properties: {
    inputs: portCount(MAX_PORTS, { label: 'Inputs', help: 'The number of channels that compete.' }),
    outputs: portCount(MAX_PORTS, { label: 'Outputs', help: 'The number of channels to choose from.' }),
    allow: optionalCondition({
      label: 'Allow',
      help: 'Whether a packet may take the output whose number is "output", as in output / 2 == port. Empty allows all.',
    }),
    follow: optionalCondition({
      label: 'Follow when',
      help: "A packet that meets this takes the output that its input holds. For wormholes: flit != 'head'.",
    }),
    hold: optionalCondition({
      label: 'Hold after',
      help: "After a packet that meets this, its input keeps the output. For wormholes: flit != 'tail'.",
    }),
    exclusive: flag({
      label: 'Exclusive',
      help: 'Each output has an input "left", and is free only once a token has come there for each packet that it sent.',
    }),
  },
  traits: { ...PASS_THROUGH, chooses: true },
  ports: (node) => ({
    inputs: [...numbered('i', node.inputs), ...(node.exclusive === true ? numbered('left', node.outputs) : [])],
    outputs: numbered('o', node.outputs),
  }),
  caption: ({ exclusive, hold }) => [exclusive && 'exclusive', hold && 'hold'].filter(Boolean).join(' '),
  validate({ outputs, allow, follow, hold }) {
    if (Boolean(follow) !== Boolean(hold))
      throw new PropertyError('An allocator has both "follow" and "hold", or neither.', {
        property: follow ? 'follow' : 'hold',
      });
    const hidden = allow && allow.paramReads.find(({ name }) => name === OUTPUT);
    if (hidden)
      throw new PropertyError(`"${OUTPUT}" is the number of an output here, so no parameter may have that name.`, {
        property: 'allow',
        span: hidden,
      });
    // A shift by the output's number can be out of range.
    for (let to = 0; allow && to < outputs; to++) within(allow.origin, () => folded(allow, to));
  },
  flows({ inputs, outputs, allow, follow }) {
    const flows: Flow[] = [];
    for (let to = 0; to < outputs; to++) {
      const allowed = allow && folded(allow, to);
      for (let k = 0; k < inputs; k++) flows.push(...crossing(k, to, allowed, follow));
    }
    return flows;
  },
  asks: ({ inputs, hold }) => (hold ? Array.from({ length: inputs }, (_, input) => ({ input, condition: hold })) : []),
  equations({ inputs: count, allow, follow, hold, exclusive }, cell, ports, outputs) {
    const inputs = ports.slice(0, count);
    const logic = inputs.map((i) => new PacketLogic([i]));
    const follows = logic.map((own, k) => (follow ? cell.name(`follows${k}`, own.holds(follow.expr)) : FALSE));
    const unmatched: Net[] = inputs.map((i) => i.irdy);
    const taken: Net[][] = inputs.map(() => []);
    outputs.forEach((o, j) => {
      const owner = cell.counter(`owner${j}`, count - 1, count - 1);
      const held = hold ? cell.flag(`held${j}`) : undefined;
      const isEmpty = exclusive ? hasEmptied(cell, j, o, ports[count + j]) : undefined;
      const isFree = cell.name(`free${j}`, and(o.trdy, not(held ?? FALSE), isEmpty?.now ?? TRUE));
      const isOpen = and(held ?? FALSE, isEmpty?.hasRoom ?? TRUE);
      const allowed = allow && allowing(allow, j);
      const asks = inputs.map((_, k) => {
        const mayStart = and(isFree, allowed ? logic[k].holds(allowed) : TRUE);
        return cell.name(`asks${k}_${j}`, and(unmatched[k], mux(follows[k], and(isOpen, eq(owner, k)), mayStart)));
      });
      const winner = cell.name(`winner${j}`, firstAfter(owner, asks));
      const wins = asks.map((ask, k) => and(ask, eq(winner, k)));
      o.irdy.driver = or(...asks);
      o.data.driver = firstOf(
        inputs.slice(0, -1).map((i, k) => [eq(winner, k), i.data]),
        inputs[count - 1].data,
      );
      cell.update(owner, winner, o.xfer);
      if (hold && held) cell.update(held, cell.name(`holds${j}`, new PacketLogic([o]).holds(hold.expr)), o.xfer);
      wins.forEach((win, k) => {
        taken[k].push(and(win, o.trdy));
        unmatched[k] = cell.name(`unmatched${k}_${j}`, and(unmatched[k], not(win)));
      });
    });
    inputs.forEach((i, k) => (i.trdy.driver = or(...taken[k])));
    for (const left of ports.slice(count)) left.trdy.driver = TRUE;
  },
});

type Condition = Located<BoundCondition>;

/** `allow`, asked about one output. */
function allowing(allow: Condition, output: number): Expr {
  const number = (name: Expr): Expr => ({ op: 'constant', value: BigInt(output), start: name.start, end: name.end });
  return withName(allow.expr, OUTPUT, number);
}

function folded(allow: Condition, output: number): Condition {
  return { ...allow, expr: fold(allowing(allow, output), () => undefined) };
}

/** The ways from one input to one output. A packet that follows is not asked whether it is allowed. */
function crossing(input: number, to: number, allowed: Condition | '', follow: Condition | ''): Flow[] {
  const conditions = [follow, allowed].filter((condition) => condition !== '');
  const passing = (picked: number): Flow => ({ to, from: [input], route: { conditions, picked } });
  if (conditions.length === 0) return [{ to, from: [input] }];
  return follow ? [passing(0), passing(1)] : [passing(0)];
}

/** The first input that asks, from the one behind the last `owner` on, wrapping round. */
function firstAfter(owner: Net, asks: readonly Net[]): Net {
  const last = asks.length - 1;
  const lowest = firstOf(
    asks.slice(0, last).map((ask, k) => [ask, constant(k)]),
    constant(last),
  );
  return firstOf(
    asks.map((ask, k) => [and(ask, lt(owner, k)), constant(k)]),
    lowest,
  );
}

/** Counts the flits that went out and have not `left`. A token that is owed for none is dropped. */
function hasEmptied(cell: CellBuilder, j: number, o: Port, left: Port): { now: Net; hasRoom: Net } {
  const beyond = cell.counter(`beyond${j}`, MAX_FLITS_BEYOND);
  const sent = add(beyond, o.xfer);
  cell.update(beyond, sub(sent, and(left.irdy, ne(sent, 0))));
  return { now: eq(beyond, 0), hasRoom: ne(beyond, MAX_FLITS_BEYOND) };
}

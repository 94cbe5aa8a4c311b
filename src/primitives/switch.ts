import type { Expr } from '../expr/ast';
import type { BoundCondition } from '../expr/bind';
import type { ModelNode } from '../model/model';
import type { CellBuilder } from '../netlist/builder';
import { and, constant, eq, firstOf, le, lt, mux, not, or, slice, TRUE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import { definePrimitive, MAX_PORTS, numbered, type Flow } from './definition';
import { conditions, optionalCondition, optionalInteger, portCount, PropertyError, type Located } from './properties';
import { PASS_THROUGH } from './traits';

const isIndexed = ({ by }: ModelNode): boolean => typeof by === 'string' && by.trim() !== '';

export const switch_ = definePrimitive({
  kind: 'switch',
  title: 'Switch',
  help: 'Sends each packet to the output of the first true condition, or else to the last output.',
  properties: {
    when: conditions({
      label: 'Conditions',
      help: 'For example dst == 3 or type in {req}.',
      initial: ['true'],
      applies: (node) => !isIndexed(node),
      conflict: 'A switch has either "when" or "by".',
    }),
    by: optionalInteger({
      label: 'Route by',
      help: 'In place of conditions: the number of the output that a packet takes, such as dst.',
      since: 2,
    }),
    outputs: portCount(MAX_PORTS, {
      label: 'Outputs',
      help: 'How many outputs a switch has that routes by a number.',
      since: 2,
      applies: isIndexed,
      conflict: '"outputs" goes with "by". With "when", a switch has one output more than it has conditions.',
    }),
    follow: optionalCondition({
      label: 'Follow when',
      help: "A packet that meets this takes the same output as the one before it. For wormholes: flit != 'head'.",
    }),
  },
  traits: PASS_THROUGH,
  ports: (node) => ({ inputs: ['i'], outputs: numbered('o', outputCount(node)) }),
  caption(node) {
    if (isIndexed(node)) return `by ${node.by}`;
    return Array.isArray(node.when) ? node.when.join('; ') : '';
  },
  validate({ when }) {
    if (when.length >= MAX_PORTS)
      throw new PropertyError(`A switch may have at most ${MAX_PORTS} outputs.`, { property: 'when' });
  },
  flows({ follow, ...routing }) {
    const when = conditionsOf(routing);
    const outputs = [...Array(when.length + 1).keys()];
    const conditions = follow ? [follow, ...when] : when;
    const passing = (to: number, picked: number): Flow => ({ to, from: [0], route: { conditions, picked } });
    // A packet that follows may take any output, and the conditions are never asked of it.
    return outputs.flatMap((to) => (follow ? [passing(to, to + 1), passing(to, 0)] : [passing(to, to)]));
  },
  asks(config) {
    const condition = hasAnOutput(config);
    return condition ? [{ input: 0, condition }] : [];
  },
  equations({ follow, when, by }, cell, [i], outputs) {
    const logic = new PacketLogic([i]);
    const lastOutput = outputs.length - 1;
    const choice = by ? choiceByNumber(by, lastOutput, cell, logic) : choiceByConditions(when, cell, logic);
    let { picks } = choice;
    if (follow) {
      const last = cell.counter('last_output', lastOutput, lastOutput);
      const follows = cell.name('follows', logic.holds(follow.expr));
      const route = cell.name('route', mux(follows, last, choice.number()));
      cell.update(last, route, i.xfer);
      picks = outputs.map((_, j) => [eq(route, j)]);
    }
    outputs.forEach((o, j) => {
      o.irdy.driver = and(i.irdy, ...picks[j]);
      o.data.driver = i.data;
    });
    i.trdy.driver = or(...outputs.map((o) => o.xfer));
  },
});

/** The output that a packet takes unless it follows. */
interface Choice {
  /** By output: the terms that together say that it is picked. */
  readonly picks: readonly (readonly Net[])[];
  number(): Net;
}

function choiceByConditions(when: Routing['when'], cell: CellBuilder, logic: PacketLogic): Choice {
  const matches = when.map(({ expr }, j) => cell.name(`when${j}`, logic.holds(expr)));
  let unclaimed = TRUE;
  const picks = [...matches, TRUE].map((match) => {
    const picked = [unclaimed, match];
    unclaimed = and(unclaimed, not(match));
    return picked;
  });
  const cases = matches.map((match, j) => [match, constant(j)] as const);
  return { picks, number: () => firstOf(cases, constant(when.length)) };
}

/** A number out of range, which only a failed assertion lets by, takes the last output. */
function choiceByNumber(by: Located<BoundCondition>, last: number, cell: CellBuilder, logic: PacketLogic): Choice {
  if (last === 0) return { picks: [[TRUE]], number: () => constant(0) };
  const wanted = cell.name('wanted', logic.integer(by.expr));
  const isEarlier = and(le(0, wanted), lt(wanted, last));
  const picks = Array.from({ length: last }, (_, j) => [eq(wanted, j)]);
  const number = (): Net => mux(isEarlier, slice(wanted, 0, last.toString(2).length, false), constant(last));
  return { picks: [...picks, [not(isEarlier)]], number };
}

function outputCount(node: ModelNode): unknown {
  if (isIndexed(node)) return node.outputs;
  return Array.isArray(node.when) ? node.when.length + 1 : 2;
}

interface Routing {
  readonly when: readonly Located<BoundCondition>[];
  readonly by: Located<BoundCondition> | '';
  readonly outputs: number;
}

/** One for each output but the last. With `by` they compare it with the output's number. */
function conditionsOf({ when, by, outputs }: Routing): readonly Located<BoundCondition>[] {
  if (!by) return when;
  const span = { start: by.expr.start, end: by.expr.end };
  return Array.from({ length: outputs - 1 }, (_, output) => ({
    ...by,
    text: `(${by.text}) == ${output}`,
    expr: { op: '==', left: by.expr, right: { op: 'constant', value: BigInt(output), ...span }, ...span },
  }));
}

/** What a switch that routes by a number needs of each packet. One that follows is not asked for its number. */
export function hasAnOutput({
  by,
  outputs,
  follow,
}: Routing & { readonly follow?: Located<BoundCondition> | '' }): Located<BoundCondition> | undefined {
  if (!by) return undefined;
  const span = { start: by.expr.start, end: by.expr.end };
  const number = (value: number): Expr => ({ op: 'constant', value: BigInt(value), ...span });
  const inRange: Expr = { op: 'between', arg: by.expr, lo: number(0), hi: number(outputs - 1), ...span };
  const text = `(${by.text}) in [0..${outputs - 1}]`;
  if (!follow) return { ...by, text, expr: inRange };
  return { ...by, text: `(${follow.text}) || ${text}`, expr: { op: '||', left: follow.expr, right: inRange, ...span } };
}

/** Whether it is the flow of the packets that follow another. */
export function isFollowing(flow: Flow): boolean {
  return 'from' in flow && flow.route?.conditions[flow.route.picked]?.origin.property === 'follow';
}

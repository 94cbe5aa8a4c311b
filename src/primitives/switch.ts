import type { BoundCondition } from '../expr/bind';
import type { ModelNode } from '../model/model';
import { and, constant, eq, firstOf, mux, not, or, TRUE } from '../netlist/logic';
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
  equations({ follow, ...routing }, cell, [i], outputs) {
    const when = conditionsOf(routing);
    const logic = new PacketLogic([i]);
    let unclaimed = TRUE;
    let picks = outputs.map((_, j) => {
      const matches = j < when.length ? cell.name(`when${j}`, logic.holds(when[j].expr)) : TRUE;
      const picked = [unclaimed, matches];
      unclaimed = and(unclaimed, not(matches));
      return picked;
    });
    if (follow) {
      const last = cell.counter('last_output', when.length, when.length);
      const follows = cell.name('follows', logic.holds(follow.expr));
      const chosen = firstOf(
        when.map((_, j) => [picks[j][1], constant(j)]),
        constant(when.length),
      );
      const route = cell.name('route', mux(follows, last, chosen));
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

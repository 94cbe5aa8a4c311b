import { namesIn } from '../expr/ast';
import { plural } from '../model/names';
import { add, and, eq, FALSE, firstOf, ne, not, or, sub, TRUE } from '../netlist/logic';
import { PacketLogic } from '../packets/circuits';
import { allBut, definePrimitive, MAX_PORTS, numbered } from './definition';
import { MAX_CYCLES } from './gate';
import { choice, conditions, count, PropertyError, rewrites } from './properties';
import { rewritten } from './rewriting';
import { PASS_THROUGH } from './traits';

export const mux = definePrimitive({
  kind: 'mux',
  title: 'Early join',
  help: 'A join that waits only for i0 and the one input that its packet asks for. It drops a packet of each other input, now or when that arrives.',
  properties: {
    when: conditions({
      label: 'Conditions',
      help: "If the first is true of i0's packet, it needs i1; else if the second is, i2; and so on. If none is, it goes on alone.",
      initial: ['true'],
      byInput: true,
    }),
    apply: rewrites({
      label: 'Rewrite',
      help: "A rewrite of i0's packet for each condition, which may read the input that is needed, as in x := i1.x.",
      byInput: true,
    }),
    mode: choice(['anti-token', 'oracle'], {
      label: 'Mode',
      help: 'While it waits, unneeded inputs are stopped (anti-token), or one packet of each is dropped at once (oracle).',
    }),
    lag: count(0, MAX_CYCLES, {
      label: 'Lag',
      help: 'How many packets of an input may be owed. With 0 it waits for every input, like a join.',
      fallback: 15,
    }),
  },
  traits: PASS_THROUGH,
  ports: ({ when }) => ({ inputs: numbered('i', Array.isArray(when) ? when.length + 1 : 2), outputs: ['o'] }),
  caption: ({ when }) => (Array.isArray(when) ? when.join('; ') : ''),
  validate({ when, apply }) {
    if (when.length >= MAX_PORTS)
      throw new PropertyError(`An early join may have at most ${MAX_PORTS} inputs.`, { property: 'when' });
    if (apply.length > when.length) {
      const message = `There are ${plural(apply.length, 'rewrite')} for ${plural(when.length, 'condition')}. Give at most one for each.`;
      throw new PropertyError(message, { property: 'apply' });
    }
    apply.forEach(({ assignments, origin }, k) => {
      const stray = assignments.flatMap(({ value }) => namesIn(value)).find(({ input }) => input && input !== k + 1);
      if (!stray) return;
      const message = `This rewrite may read i0 and i${k + 1} only: nothing waits for i${stray.input} in this case.`;
      throw new PropertyError(message, { ...origin, span: { start: stray.start, end: stray.end } });
    });
  },
  flows: ({ when, apply }) =>
    Array.from({ length: when.length + 1 }, (_, picked) => ({
      to: 0,
      // A rewrite finds an input by its place in this list, so the needed one fills the places up to its own.
      from: [0, ...Array<number>(picked < when.length ? picked + 1 : 0).fill(picked + 1)],
      route: { conditions: when, picked },
      rewrite: apply[picked],
    })),
  equations({ when, apply, mode, lag }, cell, inputs, [o]) {
    const [control, ...others] = inputs;
    const logic = new PacketLogic([control]);
    let unclaimed = TRUE;
    const sides = others.map((port, k) => {
      const matches = cell.name(`when${k}`, logic.holds(when[k].expr));
      const needed = and(unclaimed, matches);
      unclaimed = and(unclaimed, not(matches));
      const owed = lag > 0 ? cell.counter(`owed${k + 1}`, lag) : undefined;
      const ahead = owed && mode === 'oracle' ? cell.flag(`ahead${k + 1}`) : undefined;
      const inStep = eq(owed ?? 0, 0);
      const spared = and(not(needed), or(ne(owed ?? 0, lag), port.irdy, ahead ?? FALSE));
      const settled = cell.name(`settled${k + 1}`, or(and(port.irdy, inStep), spared));
      return { port, needed, owed, ahead, inStep, settled };
    });
    const settled = sides.map((side) => side.settled);
    o.irdy.driver = and(control.irdy, ...settled);
    // What is needed shows only in a packet on offer.
    control.trdy.driver = o.xfer;
    sides.forEach(({ port, needed, owed, ahead, inStep }, k) => {
      const wanted = or(and(o.trdy, ...allBut(settled, k)), ahead ? not(needed) : FALSE);
      port.trdy.driver = and(not(ahead ?? FALSE), or(not(inStep), and(control.irdy, wanted)));
      const ran = ahead ? or(ahead, and(port.xfer, inStep)) : FALSE;
      if (ahead) cell.update(ahead, and(ran, not(o.xfer)));
      if (owed) cell.update(owed, sub(add(owed, and(o.xfer, not(ran))), and(port.xfer, not(ran))));
    });
    const rewrites = apply.map((rewrite, k) => [sides[k].needed, rewritten(rewrite, inputs, o)] as const);
    o.data.driver = firstOf(rewrites, control.data);
    return { sides: sides.map(({ owed, ahead, settled }) => ({ owed, ahead, settled })) };
  },
});

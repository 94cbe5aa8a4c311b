// Invariants as people read them.
import { writerOf } from '../../compile/channelEnds';
import { lit, type Lit, type TypedDesign } from '../../analysis/typedDesign';
import { bufferOf } from '../../netlist/cell';
import { NONE } from '../../packets/sets/bdd';
import type { Classes } from '../classes/classes';
import { boxesOf, describeBox } from '../types/boxes';
import { isWhole, type Invariant, type Term } from './invariants';

const BOXES_NAMED = 4;

export interface Equation {
  /** As in `q1 + q2 = q3`. */
  readonly text: string;
  readonly lit: Lit;
}

export function equationOf(design: TypedDesign, classes: Classes, { terms, total }: Invariant): Equation {
  const { network } = design;
  const [plus, minus] = [1n, -1n].map((sign) => terms.filter(({ coefficient }) => sign * coefficient > 0n));
  // The longer side comes first.
  const flipped = minus.length > plus.length || (minus.length === plus.length && total < 0n);
  const left = flipped ? minus : plus;
  const right = flipped ? plus : minus;
  const excess = flipped ? -total : total;
  const side = (own: readonly Term[], constant: bigint): string =>
    [...own.map((term) => describeTerm(design, classes, term)), ...(constant > 0n ? [constant] : [])].join(' + ') ||
    '0';
  const nodes = terms.map(({ channel }) => writerOf(network, channel));
  return { text: `${side(left, -excess)} = ${side(right, excess)}`, lit: lit(network, [], nodes) };
}

function describeTerm(design: TypedDesign, classes: Classes, term: Term): string {
  const { coefficient, channel } = term;
  const index = writerOf(design.network, channel);
  const { path, outputs } = design.network.nodes[index];
  const name = bufferOf(design.netlist.cells[index]) ? path : `${path}.done${outputs.indexOf(channel)}`;
  const times = coefficient < 0n ? -coefficient : coefficient;
  const which = isWhole(classes, term) ? '' : `[${describeClasses(design, classes, channel, term.classes)}]`;
  return `${times === 1n ? '' : `${times}·`}${name}${which}`;
}

/** A condition that tells these classes from the channel's others, by as few fields as it can. */
export function describeClasses(
  design: TypedDesign,
  classes: Classes,
  channel: number,
  which: readonly number[],
): string {
  const { space, sets } = design.inference;
  const { bdd } = space;
  let set = which.reduce((all, k) => bdd.or(all, classes.sets[channel][k]), NONE);
  const others = bdd.minus(sets[channel], set);
  const needed = new Set<string>();
  for (const { name } of design.types[channel].fields.toReversed()) {
    const wider = space.forget(set, ({ field }) => field === name);
    if (others !== NONE && bdd.and(wider, others) === NONE) set = wider;
    else needed.add(name);
  }
  const bare = space.every((slot) => (needed.has(slot.field) ? bdd.not(NONE) : space.absent(slot)));
  const { boxes, widened } = boxesOf(space, bdd.and(set, bare));
  const texts = boxes.map((box) =>
    Object.keys(box).length === 0 && needed.size > 0 ? `no ${[...needed].join(', ')}` : describeBox(box),
  );
  const shown = texts.length > BOXES_NAMED ? [...texts.slice(0, BOXES_NAMED), '…'] : texts;
  return `${widened ? 'part of ' : ''}${shown.join(' || ')}`;
}

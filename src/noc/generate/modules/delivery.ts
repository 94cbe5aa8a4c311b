// The merges by which flits leave a router's switch for its endpoints. Separate classes each have their own.
import type { Point } from '../../../model/model';
import type { RouterDesign } from '../topology';
import type { Plan } from './plan';
import { listOf, SINGLE, type Copies, type Sketch } from './sketch';

/** One for each local port, by an index of that name. */
export function localCopies({ locals }: RouterDesign, name: string): Copies {
  return locals > 1 ? { each: `${name} in [0..${locals - 1}]`, index: `[${name}]` } : SINGLE;
}

export function bothCopies(outer: Copies, inner: Copies): Copies {
  return { each: listOf(outer.each, inner.each) || undefined, index: outer.index + inner.index };
}

/** There is a merge for each of these. */
export function deliveries({ classes }: Plan, design: RouterDesign, name: string): Copies {
  return bothCopies(localCopies(design, name), classes.areSeparate ? classes.copies : SINGLE);
}

export interface Arrivals {
  /** The switch of each `p` and `v`, whose first outputs are for the local ports. */
  readonly from: string;
  /** Where input `p` stands at an arbiter. */
  readonly rank: string;
}

export function addDelivery(
  sketch: Sketch,
  plan: Plan,
  design: RouterDesign,
  at: Point,
  { from, rank }: Arrivals,
): void {
  const { lanes, classes, hold, options } = plan;
  const ports = design.locals + design.links.length;
  const locals = localCopies(design, 'o');
  const hasLanes = classes.vcs > 1;
  sketch.add('deliver', 'merge', at, {
    for: deliveries(plan, design, 'o').each,
    inputs: hasLanes ? `${ports} * ${classes.size}` : ports,
    policy: options.arbiter === 'priority' ? 'priority' : undefined,
    hold,
  });
  const merge = `deliver${locals.index}${classes.areSeparate ? `[v / ${classes.size}]` : ''}`;
  const place = hasLanes ? `${rank} * ${classes.size} + ${classes.place}` : rank;
  sketch.connect('arrived', `${from}.o${locals.index || '0'}`, `${merge}.i[${place}]`, {
    for: listOf(`p in [0..${ports - 1}]`, lanes.each, locals.each),
  });
}

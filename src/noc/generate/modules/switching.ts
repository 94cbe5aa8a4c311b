// A router's switch: each input lane routes its packet, and each output lane grants one of the inputs that ask for it.
// Every input can reach every output, so that a change of routing is a change of one formula.
import type { Point } from '../../../model/model';
import type { RouterDesign } from '../topology';
import { addAllocation, outputNumber } from './allocation';
import { addDelivery } from './delivery';
import type { Plan } from './plan';
import { listOf, type Sketch } from './sketch';

/** Formulas for the virtual channels between which a packet on `v` can change. */
interface Span {
  readonly size: string;
  readonly first: string;
  /** Of `v` among them. */
  readonly place: string;
}

/** How the rest of the router meets its switch. `p` is a port, and `v` a virtual channel. */
export interface Switching {
  /** For each `p` and `v`. */
  readonly entry: string;
  /** For each `p` of a link, and each `v`. */
  readonly toLink: string;
  /** Where its last column stands. */
  readonly right: number;
}

/** A dateline pairs the channels. Of an odd number, the last shares the upper channel of the pair before it. */
function spanOf({ hasDateline, classes }: Plan): Span | undefined {
  if (!hasDateline) return undefined;
  return classes.vcs % 2 === 0 ? { size: '2', first: 'v - v % 2', place: 'v % 2' } : classes;
}

/** The switch's output for a packet whose field `port` is set. It keeps the upper channel while it goes straight. */
function datelineExit({ locals, crossesDateline, straightTo }: RouterDesign, { size, place }: Span): string {
  const pair = `${place} - ${place} % 2`;
  const [lower, upper] = size === '2' ? ['0', '1'] : [pair, `${place} == ${size} - 1 ? ${place} - 1 : ${pair} + 1`];
  const otherwise = straightTo ? `p == ${straightTo('port')} ? ${place} : ${lower}` : lower;
  const channel = `${crossesDateline?.('port')} ? (${upper}) : ${otherwise}`;
  return `port < ${locals} ? port : ${locals} + (port - ${locals}) * ${size} + (${channel})`;
}

/** Where input `p` stands at an arbiter. With priority, going straight beats turning, which beats entering. */
function rankAt({ options }: Plan, { locals, links, straightTo }: RouterDesign, output?: string): string {
  if (options.arbiter !== 'priority') return 'p';
  const straight = output === undefined ? undefined : straightTo?.(output);
  const turning = `p - ${locals}`;
  const onLink = straight ? `p == ${straight} ? 0 : p < ${straight} ? ${turning} + 1 : ${turning}` : turning;
  return `(p < ${locals} ? p + ${links.length} : ${onLink})`;
}

/** For packets that have no choice. Gives the column of the arbiters. */
function addCrossbar(sketch: Sketch, plan: Plan, design: RouterDesign, [left, y]: Point): number {
  const { lanes, follow, hold, lookAhead, options } = plan;
  const { locals, links } = design;
  const ports = locals + links.length;
  const span = spanOf(plan);
  const inputs = listOf(`p in [0..${ports - 1}]`, lanes.each);
  const lane = `[p]${lanes.index}`;
  const policy = options.arbiter === 'priority' ? 'priority' : undefined;

  const column = span ? left + 220 : left;
  const router = span ? 'allocate' : 'route';
  if (span) {
    sketch.add('route', 'function', [left, y], { for: inputs, apply: `port := ${design.route}` });
    sketch.connect('routed', `route${lane}.o`, `allocate${lane}.i`, { for: inputs });
  }
  const by = span ? datelineExit(design, span) : design.route;
  const outputs = span ? `${locals} + ${links.length} * ${span.size}` : ports;
  sketch.add(router, 'switch', [column, y], { for: inputs, by: lookAhead ? 'port' : by, outputs, follow });

  const right = column + 300;
  const toLinks = `o in [${locals}..${ports - 1}]`;
  const rank = rankAt(plan, design, 'o');
  const grants = { for: listOf(toLinks, lanes.each), inputs: span ? `${ports} * ${span.size}` : ports, policy, hold };
  sketch.add('grant', 'merge', [right, y], grants);
  if (span) {
    const from = `allocate${lane}.o[${locals} + (o - ${locals}) * ${span.size} + w]`;
    const to = `grant[o][${span.first} + w].i[${rank} * ${span.size} + ${span.place}]`;
    sketch.connect('cross', from, to, { for: listOf(inputs, toLinks, `w in [0..${span.size}-1]`) });
  } else {
    sketch.connect('cross', `route${lane}.o[o]`, `grant[o]${lanes.index}.i[${rank}]`, { for: listOf(inputs, toLinks) });
  }
  return right;
}

export function addSwitch(sketch: Sketch, plan: Plan, design: RouterDesign, at: Point): Switching {
  const { lanes, allocation, hasDateline } = plan;
  const lane = `[p]${lanes.index}`;
  const [, y] = at;
  const right = allocation
    ? addAllocation(sketch, plan, design, allocation, at)
    : addCrossbar(sketch, plan, design, at);
  const steering = hasDateline ? 'allocate' : 'route';
  const router = allocation ? 'exit' : steering;
  const toLink = allocation ? `allocate.o[${outputNumber(plan, design)}]` : `grant${lane}.o`;

  if (design.locals > 0)
    addDelivery(sketch, plan, design, [right, y - 180], { from: router + lane, rank: rankAt(plan, design) });
  return { entry: `route${lane}.i`, toLink, right };
}

// The switch of a router that leaves a packet a choice: of the virtual channel, or of the port too.
import { InputError } from '../../../model/errors';
import type { Point } from '../../../model/model';
import { settingName, type Options } from '../settings';
import type { RouterDesign, Topology } from '../topology';
import type { Classes } from './classes';
import type { Plan } from './plan';
import { listOf, type Sketch } from './sketch';

export interface Allocation {
  /** Whether a packet may change to any virtual channel that its class and the datelines allow. */
  readonly takesAnyChannel: boolean;
  /** Whether a channel is given to a packet only once the one before has left it, as wormholes need to escape. */
  readonly isExclusive: boolean;
  /** Rewrites that drop the fields for the ports that a packet may take, and those for its virtual channels too. */
  readonly dropPorts: string;
  readonly dropAll: string;
}

/** Undefined where no packet has a choice. */
export function allocationOf(
  { routers, laneByOrder }: Topology,
  options: Options,
  classes: Classes,
  hasWormholes: boolean,
): Allocation | undefined {
  const designs = routers.map(({ design }) => design);
  const isAdaptive = designs.some((design) => design.otherRoute);
  const escapes = Math.max(...designs.map((design) => design.escape?.channels ?? 0));
  const isAsked = options['vc-allocation'] === 'any' && classes.vcs > 1 && !laneByOrder;
  const takesAnyChannel = escapes > 0 || (isAsked && designs.some(({ links }) => links.length > 0));
  if (!isAdaptive && !takesAnyChannel) return undefined;

  const cause = isAdaptive ? `The routing ${options.routing}` : 'Taking any virtual channel';
  if (options.arbiter === 'priority')
    throw new InputError(
      `${cause} needs inputs that take turns. Set ${settingName(options, 'arbiter')} to round-robin.`,
    );
  if (options.routing === 'look-ahead')
    throw new InputError(`Look-ahead routing needs ${settingName(options, 'vc-allocation')} to be static.`);
  if (classes.vcs <= escapes) {
    const each = classes.areSeparate ? ' for each class' : '';
    throw new InputError(
      `${cause} needs ${escapes + 1} virtual channels${each} on a ${options.kind}: ${escapes} to escape, and one to adapt. Raise ${settingName(options, 'vcs')}.`,
    );
  }
  const dropPorts = listOf('drop port', isAdaptive && 'drop other');
  const dropAll = listOf(dropPorts, options.vcs > 1 && 'drop first, drop last', escapes > 0 && 'drop escape');
  return { takesAnyChannel, isExclusive: escapes > 0 && hasWormholes, dropPorts, dropAll };
}

/** Sets the `first` and the `last` virtual channel that a packet on `v` may take, and the one to `escape` on. */
function channelsFor({ classes, hasDateline }: Plan, design: RouterDesign, allocation: Allocation): string {
  const { first, size, place } = classes;
  const nth = (offset: string): string => (first === '0' ? offset : `${first} + ${offset}`);
  if (!allocation.takesAnyChannel) return 'first := v, last := v';
  if (design.escape) {
    const { channels, pick } = design.escape;
    const escape = nth(`${size} - ${channels}`);
    return `first := ${first}, last := ${nth(`${size} - ${channels + 1}`)}, escape := ${escape}${pick ? ` + (${pick})` : ''}`;
  }
  const last = nth(`${size} - 1`);
  if (!hasDateline) return `first := ${first}, last := ${last}`;
  // A packet takes the upper half from a dateline on, for as long as it goes straight.
  const half = `(${size} + 1) / 2`;
  const staysUpper = design.straightTo ? ` || p == ${design.straightTo('port')} && ${place} >= ${half}` : '';
  const isUpper = `${design.crossesDateline?.('port')}${staysUpper}`;
  return `first := ${isUpper} ? ${nth(half)} : ${first}, last := ${isUpper} ? ${last} : ${nth(`${half} - 1`)}`;
}

function allowed({ lanes }: Plan, { locals, links, otherRoute, escape }: RouterDesign): string {
  const port = lanes.each ? `output % ${links.length} + ${locals}` : `output + ${locals}`;
  const channel = `output / ${links.length}`;
  const byPort = otherRoute ? `(port == ${port} || other == ${port})` : `port == ${port}`;
  const usual = lanes.each ? `${byPort} && ${channel} in [first..last]` : byPort;
  return escape ? `${usual} || port == ${port} && escape == ${channel}` : usual;
}

/**
 * The allocator's output for link `p` and virtual channel `v`. It serves its lower outputs first, so the escape
 * channels, which come last, are the last resort.
 */
export function outputNumber({ lanes }: Plan, { locals, links }: RouterDesign): string {
  return lanes.each ? `v * ${links.length} + p - ${locals}` : `p - ${locals}`;
}

/** Gives the column of the allocator. The packets for local port `o` leave `exit[p][v]` by its output `o`. */
export function addAllocation(
  sketch: Sketch,
  plan: Plan,
  design: RouterDesign,
  allocation: Allocation,
  [left, y]: Point,
): number {
  const { lanes, follow, hold } = plan;
  const { locals, links, route, otherRoute } = design;
  const ports = locals + links.length;
  const each = { for: listOf(`p in [0..${ports - 1}]`, lanes.each) };
  const lane = `[p]${lanes.index}`;
  const perPort = (count: number): string | number => (lanes.each ? `${count} * VCS` : count);

  const apply = listOf(`port := ${route}`, otherRoute && `other := ${otherRoute}`);
  sketch.add('route', 'function', [left, y], { ...each, apply });
  const column = left + 220;
  const by = `port < ${locals} ? port : ${locals}`;
  sketch.add('exit', 'switch', [column, y], { ...each, by, outputs: locals + 1, follow });
  sketch.connect('routed', `route${lane}.o`, `exit${lane}.i`, each);
  let onward = `exit${lane}.o[${locals}]`;
  if (lanes.each) {
    sketch.add('channels', 'function', [column + 220, y], { ...each, apply: channelsFor(plan, design, allocation) });
    sketch.connect('onward', onward, `channels${lane}.i`, each);
    onward = `channels${lane}.o`;
  }
  const right = column + (lanes.each ? 440 : 300);
  sketch.add('allocate', 'allocator', [right, y], {
    inputs: perPort(ports),
    outputs: perPort(links.length),
    allow: allowed(plan, design),
    follow,
    hold,
    exclusive: allocation.isExclusive || undefined,
  });
  sketch.connect('asking', onward, `allocate.i[${lanes.each ? 'p * VCS + v' : 'p'}]`, each);
  return right;
}

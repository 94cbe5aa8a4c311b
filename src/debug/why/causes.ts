// The low wires behind a low wire in one cycle, down to their roots or round a ring.
import { drawnPaths } from '../../compile/channelEnds';
import { pathOf } from '../../compile/problems';
import { cycleThrough, hasCycle, stronglyConnected } from '../../graph/components';
import { mustGet } from '../../model/maps';
import type { Simulation } from '../../sim/simulation';
import { ObstacleFinder, keyOf, type Handshake, type Obstacles } from './obstacles';
import { phraseOf, type Reason } from './sentences';

export const MAX_LINKS = 5000;

/** A low wire, and what the node that drives it says. */
export interface Link {
  /** The paths of the drawn channels that the wire runs through, outermost first. From a machine into its queue, none. */
  readonly channels: readonly string[];
  readonly wire: Handshake['wire'];
  readonly node: string;
  readonly reason: Reason;
  /** A sentence to stand beside the node. */
  readonly text: string;
  /** The links that it waits for. A root has none. */
  readonly causes: readonly number[];
}

/** What a link was made from. */
export interface Step extends Obstacles {
  readonly low: Handshake;
  readonly causes: number[];
  /** The same, by obstacle. */
  readonly causesByObstacle: readonly (readonly number[])[];
  /** Whether all of its causes have been followed. */
  readonly whole: boolean;
  /** Whether it also waits for a wire that does not stay low, and so is no cause. */
  readonly waitsBriefly: boolean;
  readonly reason: Reason;
  /** The rest of a sentence that begins with the node's name. */
  readonly phrase: string;
}

export interface Causes {
  /** Nearest first, from the wire itself. The lists below are indices into it. */
  readonly links: readonly Link[];
  /** By link. */
  readonly steps: readonly Step[];
  /** The shortest way to a root, or to the ring and once round it. */
  readonly chain: readonly number[];
  readonly roots: readonly number[];
  /** Links that each wait for the next, with no way out. */
  readonly ring: readonly number[];
}

/** Only the low wires that pass `lasts` count as causes. */
export function causesOf(
  simulation: Simulation,
  start: Handshake,
  lasts: (low: Handshake) => boolean = () => true,
): Causes {
  const { network } = simulation.design;
  const steps = gather(simulation, start, lasts);
  const links = steps.map(({ low, node, causes, reason, phrase }): Link => {
    const { path, place, owner } = network.nodes[node];
    const channels = drawnPaths(network, low.channel);
    const name = owner === undefined ? place.node : pathOf({ ...place, instance: '' });
    return { channels, wire: low.wire, node: path, reason, text: `${name} ${phrase}.`, causes };
  });
  const whole = [...steps.keys()].filter((k) => steps[k].whole);
  let roots = whole.filter((k) => steps[k].causes.length === 0);
  const looped = findRing(steps);
  if (looped) return { links, steps, roots, ring: looped.ring, chain: [...looped.way, ...looped.ring.slice(1)] };
  // Causes that lead round a loop with a way out have their root at that way out.
  if (roots.length === 0) roots = whole.filter((k) => steps[k].found.some(({ waits }) => waits.length === 0));
  const next = (k: number): number[] => steps[k].causes;
  const plainRoots = roots.filter((k) => !steps[k].waitsBriefly);
  const chain = wayTo(new Set(plainRoots), next) ?? wayTo(new Set(roots), next) ?? [0];
  return { links, steps, roots, ring: [], chain };
}

/** The last link of the chain. */
export function endOf({ chain }: Causes): number {
  return chain[chain.length - 1];
}

function gather(simulation: Simulation, start: Handshake, lasts: (low: Handshake) => boolean): Step[] {
  const finder = new ObstacleFinder(simulation);
  const lows = [start];
  const indices = new Map([[keyOf(start), 0]]);
  const steps: Step[] = [];
  for (const low of lows) {
    const obstacles = finder.obstacles(low);
    const [reason, phrase] = obstacles.words ?? phraseOf(simulation, low, obstacles);
    const waitsBriefly = obstacles.found.some((obstacle) => !obstacle.waits.every(lasts));
    const found = obstacles.found.map((obstacle) => ({ ...obstacle, waits: obstacle.waits.filter(lasts) }));
    const waits = found.flatMap((obstacle) => obstacle.waits);
    for (const wait of waits) {
      if (indices.has(keyOf(wait)) || lows.length >= MAX_LINKS) continue;
      indices.set(keyOf(wait), lows.length);
      lows.push(wait);
    }
    const causesByObstacle = found.map((obstacle) => obstacle.waits.flatMap((wait) => indices.get(keyOf(wait)) ?? []));
    const causes = [...new Set(causesByObstacle.flat())];
    const whole = waits.every((wait) => indices.has(keyOf(wait)));
    steps.push({ ...obstacles, found, low, causes, causesByObstacle, whole, waitsBriefly, reason, phrase });
  }
  return steps;
}

/** A loop of causes is a ring of waits only if nothing outside it can set one of its wires free. */
function findRing(steps: readonly Step[]): { way: number[]; ring: number[] } | undefined {
  const stuck = new Set(steps.keys());
  const stays = (cause: number): boolean => stuck.has(cause);
  const isStuck = ({ causes, causesByObstacle, found, alternatives, whole }: Step): boolean => {
    if (!alternatives) return causes.some(stays);
    // One wire that stays low is enough to hold up a rule.
    const holdsUp = (own: readonly number[], k: number): boolean =>
      found[k].kind === 'rule' ? own.some(stays) : own.length > 0 && own.every(stays);
    return whole && causesByObstacle.every(holdsUp);
  };
  for (let before = Infinity; stuck.size < before;) {
    before = stuck.size;
    for (let k = steps.length - 1; k >= 0; k--) if (stuck.has(k) && !isStuck(steps[k])) stuck.delete(k);
  }
  if (!stuck.has(0)) return undefined;
  const next = (k: number): number[] => steps[k].causes.filter((cause) => stuck.has(cause));
  const looped = new Set(
    stronglyConnected([0], next)
      .filter((component) => hasCycle(component, next))
      .flat(),
  );
  const way = wayTo(looped, next);
  if (!way) throw new Error('Internal error: a wire is stuck, but leads to no ring of waits.');
  return { way, ring: cycleThrough(way[way.length - 1], looped, next) };
}

/** A shortest way from the first step to one of the goals. */
function wayTo(goals: ReadonlySet<number>, next: (step: number) => readonly number[]): number[] | undefined {
  const before = new Map([[0, -1]]);
  for (const [step] of before) {
    if (goals.has(step)) {
      const way: number[] = [];
      for (let at = step; at >= 0; at = mustGet(before, at)) way.push(at);
      return way.reverse();
    }
    for (const cause of next(step)) if (!before.has(cause)) before.set(cause, step);
  }
  return undefined;
}

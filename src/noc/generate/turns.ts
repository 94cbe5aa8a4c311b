// Follows every route, so that a router gets only the queues and the paths that some packet can use.
import { InputError } from '../../model/errors';
import { getOrCreate } from '../../model/maps';
import { settingName, type Options } from './settings';
import { LOCAL, range, type Rule, type Topology, portOf } from './topology';

/** One virtual channel of a port. */
export interface Lane {
  readonly port: string;
  readonly vc: number;
}

/** An input lane, with the rules that its packets meet, in order, and the lane that each leads to. */
export interface Entry extends Lane {
  readonly turns: readonly { readonly when: string; readonly to: Lane }[];
}

export interface Turns {
  /** By router. */
  readonly entries: readonly (readonly Entry[])[];
  /** The expression that gives a new packet its lane, and how many virtual channels each lane spans. */
  readonly lane: string;
  readonly classes: number;
}

interface Visited extends Lane {
  readonly router: number;
  readonly rules: readonly Rule[];
  readonly taken: (Turn | undefined)[];
  /** The last destination whose route came by. Routes to one destination share their ends. */
  stamp: number;
}

/** The lane that a rule leads to, and the input at its far end. The local port has none. */
interface Turn {
  readonly to: Lane;
  readonly next?: Visited;
}

/** After so many destinations, the turns that have been found are shown to the caller. */
const CHECKPOINTS = [64, 256, 1024];
/** A prime above any number of terminals. Steps of this size reach them all, and soon reach every region. */
const STRIDE = 104_729;

/** `onProgress` gets a part of the turns from time to time, with the number of destinations followed, and may throw to end the work. */
export function turnsOf(
  topology: Topology,
  options: Options,
  onProgress?: (part: Turns, followed: number) => void,
): Turns {
  const { vcs } = options;
  const { routers, grid, terminals, laneByOrder } = topology;
  const classes = vcs > 1 && routers.some(({ ports }) => ports.some(({ dateline }) => dateline)) ? 2 : 1;
  if (vcs % classes !== 0)
    throw new InputError(`A dateline needs virtual channels in pairs, but ${settingName(options, 'vcs')} is ${vcs}.`);
  if (laneByOrder && vcs !== 2)
    throw new InputError('The routing xy-yx takes 1 virtual channel, or 2 to keep the orders apart.');
  const lanes = vcs / classes;
  const laneOf = (d: number, order: number): number => {
    if (laneByOrder) return order;
    const coordinateSum = grid ? (d % grid[0]) + Math.floor(d / grid[0]) : d;
    return coordinateSum % lanes;
  };

  const visited = routers.map(() => new Map<string, Visited>());
  const visit = (router: number, port: string, vc: number): Visited => {
    const create = (): Visited => ({
      router,
      port,
      vc,
      rules: topology.rules(routers[router], port),
      taken: [],
      stamp: -1,
    });
    return getOrCreate(visited[router], `${port} ${vc}`, create);
  };
  const turn = ({ router, port, vc }: Visited, { to }: Rule): Turn => {
    if (to === LOCAL) return { to: { port: LOCAL, vc: 0 } };
    const out = portOf(routers[router], to);
    const goesStraight = port !== LOCAL && portOf(routers[router], port).straight === to;
    // A packet moves to the upper channel at the dateline, and stays there for as long as it goes straight.
    let upper = goesStraight ? vc % classes : 0;
    if (out.dateline) upper = classes - 1;
    const next = vc - (vc % classes) + upper;
    return { to: { port: to, vc: next }, next: visit(out.peer.router, out.peer.port, next) };
  };

  const entriesOf = (own: Map<string, Visited>, router: number): Entry[] => {
    const position = (port: string): number => routers[router].ports.findIndex(({ name }) => name === port);
    return [...own.values()]
      .sort((a, b) => position(a.port) - position(b.port) || a.vc - b.vc)
      .map(({ port, vc, rules, taken }) => ({
        port,
        vc,
        turns: rules.flatMap(({ when }, k) => (taken[k] ? [{ when, to: taken[k].to }] : [])),
      }));
  };
  const found = (): Turns => ({
    entries: visited.map(entriesOf),
    classes,
    lane: laneByOrder ? 'order' : `${grid ? '(x + y)' : 'dst'} % ${lanes}`,
  });

  const starts = range(Math.min(lanes, terminals)).map((): Visited[] => []);
  for (let stamp = 0; stamp < terminals * (topology.ordered ? 2 : 1); stamp++) {
    if (CHECKPOINTS.includes(stamp)) onProgress?.(found(), stamp);
    const destination = (stamp * STRIDE) % terminals;
    const order = Math.floor(stamp / terminals);
    const lane = laneOf(destination, order);
    if (starts[lane].length === 0)
      starts[lane] = range(terminals).map((router) => visit(router, LOCAL, lane * classes));
    for (const start of starts[lane]) {
      for (let at: Visited | undefined = start; at && at.stamp !== stamp;) {
        at.stamp = stamp;
        const rule: number = at.rules.findIndex(({ fits }) => fits(destination, order));
        const taken: Turn = at.taken[rule] ?? turn(at, at.rules[rule]);
        at.taken[rule] = taken;
        at = taken.next;
      }
    }
  }

  return found();
}

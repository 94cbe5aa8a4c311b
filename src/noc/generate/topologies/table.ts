// Routing by table: along the fastest paths, or the fastest that go up and then down.
import { InputError } from '../../../model/errors';
import { getOrCreate } from '../../../model/maps';
import type { Arc } from '../input/graph';
import { settingName, vcsOfAClass, type Options } from '../settings';
import { range, type LinkEnd, type Router, type RouterDesign, type Topology } from '../topology';
import { dependencyCycle, tableOf, type Table } from './tables/entries';
import { areInARow, isAmong, routeFormula, type Ports } from './tables/formula';
import { byRouter, fastestPaths, type Network, type Paths, type Slopes } from './tables/paths';
import { hopsFrom, layeredUpDown, upDown } from './tables/upDown';

const MAX_TABLE_ROUTERS = 256;
const MAX_ROUTERS_NAMED = 8;

interface Routing {
  readonly slopes: Slopes;
  readonly tables: readonly Table[];
  readonly notes: readonly string[];
  /** Whether packets change to an upper virtual channel when they start to go down. */
  readonly isLayered?: boolean;
}

export function checkTableSize(routers: number): void {
  if (routers > MAX_TABLE_ROUTERS)
    throw new InputError(`Routing by table is for at most ${MAX_TABLE_ROUTERS} routers, and this has ${routers}.`);
}

function namesOf(routers: readonly Router[]): string {
  const names = routers.slice(0, MAX_ROUTERS_NAMED).map(({ name }) => name);
  return `${names.join(', ')}${routers.length > names.length ? ` and ${routers.length - names.length} more` : ''}`;
}

function checkConnected({ terminals }: Topology, { weights, arcs }: Network): void {
  const reach = weights.map((_, router) => hopsFrom(router, weights.length, arcs));
  for (const from of terminals) {
    const to = terminals.find(({ router }) => !reach[from.router].has(router));
    if (!to) continue;
    throw new InputError(
      reach[to.router].has(from.router)
        ? `No path leads from "${from.name}" to "${to.name}": the links between them run only the other way.`
        : `The graph is not connected: no path joins "${from.name}" and "${to.name}".`,
    );
  }
}

function routingOf(topology: Topology, network: Network, options: Options): Routing {
  const isUpDown = options.routing === 'up-down';
  const { routers, terminals } = topology;
  const tablesOf = (paths: Paths): Table[] => routers.map((_, router) => tableOf(router, terminals, paths));
  const found = isUpDown ? upDown(network) : undefined;
  if (found) return { slopes: found.slopes, tables: tablesOf(found.paths), notes: [] };

  const slopes = network.arcs.map(() => 'up' as const);
  const paths = fastestPaths(network, slopes, 'first');
  if (!paths) throw new Error('A connected graph has paths.');
  const tables = tablesOf(paths);
  const cycle = dependencyCycle(network, slopes, tables);
  if (!cycle) return { slopes, tables, notes: [] };
  const circle = `a dependency cycle through ${namesOf(cycle.map((router) => routers[router]))}`;
  if (!isUpDown) {
    const note = `The shortest paths form ${circle}, so the network may deadlock. The routing up-down avoids such cycles.`;
    return { slopes, tables, notes: [note] };
  }
  const layered = vcsOfAClass(options) > 1 ? layeredUpDown(network) : undefined;
  if (layered) return { slopes: layered.slopes, tables: tablesOf(layered.paths), notes: [], isLayered: true };
  const needed = (2 * options.vcs) / vcsOfAClass(options);
  throw new InputError(
    `With one virtual channel, no routing without deadlock was found for these one-way links: the shortest paths form ${circle}. Set ${settingName(options, 'vcs')} to ${needed}, or add links back.`,
  );
}

/** Routers with the same ports and the same table get one design. */
function sharingDesigns(routers: readonly Router[]): Router[] {
  const alike = new Map<string, Router[]>();
  const groups = routers.map((router) => {
    const { design } = router;
    const key = JSON.stringify({ ...design, name: '', crossesDateline: design.crossesDateline?.('port') });
    const group = getOrCreate(alike, key, () => []);
    group.push(router);
    return group;
  });
  const designs = new Map<Router[], RouterDesign>();
  return routers.map((router, k) => {
    const name = groups[k].length > 1 ? 'shared_router' : router.name;
    return { ...router, design: getOrCreate(designs, groups[k], () => ({ ...router.design, name })) };
  });
}

/** Makes each router's route its table. `address` is a packet's destination as a number. */
export function withTables(topology: Topology, address: string, options: Options): Topology {
  const { routers, terminals } = topology;
  checkTableSize(routers.length);
  const portAt = ({ router, port }: LinkEnd): number => {
    const { locals, links } = routers[router].design;
    return locals + links.findIndex(({ name }) => name === port);
  };
  const wires = topology.links
    .map(({ from, to, cycles = 1 }) => ({
      from: from.router,
      to: to.router,
      cycles,
      exit: portAt(from),
      entry: portAt(to),
    }))
    .sort((a, b) => a.from - b.from || a.exit - b.exit);
  const hosted = byRouter(routers.length, terminals.keys(), (terminal) => terminals[terminal].router);
  const network = { weights: hosted.map(({ length }) => length), arcs: wires satisfies Arc[] };
  checkConnected(topology, network);
  const { slopes, tables, notes, isLayered } = routingOf(topology, network, options);

  const idle = routers.filter((_, k) => hosted[k].length === 0 && tables[k].free.size === 0);
  const entering = byRouter(routers.length, wires.keys(), (arc) => wires[arc].to);
  const entriesOf = (arcs: readonly number[]): number[] => arcs.map((arc) => wires[arc].entry).sort((a, b) => a - b);
  const withTable = (router: Router, k: number): Router => {
    const ports: Ports = {
      terminals: hosted[k],
      inputs: [...range(router.design.locals), ...entriesOf(entering[k])],
      fromAbove: entriesOf(entering[k].filter((arc) => slopes[arc] === 'down')),
      portOf: (arc) => wires[arc].exit,
    };
    const route = routeFormula(tables[k], ports, address);
    const goesDown = (): string => isAmong(address, [...tables[k].down.keys()]);
    const design = { ...router.design, route, crossesDateline: isLayered ? goesDown : undefined };
    if (!areInARow(hosted[k])) return { ...router, design };
    const params = { n: 0, ...design.params };
    return { ...router, args: { n: hosted[k][0], ...router.args }, design: { ...design, params } };
  };
  const idleNotes = idle.length > 0 ? [`No route passes ${namesOf(idle)}.`] : [];
  return {
    ...topology,
    routers: sharingDesigns(routers.map(withTable)),
    notes: [...(topology.notes ?? []), ...notes, ...idleNotes],
  };
}

// BookSim's topologies and routing functions, as the generator's.
import { grouped, suggestion } from '../../model/names';
import { settingsOf, type Kind } from '../../noc/generate/settings';
import { range } from '../../noc/generate/topology';
import type { Configuration, Range } from './configuration';

export type Settings = Record<string, string | number>;

export interface Network {
  readonly kind: Kind;
  readonly settings: Settings;
  readonly edges?: string;
  readonly terminals: number;
}

/** Our routing, what it is, and whether BookSim's is the same. */
type Routing = readonly [routing: string, meaning: string, likeness: 'same' | 'substitute'];

const XY: Routing = ['xy', 'XY routing', 'same'];
const MESH_ROUTINGS: ReadonlyMap<string, Routing> = new Map([
  ['dor', XY],
  ['dim_order', XY],
  ['xy_yx', ['xy-yx', 'XY or YX at random, each on its own virtual channels', 'same']],
  ['adaptive_xy_yx', ['xy-yx', 'a packet takes XY or YX at random, and not by congestion', 'substitute']],
  ['min_adapt', ['adaptive-escape', 'minimal adaptive routing with an XY escape channel', 'same']],
  ['planar_adapt', ['adaptive-escape', 'routing is minimal and adaptive, with an XY escape channel', 'substitute']],
]);
const MAX_GRAPH_ROUTERS = 256;
const OTHER_TOPOLOGIES = ['cmesh', 'flatfly', 'dragonflynew', 'qtree', 'tree4'];

/** The values that the generator allows. */
export function rangeOf(kind: Kind, setting: string): Range | undefined {
  return settingsOf(kind)[setting].range;
}

/** `same` are the routing functions that `meaning` describes. Any other is replaced by it. */
function accountForRouting(config: Configuration, same: readonly string[], meaning: string): void {
  const cause = config.has('routing_function') ? 'we have no such routing here' : 'the file names no routing';
  if (same.includes(config.text('routing_function'))) config.took(['routing_function'], meaning);
  else config.replaced(['routing_function'], `${cause}, so this network uses ${meaning}`);
}

function meshRouting(config: Configuration): string {
  const known = MESH_ROUTINGS.get(config.text('routing_function'));
  if (!known) {
    accountForRouting(config, [], 'XY routing');
    return 'xy';
  }
  const [routing, meaning, likeness] = known;
  if (likeness === 'same') config.took(['routing_function'], meaning);
  else config.replaced(['routing_function'], meaning);
  return routing;
}

function cubeEdges(k: number, n: number, wraps: boolean): string {
  const links = range(n).flatMap((dimension) =>
    range(k ** n).flatMap((node) => {
      const step = k ** dimension;
      const isLast = Math.floor(node / step) % k === k - 1;
      if (!isLast) return [`${node} ${node + step}\n`];
      return wraps && k > 2 ? [`${node} ${node - (k - 1) * step}\n`] : [];
    }),
  );
  return links.join('');
}

/** The generator's grids are flat, so one of more dimensions is a graph. */
function cube(config: Configuration, n: number, wraps: boolean): Network {
  const k = config.whole('k', [2, Infinity]);
  const terminals = k ** n;
  if (terminals > MAX_GRAPH_ROUTERS)
    throw config.refusal('n', `With more than two dimensions, the limit is ${MAX_GRAPH_ROUTERS} routers.`);
  config.took(['topology', 'k', 'n'], `a graph of ${range(n).fill(k).join('×')} routers`);
  const paths = wraps && k > 2 ? 'whose paths may be longer' : 'along shortest paths';
  accountForRouting(config, [], `up-down routing, ${paths}`);
  return { kind: 'graph', settings: { routing: 'up-down' }, edges: cubeEdges(k, n, wraps), terminals };
}

function mesh(config: Configuration): Network {
  const n = config.whole('n', [1, 16]);
  if (n > 2) return cube(config, n, false);
  const width = config.whole('k', [2, rangeOf('mesh', 'width')?.[1] ?? Infinity]);
  const height = n === 2 ? width : 1;
  config.took(['topology', 'k', 'n'], `a mesh of ${width}×${height} routers`);
  return { kind: 'mesh', settings: { width, height, routing: meshRouting(config) }, terminals: width * height };
}

function flatTorus(config: Configuration, n: number): Network {
  const k = config.whole('k', n === 1 ? rangeOf('ring', 'nodes') : rangeOf('torus', 'width'));
  config.took(['topology', 'k', 'n'], n === 1 ? `a ring of ${k} routers` : `a torus of ${k}×${k} routers`);
  const routing =
    n === 2 && config.text('routing_function') === 'min_adapt' ? { routing: 'adaptive-escape' } : undefined;
  if (routing) config.took(['routing_function'], 'minimal adaptive routing with XY escape channels');
  else accountForRouting(config, ['dim_order', 'dor'], `${n === 1 ? 'routing' : 'XY routing,'} the shorter way round`);
  config.differs(
    'Our packets change to the upper virtual channels at the dateline, and BookSim’s as they enter a ring whose dateline they will cross',
  );
  if (config.whole('num_vcs') === 1)
    config.differs(
      'One virtual channel leaves no room for a dateline. BookSim refuses that, and this network can deadlock',
    );
  if (k % 2 === 0)
    config.differs('Half way round a ring, our packets always go the same way, and BookSim’s either way');
  if (n === 1) return { kind: 'ring', settings: { nodes: k }, terminals: k };
  return { kind: 'torus', settings: { width: k, height: k, ...routing }, terminals: k * k };
}

function torus(config: Configuration): Network {
  const n = config.whole('n', [1, 16]);
  const network = n > 2 ? cube(config, n, true) : flatTorus(config, n);
  const isFolded = config.whole('use_noc_latency') === 1;
  config.took(['use_noc_latency'], isFolded ? 'each link of the torus takes a second cycle' : 'links of one cycle');
  return isFolded ? { ...network, settings: { ...network.settings, latency: 1 } } : network;
}

function fatTree(config: Configuration): Network {
  const arity = config.whole('k', rangeOf('fat-tree', 'arity'));
  const levels = config.whole('n', rangeOf('fat-tree', 'levels'));
  const terminals = arity ** levels;
  config.took(['topology', 'k', 'n'], `a fat tree of ${grouped(terminals)} terminals`);
  accountForRouting(config, ['nca'], 'routing up to the nearest common ancestor, and down');
  config.differs('On the way up, our packets are spread by their destination, and BookSim’s at random or by load');
  return { kind: 'fat-tree', settings: { arity, levels, attach: 'direct' }, terminals };
}

function fly(config: Configuration): Network {
  if (config.whole('n') !== 1)
    throw config.refusal('n', 'Garland builds no butterfly of several stages. With n = 1, a fly is a crossbar.');
  const nodes = config.whole('k', rangeOf('crossbar', 'nodes'));
  config.took(['topology', 'k', 'n'], `a crossbar of ${nodes} terminals`);
  accountForRouting(config, ['dest_tag'], 'the destination’s own output');
  return { kind: 'crossbar', settings: { nodes, attach: 'direct' }, terminals: nodes };
}

function anynet(config: Configuration, edges?: string): Network {
  if (edges === undefined) throw config.refusal('topology', 'It needs a network_file that lists routers and nodes.');
  const terminals = new Set([...edges.matchAll(/\bnode\s+(\d+)/gi)].map(([, node]) => Number(node))).size;
  config.took(['topology', 'network_file'], `a graph with ${grouped(terminals)} terminals`);
  accountForRouting(config, ['min'], 'shortest paths, by table');
  config.differs(
    'Of equally short paths, our table may hold another than BookSim’s. Either can deadlock, which the routing check shows and up-down routing prevents',
  );
  return { kind: 'graph', settings: { routing: 'table' }, edges, terminals };
}

const TOPOLOGIES: ReadonlyMap<string, (config: Configuration, edges?: string) => Network> = new Map([
  ['mesh', mesh],
  ['torus', torus],
  ['fattree', fatTree],
  ['fly', fly],
  ['anynet', anynet],
]);

/** `edges` is the text of the `network_file`. */
export function networkOf(config: Configuration, edges?: string): Network {
  const name = config.text('topology');
  const build = TOPOLOGIES.get(name);
  if (!build) {
    const hint = OTHER_TOPOLOGIES.includes(name) ? '' : suggestion(name, TOPOLOGIES.keys());
    const built = 'It builds mesh, torus, fattree, fly with n = 1, and any graph from an anynet file.';
    throw config.refusal('topology', `Garland does not build this topology.${hint} ${built}`);
  }
  const network = build(config, edges);
  if (config.whole('link_failures') > 0) config.replaced(['link_failures'], 'all links work');
  if (config.whole('subnets') > 1) config.replaced(['subnets'], 'one network carries all the traffic');
  return network;
}

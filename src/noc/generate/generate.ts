// From a few settings to a drawn network of ordinary modules.
import { figureOf } from '../../drawing/figure';
import { InputError } from '../../model/errors';
import { getOrCreate } from '../../model/maps';
import { emptyModel, type Model, type ModelNode, type Module } from '../../model/model';
import { freshName } from '../../model/names';
import { graph } from './graph';
import { grid } from './grids';
import { ring } from './ringTopologies';
import { PORT, RouterBuilder } from './router';
import { optionsOf, type Kind, type Options, type Request } from './settings';
import { checkSize } from './size';
import { Sketch } from './sketch';
import { LOCAL, type Topology, type Router } from './topology';
import { sendersOf } from './traffic';
import { crossbar, fatTree } from './trees';
import { turnsOf, type Turns } from './turns';

const TOPOLOGIES: Record<Kind, (options: Options, edges?: string) => Topology> = {
  mesh: grid,
  torus: grid,
  ring,
  spidergon: ring,
  octagon: ring,
  'fat-tree': fatTree,
  crossbar,
  graph: (_, edges) => graph(edges),
};

function describe({ routing, flits, vcs, link, arbiter, traffic }: Options): string {
  return [
    routing && `${routing} routing`,
    flits > 1 ? `wormhole packets of ${flits} flits` : 'single-flit packets',
    vcs > 1 && `${vcs} virtual channels`,
    `${link} links`,
    `${arbiter} arbiters`,
    `${traffic} traffic`,
  ]
    .filter(Boolean)
    .join(', ');
}

function moduleNameOf({ terminal, ports }: Router, { routers, terminals }: Topology, { kind }: Options): string {
  if (terminal === undefined) return 'switch';
  if (routers.length > terminals) return 'terminal';
  const isAtEdge = kind === 'mesh' && ports.length < 4;
  return isAtEdge ? `router_${ports.map(({ name }) => name).join('')}` : 'router';
}

export interface Generated {
  readonly model: Model;
  /** What the user should know about how their input was read. */
  readonly notes: readonly string[];
}

export function generate(request: Request): Model {
  return generateWithNotes(request).model;
}

export function generateWithNotes(request: Request): Generated {
  const options = optionsOf(
    request.trace === undefined ? request : { ...request, settings: { traffic: 'trace', ...request.settings } },
  );
  if (request.edges !== undefined && options.kind !== 'graph')
    throw new InputError(`An edge list is for the kind "graph", not "${options.kind}".`);
  if (request.trace !== undefined && options.traffic !== 'trace')
    throw new InputError(`A trace is for the traffic "trace", not "${options.traffic}".`);
  if (options.routing === 'look-ahead' && options.flits > 1)
    throw new InputError('Look-ahead routing is for packets of one flit.');
  const topology = TOPOLOGIES[options.kind](options, request.edges);
  const { routers } = topology;
  const notes = [...(topology.notes ?? [])];
  const senders = sendersOf(topology, options, request.trace, (note) => notes.push(note));
  const refuseIfTooLarge = (turns: Turns): void => checkSize(topology, options, senders, turns);
  const turns = turnsOf(topology, options, refuseIfTooLarge);
  refuseIfTooLarge(turns);
  const { depth } = options;

  // Routers that differ only in their parameters share a module.
  const modules = new Map<string, Module>();
  const names = new Set<string>();
  const instances = routers.map((router, k): ModelNode => {
    const body = new RouterBuilder(topology, options, turns, router, turns.entries[k]).build(
      senders[router.terminal ?? -1],
    );
    const key = JSON.stringify(body);
    const module = getOrCreate(modules, key, () => {
      const name = freshName(moduleNameOf(router, topology, options), names);
      names.add(name);
      return { name, params: { ...router.args, depth }, ...body };
    });
    return {
      name: router.name,
      kind: 'instance',
      module: module.name,
      args: { ...router.args, depth: 'depth' },
    };
  });

  const library = { ...emptyModel(), modules: [...modules.values()] };
  const tile = Math.max(
    ...instances
      .filter((_, k) => options.kind !== 'crossbar' || k < topology.terminals)
      .map((node) => figureOf(node, library).body.width),
  );
  const wires = options.link === 'credit' ? 2 + 2 * options.vcs : 2;
  const wiresPassBetween = options.kind === 'torus' || options.kind === 'graph';
  const pitch = tile + 60 + (wiresPassBetween ? 20 * wires : 0);
  const top = new Sketch();
  routers.forEach(({ at, ports, name }, k) => {
    top.nodes.push({
      ...instances[k],
      at: [10 * Math.round((at[0] * pitch) / 10), 10 * Math.round((at[1] * pitch) / 10)],
    });
    for (const { name: port, peer } of ports) {
      const lanes = turns.entries[k].filter((entry) => entry.port === port && port !== LOCAL);
      const other = routers[peer.router].name;
      if (lanes.length > 0) top.connect(`${other}.${PORT.out(peer.port)}`, `${name}.${PORT.in(port)}`);
      for (const { vc } of options.link === 'credit' ? lanes : [])
        top.connect(`${name}.${PORT.creditOut({ port, vc })}`, `${other}.${PORT.creditIn({ port: peer.port, vc })}`);
    }
  });
  const main = { name: options.kind.replace('-', '_'), params: { depth }, nodes: top.nodes, channels: top.channels };
  const model = {
    ...library,
    title: topology.title,
    description: `With ${describe(options)}.`,
    top: main.name,
    modules: [main, ...library.modules],
  };
  return { model, notes };
}

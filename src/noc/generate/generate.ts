// From a few settings to a drawn network of ordinary modules.
import { InputError } from '../../model/errors';
import { getOrCreate } from '../../model/maps';
import { FORMAT_VERSION, type GeneratorRequest, type Model, type Module } from '../../model/model';
import { freshName, plural } from '../../model/names';
import { withFingerprints } from './fingerprints';
import { endpointModule } from './modules/endpoint';
import { framingOf, responseFlits } from './modules/framing';
import { injectionUnit } from './modules/injectionUnit';
import { inputUnit } from './modules/inputUnit';
import { roundTripNotes } from './modules/longLink';
import { outputUnit } from './modules/outputUnit';
import { declarationsOf, planOf, type Plan } from './modules/plan';
import { requestResponseModule } from './modules/requestResponse';
import { routerModule } from './modules/router';
import { topModule } from './modules/top';
import { checkOwnEndpoint, withOwnEndpoint } from './ownEndpoint';
import { optionsOf, REQUEST_RESPONSE, type Kind, type Options, type Request } from './settings';
import { checkSize } from './size';
import { graph } from './topologies/graph';
import { grid } from './topologies/grids';
import { ring } from './topologies/rings';
import { crossbar, fatTree } from './topologies/trees';
import type { Topology } from './topology';
import { sendersOf, withPacketType, withTrafficImplied, type Sender } from './traffic';
import { notesOnUnreadSettings } from './unread';

const TOPOLOGIES: Record<Kind, (options: Options, edges?: string) => Topology> = {
  mesh: grid,
  torus: grid,
  ring,
  spidergon: ring,
  octagon: ring,
  'fat-tree': fatTree,
  crossbar,
  graph,
};

function describePackets(options: Options, ownEndpoint?: string): string {
  const { flits, endpoint } = options;
  if (ownEndpoint !== undefined) return framingOf(options) ? 'wormhole switching' : 'single-flit packets';
  if (endpoint === REQUEST_RESPONSE)
    return `requests of ${plural(flits, 'flit')}, responses of ${plural(responseFlits(options), 'flit')}`;
  return flits > 1 ? `wormhole packets of ${flits} flits` : 'single-flit packets';
}

function describe(options: Options, ownEndpoint?: string): string {
  const { routing, vcs, link, arbiter, traffic, endpoint, classes } = options;
  return [
    routing && `${routing} routing`,
    describePackets(options, ownEndpoint),
    vcs > 1 && `${vcs} virtual channels`,
    `${link} links`,
    `${arbiter} arbiters`,
    ownEndpoint === undefined ? `${traffic} traffic` : `${ownEndpoint} at each terminal`,
    endpoint === REQUEST_RESPONSE && `classes on ${classes} channels`,
  ]
    .filter(Boolean)
    .join(', ');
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
  const generated = generateUnchecked(request);
  checkOwnEndpoint(generated.model);
  return generated;
}

export function topologyOf(request: Request): Topology {
  const options = optionsOf(request);
  return TOPOLOGIES[options.kind](options, request.edges);
}

/** Leaves open whether the user's own endpoint fits the network's types. */
export function generateUnchecked(request: Request): Generated {
  const options = optionsOf(withTrafficImplied(request));
  if (request.edges !== undefined && options.kind !== 'graph')
    throw new InputError(`An edge list is for the kind "graph", not "${options.kind}".`);
  const topology = TOPOLOGIES[options.kind](options, request.edges);
  const notes = [...(topology.notes ?? []), ...notesOnUnreadSettings(withTrafficImplied(request), options)];
  const senders = sendersOf(topology, options, request, (note) => notes.push(note));
  const plan = planOf(topology, options);
  notes.push(...roundTripNotes(plan));
  const model = modelOf(plan, senders, request);
  checkSize(model, plan);
  return { model: withFingerprints(model), notes };
}

function storedForm({ kind, settings = {}, edges, trace, flows }: Request): GeneratorRequest {
  return {
    kind,
    ...(Object.keys(settings).length > 0 && { settings }),
    ...(edges !== undefined && { edges }),
    ...(trace !== undefined && { trace }),
    ...(flows !== undefined && { flows }),
  };
}

function modelOf(plan: Plan, senders: readonly Sender[], request: Request): Model {
  const { topology, options } = plan;
  const top = options.kind.replace('-', '_');
  const units = [inputUnit(plan), injectionUnit(plan), outputUnit(plan)];
  const names = new Set([top, ...units.map(({ name }) => name)]);
  // Routers of one design share a module, and so do endpoints that send alike.
  const shared = new Map<object, Module>();
  const moduleFor = (key: object, wanted: string, build: (name: string) => Module): string => {
    const { name } = getOrCreate(shared, key, () => build(freshName(wanted, names)));
    names.add(name);
    return name;
  };
  const routers = topology.routers.map(({ design }) =>
    moduleFor(design, design.name, (name) => routerModule(plan, design, name)),
  );
  const builtIn = options.endpoint === REQUEST_RESPONSE ? requestResponseModule : endpointModule;
  const areAlike = senders.every((sender) => sender === senders[0]);
  const standard = (request.endpoint === undefined ? senders : []).map((sender, k) => {
    const wanted = areAlike ? 'endpoint' : `endpoint_${topology.terminals[k].name}`;
    return moduleFor(sender, wanted, (name) => builtIn(plan, sender, name));
  });

  const declarations = declarationsOf(plan);
  const parts: Model = {
    format: 'garland',
    version: FORMAT_VERSION,
    title: topology.title,
    description: `With ${describe(options, request.endpoint)}.`,
    generator: storedForm(request),
    ...declarations,
    types: withPacketType(declarations.types, senders),
    top,
    modules: [...shared.values(), ...units],
  };
  const library = withOwnEndpoint(parts, request, topology);
  const own = library.generator?.endpoint;
  const endpoints = own === undefined ? standard : topology.terminals.map(() => own);
  return { ...library, modules: [topModule(plan, { routers, endpoints, library }, top), ...library.modules] };
}

// The user's own module in place of the built-in endpoint.
import { pathOf } from '../../compile/problems';
import { compile } from '../../compile/compile';
import { without } from '../../diff/plain';
import { importModule } from '../../edit/modules';
import { withoutMarks } from '../../elaborate/twins';
import { InputError } from '../../model/errors';
import { emptyModel, findModule, findNode, type Model, type Module } from '../../model/model';
import { suggestion } from '../../model/names';
import { addressArgs, RECEIVE, SEND, sizeParams } from './modules/endpoint';
import { FLIT } from './modules/plan';
import type { Request } from './settings';
import type { Topology } from './topology';

/** The fields that follow from the topology and the settings. Any other field of a `flit` travels along. */
const NETWORK_FIELDS = ['dst', 'x', 'y', 'flit', 'order', 'payload', 'class', 'vc', 'port'];
const PORTS = [
  { name: SEND, kind: 'output', verb: 'sends' },
  { name: RECEIVE, kind: 'input', verb: 'takes' },
];
const MAX_ERRORS_SHOWN = 3;

/** Only the built-in endpoints read these. */
export const TRAFFIC_SETTINGS = [
  'outstanding',
  'service',
  'traffic',
  'rate',
  'burst',
  'hot',
  'share',
  'permutation',
  'repeat',
];

/** A module with an array of ports has as many message classes as the constant CLASSES says where it comes from. */
export function classSettings(source: Model, name: string): Record<string, string> {
  const module = findModule(source, name);
  const count = module && findNode(module, SEND)?.for !== undefined ? source.constants?.CLASSES : undefined;
  return count === undefined ? {} : { 'class-count': String(count) };
}

/** What stops a module from being an endpoint, as far as its ports tell. */
export function portFault(module: Module): string | undefined {
  for (const { name, kind, verb } of PORTS) {
    const port = findNode(module, name);
    if (port?.kind !== kind) return `It needs an ${kind} "${name}", by which it ${verb} flits.`;
    if (port.bundle) return `Its port "${name}" must be a single channel of type ${FLIT}, not a bundle.`;
  }
  const isOther = (name: string): boolean => name !== SEND && name !== RECEIVE;
  const open = module.nodes.find(
    ({ name, kind, optional }) => (kind === 'input' || kind === 'output') && isOther(name) && !optional,
  );
  return open && `Nothing would be wired to its port "${open.name}". Remove that port, or make it optional.`;
}

export function possibleEndpoints({ modules }: Model): string[] {
  return modules.filter((module) => !portFault(module)).map(({ name }) => name);
}

/** The module that a file offers as an endpoint, if the user names none. */
export function onlyEndpointOf(source: Model): string {
  const names = possibleEndpoints(source);
  if (names.includes(source.top)) return source.top;
  if (names.length === 1) return names[0];
  if (names.length > 1) throw new InputError(`Several modules could be the endpoint. Name one of ${names.join(', ')}.`);
  const top = findModule(source, source.top);
  throw new InputError(
    `No module can be an endpoint. Take "${source.top}": ${top ? portFault(top) : 'It is missing.'}`,
  );
}

/** Those of the parameters that say where an endpoint is and how large the network is, which this module has. */
export function ownArgs(module: Module, topology: Topology, terminal: number): Record<string, number> {
  const numbered = { n: terminal, N: topology.terminals.length };
  const offered = { ...addressArgs(topology, terminal), ...sizeParams(topology), ...numbered };
  return Object.fromEntries(Object.entries(offered).filter(([name]) => Object.hasOwn(module.params ?? {}, name)));
}

/** Copies the module into the network. Where both declare a name, such as `flit` or PAYLOAD, it is the network's. */
export function withOwnEndpoint(network: Model, request: Request, { grid }: Topology): Model {
  const { endpoint: wanted, library = emptyModel() } = request;
  if (wanted === undefined) return network;
  const source = withoutMarks(library);
  const module = findModule(source, wanted);
  const names = source.modules.map(({ name }) => name);
  if (!module) throw new InputError(`There is no module "${wanted}" to be the endpoint.${suggestion(wanted, names)}`);
  const fault = portFault(module);
  if (fault) throw new InputError(`"${wanted}" cannot be the endpoint. ${fault}`);
  const { params = {} } = module;
  if (!grid && Object.hasOwn(params, 'X') && !Object.hasOwn(params, 'n'))
    throw new InputError(`"${wanted}" takes its address from X and Y, which only a mesh or a torus has. Here it is n.`);

  const extra = without(source.types?.[FLIT] ?? {}, [...NETWORK_FIELDS, ...Object.keys(network.types?.[FLIT] ?? {})]);
  const widened = Object.entries(network.types ?? {}).map(([name, type]) => [
    name,
    name.endsWith(FLIT) ? { ...type, ...extra } : type,
  ]);
  const types: Model['types'] = Object.fromEntries(widened);
  const fitted: Model = {
    ...source,
    constants: { ...source.constants, ...network.constants },
    types: { ...source.types, ...types },
  };
  // An empty module holds the name of the top one, which comes later.
  const modules = [{ name: network.top, nodes: [], channels: [] }, ...network.modules];
  const { model, name } = importModule({ ...network, types, modules }, fitted, wanted);
  const generator = network.generator && { ...network.generator, endpoint: name };
  return { ...model, generator, modules: model.modules.slice(1) };
}

/** Only checking the whole network tells whether the module sends the right fields, and reads no others. */
export function checkOwnEndpoint(model: Model): void {
  const name = model.generator?.endpoint;
  if (name === undefined) return;
  const errors = compile(model).problems.filter(({ severity }) => severity === 'error');
  if (errors.length === 0) return;
  const shown = errors.slice(0, MAX_ERRORS_SHOWN).map(({ place, message }) => `At ${pathOf(place)}: ${message}`);
  const fields = Object.keys(model.types?.[FLIT] ?? {}).join(', ');
  throw new InputError(
    `"${name}" does not fit this network, whose flits have the fields ${fields}. ${shown.join(' ')}`,
  );
}

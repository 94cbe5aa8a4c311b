// The list of all kinds, and what follows from it for a drawn node.
import { getOrCreate } from '../model/maps';
import { findModule, type Model, type ModelNode, type Module } from '../model/model';
import { allocator } from './allocator';
import { balancer } from './balancer';
import type { Ports, Primitive } from './definition';
import { delay } from './delay';
import { dualEdge } from './dualEdge';
import { fork } from './fork';
import { func } from './function';
import { join } from './join';
import { link } from './link';
import { machine } from './machine/machine';
import { memory } from './memory';
import { merge } from './merge';
import { mux } from './mux';
import { choice, declaredName, flag, type Property } from './properties';
import { queue } from './queue';
import { register } from './register';
import { EVENT_MODULES } from './selfTimed/events';
import { stage } from './selfTimed/stage';
import { shaper } from './shaper';
import { sink } from './sink';
import { source } from './source';
import { switch_ } from './switch';
import { synchroniser } from './synchroniser';
import { threads } from './threads';

const SIDES = ['left', 'right', 'top', 'bottom'] as const;

const side = choice(['auto', ...SIDES], {
  label: 'Side',
  help: "Where the port is drawn on the module's instances.",
});

const portProperties = {
  type: declaredName('type', { label: 'Type', help: 'A declared type that each packet here must have.' }),
  bundle: declaredName('bundle', { label: 'Bundle', help: 'The port carries one channel for each member of this.' }),
  optional: flag({
    label: 'Optional',
    help: 'An instance may leave it open. An open input never offers, and an open output is never ready.',
    since: 2,
  }),
  side,
};

// A module's ports are plain wires. Only in the top module, where nothing is outside, do they act by themselves.
const input = {
  ...source,
  properties: { ...source.properties, ...portProperties },
  kind: 'input' as const,
  title: 'Input',
  help: 'A port of its module. In the top module it acts as a source.',
};
const output = {
  ...sink,
  properties: { ...sink.properties, ...portProperties },
  kind: 'output' as const,
  title: 'Output',
  help: 'A port of its module. In the top module it acts as a sink.',
};

/** The palette keeps these apart. */
export const BEYOND_ONE_CLOCK = [synchroniser, dualEdge, stage, ...EVENT_MODULES];

/** In the palette's order. An `instance` is no primitive: it stands for a module's. */
const ALL = [
  source,
  sink,
  queue,
  func,
  fork,
  join,
  switch_,
  merge,
  machine,
  balancer,
  allocator,
  delay,
  shaper,
  input,
  output,
  register,
  link,
  mux,
  memory,
  threads,
  ...BEYOND_ONE_CLOCK,
];

type AnyPrimitive = (typeof ALL)[number];

/** The name of a kind, for tables that must follow when one is renamed. */
export type Kind = AnyPrimitive['kind'];

type Values<Properties> = {
  readonly [Name in keyof Properties]: Properties[Name] extends Property<infer Value> ? Value : never;
};

/** The properties of a kind, by its name: `ConfigOfKind<'queue'>`. */
export type ConfigOfKind<K extends Kind> = Values<Extract<AnyPrimitive, { kind: K }>['properties']>;

export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map(
  ALL.map((primitive) => [primitive.kind, primitive as Primitive]),
);

export function propertiesOf(kind: string): [name: string, property: Property][] {
  return Object.entries((PRIMITIVES.get(kind)?.properties ?? {}) as Record<string, Property>);
}

const portCounts = new Map<string, [name: string, property: Property][]>();

/** The properties that say how many ports a node has. */
export function portCountsOf({ kind }: ModelNode): [name: string, property: Property][] {
  return getOrCreate(portCounts, kind, () => propertiesOf(kind).filter(([, { type }]) => type === 'ports'));
}

/** The ports that the items of a list of conditions or rewrites go with. */
export function itemPorts({ byInput }: Property, { inputs, outputs }: Ports): readonly string[] {
  return byInput ? inputs.slice(1) : outputs;
}

export function isPortNode({ kind }: ModelNode): boolean {
  return kind === 'input' || kind === 'output';
}

const interfaces = new WeakMap<Module, Ports>();

/** The ports that a module's instances have. */
export function interfaceOf(module: Module): Ports {
  return getOrCreate(interfaces, module, () => {
    const ports = module.nodes.filter(isPortNode);
    const namesOf = (kind: Kind): string[] => ports.filter((node) => node.kind === kind).map((node) => node.name);
    const names = { inputs: namesOf('input'), outputs: namesOf('output') };
    if (!ports.some(statedSide)) return names;
    return { ...names, sides: ports.map((node) => [node.name, statedSide(node) ?? usualSide(node)] as const) };
  });
}

function statedSide(port: ModelNode): (typeof SIDES)[number] | undefined {
  return SIDES.find((known) => known === port.side);
}

function usualSide({ kind }: ModelNode): 'left' | 'right' {
  return kind === input.kind ? 'left' : 'right';
}

export function portsOf(node: ModelNode, model: Model): Ports {
  const module = node.kind === 'instance' ? findModule(model, node.module) : undefined;
  return module ? interfaceOf(module) : (PRIMITIVES.get(node.kind)?.ports(node) ?? { inputs: [], outputs: [] });
}

/** The properties that a node states in vain because it leaves a choice at its default, with the options that use them. */
export function overlookedProperties(node: ModelNode): { property: string; choice: string; options: string[] }[] {
  const properties = propertiesOf(node.kind);
  return properties.flatMap(([property, { applies }]) => {
    if (!applies || node[property] === undefined || applies(node)) return [];
    return properties.flatMap(([choice, { options: all = [] }]) => {
      const options = node[choice] === undefined ? all.filter((option) => applies({ ...node, [choice]: option })) : [];
      return options.length > 0 ? { property, choice, options } : [];
    });
  });
}

// Imports the networks of xmas-designer, flat or with composites.
import type { Channel, ModelNode, Module } from '../../model/model';
import { readVocabulary, type Vocabulary } from '../expressions/vocabulary';
import { mapFiles, modelOf, moduleNames, type Format } from '../format';
import { checkKeys, describeSkipped, isObject, type JsonObject } from '../json';
import { Names } from '../names';
import { describeAssumptions, type Assumptions } from '../notes';
import { expressionOf, readComponents, type Component } from './components';
import { placementOf } from './placement';
import { propertiesOf } from './properties';
import { channelsOf, nodeNamer } from './wiring';
import { entryOf } from '../maps';

const KEYS = ['NETWORK', 'PACKET_TYPE', 'VARS', 'COMPOSITE_OBJECTS', 'CANVAS', 'COMPOSITE_NETWORK'];
const PORT_KINDS: Partial<Record<string, string>> = { source: 'input', sink: 'output' };

interface Network {
  readonly name: string;
  readonly components: ReadonlyMap<string, Component>;
  readonly vocabulary: Vocabulary;
  /** Its sources and sinks, in the order of a composite's ports. */
  readonly ports: readonly Component[];
  nameOf(id: string): string;
}

export const designer: Format<JsonObject> = {
  title: 'xmas-designer',
  references: ({ NETWORK }) =>
    (Array.isArray(NETWORK) ? NETWORK : []).flatMap((entry: unknown) =>
      isObject(entry) && typeof entry.subnetwork === 'string' && entry.subnetwork !== '' ? [entry.subnetwork] : [],
    ),
  convert(files) {
    const assumptions: Assumptions = new Set();
    const skipped = new Set<string>();
    const names = moduleNames(files);
    const networks = new Map(
      mapFiles(files, (file) => [file, readNetwork(file.content, entryOf(names, file), assumptions, skipped)]),
    );
    const modules = mapFiles(files, (file) => {
      const childOf = ({ subnetwork }: Component): Network | undefined =>
        subnetwork === undefined ? undefined : networks.get(entryOf(file.companions, subnetwork));
      return moduleOf(entryOf(networks, file), file === files[0], childOf, assumptions);
    });
    if (skipped.has('gr')) assumptions.add('workcraftExport');
    return {
      model: modelOf(files[0].path, modules),
      notes: [...describeAssumptions(assumptions), ...describeSkipped(skipped)],
    };
  },
};

function readNetwork(json: JsonObject, name: string, assumptions: Assumptions, skipped: Set<string>): Network {
  checkKeys(json, KEYS, skipped);
  const components = readComponents(json.NETWORK, skipped);
  const vocabulary = readVocabulary(json.PACKET_TYPE, Array.from(components.values(), expressionOf));
  const ports = [...components.values()]
    .filter(({ type }) => PORT_KINDS[type.kind])
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  return { name, components, vocabulary, ports, nameOf: nodeNamer(components, assumptions) };
}

function moduleOf(
  { name, vocabulary, ports, nameOf, ...network }: Network,
  isTop: boolean,
  childOf: (component: Component) => Network | undefined,
  assumptions: Assumptions,
): Module {
  const components = new Map(
    Array.from(network.components, ([id, component]) => [id, withPorts(component, childOf(component))]),
  );
  const ordered = isTop ? components.values() : new Set([...ports, ...components.values()]);
  const kindAndSettings = (component: Component): { kind: string } & Record<string, unknown> => {
    const child = childOf(component);
    if (child) {
      assumptions.add('portsById');
      return { kind: 'instance', module: child.name };
    }
    const { kind } = component.type;
    const portKind = isTop ? undefined : PORT_KINDS[kind];
    return portKind ? { kind: portKind } : { kind, ...propertiesOf(component, vocabulary, assumptions) };
  };
  const nodes = Array.from(ordered, (component): ModelNode => ({
    name: nameOf(component.id),
    ...kindAndSettings(component),
    ...placementOf(component, assumptions),
  }));
  const channels = channelsOf(components, nameOf);
  const wired = new Set(channels.flatMap(({ from, to }) => [from, to]));
  const names = new Names(new Set(nodes.map((node) => node.name)));
  for (const component of components.values()) {
    const child = childOf(component);
    if (!child) continue;
    for (const port of child.ports.filter(({ required }) => !required)) {
      const end = `${nameOf(component.id)}.${child.nameOf(port.id)}`;
      if (wired.has(end)) continue;
      assumptions.add('optionalPort');
      const node = {
        name: names.claim(end),
        kind: port.type.kind,
        ...propertiesOf(port, child.vocabulary, assumptions),
      };
      nodes.push(node);
      channels.push(standIn(node, end, channels.length));
    }
  }
  return { name, nodes, channels };
}

function standIn({ name, kind }: ModelNode, end: string, number: number): Channel {
  return {
    name: `c${number}`,
    ...(kind === 'source' ? { from: `${name}.o`, to: end } : { from: end, to: `${name}.i` }),
  };
}

function withPorts(component: Component, child?: Network): Component {
  if (!child) return component;
  const named = (kind: string): string[] =>
    child.ports.filter(({ type }) => type.kind === kind).map(({ id }) => child.nameOf(id));
  return { ...component, type: { kind: 'composite', inputs: named('source'), outputs: named('sink') } };
}

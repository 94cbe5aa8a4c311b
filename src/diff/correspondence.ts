// Which things of an old model are which of a new one, and so what has been renamed. A declaration counts as renamed
// only if nothing is left that uses its old name, and nothing used its new name before: else more has changed.
import { parseEnd } from '../elaborate/ends';
import { propertiesIn } from '../elaborate/writtenPaths';
import { appendTo, getOrCreate } from '../model/maps';
import { isInstance, type BundleMember, type Clock, type DeclaredType } from '../model/model';
import type { Model, ModelNode, Module, Repeatable } from '../model/model';
import { mapValues, wordsIn } from './formulas';
import { areMachines, pairParts, renamesIn } from './machines';
import { entriesOf, pairUp, renamesOf, type Pair, type Pairing, type Rule, type Side } from './pairing';
import { canonical, DEFAULTS, plainNode, without, withoutDefaults, type Fields } from './plain';
import { Translator } from './translator';

export interface Named<T> {
  readonly name: string;
  readonly value: T;
}

export interface Correspondence {
  readonly translator: Translator;
  readonly constants: Pairing<Named<number>>;
  readonly types: Pairing<Named<DeclaredType>>;
  readonly bundles: Pairing<Named<readonly BundleMember[]>>;
  readonly clocks: Pairing<Clock>;
  readonly modules: Pairing<Module>;
  readonly params: ReadonlyMap<Pair<Module>, Pairing<Named<number>>>;
  readonly nodes: ReadonlyMap<Pair<Module>, Pairing<ModelNode>>;
}

type Both<T> = Readonly<Record<Side, T>>;
type Item = Repeatable & { readonly name: string };

const NODE_PLACEMENT = ['at', 'rotate', 'flip'];

/** Several items may share a name. Those that are alike go together first, and then those of one condition. */
export const BY_NAME: readonly Rule<Item>[] = [
  { key: (item) => canonical([item.name, item.for, item.if]), onlyIfUnique: true },
  { key: canonical },
  { key: (item) => canonical([item.name, item.for, item.if]) },
  { key: (item) => canonical(without(item, ['for', 'if'])) },
  { key: (item) => canonical([item.name, (item as ModelNode).at]) },
  { key: (item) => canonical([item.name, (item as ModelNode).kind, item.for === undefined]) },
  { key: ({ name }) => name },
];

export function named<T>(record: Readonly<Record<string, T>> = {}): Named<T>[] {
  return Object.entries(record).map(([name, value]) => ({ name, value }));
}

export function correspond(before: Model, after: Model): Correspondence {
  const models = { before, after };
  const translator = new Translator(before);
  const uses = (key: string): NamesInUse => lazily(models, (model) => valuesOf(itemsOf(model), key));

  const words = lazily(models, (model) => wordsIn(itemsOf(model)));
  const constants = pairNumbers(before.constants, after.constants, words);
  translator.constants = renamesOf(constants);

  const oldTypes = entriesOf(named(before.types), ({ name, value }) => ({
    name,
    value: mapValues(value, (field) => translator.item(field)),
  }));
  const types = pairUp(oldTypes, entriesOf(named(after.types)), declarationRules(uses('type')));
  translator.types = renamesOf(types);

  const plainMember = (member: BundleMember): BundleMember => withoutDefaults(member, DEFAULTS.member);
  const bundles = pairUp<Named<readonly BundleMember[]>>(
    entriesOf(named(before.bundles), ({ name, value }) => ({
      name,
      value: value.map((member) => translator.item(plainMember(member))),
    })),
    entriesOf(named(after.bundles), ({ name, value }) => ({ name, value: value.map(plainMember) })),
    declarationRules(uses('bundle')),
  );
  translator.bundles = renamesOf(bundles);

  const modules = pairModules(models, uses('module'));
  translator.modules = renamesOf(modules);
  const params = new Map(modules.pairs.map((pair) => [pair, pairParams(models, pair)]));
  for (const [pair, pairing] of params) translator.params.set(pair.before.item.name, renamesOf(pairing));

  const clocks = pairUp(
    entriesOf(before.clocks, (clock) => translator.item(withoutDefaults(clock, DEFAULTS.clock), before.top)),
    entriesOf(after.clocks, (clock) => withoutDefaults(clock, DEFAULTS.clock)),
    declarationRules(uses('clock')),
  );
  translator.clocks = renamesOf(clocks);

  const nodes = new Map(modules.pairs.map((pair) => [pair, pairNodes(models, pair, translator)]));
  for (const [{ before: module }, pairing] of nodes) {
    translator.nodes.set(module.item.name, renamesOf(pairing));
    for (const pair of pairing.pairs.filter(areMachines))
      translator.machines.set(pair.before.item, renamesIn(pairParts(pair)));
  }
  return { translator, constants, types, bundles, clocks, modules, params, nodes };
}

type NamesInUse = (side: Side) => { has(name: string): boolean };

function lazily<T, R extends object>(both: Both<T>, work: (one: T) => R): (side: Side) => R {
  const known = new Map<Side, R>();
  return (side) => getOrCreate(known, side, () => work(both[side]));
}

const otherSide = (side: Side): Side => (side === 'before' ? 'after' : 'before');

function itemsOf({ modules, types = {}, bundles = {}, clocks = [] }: Model): object[] {
  const drawn = modules.flatMap((module) => [...module.nodes, ...module.channels, ...propertiesIn(module)]);
  return [...drawn, ...Object.values(types).flatMap(Object.values), ...Object.values(bundles).flat(), ...clocks];
}

function valuesOf(items: readonly object[], key: string): Set<unknown> {
  return new Set(items.map((item) => (item as Fields)[key]));
}

/** Pairs items of different names that have the same key, if the other side has no use for either name. */
function renamedIf<T extends Item>(inUse: NamesInUse, key: Rule<T>['key']): Rule<T> {
  return {
    key: (item, side) => (inUse(otherSide(side)).has(item.name) ? undefined : key(item, side)),
    onlyIfUnique: true,
  };
}

function declarationRules<T extends Item>(inUse: NamesInUse): Rule<T>[] {
  return [...BY_NAME, renamedIf<T>(inUse, (item) => canonical(without(item, ['name'])))];
}

function pairNumbers(before: Module['params'], after: Module['params'], inUse: NamesInUse): Pairing<Named<number>> {
  // Many have equal values, and those keep their order.
  const byValue = { ...renamedIf<Named<number>>(inUse, ({ value }) => String(value)), onlyIfUnique: false };
  return pairUp(entriesOf(named(before)), entriesOf(named(after)), [{ key: ({ name }) => name }, byValue]);
}

function pairParams(models: Both<Model>, pair: Pair<Module>): Pairing<Named<number>> {
  const readers = (side: Side): object[] => {
    const { name, nodes, channels } = pair[side].item;
    const { top, clocks = [] } = models[side];
    return [...nodes, ...channels, ...propertiesIn(pair[side].item), ...(name === top ? clocks : [])];
  };
  const words = lazily<Side, Set<string>>({ before: 'before', after: 'after' }, (side) => wordsIn(readers(side)));
  return pairNumbers(pair.before.item.params, pair.after.item.params, words);
}

function pairModules(models: Both<Model>, inUse: NamesInUse): Pairing<Module> {
  const insides = ({ nodes }: Module): string => canonical(nodes.map(({ name, kind }) => `${kind} ${name}`).sort());
  const drawing = ({ nodes }: Module): string => canonical(nodes.map(({ kind, at }) => `${kind} ${at}`).sort());
  const instances = ({ name }: Module, side: Side): string | undefined => {
    if (name === models[side].top) return 'top';
    const users = models[side].modules.flatMap(({ nodes }) => nodes.filter((n) => isInstance(n) && n.module === name));
    return users.length === 0 ? undefined : canonical(users.map((user) => user.name).sort());
  };
  return pairUp(entriesOf(models.before.modules), entriesOf(models.after.modules), [
    { key: ({ name }) => name },
    ...[insides, instances, drawing].map((key) => renamedIf<Module>(inUse, key)),
  ]);
}

interface Wiring {
  /** The names of a node's channels, and the far ends of those. */
  readonly channels: string;
  readonly neighbours: string;
}

function wiringOf(model: Model, module: Module): Map<string, Wiring> {
  const wires = new Map<string, { channel: string; neighbour: string }[]>();
  for (const { name, from, to } of module.channels) {
    const sender = parseEnd(model, module, from)?.node.name ?? from;
    const receiver = parseEnd(model, module, to)?.node.name ?? to;
    appendTo(wires, sender, { channel: `>${name}`, neighbour: `>${to}` });
    appendTo(wires, receiver, { channel: `<${name}`, neighbour: `<${from}` });
  }
  return new Map(
    [...wires].map(([node, list]) => [
      node,
      {
        channels: canonical(list.map(({ channel }) => channel).sort()),
        neighbours: canonical(list.map(({ neighbour }) => neighbour).sort()),
      },
    ]),
  );
}

/** A node is renamed if one of its kind stands in its place or on its wires. The surest signs come first. */
function pairNodes(models: Both<Model>, pair: Pair<Module>, translator: Translator): Pairing<ModelNode> {
  const modules = { before: pair.before.item, after: pair.after.item };
  const wiring = lazily<Side, Map<string, Wiring>>({ before: 'before', after: 'after' }, (side) =>
    wiringOf(models[side], modules[side]),
  );
  const names = lazily(modules, ({ nodes }) => valuesOf(nodes, 'name'));
  const signs = {
    properties: (node: ModelNode) => canonical(without(node, ['name', ...NODE_PLACEMENT])),
    place: (node: ModelNode) => node.at && String(node.at),
    channels: (node: ModelNode, side: Side) => wiring(side).get(node.name)?.channels,
    neighbours: (node: ModelNode, side: Side) => wiring(side).get(node.name)?.neighbours,
    unwired: (node: ModelNode, side: Side) => (wiring(side).has(node.name) ? undefined : ''),
  };
  const sharing = (...wanted: (keyof typeof signs)[]): Rule<ModelNode> =>
    renamedIf<ModelNode>(names, (node, side) => {
      const found = wanted.map((sign) => signs[sign](node, side));
      return found.includes(undefined) ? undefined : canonical([node.kind, ...found]);
    });
  const pairing = pairUp<ModelNode>(
    entriesOf(modules.before.nodes, (node) =>
      translator.item(plainNode(models.before, modules.before, node), modules.before.name),
    ),
    entriesOf(modules.after.nodes, (node) => plainNode(models.after, modules.after, node)),
    [
      ...BY_NAME,
      sharing('properties', 'channels'),
      sharing('properties', 'neighbours'),
      sharing('properties', 'place'),
      sharing('place', 'channels'),
      sharing('channels'),
      sharing('neighbours'),
      sharing('properties', 'unwired'),
    ],
  );
  return withoutSplitNames(pairing);
}

/** Channels cannot tell nodes of one name apart, so those are renamed all alike or not at all. */
function withoutSplitNames({ pairs, removed, added }: Pairing<ModelNode>): Pairing<ModelNode> {
  const partners = { before: new Map<string, string[]>(), after: new Map<string, string[]>() };
  for (const { before, after } of pairs) {
    appendTo(partners.before, before.item.name, after.item.name);
    appendTo(partners.after, after.item.name, before.item.name);
  }
  const isSplit = ({ before, after }: Pair<ModelNode>): boolean =>
    new Set(partners.before.get(before.item.name)).size > 1 || new Set(partners.after.get(after.item.name)).size > 1;
  const split = pairs.filter(isSplit);
  if (split.length === 0) return { pairs, removed, added };
  return {
    pairs: pairs.filter((pair) => !isSplit(pair)),
    removed: [...removed, ...split.map(({ before }) => before)],
    added: [...added, ...split.map(({ after }) => after)],
  };
}

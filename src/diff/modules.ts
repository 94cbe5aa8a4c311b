// The changes inside modules: their parameters, nodes, channels, notes and frames.
import { findModule, type Channel, type Frame, type Model, type ModelNode, type Module } from '../model/model';
import type { Note } from '../model/model';
import type { Change } from './changes';
import { BY_NAME, named, type Correspondence, type Named } from './correspondence';
import { changesOf, type Sort } from './items';
import { areMachines, machineChanges, withoutMachineLists, withRulesApart } from './machines';
import { entriesOf, pairUp, renamesOf, type Pair, type Pairing, type Rule, type Side } from './pairing';
import { canonical, DEFAULTS, defaultsOfKind, without, withoutDefaults, type Fields } from './plain';
import { renameKeys, type Translator } from './translator';

type Models = Readonly<Record<Side, Model>>;

const LISTS = ['name', 'params', 'nodes', 'channels', 'assert', 'probes', 'notes', 'frames'];
const NOTHING: Module = { name: '', nodes: [], channels: [] };

/** It also tells the translator of renamed channels, which paths need. */
export function moduleChanges(models: Models, correspondence: Correspondence): Change[] {
  const { modules, params, nodes, translator } = correspondence;
  const sortOf = (module?: string): Sort<Module> => ({
    common: { subject: 'module', module },
    aspect: 'behaviour',
    aspects: { description: 'drawing', origin: 'drawing' },
    order: 'naming',
    fields: (item) => withoutDefaults(without(item, LISTS), DEFAULTS.module),
  });
  const none: Pairing<Module> = { pairs: [], removed: [], added: [] };
  const inside = (before: Module, after: Module, name: string, pair?: Pair<Module>): Change[] => [
    ...changesOf((pair && params.get(pair)) ?? unpaired(named(before.params), named(after.params)), paramSort(name)),
    ...nodeChanges((pair && nodes.get(pair)) ?? unpaired(before.nodes, after.nodes), models, name),
    ...channelChanges(before, after, name, translator),
    ...annotationChanges(before, after, name),
  ];
  return [
    ...modules.pairs.flatMap((pair) => {
      const { name } = pair.after.item;
      const heading = changesOf({ ...none, pairs: [withoutLists(pair)] }, sortOf(name));
      return [...heading, ...inside(pair.before.item, pair.after.item, name, pair)];
    }),
    ...modules.added.flatMap((entry) => [
      ...changesOf({ ...none, added: [entry] }, sortOf(entry.item.name)),
      ...inside(NOTHING, entry.item, entry.item.name),
    ]),
    ...modules.removed.flatMap((entry) => [
      ...changesOf({ ...none, removed: [entry] }, sortOf(entry.item.name)),
      ...inside(entry.item, NOTHING, entry.item.name),
    ]),
    ...changesOf({ ...none, pairs: modules.pairs.map(withoutLists) }, sortOf()).filter(
      ({ action }) => action === 'reordered',
    ),
  ];
}

function withoutLists({ before, after }: Pair<Module>): Pair<Module> {
  const bare = (module: Module): Module => ({ ...without(module, LISTS), name: module.name });
  return { before: { ...before, plain: bare(before.item) }, after: { ...after, plain: bare(after.item) } };
}

function unpaired<T>(before: readonly T[], after: readonly T[]): Pairing<T> {
  return { pairs: [], removed: entriesOf(before), added: entriesOf(after) };
}

function paramSort(module: string): Sort<Named<number>> {
  return { common: { subject: 'parameter', module }, aspect: 'behaviour', order: 'naming' };
}

function nodeChanges(pairing: Pairing<ModelNode>, models: Models, module: string): Change[] {
  const bare = { ...pairing, pairs: pairing.pairs.map(withoutMachineLists) };
  return [
    ...changesOf(bare, nodeSort(models, module)).flatMap(withRulesApart),
    ...pairing.pairs.filter(areMachines).flatMap((pair) => machineChanges(pair, module)),
  ];
}

function nodeSort(models: Models, module: string): Sort<ModelNode> {
  const defaults = (node: ModelNode, side: Side): Fields => ({
    ...defaultsOfKind(node.kind),
    ...renameKeys(findModule(models[side], node.module)?.params ?? {}, (name) => `args.${name}`),
  });
  return {
    common: { subject: 'node', module },
    aspect: 'behaviour',
    aspects: { side: 'drawing', unfolded: 'drawing' },
    placement: ['at', 'rotate', 'flip'],
    order: 'naming',
    defaults,
  };
}

/** A channel is what it joins, so its ends count for more than its name. */
const CHANNEL_RULES: readonly Rule<Channel>[] = [
  { key: (channel) => canonical([channel.name, channel.from, channel.to, channel.for, channel.if]) },
  { key: (channel) => canonical([channel.name, channel.from, channel.to]) },
  { key: (channel) => canonical([channel.from, channel.to, channel.for, channel.if]) },
  ...BY_NAME,
];

function channelChanges(before: Module, after: Module, module: string, translator: Translator): Change[] {
  const plain = (channel: Channel): Channel => withoutDefaults(channel, DEFAULTS.channel);
  const pairing = pairUp(
    entriesOf(before.channels, (channel) => translator.channel(plain(channel), before)),
    entriesOf(after.channels, plain),
    CHANNEL_RULES,
  );
  translator.channels.set(before.name, renamesOf(pairing));
  return changesOf(pairing, {
    common: { subject: 'channel', module },
    aspect: 'behaviour',
    aspects: { assert: 'checks', unfolded: 'drawing' },
    placement: ['via'],
    order: 'naming',
  });
}

function annotationChanges(before: Module, after: Module, module: string): Change[] {
  const textOf = (item: Note | Frame): string => ('text' in item ? item.text : item.label);
  const rules: Rule<Note | Frame>[] = [{ key: canonical }, { key: textOf }, { key: ({ at }) => String(at) }];
  const changes = (subject: 'note' | 'frame', list: 'notes' | 'frames'): Change[] =>
    changesOf(pairUp(entriesOf<Note | Frame>(before[list]), entriesOf<Note | Frame>(after[list]), rules), {
      common: { subject, module },
      aspect: 'drawing',
      placement: ['at', 'size'],
      order: 'drawing',
      label: (item) => JSON.stringify(textOf(item).split('\n')[0].slice(0, 40)),
    });
  return [...changes('note', 'notes'), ...changes('frame', 'frames')];
}

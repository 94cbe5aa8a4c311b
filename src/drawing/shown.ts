// Projects a drawn module onto the plain one that a sheet draws, so that routing and layout know nothing of arrays.
import { expandMembers } from '../elaborate/bundles';
import type { Member } from '../elaborate/expansion';
import { isArray, isConditional } from '../elaborate/repeat';
import { defaultConstants } from '../elaborate/scope';
import { unmarked } from '../elaborate/twins';
import type { Params } from '../expr/bind';
import { getOrCreate } from '../model/maps';
import { findNode, parsePort, type Channel, type Model, type ModelNode, type Module } from '../model/model';
import { withBranches } from './branches';
import { countCopies, defaultScope, indexNamesOf, unlessFaulty, type Item } from './copies';
import type { ShownChannel, ShownItem, ShownModule, ShownNode } from './looks';
import { isMultiple, pinAt, pinKey, pinsOf, type PinnedEnd } from './pins';
import { withWiresApart } from './sharing';
import { shorten } from './text';
import { withArraysUnfolded } from './unfold';

const MAX_PICK_LENGTH = 22;

/** `scope` holds the constants and the parameters of the instance on show. */
export function shownModule(model: Model, module: Module, scope = defaultScope(model, module)): ShownModule {
  if (model.version === 1) return module;
  const unfolded = withArraysUnfolded(model, foldedModule(model, module, scope), module, scope);
  const tapped = withWiresApart(model, withBranches(model, unfolded, module, scope));
  return { ...tapped, nodes: tapped.nodes.map(asBefore), channels: tapped.channels.map(asBefore) };
}

/** With every array folded, so that each node is at its place in the document. */
export function tappedModule(model: Model, module: Module): ShownModule {
  if (model.version === 1) return module;
  const scope = defaultScope(model, module);
  return withWiresApart(model, withBranches(model, foldedModule(model, module, scope), module, scope));
}

function foldedModule(model: Model, module: Module, scope: Params): ShownModule {
  const nodes = module.nodes.map((node) => shownNode(model, module, node, scope));
  const special = new Set(nodes.filter(({ look }) => look).map(({ name }) => name));
  const isPlainEnd = (end: string): boolean => !/[[:]/.test(end) && !special.has(parsePort(end).node);
  const channels = module.channels.map((channel) =>
    isPlain(channel) && isPlainEnd(channel.from) && isPlainEnd(channel.to)
      ? channel
      : shownChannel(model, module, channel, scope),
  );
  return { ...module, nodes, channels };
}

function isPlain(item: Item): boolean {
  return !isArray(item) && !isConditional(item) && unmarked(item.name) === item.name;
}

function shownNode(model: Model, module: Module, node: ModelNode, scope: Params): ShownNode {
  const pins = pinsOf(model, module, node);
  if (isPlain(node) && !pins.some(isMultiple)) return node;
  return { ...node, look: { drawn: node, pins, isLeftOut: countCopies(node, scope) === 0 } };
}

function shownChannel(model: Model, module: Module, channel: Channel, scope: Params): ShownChannel {
  const from = pinAt(model, module, channel.from);
  const to = pinAt(model, module, channel.to);
  if (!from || !to) return { ...channel, look: { drawn: channel } };
  const count = countCopies(channel, scope);
  const indices = indexNamesOf(channel);
  const look = {
    drawn: channel,
    isLeftOut: count === 0,
    bus: isArray(channel) ? { count } : undefined,
    members: membersBetween(model, from, to),
    picks: [pickAt(from, indices), pickAt(to, indices)] as const,
  };
  return { ...channel, from: pinKey(from), to: pinKey(to), look };
}

/** The members, if the item of that name is a bundle port or a wire between two. */
export function wholeBundleOf(
  model: Model,
  module: Module,
  kind: 'node' | 'channel',
  name: string,
): readonly Member[] | undefined {
  if (!model.bundles) return undefined;
  if (kind === 'node') {
    const bundle = findNode(module, name)?.bundle;
    return typeof bundle === 'string' ? membersOf(model, bundle) : undefined;
  }
  const channel = module.channels.find((own) => own.name === name);
  return channel && membersBetween(model, pinAt(model, module, channel.from), pinAt(model, module, channel.to));
}

function membersBetween(model: Model, from?: PinnedEnd, to?: PinnedEnd): readonly Member[] | undefined {
  if (!from?.pin.bundle || from.end.member || to?.end.member) return undefined;
  return membersOf(model, from.pin.bundle);
}

/** None for a bundle that is unknown or faulty. */
function membersOf(model: Model, bundle: string): readonly Member[] {
  const { bundles = {} } = model;
  if (!Object.hasOwn(bundles, bundle)) return [];
  return unlessFaulty(() => expandMembers(bundles[bundle], defaultConstants(model))) ?? [];
}

/** Subscripts that only repeat the wire's own indices, all on the node or all on its port, say nothing. */
function pickAt({ pin, end: { node, port, member } }: PinnedEnd, indices: readonly string[]): string {
  const written = (subscripts: readonly string[]): string =>
    subscripts.map((subscript) => `[${subscript.replace(/\s/g, '')}]`).join('');
  const isByNumber = pin.count !== undefined && port.name !== pin.name;
  const ofNode = written(node.subscripts);
  const ofPort = written(isByNumber ? [port.name.slice(pin.name.length)] : port.subscripts);
  const ofMember = member ? `:${member.name}${written(member.subscripts)}` : '';
  if (ofNode + ofPort === written(indices) && !(ofNode && ofPort)) return ofMember;
  if (!ofNode || !ofPort) return shorten(ofNode + ofPort + ofMember, MAX_PICK_LENGTH, 'start');
  const ofOtherCopy = ofNode === written(indices) ? '' : `${ofNode}.`;
  return shorten(ofOtherCopy + unmarked(pin.name) + ofPort + ofMember, MAX_PICK_LENGTH, 'start');
}

const earlier = new WeakMap<object, Map<string, { signature: string; item: ShownItem }>>();

/** The very object of the last projection, if nothing about it has changed. Figures and React go by identity. */
function asBefore<T extends ShownItem>(item: T): T {
  if (!item.look) return item;
  const signature = JSON.stringify(item, (key, value) => (key === 'drawn' ? undefined : value));
  const byName = getOrCreate(earlier, item.look.drawn, () => new Map());
  const known = byName.get(item.name);
  if (known?.signature === signature) return known.item as T;
  byName.set(item.name, { signature, item });
  return item;
}

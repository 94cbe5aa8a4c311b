// Changes to the drawn items of one module. They go by the item itself, as its name may be shared.
import { nodesNamed, parseEnd, writeEnd, writeReference, type Reference } from '../elaborate/ends';
import { sourceOfChannel, sourceOfNode, type ExpandedModule, type Source } from '../elaborate/expansion';
import { countFormula } from '../elaborate/formulas';
import { isArray, isConditional, parseRanges, withIndices } from '../elaborate/repeat';
import { defaultConstants, scopeOf } from '../elaborate/scope';
import type { Params } from '../expr/bind';
import { parseExpression } from '../expr/parse';
import type { Channel, Model, ModelNode, Module, Point, Repeatable } from '../model/model';
import { freshName } from '../model/names';
import { EditError, nonEmpty, patch } from './change';
import { PITCH } from './reworkKinds';
import { pushApart } from './room';
import { onClockOf } from './wireClock';

type Item = ModelNode | Channel;

/** Puts any number of items in the place of one. */
export function replaced<T extends Item>(module: Module, old: T, ...items: T[]): Module {
  const swap = <Own extends Item>(list: readonly Own[]): Own[] =>
    list.flatMap((item) => ((item as Item) === old ? (items as Item[] as Own[]) : [item]));
  return { ...module, nodes: swap(module.nodes), channels: swap(module.channels) };
}

function picking(indices: Params): string {
  return Array.from(indices, ([index, value]) => `${index} == ${value}`).join(' && ');
}

function narrowed<T extends Item>(item: T, condition: string): T {
  if (!isConditional(item)) return { ...item, if: condition };
  const bindsLoosely = /\?|\|\||\bor\b/.test(item.if ?? '');
  return { ...item, if: `${bindsLoosely ? `(${item.if})` : item.if} && ${condition}` };
}

/** What is left of an item without one of its copies. */
function remainder<T extends Item>({ drawn, indices }: Source<T>): T[] {
  const own = picking(indices);
  const isOnlyCopy = indices.size === 0 || drawn.if === own;
  return isOnlyCopy ? [] : [narrowed(drawn, `!(${own})`)];
}

/** Makes one copy of an array an item of its own. */
export function splitOff<T extends Item>(module: Module, source: Source<T>): { module: Module; item: T } {
  const { drawn, indices } = source;
  const rest = remainder(source);
  if (rest.length === 0) return { module, item: drawn };
  // Any other condition may read constants, and the copy must go when that says so.
  const base = isOnlyExclusions(source) ? { ...drawn, if: undefined } : drawn;
  const item = { ...narrowed(base, picking(indices)), ...placeBelow(module, drawn) };
  return { module: replaced(module, drawn, ...rest, item), item };
}

/** Whether its `if` only leaves out copies that have been split off. */
function isOnlyExclusions({ drawn, indices }: Source<Item>): boolean {
  const withoutValues = (text: string): string => text.replace(/== -?\d+/g, '==');
  const exclusion = withoutValues(`!(${picking(indices)})`);
  return (
    withoutValues(drawn.if ?? '')
      .replaceAll(exclusion, '')
      .replaceAll(' && ', '') === ''
  );
}

/** The first free place under a node. A wire has none. */
function placeBelow({ nodes }: Module, item: Item): { at?: Point } {
  if (!('kind' in item) || !item.at) return {};
  const [x, top] = item.at;
  const isTaken = (y: number): boolean =>
    nodes.some(({ at }) => at && Math.abs(at[0] - x) < PITCH && Math.abs(at[1] - y) < PITCH);
  let y = top + PITCH;
  while (isTaken(y)) y += PITCH;
  return { at: [x, y] };
}

/** Names that a new array must avoid: `q` clashes with `q[0]` too. */
function stemsOf(items: readonly Item[]): Set<string> {
  return new Set(items.flatMap(({ name }) => [name, name.split('[')[0]]));
}

/** Puts nodes in a row at the start of each copy of a channel. Each has one input and one output. */
export function inserted(model: Model, module: Module, channel: Channel, nodes: readonly ModelNode[]): Module {
  const repeating = patch<Repeatable>({}, { for: channel.for, if: channel.if });
  const subscripts = isArray(channel) ? parseRanges(channel.for ?? '').map(({ index }) => index) : [];
  const [sender] = nodesNamed(module, parseEnd(model, module, channel.from)?.node.name ?? '');
  const origin = sender?.at;
  const nodeNames = stemsOf(module.nodes);
  const channelNames = stemsOf(module.channels);
  const take = (wanted: string, taken: Set<string>): string => {
    const name = freshName(wanted, taken);
    taken.add(name);
    return name;
  };

  const added = onClockOf(model, module, channel, nodes).map((node, k): ModelNode => {
    const at: Point | undefined = origin && [origin[0] + PITCH * (k + 1.5), origin[1]];
    return { ...node, name: take(node.name, nodeNames), ...repeating, ...(at && { at }) };
  });
  const copies = added.map(({ name }) => writeReference({ name, subscripts }));
  const ends = [...copies.map((copy) => `${copy}.i`), channel.to];
  const onward = copies.map((copy, k) => ({
    name: take('c0', channelNames),
    ...repeating,
    from: `${copy}.o`,
    to: ends[k + 1],
  }));
  const wired = replaced(module, channel, patch(channel, { to: ends[0], via: undefined }), ...onward);
  const push = ([x, y]: Point): Point => (origin && x > origin[0] ? [x + PITCH * (nodes.length + 0.5), y] : [x, y]);
  const roomy = origin ? pushApart(wired, push) : wired;
  return { ...roomy, nodes: [...roomy.nodes, ...added] };
}

/** Takes out one copy of a node with one input and one output, and joins its two channels. */
export function bridged(model: Model, module: Module, expanded: ExpandedModule, name: string): Module {
  const { nodes, channels } = expanded.plain;
  const node = nodes.find((each) => each.name === name);
  const into = channels.find(({ to }) => to === `${name}.i`);
  const out = channels.find(({ from }) => from === `${name}.o`);
  if (!node || !into || !out || into === out) throw new EditError(`"${name}" does not stand in a wire.`);
  const gone = sourceOfNode(expanded, node);
  const first = sourceOfChannel(expanded, into);
  const second = sourceOfChannel(expanded, out);
  const scope = withIndices(scopeOf(defaultConstants(model), expanded.shape), second.indices);
  if (second.drawn.assert?.length && isArray(second.drawn))
    throw new EditError(`"${name}" cannot be taken out alone, as the assertions of ${out.name} would be lost.`);
  const to = endWithNumbers(model, module, second.drawn.to, scope);
  const assert = nonEmpty([...(first.drawn.assert ?? []), ...(second.drawn.assert ?? [])]);

  const rest = isLastCopy(second, expanded.channelSources) ? [] : remainder(second);
  const otherNodes = isLastCopy(gone, expanded.nodeSources) ? [] : remainder(gone);
  const shorter = replaced(replaced(module, gone.drawn, ...otherNodes), second.drawn, ...rest);
  // In a row, one array of channels leads both to a copy and away from it.
  const split = isLastCopy(first, expanded.channelSources)
    ? { module: shorter, item: first.drawn }
    : splitOff(shorter, first.drawn === second.drawn ? { ...first, drawn: rest[0] } : first);
  return replaced(split.module, split.item, patch(split.item, { to, assert, via: undefined }));
}

function isLastCopy({ drawn }: Source<Item>, all: ReadonlyMap<string, Source<Item>>): boolean {
  return isConditional(drawn) && [...all.values()].filter((source) => source.drawn === drawn).length === 1;
}

/** The end of one copy, for a channel with other indices. */
function endWithNumbers(model: Model, module: Module, text: string, scope: Params): string {
  const end = parseEnd(model, module, text);
  if (!end) return text;
  const settled = ({ name, subscripts }: Reference): Reference => ({
    name,
    subscripts: subscripts.map((subscript) => String(countFormula(parseExpression(subscript))(scope))),
  });
  return writeEnd({ node: settled(end.node), port: settled(end.port), member: end.member && settled(end.member) });
}

// The paths of what can be watched in a model: clocks, channels, queues and machines, with their copies and members.
import {
  chosenCopy,
  defaultScope,
  listCopies,
  nameOfCopy,
  NO_INDICES,
  unlessFaulty,
  type Item,
} from '../drawing/copies';
import { wholeBundleOf } from '../drawing/shown';
import { Expander } from '../elaborate/expand';
import { sourceOfChannel, sourceOfNode, type ExpandedModule, type Source } from '../elaborate/expansion';
import { isArray, suffixOf } from '../elaborate/repeat';
import { defaultConstants } from '../elaborate/scope';
import { unmarked, withoutMarks } from '../elaborate/twins';
import type { Params } from '../expr/bind';
import { drawnMachine, hasOutputQueues, type DrawnMachine } from '../model/machine';
import { appendTo, getOrCreate } from '../model/maps';
import { findModule, findNode, joinPath, type Channel, type Model, type ModelNode, type WaveRow } from '../model/model';
import { drawnHasTrait, isDrawn } from '../primitives/drawn';
import { channelStep, readPath } from './pathSteps';

/** A model that contains itself has no end. */
const MAX_SIGNALS = 200_000;

/** Whether a kind's occupancy can be a row. */
export const hasOccupancy = (kind: string): boolean => drawnHasTrait({ kind }, 'showsOccupancy');

/** What a node at that path can show of itself: a queue its occupancy, and a machine its parts and the queues behind its outputs. */
export function rowsOfNode(node: ModelNode, path: string): WaveRow[] {
  if (!isMachine(node)) return hasOccupancy(node.kind) ? [{ queue: path }] : [];
  const queued = hasOutputQueues(node) ? drawnMachine(node).outputs : [];
  return [{ machine: path }, ...queued.map((output) => ({ queue: joinPath(path, output) }))];
}

/** The machine that a path leads to, or a copy of. */
export function machineAt(model: Model, path: string): DrawnMachine | undefined {
  const step = readPath(model, path, 'node').at(-1);
  const node = step?.module && findNode(step.module, step.name);
  return node && isMachine(node) ? drawnMachine(node) : undefined;
}

export const isMachine = (node: ModelNode): boolean => isDrawn(node, { kind: 'machine' });

export const clockRows = ({ clocks = [] }: Model): WaveRow[] => clocks.map(({ name }) => ({ clock: name }));

/** The plain names of a drawn item's first copies. Of a very large array, only the first is worked out. */
export function firstCopyNames(item: Item, scope: Params, most: number): string[] {
  const copies = listCopies(item, scope) ?? [chosenCopy(item, scope, NO_INDICES)];
  return copies.slice(0, most).map((copy) => nameOfCopy(item, copy));
}

/** For a path to the wire of a whole bundle, such as `east[0][1]`: the paths of its members. */
export function memberPathsOf(model: Model, path: string): string[] | undefined {
  if (!model.bundles) return undefined;
  const { module, name, member } = channelStep(model, path);
  if (!module || member !== undefined) return undefined;
  return wholeBundleOf(model, module, 'channel', name)?.map((each) => `${path}:${each.name}`);
}

const expansions = new WeakMap<Model, ExpandedModule | undefined>();

function expandedTop(drawn: Model): ExpandedModule | undefined {
  return getOrCreate(expansions, drawn, () => {
    const model = withoutMarks(drawn);
    const top = findModule(model, model.top);
    return top && unlessFaulty(() => new Expander(model, defaultConstants(model)).expand(top));
  });
}

/** This expands the whole model, so it is for commands and dialogs, and not for every edit. */
export function expandedAt(model: Model, instance: string): ExpandedModule | undefined {
  const parts = instance === '' ? [] : instance.split('.');
  return parts.reduce((outer, part) => outer?.children.get(part), expandedTop(model));
}

/** The name of a channel's copy, without its member. */
export function wireNameOf({ drawn, indices }: Source<Channel | ModelNode>): string {
  return drawn.name + suffixOf(indices.values());
}

/** Nearest to the top first, until they have too many signals. */
function instancesOf(model: Model): [path: string, ExpandedModule][] {
  const top = expandedTop(model);
  const instances: [string, ExpandedModule][] = top ? [['', top]] : [];
  let size = 0;
  for (const [k, [path, { plain, children }]] of instances.entries()) {
    if (size > MAX_SIGNALS) return instances.slice(0, k);
    size += plain.channels.length + plain.nodes.length;
    for (const [name, child] of children) instances.push([joinPath(path, name), child]);
  }
  return instances;
}

/** Every clock, plain channel, queue, machine and probe, nearest to the top first. */
export function signalsOf(model: Model): WaveRow[] {
  const rows = clockRows(model);
  for (const [path, { plain, drawn, shape }] of instancesOf(model)) {
    for (const probe of drawn.probes ?? []) {
      const scope = new Map([...defaultScope(model, drawn), ...shape]);
      for (const name of firstCopyNames(probe, scope, Infinity)) rows.push({ probe: joinPath(path, name) });
    }
    for (const { name } of plain.channels) rows.push({ channel: joinPath(path, name) });
    for (const node of plain.nodes) rows.push(...rowsOfNode(node, joinPath(path, node.name)));
  }
  return rows;
}

/** What stands for several signals: the wires of whole bundles, and by a path such as `q[*]`, the rows of an array. */
export function compositesOf(model: Model): { bundles: WaveRow[]; arrays: Map<string, WaveRow[]> } {
  const bundles: WaveRow[] = [];
  const arrays = new Map<string, WaveRow[]>();
  for (const [path, expanded] of model.version === 1 ? [] : instancesOf(model)) {
    const seen = new Set<string>();
    for (const channel of expanded.plain.channels) {
      const source = sourceOfChannel(expanded, channel);
      const name = wireNameOf(source);
      if (seen.has(name)) continue;
      seen.add(name);
      const row = { channel: joinPath(path, name), compact: true };
      if (source.member) bundles.push(row);
      if (isArray(source.drawn)) appendTo(arrays, arrayPathOf(path, source.drawn), row);
    }
    for (const node of expanded.plain.nodes) {
      const row = rowsOfNode(node, joinPath(path, node.name)).at(0);
      if (!row) continue;
      const { drawn } = sourceOfNode(expanded, node);
      if (isArray(drawn)) appendTo(arrays, arrayPathOf(path, drawn), row);
    }
  }
  return { bundles, arrays };
}

export function arrayPathOf(instance: string, array: ModelNode | Channel): string {
  return `${joinPath(instance, unmarked(array.name))}[*]`;
}

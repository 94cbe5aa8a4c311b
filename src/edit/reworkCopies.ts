// Reworks in a model with arrays and bundles. A copy that changes alone is first split off its array: it becomes an
// item of the same name, with an `if` that picks it. So every path stays, and so do the constants.
import { Expander } from '../elaborate/expand';
import { sourceOfChannel, sourceOfNode, type ExpandedModule, type Source } from '../elaborate/expansion';
import { defaultConstants } from '../elaborate/scope';
import { drawnSize } from '../drawing/size';
import { parsePort, type Channel, type Model, type ModelNode } from '../model/model';
import { EditError, moduleNamed, patch, withModule } from './change';
import { bridged, inserted, replaced, splitOff } from './copySurgery';
import { addModule } from './modules';
import { increased, pathOfRework, type Rework } from './reworkKinds';

/** One name of a path, and the drawn item behind it. */
interface Step {
  readonly within: ExpandedModule;
  readonly name: string;
  readonly source: Source<ModelNode | Channel>;
}

function expandedTop(model: Model): ExpandedModule {
  return new Expander(model, defaultConstants(model)).expand(moduleNamed(model, model.top));
}

export function isAsDrawn({ drawn, plain, nodeSources, channelSources }: ExpandedModule): boolean {
  const keepsAll = plain.nodes.length === drawn.nodes.length && plain.channels.length === drawn.channels.length;
  return keepsAll && nodeSources.size === 0 && channelSources.size === 0;
}

/** `applyPlain` does a rework whose path meets no array and no bundle. */
export function reworkCopies(
  start: Model,
  reworks: readonly Rework[],
  applyPlain: (model: Model, rework: Rework) => Model,
): Model {
  let model = start;
  let top = expandedTop(model);
  const pending = new Set(
    reworks.map((rework) => ('into' in rework ? { ...rework, into: ownChannel(top, rework.into) } : { ...rework })),
  );
  for (const rework of pending) {
    const steps = stepsOf(top, pathOfRework(rework), 'into' in rework);
    if (steps.every(({ within }) => isAsDrawn(within))) model = applyPlain(model, rework);
    else {
      const { alone, done } = reachOf(top, steps, rework, pending);
      model = applyAlong(model, steps, alone, rework);
      for (const each of done) pending.delete(each);
    }
    pending.delete(rework);
    top = expandedTop(model);
    refuseFaults(top, pathOfRework(rework));
  }
  return model;
}

function refuseFaults(top: ExpandedModule, path: string): void {
  const modules = new Set([top]);
  for (const { faults, children } of modules) {
    if (faults.length > 0) throw new EditError(`${path} cannot be changed by itself. ${faults[0].message}`);
    for (const child of children.values()) modules.add(child);
  }
}

function itemsOf(within: ExpandedModule, ofChannels: boolean): Step[] {
  const { nodes, channels } = within.plain;
  if (ofChannels) return channels.map((item) => ({ within, name: item.name, source: sourceOfChannel(within, item) }));
  return nodes.map((item) => ({ within, name: item.name, source: sourceOfNode(within, item) }));
}

function stepsOf(top: ExpandedModule, path: string, toChannel: boolean): Step[] {
  const names = path.split('.');
  let within: ExpandedModule | undefined = top;
  return names.map((name, depth) => {
    const isChannel = toChannel && depth === names.length - 1;
    const step = within && itemsOf(within, isChannel).find((item) => item.name === name);
    if (!step) throw new EditError(`There is no ${toChannel ? 'channel' : 'node'} "${path}".`);
    within = step.within.children.get(name);
    return step;
  });
}

/** A member of a bundle's wire is not drawn by itself, so this finds where the same channel is, inside an instance. */
function ownChannel(top: ExpandedModule, path: string): string {
  const names = path.split('.');
  const outer = names.slice(0, -1);
  const within = outer.reduce<ExpandedModule | undefined>((module, name) => module?.children.get(name), top);
  const name = names[names.length - 1];
  const inner = within?.channelSources.get(name)?.member
    ? (drawnInside(within, name, 'to') ?? drawnInside(within, name, 'from'))
    : name;
  if (inner !== undefined) return [...outer, inner].join('.');
  throw new EditError(`${path} is only drawn as part of a bundle. Give that member a wire of its own first.`);
}

/** Follows a channel into the instances at one of its ends. */
function drawnInside(within: ExpandedModule, name: string, side: 'from' | 'to'): string | undefined {
  if (!within.channelSources.get(name)?.member) return name;
  const end = within.plain.channels.find((channel) => channel.name === name)?.[side] ?? '';
  const { node, port } = parsePort(end);
  const child = within.children.get(node);
  const next = child?.plain.channels.find(({ from, to }) =>
    side === 'to' ? from === `${port}.o` : to === `${port}.i`,
  );
  const rest = child && next && drawnInside(child, next.name, side);
  return rest && `${node}.${rest}`;
}

/**
 * At which steps the copy must change alone. Where the same is pending for all its fellows, the array changes as a
 * whole, and those reworks are `done` with it.
 */
function reachOf(
  top: ExpandedModule,
  steps: readonly Step[],
  rework: Rework,
  pending: ReadonlySet<Rework>,
): { alone: boolean[]; done: Rework[] } {
  let reach = { alone: steps.map(() => true), done: [rework] };
  if ('remove' in rework) return reach;
  const nextAt = new Map([...pending].toReversed().map((each) => [pathOfRework(each), each]));
  const gist = gistOf(rework);
  for (const depth of [...steps.keys()].reverse()) {
    const alone = reach.alone.with(depth, false);
    const fellows = pathsAlong(top, steps, alone, 'into' in rework).map((path) => nextAt.get(path));
    if (fellows.every((each): each is Rework => each !== undefined && gistOf(each) === gist))
      reach = { alone, done: fellows };
  }
  return reach;
}

/** What a rework does, wherever that is. A property that is taken away counts too. */
function gistOf(rework: Rework): string {
  const paths = { grow: 0, change: 0, into: 0 };
  return JSON.stringify({ ...rework, ...paths }, (_, value) => value ?? null);
}

/** The paths of all copies that change with the drawn items, if those that are `alone` have been split off. */
function pathsAlong(
  within: ExpandedModule | undefined,
  [step, ...inner]: readonly Step[],
  [isAlone, ...innerAlone]: readonly boolean[],
  toChannel: boolean,
): string[] {
  if (!within) return [];
  const names = itemsOf(within, toChannel && inner.length === 0)
    .filter(({ name, source }) => source.drawn === step.source.drawn && (!isAlone || name === step.name))
    .map(({ name }) => name);
  if (inner.length === 0) return names;
  return names.flatMap((name) =>
    pathsAlong(within.children.get(name), inner, innerAlone, toChannel).map((rest) => `${name}.${rest}`),
  );
}

/** Gives each instance on the way a module that no other uses, and does the rework in the last. */
function applyAlong(start: Model, steps: readonly Step[], alone: readonly boolean[], rework: Rework): Model {
  let model = start;
  let module = model.top;
  const ownItem = <Item extends ModelNode | Channel>(depth: number): Item => {
    const { source } = steps[depth];
    if (!alone[depth]) return source.drawn as Item;
    const split = splitOff(moduleNamed(model, module), source);
    model = withModule(model, module, () => split.module);
    return split.item as Item;
  };
  const last = steps.length - 1;
  for (let depth = 0; depth < last; depth++) {
    const instance = ownItem<ModelNode>(depth);
    const inner = String(instance.module);
    const uses = model.modules.flatMap(({ nodes }) => nodes.filter((node) => node.module === inner));
    const copy = uses.length > 1 ? addModule(model, moduleNamed(model, inner)) : { model, name: inner };
    model = withModule(copy.model, module, (host) => replaced(host, instance, patch(instance, { module: copy.name })));
    module = copy.name;
  }

  const { within, name, source } = steps[last];
  if ('remove' in rework) return withModule(model, module, (host) => bridged(model, host, within, name));
  if ('into' in rework) {
    const channel = ownItem<Channel>(last);
    return withModule(model, module, (host) => inserted(model, host, channel, rework.nodes));
  }
  if (source.member)
    throw new EditError(`${pathOfRework(rework)} is one member of a bundle port, and cannot be changed by itself.`);
  const node = ownItem<ModelNode>(last);
  const changes = 'grow' in rework ? { size: increased(drawnSize(node), rework.by) } : rework.to;
  return withModule(model, module, (host) => replaced(host, node, patch(node, changes)));
}

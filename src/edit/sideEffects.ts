// What an edit changed beyond what it was aimed at, in sentences for the user. They come from comparing the models
// before and after, so every edit is covered, those that an analysis proposes too.
import { unmarked } from '../elaborate/twins';
import { appendTo } from '../model/maps';
import { findModule, isInstance, type Model, type ModelNode, type Module } from '../model/model';
import { plural } from '../model/names';
import { isRandom } from '../primitives/oracle';
import { portCountsOf, propertiesOf } from '../primitives/registry';
import { routesByConditions } from './arrays/terminals';
import { namesOf } from './change';
import { substituteInClocks } from './constantUses';
import { nodeAt } from './ends';
import { namesReadIn } from './formulas';
import { modulesUsedBy } from './nodes';
import { pathExists, pathsIn } from './paths';
import { effectsOnProperties } from './properties/effects';

/** The nodes that the user had selected. */
export interface Aim {
  readonly module: string;
  readonly nodes: ReadonlySet<string>;
}

/** One thing, on both sides of an edit. */
interface Pair<T> {
  readonly before: T;
  readonly after: T;
}

type NodeChange = Pair<ModelNode>;

const MAX_LISTED = 4;

export function sideEffects(before: Model, after: Model, aim?: Aim): string[] {
  if (before.modules === after.modules && before.top === after.top && before.clocks === after.clocks) return [];
  const models = { before, after };
  const modules = changedModules(models);
  const nodes = modules.flatMap(changedNodes);
  const aimedAt = touchesOnly(aim, modules);
  return [
    ...modules.flatMap((module) => lostWires(module, models)),
    ...modules.flatMap(renamedNamesakes),
    ...(aimedAt ? [] : changedModes(nodes)),
    ...(aimedAt ? [] : copiedModules(after, nodes)),
    ...lostArguments(after, nodes),
    ...lostRewrites(nodes),
    ...changedRouting(nodes),
    ...modules.flatMap(changedPortCounts),
    ...lostClocks(models, nodes),
    ...modules.flatMap((module) => capturedNames(before, module)),
    ...movedRandomStreams(models, modules),
    ...effectsOnProperties(before, after),
    ...lostRowsAndForcings(models),
    ...(before.top === after.top ? brokenExpectations(models) : leftByTop(models)),
  ];
}

/** As in `"a", "b" and "c"`. */
function listed(names: readonly string[]): string {
  const distinct = [...new Set(names.map(unmarked))];
  const items = distinct.slice(0, MAX_LISTED).map((name) => `"${name}"`);
  if (distinct.length > MAX_LISTED) items.push(plural(distinct.length - MAX_LISTED, 'other'));
  const last = items.pop();
  return items.length === 0 ? `${last}` : `${items.join(', ')} and ${last}`;
}

function groupsOf<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) appendTo(groups, keyOf(item), item);
  return groups;
}

const noun = (word: string, items: readonly unknown[]): string => (items.length === 1 ? word : `${word}s`);

const namesIn = (changes: readonly NodeChange[]): string => listed(changes.map(({ after }) => after.name));

const nodesByName = ({ nodes }: Module): Map<string, ModelNode> => new Map(nodes.map((node) => [node.name, node]));

function changedModules(models: Pair<Model>): Pair<Module>[] {
  const old = new Map(models.before.modules.map((module) => [module.name, module]));
  const pairs = new Map<Module, Module>();
  for (const module of models.after.modules) {
    const before = old.get(module.name);
    if (before && before !== module) pairs.set(module, before);
  }
  // A new module may be a copy that one instance got, so that it alone could change.
  for (const [after, before] of pairs) {
    for (const instance of changedNodes({ before, after })) {
      if (instance.before.module === instance.after.module) continue;
      const original = findModule(models.before, instance.before.module);
      const copy = findModule(models.after, instance.after.module);
      if (original && copy && !old.has(copy.name)) pairs.set(copy, original);
    }
  }
  return [...pairs].map(([after, before]) => ({ before, after }));
}

function changedNodes(module: Pair<Module>): NodeChange[] {
  if (module.before.nodes === module.after.nodes) return [];
  const old = nodesByName(module.before);
  return module.after.nodes.flatMap((after) => {
    const before = old.get(after.name);
    return before && before !== after && before.kind === after.kind ? { before, after } : [];
  });
}

/** Whether all nodes that are new or changed are selected, as in an edit from the inspector. */
function touchesOnly(aim: Aim | undefined, modules: readonly Pair<Module>[]): boolean {
  return modules.every(({ before, after }) => {
    if (after.name !== aim?.module) return false;
    const old = new Set(before.nodes);
    return after.nodes.every((node) => old.has(node) || aim.nodes.has(node.name));
  });
}

/** Wires that went with a port of a node that is still there. */
function lostWires({ before, after }: Pair<Module>, models: Pair<Model>): string[] {
  if (after.channels.length >= before.channels.length) return [];
  const old = nodesByName(before);
  const nodes = nodesByName(after);
  const kept = namesOf(after.channels);
  const wired = new Set(after.channels.flatMap(({ from, to }) => [from, to]));
  const mayHaveLostPorts = (name: string): boolean => {
    const node = nodes.get(name);
    return node !== old.get(name) || findModule(models.before, node?.module) !== findModule(models.after, node?.module);
  };
  const lost = before.channels.filter(({ name, from, to }) => {
    if (kept.has(name) || (wired.has(from) && wired.has(to))) return false;
    const ends = [from, to].map((end) => nodeAt(models.before, before, end));
    return ends.every((node) => nodes.has(node)) && ends.some(mayHaveLostPorts);
  });
  return lost.length === 0
    ? []
    : [`In "${after.name}", this removes the ${noun('wire', lost)} ${listed([...namesOf(lost)])}.`];
}

/** Ports that share a name are renamed together. */
function renamedNamesakes({ before, after }: Pair<Module>): string[] {
  if (before.nodes.length !== after.nodes.length) return [];
  const renames = before.nodes
    .map((node, k) => ({ old: unmarked(node.name), name: unmarked(after.nodes[k].name) }))
    .filter(({ old, name }) => old !== name);
  if (renames.length < 2) return [];
  const [{ old, name }] = renames;
  const isOneRename = renames.every((each) => each.old === old && each.name === name);
  return isOneRename ? [`All ${renames.length} nodes named "${old}" are now named "${name}".`] : [];
}

function modeOf(node: ModelNode): string {
  const mode = node.mode ?? new Map(propertiesOf(node.kind)).get('mode')?.fallback;
  return mode === 'pattern' ? `follow the pattern ${String(node.pattern)}` : `be ${String(mode)}`;
}

function changedModes(nodes: readonly NodeChange[]): string[] {
  const changed = nodes
    .filter(({ before, after }) => before.mode !== after.mode || before.pattern !== after.pattern)
    .filter(({ before, after }) => modeOf(before) !== modeOf(after));
  const groups = groupsOf(changed, ({ after }) => `${after.kind} ${modeOf(after)}`);
  return [...groups.values()].map((group) => {
    const [{ after }] = group;
    return `The ${noun(after.kind, group)} ${namesIn(group)} will ${modeOf(after)}.`;
  });
}

function copiedModules(model: Model, nodes: readonly NodeChange[]): string[] {
  return nodes
    .filter(({ before, after }) => before.module !== after.module && findModule(model, before.module))
    .map(({ before, after }) => `"${after.name}" gets its own copy of "${before.module}", named "${after.module}".`);
}

function lostArguments(model: Model, nodes: readonly NodeChange[]): string[] {
  const losses = nodes.flatMap((change) => {
    const before = Object.keys(change.before.args ?? {});
    if (Object.keys(change.after.args ?? {}).length >= before.length) return [];
    const params = findModule(model, change.after.module)?.params ?? {};
    return before.filter((name) => !Object.hasOwn(params, name)).map((name) => ({ name, change }));
  });
  return [...groupsOf(losses, ({ name }) => name)].map(
    ([name, group]) => `This removes the argument "${name}" of ${namesIn(group.map(({ change }) => change))}.`,
  );
}

function lostRewrites(nodes: readonly NodeChange[]): string[] {
  const count = ({ apply }: ModelNode): number => (Array.isArray(apply) ? apply.filter(Boolean).length : 0);
  const affected = nodes.filter(
    ({ before, after }) => before.outputs !== after.outputs && count(after) < count(before),
  );
  return affected.length === 0 ? [] : [`This removes the rewrites at the outputs that ${namesIn(affected)} lost.`];
}

function changedRouting(nodes: readonly NodeChange[]): string[] {
  return nodes
    .filter(({ before, after }) => !before.by && after.by)
    .map(({ before, after }) => {
      const loss = routesByConditions(before) ? ', and loses its conditions' : '';
      return `${listed([after.name])} now routes by ${String(after.by)}${loss}.`;
    });
}

/** Numbers of ports that followed from a wire's pattern. */
function changedPortCounts(module: Pair<Module>): string[] {
  const hasOtherBuses = module.after.channels.some(
    (channel) => channel.for && !module.before.channels.includes(channel),
  );
  if (!hasOtherBuses) return [];
  return changedNodes(module).flatMap(({ before, after }) =>
    portCountsOf(after)
      .filter(([name]) => after[name] !== undefined && before[name] !== after[name])
      .map(([name]) => `${listed([after.name])} now has ${String(after[name])} ${name}.`),
  );
}

function lostClocks({ before, after }: Pair<Model>, nodes: readonly NodeChange[]): string[] {
  const old = before.clocks ?? [];
  const clocks = after.clocks ?? [];
  if (clocks.length >= old.length) return [];
  if (clocks.length === 0) return old[0].period === 1 ? [] : ['Every node will have one cycle in each tick.'];
  const remarks: string[] = [];
  const orphans = nodes.filter((change) => change.before.clock !== change.after.clock);
  if (orphans.length > 0)
    remarks.push(`${namesIn(orphans)} will inherit a clock in place of "${orphans[0].before.clock}".`);
  if (old[0].name !== clocks[0].name)
    remarks.push(`Nodes without a clock of their own move from "${old[0].name}" to "${clocks[0].name}".`);
  return remarks;
}

/** A new parameter hides a field or a constant of the same name. */
function capturedNames(model: Model, { before, after }: Pair<Module>): string[] {
  const added = Object.keys(after.params ?? {}).filter((name) => !Object.hasOwn(before.params ?? {}, name));
  if (added.length === 0) return [];
  const read = namesReadIn(model, before);
  const hidden = (name: string): string => (Object.hasOwn(model.constants ?? {}, name) ? 'constant' : 'field');
  return added
    .filter((name) => read.has(name))
    .map((name) => `Expressions that read "${name}" will get this parameter, and no ${hidden(name)} of that name.`);
}

function isDrivenByChance(node: ModelNode): boolean {
  const choosesPackets = typeof node.emit === 'string' && /\b(in|or|not)\b|[<>]|!=/.test(node.emit);
  return isRandom(node) || choosesPackets || Boolean(node.jitter);
}

/** Of the nodes that only `module` has, those that draw random numbers, themselves or at any depth. */
function randomOnlyIn(model: Model, module: Module, other: Module): ModelNode[] {
  const shared = namesOf(other.nodes);
  const draws = (node: ModelNode): boolean =>
    isInstance(node)
      ? modulesUsedBy(model, [node]).some(({ nodes }) => nodes.some(isDrivenByChance))
      : isDrivenByChance(node);
  return module.nodes.filter((node) => !shared.has(node.name) && draws(node));
}

/** A node's random numbers follow from its path, which renaming, grouping and inlining change. */
function movedRandomStreams(models: Pair<Model>, modules: readonly Pair<Module>[]): string[] {
  const moved = modules.flatMap(({ before, after }) => {
    const arrived = randomOnlyIn(models.after, after, before);
    return arrived.length > 0 && randomOnlyIn(models.before, before, after).length > 0 ? arrived : [];
  });
  if (moved.length === 0) return [];
  return [`Random choices follow a node's path, so ${listed([...namesOf(moved)])} will draw other numbers.`];
}

function lostRowsAndForcings({ before, after }: Pair<Model>): string[] {
  const rows = (before.waves?.length ?? 0) - (after.waves?.length ?? 0);
  const forcings = (before.scenario?.forced?.length ?? 0) - (after.scenario?.forced?.length ?? 0);
  const lost: string[] = [];
  if (rows > 0) lost.push(`${plural(rows, 'row')} of the waves`);
  if (forcings > 0) lost.push(plural(forcings, 'forcing'));
  if (lost.length === 0) return [];
  if (before.top === after.top) return [`This removes ${lost.join(' and ')}.`];
  return [`This removes ${lost.join(' and ')}, until you make "${before.top}" the top again before a reload.`];
}

function brokenExpectations({ before, after }: Pair<Model>): string[] {
  if (!before.expect || !after.expect) return [];
  const missing = (model: Model): string[] =>
    pathsIn(model, model.expect ?? [])
      .filter(({ path, kind }) => !pathExists(model, path, kind))
      .map(({ path }) => path);
  const settings = ({ expect = [] }: Model): number => expect.flatMap(({ set }) => Object.keys(set ?? {})).length;
  const known = new Set(missing(before));
  const gone = missing(after).filter((path) => !known.has(path));
  const remarks: string[] = [];
  if (gone.length > 0) remarks.push(`Expectations still name ${listed(gone)}, and will fail.`);
  if (settings(after) < settings(before)) remarks.push('Expectations that set this parameter will do without it.');
  return remarks;
}

/** What belongs to the document, but applies to whichever module is its top. */
function leftByTop({ before, after }: Pair<Model>): string[] {
  const renamed = !findModule(after, before.top);
  if (renamed) return [];
  const remarks: string[] = [];
  if (after.expect)
    remarks.push(`The expectations will be checked on "${after.top}", and no longer on "${before.top}".`);
  const isConstant = (name: string): boolean =>
    Object.hasOwn(after.constants ?? {}, name) &&
    [before, after].every((model) => !Object.hasOwn(findModule(model, model.top)?.params ?? {}, name));
  const clocksReadParams = substituteInClocks(after, (name) => (isConstant(name) ? undefined : '0')) !== after;
  if (clocksReadParams) remarks.push(`The clocks will read the parameters of "${after.top}".`);
  return remarks;
}

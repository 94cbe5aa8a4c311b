// What is copied is itself a model: its top module holds the selection, and the others are those that it uses.
import { isAutomaticName } from '../drawing/sheet';
import { mustGet } from '../model/maps';
import { parsePort, type Channel, type Model, type Module, type Point } from '../model/model';
import { freshName } from '../model/names';
import {
  everythingIn,
  mapEnds,
  moduleNamed,
  namesOf,
  nonEmpty,
  selectionOf,
  withModule,
  type Edited,
  type Selection,
} from './change';
import { freshChannelName } from './channels';
import { settledClocks } from './clocks';
import { asField, namesReadIn, substituteInModule } from './formulas';
import { importNodes, modulesUsedBy } from './modules';
import { checkContainment } from './nodes';
import { adoptClocks } from './pastedClocks';
import { moveItems, withFrameContents } from './placement';

/** The selected part of a module, with the channels that have both ends in it and the parameters that it reads. */
export function excerpt(model: Model, module: Module, selection: Selection): Module {
  const chosen = withFrameContents(module, selection);
  const nodes = module.nodes.filter(({ name }) => chosen.nodes.has(name));
  const channels = module.channels.filter(({ from, to }) =>
    [from, to].every((end) => chosen.nodes.has(parsePort(end).node)),
  );
  const read = namesReadIn(model, module, [...nodes, ...channels]);
  return {
    name: module.name,
    params: nonEmpty(Object.fromEntries(Object.entries(module.params ?? {}).filter(([name]) => read.has(name)))),
    nodes,
    channels,
    notes: nonEmpty(module.notes?.filter((_, k) => chosen.notes.has(k))),
    frames: nonEmpty(module.frames?.filter((_, k) => chosen.frames.has(k))),
  };
}

export function copy(model: Model, module: string, selection: Selection): Model {
  const part = excerpt(model, moduleNamed(model, module), selection);
  const used = modulesUsedBy(model, part.nodes).filter(({ name }) => name !== module);
  const modules = [part, ...used];
  const clocks = nonEmpty(settledClocks(model));
  const named = modules.some(({ nodes }) => nodes.some(({ clock }) => clock !== undefined));
  return { format: 'garland', version: model.version, ...(named && { clocks }), top: module, modules };
}

export function shiftModule(model: Model, module: Module, by: Point): Module {
  return moveItems({ ...model, modules: [module] }, module.name, everythingIn(module), by).modules[0];
}

/** Free names for the items: their own where possible. */
export function freshNames(
  items: readonly { name: string }[],
  taken: ReadonlySet<string>,
  areChannels: boolean,
): Map<string, string> {
  const used = new Set([...taken, ...namesOf(items)]);
  const freeName = (name: string): string => {
    if (!taken.has(name)) return name;
    return areChannels && isAutomaticName(name) ? freshChannelName(used, used.size >> 1) : freshName(name, used);
  };
  const names = new Map<string, string>();
  for (const { name } of items) {
    const fresh = freeName(name);
    used.add(fresh);
    names.set(name, fresh);
  }
  return names;
}

/**
 * The host's parameters, and those that only the part has. Where both have one, the host's value holds. A field on
 * either side must stay a field, so a new parameter that is named like one gets another name.
 */
function adoptParams(model: Model, host: Module, part: Module): Pick<Module, 'params' | 'nodes' | 'channels'> {
  const own = new Map(Object.entries(part.params ?? {}));
  const missing = [...own.keys()].filter((name) => !Object.hasOwn(host.params ?? {}, name));
  const readByHost = missing.length > 0 ? namesReadIn(model, host) : new Set<string>();
  const taken = new Set([...readByHost, ...namesReadIn(model, part), ...Object.keys(host.params ?? {}), ...own.keys()]);
  const names = new Map<string, string>();
  for (const name of missing) {
    const fresh = readByHost.has(name) ? freshName(name, taken) : name;
    names.set(name, fresh);
    taken.add(fresh);
  }
  const added = Object.fromEntries([...names].map(([name, fresh]) => [fresh, mustGet(own, name)]));
  const meaning = (name: string): string | undefined => {
    if (!own.has(name)) return asField(name, host);
    const fresh = names.get(name);
    return fresh === name ? undefined : fresh;
  };
  return {
    ...substituteInModule(model, part, meaning),
    params: missing.length > 0 ? { ...host.params, ...added } : host.params,
  };
}

function paramRemarks(host: Module, part: Module): string[] {
  const own = new Map(Object.entries(host.params ?? {}));
  return Object.entries(part.params ?? {}).flatMap(([name, value]) => {
    if (!own.has(name)) return `The parameter ${name} = ${value} came along.`;
    return own.get(name) === value ? [] : `Here ${name} is ${own.get(name)}, and in the copy it was ${value}.`;
  });
}

function moduleRemarks(before: Model, after: Model): string[] {
  const added = after.modules.slice(before.modules.length).map(({ name }) => `"${name}"`);
  if (added.length === 0) return [];
  return [`The ${added.length === 1 ? 'module' : 'modules'} ${added.join(', ')} came along.`];
}

/** Adds the top module of `source`, moved by `by`, to a module. */
export function paste(model: Model, module: string, source: Model, by: Point): Edited {
  const part = shiftModule(source, moduleNamed(source, source.top), by);
  const clocked = adoptClocks(model, module, source, part.nodes);
  const imported = importNodes(clocked.model, source, clocked.nodes);
  for (const node of imported.nodes) checkContainment(imported.model, module, node);

  const host = moduleNamed(imported.model, module);
  const nodeNames = freshNames(part.nodes, namesOf(host.nodes), false);
  const channelNames = freshNames(part.channels, namesOf(host.channels), true);
  const { params, nodes, channels: adopted } = adoptParams(imported.model, host, { ...part, nodes: imported.nodes });
  const rewired = mapEnds(adopted, (node, port) =>
    nodeNames.has(node) ? `${nodeNames.get(node)}.${port}` : undefined,
  );
  const channels = rewired.map((channel): Channel => ({ ...channel, name: mustGet(channelNames, channel.name) }));
  const added = <T>(old: readonly T[] = [], more: readonly T[] = []): number[] => more.map((_, k) => old.length + k);
  return {
    model: withModule(imported.model, module, () => ({
      params,
      nodes: [...host.nodes, ...nodes.map((node) => ({ ...node, name: mustGet(nodeNames, node.name) }))],
      channels: [...host.channels, ...channels],
      notes: nonEmpty([...(host.notes ?? []), ...(part.notes ?? [])]),
      frames: nonEmpty([...(host.frames ?? []), ...(part.frames ?? [])]),
    })),
    selection: selectionOf({
      nodes: nodeNames.values(),
      channels: namesOf(channels),
      notes: added(host.notes, part.notes),
      frames: added(host.frames, part.frames),
    }),
    remarks: [...paramRemarks(host, part), ...clocked.remarks, ...moduleRemarks(model, imported.model)],
  };
}

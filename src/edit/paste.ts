// Adds a copied model to a module, with the declarations, clocks and modules that it needs.
import { isAutomaticName } from '../drawing/sheet';
import { twinName, unmarked } from '../elaborate/twins';
import { describeProperty, propertiesIn, type Property } from '../elaborate/writtenPaths';
import { getOrCreate, mustGet } from '../model/maps';
import type { Channel, Model, Module, Point } from '../model/model';
import { freshName } from '../model/names';
import {
  everythingIn,
  moduleNamed,
  namesOf,
  nonEmpty,
  selectionOf,
  takenNames,
  withModule,
  type Edited,
} from './change';
import { freshChannelName } from './channels';
import { atNode, mapEnds } from './ends';
import { asField, indicesIn, namesReadIn, substituteInModule } from './formulas';
import { importNodes } from './modules';
import { checkContainment } from './nodes';
import { adoptClocks } from './pastedClocks';
import { adoptDeclarations } from './pastedDeclarations';
import { moveItems } from './placement';
import { followProperty } from './properties/following';
import { withProperties } from './properties/moving';

export function shiftModule(model: Model, module: Module, by: Point): Module {
  return moveItems({ ...model, modules: [module] }, module.name, everythingIn(module), by).modules[0];
}

/** Free names for the items: their own where possible. Twins stay twins. `taken` comes from `takenNames`. */
export function freshNames(
  items: readonly { name: string }[],
  taken: ReadonlySet<string>,
  areChannels: boolean,
): Map<string, string> {
  const used = new Set([...taken, ...takenNames(items)]);
  const freeName = (name: string): string => {
    if (!taken.has(name)) return name;
    return areChannels && isAutomaticName(name) ? freshChannelName(used, used.size >> 1) : freshName(name, used);
  };
  const shared = new Map<string, string>();
  const given = new Set<string>();
  const names = new Map<string, string>();
  for (const { name } of items) {
    const fresh = twinName(
      getOrCreate(shared, unmarked(name), () => freeName(unmarked(name))),
      given,
    );
    used.add(fresh);
    given.add(fresh);
    names.set(name, fresh);
  }
  return names;
}

/**
 * The host's parameters, and those that only the part has. Where both have one, the host's value holds. A field on
 * either side must stay a field, so a new parameter that is named like one gets another name.
 */
function adoptParams(model: Model, host: Module, part: Module): Module {
  const own = new Map(Object.entries(part.params ?? {}));
  const missing = [...own.keys()].filter((name) => !Object.hasOwn(host.params ?? {}, name));
  const readByHost = new Set(missing.length > 0 ? [...namesReadIn(model, host), ...indicesIn(host)] : []);
  const taken = new Set([
    ...readByHost,
    ...namesReadIn(model, part),
    ...indicesIn(part),
    ...Object.keys(model.constants ?? {}),
    ...Object.keys(host.params ?? {}),
    ...own.keys(),
  ]);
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

/** The part's properties, with the new names of its items. After a cut, the host may still have them. */
function pastedProperties(
  model: Model,
  host: Module,
  part: Module,
  names: Readonly<Record<'node' | 'channel', ReadonlyMap<string, string>>>,
): Property[] {
  const present = new Set(propertiesIn(host).map((property) => JSON.stringify(property)));
  const followed = propertiesIn(part).map((property) =>
    followProperty(model, part, property, ([first, ...rest]) => [
      { ...first, name: names[first.kind === 'node' ? 'node' : 'channel'].get(first.name) ?? first.name },
      ...rest,
    ]),
  );
  return followed.filter((property) => !present.has(JSON.stringify(property)));
}

/** Adds the top module of `source`, moved by `by`, to a module. */
export function paste(before: Model, module: string, copied: Model, by: Point): Edited {
  const { model, source, remarks } = adoptDeclarations(before, copied, copied.top, moduleNamed(before, module));
  const part = shiftModule(source, moduleNamed(source, source.top), by);
  const clocked = adoptClocks(model, module, source, part.nodes);
  const imported = importNodes(clocked.model, source, clocked.nodes);
  for (const node of imported.nodes) checkContainment(imported.model, module, node);

  const host = moduleNamed(imported.model, module);
  const nodeNames = freshNames(part.nodes, takenNames(host.nodes), false);
  const channelNames = freshNames(part.channels, takenNames(host.channels), true);
  const adopted = adoptParams(imported.model, host, { ...part, nodes: imported.nodes });
  const { params, nodes } = adopted;
  const rewired = mapEnds(imported.model, adopted, (end) => {
    const name = nodeNames.get(end.node.name);
    return name === undefined ? undefined : atNode(end, name);
  });
  const channels = rewired.map((channel): Channel => ({ ...channel, name: mustGet(channelNames, channel.name) }));
  const properties = pastedProperties(imported.model, host, adopted, { node: nodeNames, channel: channelNames });
  const added = <T>(old: readonly T[] = [], more: readonly T[] = []): number[] => more.map((_, k) => old.length + k);
  return {
    model: withModule(imported.model, module, () => ({
      params,
      nodes: [...host.nodes, ...nodes.map((node) => ({ ...node, name: mustGet(nodeNames, node.name) }))],
      channels: [...host.channels, ...channels],
      ...withProperties(host, properties),
      notes: nonEmpty([...(host.notes ?? []), ...(part.notes ?? [])]),
      frames: nonEmpty([...(host.frames ?? []), ...(part.frames ?? [])]),
    })),
    selection: selectionOf({
      nodes: nodeNames.values(),
      channels: namesOf(channels),
      notes: added(host.notes, part.notes),
      frames: added(host.frames, part.frames),
    }),
    remarks: [
      ...remarks,
      ...paramRemarks(host, part),
      ...clocked.remarks,
      ...moduleRemarks(model, imported.model),
      ...(properties.length > 0 ? [`This also pastes ${properties.map(describeProperty).join(', ')}.`] : []),
    ],
  };
}

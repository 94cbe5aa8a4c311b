// What is copied is itself a model: its top module holds the selection, and the others are those that it uses.
import type { Model, Module } from '../model/model';
import { moduleNamed, nonEmpty, patch, type Selection } from './change';
import { settledClocks } from './clocks';
import { nodeAt } from './ends';
import { paramsReadIn, readersIn } from './formulas';
import { modulesUsedBy } from './nodes';
import { declarationsUsedBy } from './pastedDeclarations';
import { withFrameContents } from './placement';
import { asLists, propertiesWithin } from './properties/moving';

/** The selected part of a module, with the channels that have both ends in it and the parameters that it reads. */
export function excerpt(model: Model, module: Module, selection: Selection): Module {
  const chosen = withFrameContents(module, selection);
  const nodes = module.nodes.filter(({ name }) => chosen.nodes.has(name));
  const channels = module.channels.filter(({ from, to }) =>
    [from, to].every((end) => chosen.nodes.has(nodeAt(model, module, end))),
  );
  return {
    name: module.name,
    params: paramsReadIn(model, module, [...nodes, ...channels]),
    nodes,
    channels,
    notes: nonEmpty(module.notes?.filter((_, k) => chosen.notes.has(k))),
    frames: nonEmpty(module.frames?.filter((_, k) => chosen.frames.has(k))),
  };
}

/** An assertion on state or a probe comes along if all that it names does. */
export function copy(model: Model, module: string, selection: Selection): Model {
  const host = moduleNamed(model, module);
  const drawn = excerpt(model, host, selection);
  const stated = patch(drawn, asLists(propertiesWithin(model, host, drawn)));
  const part = patch(stated, { params: paramsReadIn(model, host, readersIn(stated)) });
  const used = modulesUsedBy(model, part.nodes).filter(({ name }) => name !== module);
  const modules = [part, ...used];
  const clocks = nonEmpty(settledClocks(model));
  const named = modules.some(({ nodes }) => nodes.some(({ clock }) => clock !== undefined));
  const declarations = declarationsUsedBy(model, modules);
  return { format: 'garland', version: model.version, ...(named && { clocks }), ...declarations, top: module, modules };
}

// Makes the three models agree on names: the user's new names hold in all, and what the user added gives way to what is new.
import { correspond } from '../../diff/correspondence';
import { canonical, own, without } from '../../diff/plain';
import { EditError, namesOf } from '../../edit/change';
import { renameChannel } from '../../edit/channels';
import { renameBundle } from '../../edit/declarations/bundles';
import { renameConstant } from '../../edit/declarations/constants';
import { renameType } from '../../edit/declarations/types';
import { renameModule } from '../../edit/modules';
import { renameNode } from '../../edit/nodes';
import { renameParam } from '../../edit/parameters';
import { findModule, type Channel, type Model, type Module } from '../../model/model';
import { freshName } from '../../model/names';
import { generatedModules } from '../generate/fingerprints';
import type { Versions } from './wiring';
import { inModule } from './words';

export interface Loss {
  readonly what: string;
  readonly why: string;
}

interface Rename {
  readonly noun: string;
  readonly module?: string;
  readonly old: string;
  readonly name: string;
  isIn(model: Model): boolean;
  apply(model: Model): Model;
}

const ITEMS = [
  { list: 'nodes', noun: 'node', rename: renameNode },
  { list: 'channels', noun: 'channel', rename: renameChannel },
] as const;
const DECLARATIONS = [
  { list: 'constants', noun: 'constant', rename: renameConstant },
  { list: 'types', noun: 'type', rename: renameType },
  { list: 'bundles', noun: 'bundle', rename: renameBundle },
] as const;

function itemRename({ list, noun, rename }: (typeof ITEMS)[number], module: string, old: string, name: string): Rename {
  const isIn = (model: Model): boolean => namesOf(findModule(model, module)?.[list] ?? []).has(old);
  return { noun, module, old, name, isIn, apply: (model) => rename(model, module, old, name) };
}

/** Those in a module go by the module's new name, so they come after its own. */
function renamesBetween(base: Model, edited: Model): Rename[] {
  const { translator } = correspond(base, edited);
  const renames: Rename[] = [];
  for (const { list, noun, rename } of DECLARATIONS)
    for (const [old, name] of translator[list]) {
      const isIn = (model: Model): boolean => own(model[list], old) !== undefined;
      renames.push({ noun, old, name, isIn, apply: (model) => rename(model, old, name) });
    }
  for (const [old, name] of translator.modules) {
    const isIn = (model: Model): boolean => findModule(model, old) !== undefined;
    renames.push({ noun: 'module', old, name, isIn, apply: (model) => renameModule(model, old, name) });
  }
  for (const { name: first } of base.modules) {
    const module = translator.modules.get(first) ?? first;
    for (const [old, name] of translator.params.get(first) ?? []) {
      const isIn = (model: Model): boolean => own(findModule(model, module)?.params, old) !== undefined;
      const apply = (model: Model): Model => renameParam(model, module, old, name);
      renames.push({ noun: 'parameter', module, old, name, isIn, apply });
    }
    for (const [old, name] of translator.nodes.get(first) ?? []) renames.push(itemRename(ITEMS[0], module, old, name));
  }
  return renames;
}

/** A channel is renamed if another name joins the same two ports. */
function channelRenames(base: Model, edited: Model): Rename[] {
  const endsOf = ({ from, to }: Channel): string => `${from} ${to}`;
  return base.modules.flatMap(({ name: module, channels }) => {
    const now = findModule(edited, module)?.channels ?? [];
    const oldNames = namesOf(channels);
    const newNames = namesOf(now);
    const added = new Map(now.filter(({ name }) => !oldNames.has(name)).map((each) => [endsOf(each), each.name]));
    return channels.flatMap((channel) => {
      const name = newNames.has(channel.name) ? undefined : added.get(endsOf(channel));
      return name === undefined ? [] : itemRename(ITEMS[1], module, channel.name, name);
    });
  });
}

export class Names {
  readonly kept: string[] = [];
  readonly lost: Loss[] = [];
  readonly remarks: string[] = [];

  constructor(public models: Versions<Model>) {}

  align(): void {
    for (const rename of renamesBetween(this.models.base, this.models.edited)) this.follow(rename);
    for (const rename of channelRenames(this.models.base, this.models.edited)) this.follow(rename);
    this.separateModules();
    for (const module of this.models.base.modules) this.separateItems(module);
  }

  private follow({ noun, module, old, name, isIn, apply }: Rename): void {
    const what = inModule(module, `${noun} ${old}, renamed to ${name}`);
    const { base, edited, fresh } = this.models;
    try {
      this.models = { base: apply(base), edited, fresh: isIn(fresh) ? apply(fresh) : fresh };
      if (isIn(fresh)) this.kept.push(what);
      else this.lost.push({ what, why: `The ${noun} ${old} is gone.` });
    } catch (error) {
      // Then it counts as one thing removed and another added, and is reported as that.
      if (!(error instanceof EditError)) throw error;
    }
  }

  /** Leaves only the generator's own modules in the base. */
  private separateModules(): void {
    const generated = namesOf(generatedModules(this.models.base));
    for (const { name } of this.models.edited.modules.filter((module) => !generated.has(module.name))) {
      const { base, edited, fresh } = this.models;
      const rival = findModule(fresh, name);
      if (!rival || canonical(rival) === canonical(findModule(edited, name))) continue;
      const free = freshName(`${name}_before`, namesOf([...base.modules, ...edited.modules, ...fresh.modules]));
      const renamed = (model: Model): Model => (findModule(model, name) ? renameModule(model, name, free) : model);
      this.models = { base: renamed(base), edited: renamed(edited), fresh };
      this.remarks.push(`Your module ${name} is now called ${free}, because the new network has one of that name.`);
    }
    const { base } = this.models;
    const modules = base.modules.filter(({ name }) => generated.has(name));
    this.models = { ...this.models, base: { ...base, modules } };
  }

  private separateItems(base: Module): void {
    const edited = findModule(this.models.edited, base.name);
    const fresh = findModule(this.models.fresh, base.name);
    if (!edited || !fresh) return;
    for (const { list, noun, rename } of ITEMS) {
      const old = namesOf(base[list]);
      const rivals = new Map<string, object>(fresh[list].map((item) => [item.name, item]));
      const taken = namesOf([...base[list], ...edited[list], ...fresh[list]]);
      for (const item of edited[list].filter(({ name }) => !old.has(name))) {
        const rival = rivals.get(item.name);
        if (!rival || canonical(without(rival, ['at'])) === canonical(without(item, ['at']))) continue;
        const free = freshName(`${item.name}_own`, taken);
        taken.add(free);
        this.models = { ...this.models, edited: rename(this.models.edited, base.name, item.name, free) };
        const text = `your ${noun} ${item.name} is now called ${free}, because the new network has one of that name.`;
        this.remarks.push(inModule(base.name, text));
      }
    }
  }
}

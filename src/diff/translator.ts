// Writes what an old model says in the names of a new one, so that a rename shows once and not at each of its uses.
import { renameComparedLabels } from '../elaborate/comparedLabels';
import { nodesNamed, parseEnd, writeEnd, type Reference } from '../elaborate/ends';
import { isProbe, mapWrittenPaths, type Property } from '../elaborate/writtenPaths';
import { findModule, type Channel, type Model, type ModelNode, type Module } from '../model/model';
import { mapFormulas, renameWords } from './formulas';
import type { Fields } from './plain';

/** New names by old ones, for those that have changed. */
export type Renames = ReadonlyMap<string, string>;

export type MachineRenames = Readonly<Record<'inputs' | 'outputs' | 'states' | 'vars', Renames>>;

const NONE: Renames = new Map();

export function renameKeys(record: object, rename: (key: string) => string): Fields {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [rename(key), value]));
}

/** The renames are filled in as they are found, and those found so far help to find the rest. */
export class Translator {
  constants = NONE;
  types = NONE;
  bundles = NONE;
  clocks = NONE;
  modules = NONE;
  /** These four go by the old name of a module. */
  readonly params = new Map<unknown, Renames>();
  readonly nodes = new Map<unknown, Renames>();
  readonly channels = new Map<unknown, Renames>();
  readonly properties = new Map<unknown, Renames>();
  /** By the old node. */
  readonly machines = new Map<ModelNode | undefined, MachineRenames>();

  constructor(private readonly model: Model) {}

  /** The constants and parameters that a module reads. */
  words(module?: string): Renames {
    const params = this.params.get(module) ?? NONE;
    return params.size === 0 ? this.constants : new Map([...this.constants, ...params]);
  }

  /** An item's expressions, and the declarations that it names. Its own name stays. */
  item<T extends object>(item: T, module?: string): T {
    const words = this.words(module);
    const reworded: object = words.size === 0 ? item : mapFormulas(item, (text) => renameWords(text, words));
    const fields: Record<string, unknown> = { ...reworded };
    const params = this.params.get(fields.module);
    if (params && fields.args) fields.args = renameKeys(fields.args, (name) => params.get(name) ?? name);
    const references = { type: this.types, bundle: this.bundles, clock: this.clocks, module: this.modules };
    for (const [key, renames] of Object.entries(references)) {
      const name = renames.get(fields[key] as string);
      if (name !== undefined) fields[key] = name;
    }
    return fields as T;
  }

  channel(channel: Channel, host: Module): Channel {
    return { ...this.item(channel, host.name), from: this.end(channel.from, host), to: this.end(channel.to, host) };
  }

  private end(text: string, host: Module): string {
    const end = text.includes('.') ? parseEnd(this.model, host, text) : undefined;
    if (!end) return text;
    const words = this.words(host.name);
    const translate = ({ name, subscripts }: Reference, renames = NONE): Reference => ({
      name: renames.get(name) ?? name,
      subscripts: subscripts.map((subscript) => renameWords(subscript, words)),
    });
    const [owner] = nodesNamed(host, end.node.name);
    const machine = this.machines.get(owner);
    const ports = machine ? new Map([...machine.inputs, ...machine.outputs]) : this.nodes.get(owner?.module);
    return writeEnd({
      node: translate(end.node, this.nodes.get(host.name)),
      port: translate(end.port, ports),
      member: end.member && translate(end.member),
    });
  }

  property(property: Property, host: Module): Property {
    const machineAt = (path: string): MachineRenames | undefined => this.follow(path, 'nodes', host).machine;
    const relabelled = isProbe(property)
      ? property
      : {
          ...property,
          always: renameComparedLabels(property.always, ({ path, reads }, label) =>
            reads === 'state' ? machineAt(path)?.states.get(label) : undefined,
          ),
        };
    const followed = mapWrittenPaths(relabelled, ({ path, reads }) => ({
      path: this.follow(path, reads === undefined ? 'channels' : 'nodes', host).path,
      reads: reads && (machineAt(path)?.vars.get(reads) ?? reads),
    }));
    return this.item(followed, host.name);
  }

  /** A path from the top module, such as `r[2].q`. One for a channel may also lead to an assertion on state or a probe. */
  path(path: string, leadsTo: 'nodes' | 'channels'): string {
    return this.follow(path, leadsTo, findModule(this.model, this.model.top)).path;
  }

  /** Also gives the renames of the machine at its end. */
  private follow(
    path: string,
    leadsTo: 'nodes' | 'channels',
    from?: Module,
  ): { path: string; machine?: MachineRenames } {
    const parts = path.split('.');
    let module = from;
    let machine: MachineRenames | undefined;
    const translated = parts.map((part, k) => {
      const list = k === parts.length - 1 ? leadsTo : 'nodes';
      const has = (wanted: string): boolean => module?.[list].some(({ name }) => name === wanted) ?? false;
      const name = has(part) ? part : part.replace(/[[:].*/, '');
      const renames = list === 'channels' && !has(name) ? this.properties : this[list];
      const renamed = (machine?.outputs ?? (module && renames.get(module.name)))?.get(name) ?? name;
      const node = module && nodesNamed(module, name).at(0);
      machine = this.machines.get(node);
      module = findModule(this.model, node?.module);
      return renamed + part.slice(name.length);
    });
    return { path: translated.join('.'), machine };
  }
}

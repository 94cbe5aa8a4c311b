// Writes what an old model says in the names of a new one, so that a rename shows once and not at each of its uses.
import { nodesNamed, parseEnd, writeEnd, type Reference } from '../elaborate/ends';
import { findModule, type Channel, type Model, type Module } from '../model/model';
import { mapFormulas, renameWords } from './formulas';
import type { Fields } from './plain';

/** New names by old ones, for those that have changed. */
export type Renames = ReadonlyMap<string, string>;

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
  /** These three go by the old name of a module. */
  readonly params = new Map<unknown, Renames>();
  readonly nodes = new Map<unknown, Renames>();
  readonly channels = new Map<unknown, Renames>();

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
    return writeEnd({
      node: translate(end.node, this.nodes.get(host.name)),
      port: translate(end.port, this.nodes.get(owner?.module)),
      member: end.member && translate(end.member),
    });
  }

  /** A path from the top module, such as `r[2].q`. */
  path(path: string, leadsTo: 'nodes' | 'channels'): string {
    const parts = path.split('.');
    let module = findModule(this.model, this.model.top);
    return parts
      .map((part, k) => {
        const list = k === parts.length - 1 ? leadsTo : 'nodes';
        const isLiteral = module?.[list].some(({ name }) => name === part);
        const name = isLiteral ? part : part.replace(/[[:].*/, '');
        const renamed = this[list].get(module?.name)?.get(name) ?? name;
        module = module && findModule(this.model, nodesNamed(module, name)[0]?.module);
        return renamed + part.slice(name.length);
      })
      .join('.');
  }
}

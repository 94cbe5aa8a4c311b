// A process can ask whether an output is ready only if the answer does not wait for its offer. That depends on what
// comes next, perhaps in another module, so it is settled once all modules are wired.
import { getOrCreate } from '../../model/maps';
import { parsePort, type ModelNode, type Module } from '../../model/model';
import { entryOf } from '../maps';
import type { Note } from './notes';

/** A module's channels, by where they start. */
interface Wiring {
  readonly nodes: ReadonlyMap<string, ModelNode>;
  /** By node, and then by its output: the port that gets the packets. */
  readonly readers: ReadonlyMap<string, ReadonlyMap<string, string>>;
}

/** Further away than this, nothing is taken to be known. It also ends a ring of wires. */
const MAX_DISTANCE = 100;

export function settleSending(modules: readonly Module[], notes: Set<Note>): readonly Module[] {
  const isProcess = (node: ModelNode): boolean => node.kind === 'machine' && node.sending === 'restless';
  if (!modules.some(({ nodes }) => nodes.some(isProcess))) return modules;
  const readiness = new Readiness(modules);
  return modules.map((module) => ({
    ...module,
    nodes: module.nodes.map((node) => {
      if (!isProcess(node)) return node;
      if (readiness.isKnownBehind(module.name, node.name)) return { ...node, sending: 'ready' };
      notes.add('restlessProcess');
      return node;
    }),
  }));
}

function wiringOf(module: Module): Wiring {
  const readers = new Map<string, Map<string, string>>();
  for (const { from, to } of module.channels) {
    const { node, port } = parsePort(from);
    getOrCreate(readers, node, () => new Map<string, string>()).set(port, to);
  }
  return { readers, nodes: new Map(module.nodes.map((node) => [node.name, node])) };
}

/** Whether a port says that it is ready without looking at what it is offered, in every instance of its module. */
class Readiness {
  private readonly wirings: ReadonlyMap<string, Wiring>;
  /** By module: where its instances are. */
  private readonly instances = new Map<unknown, { module: string; node: string }[]>();
  private readonly answers = new Map<string, boolean>();

  constructor(modules: readonly Module[]) {
    this.wirings = new Map(modules.map((module) => [module.name, wiringOf(module)]));
    for (const { name, nodes } of modules)
      for (const node of nodes.filter(({ kind }) => kind === 'instance'))
        getOrCreate(this.instances, node.module, () => []).push({ module: name, node: node.name });
  }

  /** Of all that reads this node, or this output of it. */
  isKnownBehind(module: string, node: string, output?: string, distance = 0): boolean {
    if (distance > MAX_DISTANCE) return false;
    const readers = [...(entryOf(this.wirings, module).readers.get(node) ?? [])];
    return readers
      .filter(([port]) => output === undefined || port === output)
      .every(([, to]) => getOrCreate(this.answers, `${module} ${to}`, () => this.isKnownAt(module, to, distance + 1)));
  }

  private isKnownAt(module: string, end: string, distance: number): boolean {
    const { node: name, port } = parsePort(end);
    const node = entryOf(entryOf(this.wirings, module).nodes, name);
    switch (node.kind) {
      case 'queue':
      case 'sink':
        return true;
      case 'function':
      case 'fork':
        return this.isKnownBehind(module, name, undefined, distance);
      case 'balancer':
        return node.mode !== 'restless';
      case 'instance':
        return this.isKnownBehind(String(node.module), port, undefined, distance);
      case 'output':
        return (this.instances.get(module) ?? []).every((at) => this.isKnownBehind(at.module, at.node, name, distance));
      default:
        return false;
    }
  }
}

import type { Design } from '../compile/compile';
import type { Instance } from '../compile/network';
import { isBoundary } from '../export/signals/boundaryNodes';
import { inOrder, type BoundaryPort } from './boundary';
import { hasDomains } from './domains';
import { DrawnModule, type Context } from './drawn';
import { Library, type RtlModule } from './library';
import { peersBy } from './peers';
import { probedChannels } from './probes';
import type { Style } from './style';

/** The design as RTL modules, and where each part of the drawing went. */
export interface Hierarchy {
  readonly style: Style;
  /** Each comes after those that it instantiates, so the top module is the last. */
  readonly modules: readonly RtlModule[];
  /** The name that is kept free for the module of assertions. */
  readonly checker: string;
  readonly hasDomains: boolean;
  readonly top: DrawnModule;
  readonly ports: readonly BoundaryPort[];
  /** By path. */
  readonly instances: ReadonlyMap<string, DrawnModule>;
}

/**
 * A module states the values that its instances give its parameters, but which instances share a module shows only
 * once they are written. So if those that were taken for peers come out apart, all is written again.
 */
export function writeHierarchy(design: Design, style: Style, forced: ReadonlySet<number>): Hierarchy {
  const all = [design.network.top];
  for (const { parts } of all) for (const part of parts.values()) if (typeof part === 'object') all.push(part);
  let peers = new Map(peersBy(all, ({ module }) => module));
  for (;;) {
    const hierarchy = writeOnce(design, style, forced, peers);
    const drawn = ({ path }: Instance): DrawnModule => hierarchy.instances.get(path)!;
    const split = new Map(
      [...new Set(peers.values())].flatMap(({ instances }) => peersBy(instances, (one) => drawn(one).module)),
    );
    const overstates = (one: Instance): boolean =>
      split.get(one)!.instances.length < peers.get(one)!.instances.length &&
      [...drawn(one).settable.values()].some(({ freedom }) => freedom === 'typed');
    if (!all.some(overstates)) return hierarchy;
    peers = split;
  }
}

function writeOnce(design: Design, style: Style, forced: ReadonlySet<number>, peers: Context['peers']): Hierarchy {
  const library = new Library(design, style);
  const isLifted = (node: number): boolean => isBoundary(design, node, forced);
  const context: Context = { design, style, library, peers, probed: probedChannels(design, isLifted), isLifted };
  const instances = new Map<string, DrawnModule>();
  const write = (instance: Instance): DrawnModule => {
    const inner = [...instance.parts].flatMap(([name, part]) =>
      typeof part === 'object' ? [[name, write(part)] as const] : [],
    );
    const drawn = new DrawnModule(context, instance, new Map(inner));
    instances.set(instance.path, drawn);
    return drawn;
  };
  const top = write(design.network.top);
  const ports = [...inOrder(top.wiring.boundary), ...inOrder(top.probes.boundary)];
  return {
    style,
    modules: library.modules,
    checker: library.checker,
    hasDomains: hasDomains(design.network),
    top,
    ports,
    instances,
  };
}

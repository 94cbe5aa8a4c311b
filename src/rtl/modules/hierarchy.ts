// Writes the modules of a design, from the innermost instance up.
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { isBoundary } from '../../export/signals/boundaryNodes';
import type { Params } from '../../expr/bind';
import { mustGet } from '../../model/maps';
import { inOrder, type BoundaryPort } from '../ports/boundary';
import { allInstances, observedChannels } from '../ports/observation';
import type { Style } from '../style';
import { hasDomains } from './clockDomains';
import type { Context } from './context';
import { DrawnModule } from './drawnModule';
import { Library, type RtlModule } from './library';
import type { RtlPackage } from './package';
import { peersBy } from './peers';

/** The design as RTL modules, and where each part of the drawing went. */
export interface Hierarchy {
  readonly style: Style;
  /** Each comes after those that it instantiates, so the top module is the last. */
  readonly modules: readonly RtlModule[];
  /** It comes before the modules. Only a version 2 model has one. */
  readonly package?: RtlPackage;
  /** The name that is kept free for the module of assertions. */
  readonly checker: string;
  readonly hasDomains: boolean;
  readonly top: DrawnModule;
  readonly ports: readonly BoundaryPort[];
  /** By path. */
  readonly instances: ReadonlyMap<string, DrawnModule>;
}

/** The name by which a testbench or a checker reaches the node or instance at `path`, below the design's instance `dut`. */
export function hierarchicalName({ instances }: Hierarchy, dut: string, path: string): string {
  const names = path === '' ? [] : path.split('.');
  const identifiers = names.map((name, depth) => {
    const parent = mustGet(instances, names.slice(0, depth).join('.'));
    return mustGet(parent.placed, name).identifier;
  });
  return [dut, ...identifiers].join('.');
}

/**
 * A module lists the parameter values of the instances that share it, but which instances share one is known only once
 * they are written. So it starts from one group for each drawn module, and writes again whenever a group splits.
 */
export function writeHierarchy(design: Design, style: Style, forced: ReadonlySet<number>): Hierarchy {
  const all = allInstances(design.network);
  let peers = new Map(peersBy(all, ({ module }) => module));
  for (;;) {
    const hierarchy = writeOnce(design, style, forced, peers);
    const drawn = ({ path }: Instance): DrawnModule => mustGet(hierarchy.instances, path);
    const split = new Map(
      [...new Set(peers.values())].flatMap(({ instances }) => peersBy(instances, (one) => drawn(one).module)),
    );
    const listsForeignValues = (one: Instance): boolean =>
      mustGet(split, one).instances.length < mustGet(peers, one).instances.length &&
      [...drawn(one).settable.values()].some(({ freedom }) => freedom === 'typed');
    if (!all.some(listsForeignValues)) return hierarchy;
    peers = split;
  }
}

/** The values in force, after any `--set`. Version 1 has no constants. */
function constantsOf({ model, network }: Design): Params | undefined {
  return model.version === 1 ? undefined : network.constants;
}

/** The design's files, each after those that it needs. */
export function designFiles(hierarchy: Hierarchy): { readonly name: string; readonly text: string }[] {
  const units = hierarchy.package ? [hierarchy.package, ...hierarchy.modules] : hierarchy.modules;
  return units.map(({ name, text }) => ({ name: `${name}.sv`, text }));
}

function writeOnce(design: Design, style: Style, forced: ReadonlySet<number>, peers: Context['peers']): Hierarchy {
  const constants = constantsOf(design);
  const library = new Library(design, style, constants);
  const isLifted = (node: number): boolean => isBoundary(design, node, forced);
  const context: Context = {
    design,
    style,
    constants,
    library,
    peers,
    observed: observedChannels(design, isLifted),
    isLifted,
  };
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
  const ports = [...inOrder(top.wiring.boundary), ...inOrder(top.observation.boundary)];
  return {
    style,
    modules: library.modules,
    package: library.package?.isEmpty ? undefined : library.package,
    checker: library.checker,
    hasDomains: hasDomains(design.network),
    top,
    ports,
    instances,
  };
}

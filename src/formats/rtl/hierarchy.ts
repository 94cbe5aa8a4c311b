import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { isBoundary, type BoundaryPort } from './boundary';
import { DrawnModule, type Context } from './drawn';
import { Library, type RtlModule } from './library';
import { parameterRanges } from './parameters';
import type { Style } from './style';

/** The design as RTL modules, and where each part of the drawing went. */
export interface Hierarchy {
  readonly style: Style;
  /** Each comes after those that it instantiates, so the top module is the last. */
  readonly modules: readonly RtlModule[];
  /** The name that is kept free for the module of assertions. */
  readonly checker: string;
  readonly top: DrawnModule;
  readonly ports: readonly BoundaryPort[];
  /** By path. */
  readonly instances: ReadonlyMap<string, DrawnModule>;
}

export function writeHierarchy(design: Design, style: Style, forced: ReadonlySet<number>): Hierarchy {
  const library = new Library(design, style);
  const context: Context = {
    design,
    style,
    library,
    ranges: parameterRanges(design.network),
    isLifted: (node) => isBoundary(design, node, forced),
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
  const ports = [...top.wiring.boundary.values()].flat();
  return { style, modules: library.modules, checker: library.checker, top, ports, instances };
}

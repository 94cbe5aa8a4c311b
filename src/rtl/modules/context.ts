// What the writers of modules and of nodes know of each other.
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import type { Params } from '../../expr/bind';
import type { ChannelSignals } from '../ports/boundary';
import type { Style } from '../style';
import type { ModuleText } from '../verilog/moduleText';
import type { Domains } from './clockDomains';
import type { Library, RtlModule } from './library';
import type { Parameter, Parameters } from './parameters';
import type { Peers } from './peers';
import type { Wiring } from './wiring';

/** What all modules of one export share. */
export interface Context {
  readonly design: Design;
  readonly style: Style;
  /** Only a version 2 model has this, though it may be empty. */
  readonly constants?: Params;
  readonly library: Library;
  readonly peers: ReadonlyMap<Instance, Peers>;
  /** The channels that have observation ports. */
  readonly observed: ReadonlySet<number>;
  isLifted(node: number): boolean;
}

/** A node that became an instance. */
export interface Placed {
  /** With the blocks around it, as in `g_q[0].q`. */
  readonly identifier: string;
  readonly module: RtlModule;
  /** The identifiers of its registers and memories. */
  readonly state?: ReadonlyMap<string, string>;
  /** The memories among those that are no arrays, as they always have one word. */
  readonly singleWords?: ReadonlySet<string>;
  /** By input: signals that show its channel and are no elements of arrays, by their paths from the module. */
  readonly inputs?: ReadonlyMap<string, ChannelSignals>;
  /** By output: the queues inside a machine, with their identifiers there. */
  readonly queues?: ReadonlyMap<string, Placed>;
}

/** One instance of a drawn module, as RTL. */
export interface WrittenModule {
  readonly instance: Instance;
  readonly module: RtlModule;
  readonly text: ModuleText;
  readonly wiring: Wiring;
  readonly domains: Domains;
  readonly parameters: Parameters;
  /** The parameters that an instance sets, by drawn name. */
  readonly settable: ReadonlyMap<string, Parameter>;
}

// A real clock and reset for each domain.
import type { Network } from '../../compile/network';
import { hasTrait } from '../../primitives/nodes';
import { Namespace } from '../../text/identifiers';
import type { Style } from '../style';
import type { ModuleText } from '../verilog/moduleText';

/** A clock's signal, and that of its reset. */
export type Timing = readonly [clock: string, reset: string];

/** Such a design gets a testbench for several clocks, and no file of assertions, since those count on one. */
export function hasDomains({ clocks, nodes }: Network): boolean {
  return clocks.length > 0 || nodes.some((node) => hasTrait(node, 'crossesClocks'));
}

/** By clock: the top module's ports. */
export function timingPorts({ clocks }: Network, { clock, reset }: Style): Timing[] {
  if (clocks.length === 0) return [[clock, reset]];
  const names = new Namespace([clock, reset]);
  return clocks.map(({ name }) => [names.claim(`${clock}_${name}`), names.claim(`${reset}_${name}`)]);
}

/**
 * The clocks of one drawn module. Below the top, that of its instance has the plain names, so that instances on
 * different clocks can share the module. Any other comes in under the name that it has at the top.
 */
export class Domains {
  /** The ports beside the plain ones, by clock. */
  readonly named = new Map<number, Timing>();
  private readonly ports: readonly Timing[];

  constructor(
    network: Network,
    private readonly text: ModuleText,
    readonly own: number | undefined,
  ) {
    this.ports = network.clocks.length > 0 ? timingPorts(network, text.style) : [];
    for (const name of this.ports.flat()) text.names.claim(name);
  }

  declareAll(): void {
    for (const clock of this.ports.keys()) this.declare(clock);
  }

  /** Gives a clock's signals, and notes that they are read. */
  use(clock: number | undefined): Timing {
    const { text } = this;
    const plain = clock === undefined || clock === this.own;
    text.clocked ||= plain;
    const [edge, reset] = plain ? [text.style.clock, text.style.reset] : this.declare(clock);
    return [text.read(edge), text.read(reset)];
  }

  private declare(clock: number): Timing {
    const timing = this.ports[clock];
    if (this.named.has(clock)) return timing;
    this.named.set(clock, timing);
    for (const name of timing) {
      this.text.timing.push(name);
      this.text.watch(name, 1);
    }
    return timing;
  }
}

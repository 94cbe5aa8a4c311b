// A primitive's equations, with its counts left as parameters, and split in two. The logic on packets, which the user
// wrote, goes into the drawn module. The rest goes into a module that all nodes of the kind share.
import type { Design } from '../../compile/compile';
import type { Expr } from '../../expr/ast';
import { SIGNED_32 } from '../../expr/integers';
import { getOrCreate } from '../../model/maps';
import { CellBuilder } from '../../netlist/builder';
import { and, BIT, net, wire, wordType, type Operand } from '../../netlist/logic';
import { inputsOf, type Memory, type Net, type Register, type Wire } from '../../netlist/netlist';
import type { Port } from '../../primitives/definition';
import { driverOf } from '../../netlist/drivers';
import { fanInOf, coneOf } from '../verilog/nets';

class GenericBuilder extends CellBuilder {
  readonly parameters = new Map<Net, { readonly name: string; readonly value: number; readonly most?: Net }>();
  readonly counters = new Map<Register, { readonly limit: Net; readonly start: Net }>();
  readonly depths = new Map<Memory, Net>();
  readonly named = new Set<Net>();

  override name(name: string, value: Net): Wire {
    const named = super.name(name, value);
    this.named.add(named);
    return named;
  }

  override parameter(name: string, value: number, least: number, most?: Net): Net {
    const parameter = wire(name, { lo: BigInt(least), hi: SIGNED_32.hi });
    this.parameters.set(parameter, { name, value, most });
    return parameter;
  }

  override counter(name: string, max: Operand, init: Operand = 0): Register {
    const register = super.counter(name, max, init);
    this.counters.set(register, { limit: net(max), start: net(init) });
    return register;
  }

  override memory(
    name: string,
    depth: Operand,
    width: number,
    init: readonly bigint[],
    write?: Memory['write'],
  ): Memory {
    const memory = super.memory(name, depth, width, init, write);
    this.depths.set(memory, net(depth));
    return memory;
  }

  /** Nothing forces a choice inside the RTL. */
  override oracle(natural: Net): Net {
    return natural;
  }
}

/** A node's ports, with wires that belong to no channel. */
export function genericPorts(
  design: Design,
  index: number,
  constants: ReadonlyMap<Expr, Net>,
): { inputs: Port[]; outputs: Port[] } {
  const { ports, inputs, outputs } = design.network.nodes[index];
  const portAt = (channel: number, name: string): Port => {
    const irdy = wire('valid', BIT);
    const trdy = wire('ready', BIT);
    const layout = design.layouts[channel];
    const data = wire('data', wordType(layout.width));
    return { irdy, trdy, data, xfer: and(irdy, trdy), name, type: design.types[channel], layout, constants };
  };
  return {
    inputs: inputs.map((channel, k) => portAt(channel, ports.inputs[k])),
    outputs: outputs.map((channel, k) => portAt(channel, ports.outputs[k])),
  };
}

export class GenericCell {
  readonly builder = new GenericBuilder('');
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  /** The outputs whose packets the drawn module makes. */
  readonly rewritten: readonly Port[];
  /** The wires that the shared module drives. */
  readonly driven: readonly Wire[];
  /** Everything that those depend on. State that is not among it has no effect. */
  readonly live: ReadonlySet<Net>;
  /** Values that the drawn module works out from packets and hands in, such as a switch's conditions. */
  readonly handedIn: readonly Net[];
  /** The nets that carry packets from inputs and memories to outputs. */
  readonly dataPath: ReadonlySet<Net>;
  private readonly packetLogic = new Map<Net, boolean>();

  constructor(design: Design, index: number, constants: ReadonlyMap<Expr, Net>, overrides: object = {}) {
    const { primitive, config } = design.network.nodes[index];
    const { inputs, outputs } = genericPorts(design, index, constants);
    this.inputs = inputs;
    this.outputs = outputs;
    primitive.equations({ ...config, ...overrides }, this.builder, this.inputs, this.outputs);

    const packets = new Set<Net>(this.inputs.map(({ data }) => data));
    for (const leaf of [...packets, ...constants.values()]) this.packetLogic.set(leaf, true);
    for (const { irdy, trdy } of [...this.inputs, ...this.outputs]) this.packetLogic.set(irdy, false).set(trdy, false);
    const carrying = this.outputs.filter(({ layout }) => layout.width > 0);
    this.rewritten = carrying.filter(({ data }) => this.isPacketLogic(driverOf(data)));
    const moved = carrying.filter((port) => !this.rewritten.includes(port)).map(({ data }) => data);
    this.driven = [...this.inputs.map(({ trdy }) => trdy), ...this.outputs.map(({ irdy }) => irdy), ...moved];

    const own = new Set<Net>([...this.driven, ...packets]);
    const isHandedIn = (net: Net): boolean => net.op !== 'constant' && !own.has(net) && this.isPacketLogic(net);
    this.live = coneOf(this.driven, (net) => (isHandedIn(net) ? [] : fanInOf(net)));
    this.handedIn = [...new Set([...this.builder.named, ...this.live])].filter(
      (net) => this.live.has(net) && isHandedIn(net),
    );
    this.dataPath = coneOf(moved, (net) =>
      isHandedIn(net) ? [] : fanInOf(net).filter(({ word }) => word !== undefined),
    );
  }

  /** The width of the packets, if the shared module only moves them and so could move any. */
  get plainWidth(): number | undefined {
    const path = [...this.dataPath];
    const inspected = [...this.live].some(
      (net) => net.op === 'slice' && !this.handedIn.includes(net) && this.dataPath.has(net.args[0]),
    );
    const plain = path.every(({ op, word }) => op !== 'pack' && op !== 'constant' && word === path[0].word);
    return plain && !inspected ? path.at(0)?.word : undefined;
  }

  /** Whether a net depends on packets alone. Such logic ends at a value that the equations name, so that the name can become a port. */
  private isPacketLogic(net: Net): boolean {
    return getOrCreate(this.packetLogic, net, () => {
      if (net.op === 'constant') return true;
      const operands = net.op === 'read' ? [] : inputsOf(net);
      return operands.length > 0 && operands.every((one) => !this.builder.named.has(one) && this.isPacketLogic(one));
    });
  }
}

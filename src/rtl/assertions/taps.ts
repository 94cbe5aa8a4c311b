// Hierarchical references by which the assertions read the design's signals, so that the design needs no ports for them.
import { readerOf } from '../../compile/channelEnds';
import type { Design } from '../../compile/compile';
import { pathOf, type Place } from '../../compile/problems';
import { flatPrefixes, spellingOf } from '../../export/signals/prefixes';
import { mustGet } from '../../model/maps';
import { constantWord, eq, firstOf, wire, wordType } from '../../netlist/logic';
import type { Memory, Net, Read, Register } from '../../netlist/netlist';
import { machine } from '../../primitives/machine/machine';
import { configOf, registersOf } from '../../primitives/nodes';
import { isConversion, splitPath } from '../arrays/conversions';
import type { Placed } from '../modules/context';
import type { DrawnModule } from '../modules/drawnModule';
import { type Hierarchy, hierarchicalName } from '../modules/hierarchy';
import type { ChannelSignals } from '../ports/boundary';
import type { ExpressionPrinter } from '../verilog/expressions';
import { isElement, type ModuleText } from '../verilog/moduleText';
import type { PacketNames } from '../verilog/packetFields';
import { bitWidth, indented, literal, logicType, select } from '../verilog/syntax';

/** A memory of the design. Its words get their taps at the first read. */
interface TappedMemory {
  readonly path: string;
  readonly name: string;
  readonly isSingleWord?: boolean;
  words?: Net[];
}

const inputsOf = (placed?: Placed): ReadonlyMap<string, ChannelSignals> => placed?.inputs ?? new Map();

export class Taps {
  /** By node: the registers that the RTL has. */
  readonly registers: Register[][] = [];
  private readonly declarations: string[] = [];
  private readonly byPath: string[] = [];
  private readonly byAttribute = new Set<string>();
  private readonly memories = new Map<Memory, TappedMemory>();

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly module: ModuleText,
    private readonly printer: ExpressionPrinter,
    private readonly instance: string,
  ) {}

  /** Binds every wire of a channel, and every register that the RTL has. Only those that are used get a tap. */
  offer(design: Design, packets: PacketNames): void {
    const { network, netlist, layouts } = design;
    const prefixes = flatPrefixes(design);
    network.channels.forEach(({ places: [place] }, channel) => {
      const { scope, signals } = this.signalsOf(design, channel);
      const { irdy, trdy, data } = netlist.channels[channel];
      const prefix = mustGet(prefixes, pathOf(place));
      this.bind(irdy, `${prefix}valid`, `${scope}.${signals.valid}`);
      this.bind(trdy, `${prefix}ready`, `${scope}.${signals.ready}`);
      if (signals.data) this.bind(data, `${prefix}data`, `${scope}.${signals.data}`);
      packets.channel(data, prefix, layouts[channel]);
    });
    network.nodes.forEach(({ path, place, owner }, node) => {
      this.nameLabels(design, node, packets);
      const { scope, placed } = owner === undefined ? this.placedAt(place) : this.queueAt(place);
      const { registers, memories } = netlist.cells[node];
      // A counter that can only be 0 is left out of the netlist, but a module that serves every size has it.
      const known = new Set([...registers, ...memories].map(({ name }) => name));
      const idle = [...(placed?.state?.keys() ?? [])].filter((name) => !known.has(name));
      this.registers[node] = [
        ...registers.filter(({ name }) => placed?.state?.has(name)),
        ...idle.map((name): Register => ({ op: 'register', name, lo: 0n, hi: 0n, init: 0n })),
      ];
      for (const part of [...this.registers[node], ...memories.filter(({ write }) => write)]) {
        const inside = placed?.state?.get(part.name);
        if (!placed || inside === undefined) continue;
        const name = `${network.version === 1 ? path : spellingOf(path)}_${part.name}`;
        const target = `${scope}.${placed.identifier}.${inside}`;
        if ('op' in part) this.bind(part, name, target);
        else this.memories.set(part, { name, path: target, isSingleWord: placed.singleWords?.has(part.name) });
      }
    });
  }

  /** A read from a memory of the design, as a choice among its words. */
  read({ memory, args: [address] }: Read): Net {
    const { depth, width, init } = memory;
    const tapped = this.memories.get(memory);
    const words = tapped ? this.wordsOf(memory, tapped) : init.map((word) => constantWord(word, width));
    return firstOf(
      words.slice(0, -1).map((word, k) => [eq(address, k), word]),
      words[depth - 1],
    );
  }

  /** The lines that declare and drive the taps in use. */
  lines(): string[] {
    if (this.declarations.length === 0) return [];
    return [
      ...this.declarations,
      '`ifdef YOSYS',
      ...indented([
        '// Yosys has no hierarchical names. It joins these wires to their namesakes when it flattens.',
        ...this.byAttribute,
      ]),
      '`else',
      ...indented(this.byPath),
      '`endif',
    ];
  }

  /** An array of wires cannot be reached by name once Verilator has split it. Such a channel is read where it ends. */
  private signalsOf({ network }: Design, channel: number): { scope: string; signals: ChannelSignals } {
    const [place] = network.channels[channel].places;
    if (place.channel === undefined) {
      const { scope, placed } = this.queueAt(place);
      return { scope, signals: mustGet(inputsOf(placed), 'i') };
    }
    const { drawn, scope, name } = this.locate(place);
    const signals = mustGet(drawn.wiring.channels, name);
    if (!isElement(signals.valid)) return { scope, signals };
    const node = network.nodes[readerOf(network, channel)];
    const reader = this.locate(node.place);
    const { placed, liftedSinks, wiring, instance } = reader.drawn;
    const isBeforeInput = isConversion(node) && wiring.layoutAt(reader.name, 'o') !== undefined;
    if (isBeforeInput) {
      const { outer, name: own } = splitPath(instance.path);
      const around = this.locate({ ...node.place, instance: outer, node: own });
      return { scope: around.scope, signals: mustGet(inputsOf(around.drawn.placed.get(own)), reader.name) };
    }
    const input = node.ports.inputs[node.inputs.indexOf(channel)];
    const atReader = inputsOf(placed.get(reader.name)).get(input) ?? liftedSinks.get(reader.name);
    // A tie-off or a conversion has the place of a port.
    return { scope: reader.scope, signals: atReader ?? mustGet(wiring.behindPorts, reader.name) };
  }

  /** A machine's enums are out of sight here, so its labels get constants of their own. */
  private nameLabels({ network, netlist }: Design, index: number, packets: PacketNames): void {
    const node = network.nodes[index];
    const config = configOf(node, machine);
    const nets = registersOf(node, netlist.cells[index], machine);
    if (!config || !nets) return;
    const labelsOfEach = [config.states, ...config.vars.map(({ type }) => (type.sort === 'label' ? type.labels : []))];
    [nets.state, ...nets.variables].forEach((register, k) => {
      const labels = labelsOfEach[k];
      const width = bitWidth(register);
      packets.enumerated(register, labels, (code) => {
        const name = this.module.names.claim(`${spellingOf(node.path)}_${register.name}_${labels[code]}`.toUpperCase());
        this.module.constants.push(`localparam ${logicType(width)} ${name} = ${literal(BigInt(code), width)};`);
        return name;
      });
    });
  }

  private placedAt(place: Place): { scope: string; placed?: Placed } {
    const { drawn, scope, name } = this.locate(place);
    return { scope, placed: drawn.placed.get(name) };
  }

  /** The queue behind a machine's output, whose place is that port. */
  private queueAt(place: Place): { scope: string; placed?: Placed } {
    const { scope, placed } = this.placedAt(place);
    return { scope: `${scope}.${placed?.identifier}`, placed: placed?.queues?.get(place.port ?? '') };
  }

  private wordsOf({ depth, width, init }: Memory, tapped: TappedMemory): Net[] {
    tapped.words ??= Array.from({ length: depth }, (_, k) => {
      const word = wire('word', wordType(width));
      // A memory with initial contents or a single word is one flat vector, and any other is an array.
      if (init.length === 0 && !tapped.isSingleWord) this.bind(word, `${tapped.name}${k}`, `${tapped.path}[${k}]`);
      else this.bind(word, `${tapped.name}${k}`, tapped.path, depth * width, k * width);
      return word;
    });
    return tapped.words;
  }

  private bind(net: Net, wanted: string, path: string, total = bitWidth(net), offset = 0): void {
    this.printer.bind(net, () => {
      const name = this.module.names.claim(wanted);
      const width = bitWidth(net);
      this.module.watch(name, width);
      this.declarations.push(`${logicType(width)} ${name};`);
      this.byPath.push(`assign ${name} = ${select(path, total, offset, width)};`);
      this.byAttribute.add(`(* hierconn *) ${logicType(total).replace('logic', 'wire')} \\${path} ;`);
      this.byAttribute.add(`assign ${name} = ${select(`\\${path} `, total, offset, width)};`);
      return name;
    });
  }

  /** The module that holds a drawn node or channel, that module's hierarchical name, and the drawn name. */
  private locate(place: Place): { drawn: DrawnModule; scope: string; name: string } {
    const { instance } = place;
    const name = place.channel ?? place.node;
    if (instance === undefined || name === undefined)
      throw new Error('Internal error: a tap has no place in the design.');
    const drawn = mustGet(this.hierarchy.instances, instance);
    return { drawn, scope: hierarchicalName(this.hierarchy, this.instance, instance), name };
  }
}

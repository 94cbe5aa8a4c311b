// How the assertions see into the design, which itself has no line for their sake.
import type { Design } from '../compile/compile';
import { pathOf, type Place } from '../compile/problems';
import { constantWord, eq, firstOf, wire, wordType } from '../netlist/logic';
import type { Memory, Net, Read, Register } from '../netlist/netlist';
import type { ExpressionPrinter } from './expressions';
import type { Hierarchy } from './hierarchy';
import type { ModuleText } from './moduleText';
import type { PacketNames } from './packets';
import { flatPrefixes } from '../export/signals/prefixes';
import { bitWidth, indented, logicType, select } from './syntax';

export class Taps {
  /** By node: the registers that the RTL has. */
  readonly registers: Register[][] = [];
  private readonly declarations: string[] = [];
  private readonly byPath: string[] = [];
  private readonly byAttribute = new Set<string>();
  private readonly memories = new Map<Memory, { path: string; name: string; words?: Net[] }>();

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
      const signals = this.hierarchy.instances.get(place.instance!)!.wiring.channels.get(place.channel!)!;
      const { irdy, trdy, data } = netlist.channels[channel];
      const prefix = prefixes.get(pathOf(place))!;
      const scope = this.scopeOf(place);
      this.bind(irdy, `${prefix}valid`, `${scope}.${signals.valid}`);
      this.bind(trdy, `${prefix}ready`, `${scope}.${signals.ready}`);
      if (signals.data) this.bind(data, `${prefix}data`, `${scope}.${signals.data}`);
      packets.channel(data, prefix, layouts[channel]);
    });
    network.nodes.forEach(({ path, place }, node) => {
      const placed = this.hierarchy.instances.get(place.instance!)!.placed.get(place.node!);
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
        if (inside === undefined) continue;
        const name = `${path}_${part.name}`;
        const target = `${this.scopeOf(place)}.${placed!.identifier}.${inside}`;
        if ('op' in part) this.bind(part, name, target);
        else this.memories.set(part, { name, path: target });
      }
    });
  }

  /** A read from a memory of the design, as a choice among its words. */
  read({ memory, args: [address] }: Read): Net {
    const { depth, width, init } = memory;
    const known = this.memories.get(memory);
    const words = known
      ? (known.words ??= Array.from({ length: depth }, (_, k) => {
          const word = wire('word', wordType(width));
          if (init.length === 0) this.bind(word, `${known.name}${k}`, `${known.path}[${k}]`);
          else this.bind(word, `${known.name}${k}`, known.path, depth * width, k * width);
          return word;
        }))
      : init.map((word) => constantWord(word, width));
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

  private scopeOf({ instance }: Place): string {
    const names = instance ? instance.split('.') : [];
    const inner = names.map(
      (name, k) => this.hierarchy.instances.get(names.slice(0, k).join('.'))!.placed.get(name)!.identifier,
    );
    return [this.instance, ...inner].join('.');
  }
}

// Gives the logic on packets the drawing's words: a signal for each field that is read, a constant for each label.
import { rangeOfBits } from '../../expr/integers';
import { getOrCreate } from '../../model/maps';
import { slice, wire, wordType } from '../../netlist/logic';
import { inputsOf, type Net, type Read, type Register, type Slice, type Wire } from '../../netlist/netlist';
import type { Layout, LayoutField } from '../../packets/layout';
import type { ExpressionPrinter } from './expressions';
import type { ModuleText } from './moduleText';
import { bitWidth, literal, logicType, select } from './syntax';

export interface LayoutPart {
  readonly name: string;
  readonly offset: number;
  readonly width: number;
  readonly field: LayoutField;
  readonly isPresence: boolean;
}

/** From the lowest bit up. */
export function partsOf({ fields }: Layout): LayoutPart[] {
  return fields.flatMap((field) => {
    const { name, offset, width, presence } = field;
    const value = { name, offset, width, field, isPresence: false };
    if (presence === undefined) return [value];
    return [value, { name: `has_${name}`, offset: presence, width: 1, field, isPresence: true }];
  });
}

export function isSameLayout(a: Layout, b: Layout): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** As in `{dst[2:0], type}`. */
export function describeLayout(layout: Layout): string {
  const parts = partsOf(layout).map(({ name, width }) => select(name, width > 1 ? Infinity : 1, 0, width));
  return `{${parts.reverse().join(', ')}}`;
}

/** A net for each part of a word, if the word is a constant or was packed from just those parts. */
function valuesOfParts(word: Net, parts: readonly LayoutPart[]): readonly Net[] | undefined {
  if (word.op === 'constant')
    return parts.map(({ offset, width, field, isPresence }) => slice(word, offset, width, field.signed && !isPresence));
  return word.op === 'pack' && word.args.length === parts.length ? word.args : undefined;
}

export class PacketNames {
  private readonly words = new Map<Net, { prefix: string; layout: Layout; fields: Map<string, Wire> }>();
  private readonly labelFields = new Map<Net, LayoutField>();
  /** By field: the constants for its codes, if the module has those itself. */
  private readonly ownLabels = new Map<LayoutField, readonly Net[]>();
  private readonly labels = new Map<string, Net>();
  private readonly renamed = new Map<Net, Net>();
  private readonly numbers = new Map<Net, number>();
  private readonly byShape = new Map<string, Net>();

  constructor(
    private readonly module: ModuleText,
    private readonly printer: ExpressionPrinter,
    /** What stands for a read from a memory that the module does not have itself. */
    private readonly fetch?: (read: Read) => Net,
  ) {}

  /** The fields that are read from `data` become signals whose names start with `prefix`. */
  channel(data: Net, prefix: string, layout: Layout): void {
    this.words.set(data, { prefix, layout, fields: new Map() });
  }

  /** Those fields of a channel that have been named so far, from the lowest bit up. */
  fieldsOf(data: Net): Wire[] {
    const fields = [...(this.words.get(data)?.fields ?? [])];
    return fields.sort(([a], [b]) => parseInt(a) - parseInt(b)).map(([, net]) => net);
  }

  /** For a register that holds one of `labels`. `nameOf` gives the constant for a code, at its first use. */
  enumerated(register: Register, labels: readonly string[], nameOf: (code: number) => string): void {
    const width = bitWidth(register);
    const field: LayoutField = { name: register.name, sort: 'label', offset: 0, width, signed: false, codes: labels };
    const constants = labels.map((label) => wire(label, rangeOfBits(width, false)));
    constants.forEach((constant, code) => this.printer.bind(constant, () => nameOf(code)));
    this.labelFields.set(register, field);
    this.ownLabels.set(field, constants);
  }

  /** From now on, `named` gives `substitute` for the net. */
  replace(net: Net, substitute: Net): void {
    this.renamed.set(net, substitute);
  }

  /** A net of the same value. */
  named(net: Net): Net {
    return getOrCreate(this.renamed, net, () => this.rename(net));
  }

  /** The same for a whole packet. With a `prefix`, each field that is worked out gets a signal. */
  packet(word: Net, layout: Layout, prefix?: string): Net {
    const parts = partsOf(layout);
    const values = valuesOfParts(word, parts);
    if (!values) return this.named(word);
    const args = parts.map(({ field, isPresence }, k) => {
      const absent = !isPresence && field.presence !== undefined && values[k + 1].hi === 0n;
      return field.sort === 'label' && !isPresence && !absent ? this.code(values[k], field) : this.named(values[k]);
    });
    args.forEach((arg, k) => {
      if (prefix !== undefined && 'args' in arg) this.printer.hint(arg, prefix + parts[k].name);
    });
    return { op: 'pack', ...wordType(layout.width), args, widths: parts.map(({ width }) => width) };
  }

  private rename(net: Net): Net {
    if (this.printer.isBound(net)) return net;
    if (net.op === 'read' && this.fetch) return this.named(this.fetch(net));
    const bits = net.op === 'wire' ? net.driver : net;
    const field = bits?.op === 'slice' ? this.field(bits) : undefined;
    if (field) return field;
    if (net.op === 'wire') return net.driver ? { ...net, driver: this.named(net.driver) } : net;
    if (!('args' in net)) return net;
    const args = net.args.map((arg) => this.named(arg));
    const labelled = net.op === 'eq' ? this.labelFields.get(args[0]) : undefined;
    if (labelled && args[1].op === 'constant') args[1] = this.code(args[1], labelled);
    const renamed = { ...net, args } as Net;
    return net.op === 'read' ? renamed : this.shared(renamed);
  }

  /** One net for all that apply the same operator to the same operands. */
  private shared(net: Net): Net {
    const shape = JSON.stringify({ ...net, args: inputsOf(net).map((arg) => this.identity(arg)) }, (_, value) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    return getOrCreate(this.byShape, shape, () => net);
  }

  private identity(net: Net): Net | number {
    if (net.op === 'constant') return net;
    return getOrCreate(this.numbers, net, () => this.numbers.size);
  }

  private field(bits: Slice): Net | undefined {
    const word = this.words.get(bits.args[0]);
    const part =
      word && partsOf(word.layout).find(({ offset, width }) => offset === bits.offset && width === bits.width);
    if (!part) return undefined;
    const key = `${part.offset} ${bits.lo}`;
    return getOrCreate(word.fields, key, () => {
      const signal = wire(word.prefix + part.name, bits, bits);
      if (part.field.sort === 'label' && !part.isPresence) this.labelFields.set(signal, part.field);
      return signal;
    });
  }

  private code(net: Net, field: LayoutField): Net {
    const range = rangeOfBits(field.width, false);
    if (net.op === 'mux') {
      const [test, ...choices] = net.args;
      return this.shared({
        op: 'mux',
        ...range,
        args: [this.named(test), ...choices.map((choice) => this.code(choice, field))],
      });
    }
    const label = net.op === 'constant' ? field.codes.at(Number(net.lo)) : undefined;
    if (label === undefined) return this.named(net);
    const own = this.ownLabels.get(field);
    if (own) return own[Number(net.lo)];
    const key = `${net.lo} ${field.name} ${field.codes.join()}`;
    return getOrCreate(this.labels, key, () => {
      const constant = wire(label, range);
      this.printer.bind(constant, () => {
        if (this.module.package) return this.module.package.label(field, Number(net.lo));
        const name = this.module.names.claim(`${field.name}_${label}`.toUpperCase());
        this.module.constants.push(`localparam ${logicType(field.width)} ${name} = ${literal(net.lo, field.width)};`);
        return name;
      });
      return constant;
    });
  }
}

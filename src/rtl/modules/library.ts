// The modules of one export. Those that come out the same are written once.
import type { Design } from '../../compile/compile';
import type { Expr } from '../../expr/ast';
import type { Params } from '../../expr/bind';
import { getOrCreate } from '../../model/maps';
import type { Net } from '../../netlist/netlist';
import { propertiesOf } from '../../primitives/registry';
import { legalIdentifier, Namespace } from '../../text/identifiers';
import { widestTypes } from '../arrays/sharedLayouts';
import type { Style } from '../style';
import type { LineRange, ModuleText } from '../verilog/moduleText';
import { comment } from '../verilog/syntax';
import { CellModule } from './cellModule';
import { GenericCell } from './genericCell';
import { RtlPackage } from './package';

export interface RtlModule {
  readonly name: string;
  readonly text: string;
  /** The lines of each drawn node. */
  readonly owners: ReadonlyMap<string, LineRange>;
}

/** Verilator shortens longer names, and then finds that they differ from their files'. */
const LONGEST_PART = 48;
const shortened = (name: string): string => legalIdentifier(name).slice(0, LONGEST_PART);

export class Library {
  readonly top: string;
  readonly checker: string;
  readonly package?: RtlPackage;
  /** The design with all that its layouts can hold for its types. */
  readonly widest: Design;
  private readonly design: Design;
  private readonly bySignature = new Map<string, RtlModule>();
  /** They are file names too, and some file systems ignore case. */
  private readonly names: Namespace;

  /** Only a version 2 model has `constants`, and a package. */
  constructor(
    design: Design,
    private readonly style: Style,
    constants?: Params,
  ) {
    this.names = new Namespace(['tb', style.clock, style.reset], true);
    this.top = this.names.claim(legalIdentifier(design.network.top.module.name).slice(0, 2 * LONGEST_PART));
    this.checker = this.claim('assertions');
    if (constants) this.package = new RtlPackage(this.claim('pkg'), design, constants);
    this.design = design;
    this.widest = constants ? { ...design, types: widestTypes(design) } : design;
  }

  /** Each comes after those that it instantiates. */
  get modules(): RtlModule[] {
    return [...this.bySignature.values()];
  }

  /** Without a `stem` it is the top module. */
  add(module: ModuleText, heading: readonly string[], stem?: string): RtlModule {
    return this.once(heading.join('\n'), module, () => [stem === undefined ? this.top : this.claim(stem), heading]);
  }

  /** `properties` take the place of the node's own. */
  primitive(
    index: number,
    constants: ReadonlyMap<Expr, Net>,
    properties?: object,
  ): { cell: CellModule; module: RtlModule } {
    const { primitive, inputs } = this.design.network.nodes[index];
    const { kind, title, help } = primitive;
    // A source reads no packets, and its own type says whether it sends any.
    const design = inputs.length > 0 ? this.widest : this.design;
    const write = (overrides?: object): CellModule =>
      new CellModule(new GenericCell(design, index, constants, { ...properties, ...overrides }), kind, this.style);
    const cell = write();
    const module = this.once(kind, cell.text, () => {
      const variants = this.variantsOf(index, cell, write);
      const notes = variants.flatMap(({ note }) => (note ? comment(note) : []));
      return [
        this.claim(kind + variants.map(({ suffix }) => suffix).join('')),
        [...comment(`${title}. ${help}`), ...notes],
      ];
    });
    return { cell, module };
  }

  /** The top module's name is a prefix, so that two exported designs can be compiled together. */
  private claim(stem: string): string {
    return this.names.claim(`${shortened(this.top)}_${shortened(`x${stem}`).slice(1)}`.replace(/_+/g, '_'));
  }

  private once(identity: string, text: ModuleText, describe: () => [string, readonly string[]]): RtlModule {
    const key = `${identity}\n${text.signature()}`;
    return getOrCreate(this.bySignature, key, () => {
      const [name, heading] = describe();
      return { name, ...text.render(name, heading) };
    });
  }

  /** What tells a module from the others of its kind, as in `merge3_priority` or `queue_tokens`. */
  private variantsOf(
    index: number,
    { cell, text, arguments: given }: CellModule,
    write: (overrides: object) => CellModule,
  ): { suffix: string; note?: string }[] {
    const { primitive, config, ports, flows } = this.design.network.nodes[index];
    const numbered = [ports.inputs, ports.outputs].filter((names) => /\d$/.test(names[0] ?? ''));
    const variants: { suffix: string; note?: string }[] = numbered.map(({ length }) => ({ suffix: String(length) }));

    // Only a node with several origins for an output has to store or choose packets. A switch passes them on by wire.
    const origins = new Set(flows.map((flow) => `${flow.to} ${'from' in flow ? flow.from : ''}`));
    const movesPackets = cell.inputs.length > 0 && origins.size > cell.outputs.length;
    const carriesTokens = cell.outputs.every(({ layout }) => layout.width === 0);
    if (movesPackets && carriesTokens) variants.push({ suffix: '_tokens', note: 'This one is for tokens.' });
    for (const [name, { type, label, help, fallback = false }] of propertiesOf(primitive.kind)) {
      const value = (config as Record<string, unknown>)[name];
      const isOption = type === 'choice' || type === 'flag' || (type === 'condition' && fallback === '');
      if (!isOption || value === fallback) continue;
      if (write({ [name]: fallback }).text.signature() === text.signature()) continue;
      variants.push({
        suffix: `_${type === 'choice' ? value : name}`,
        note: `${label}${type === 'choice' ? ` ${value}` : ''}. ${help}`,
      });
    }
    for (const argument of given.values()) {
      if ('contents' in argument && argument.holdsPackets)
        variants.push({ suffix: argument.contents.write ? '_preloaded' : '_list' });
    }
    return variants;
  }
}

// The package of a version 2 design: its constants, its labels as enums, and its types as packed structs.
import type { Design } from '../../compile/compile';
import type { Params } from '../../expr/bind';
import { SIGNED_32 } from '../../expr/integers';
import { getOrCreate, mustGet } from '../../model/maps';
import type { BoundType } from '../../packets/declared';
import type { Layout, LayoutField } from '../../packets/layout';
import { describeValues } from '../../packets/type';
import { Namespace } from '../../text/identifiers';
import type { Requirement } from '../verilog/parameterChecks';
import { comment, enumDeclaration, indented, inert, logicType } from '../verilog/syntax';

interface Enum {
  readonly name: string;
  readonly width: number;
  /** By code. */
  readonly members: readonly string[];
}

const keyOfLabels = ({ name, codes }: LayoutField): string => JSON.stringify([name, codes]);

/** Modules name its items in full, as in `mesh_pkg::flit_t`, because Yosys 0.23 has no `import`. */
export class RtlPackage {
  /** By drawn name. One that no `int` holds is never printed by name, and so is missing. */
  readonly constants = new Map<string, { readonly identifier: string; readonly value: bigint }>();
  private readonly names: Namespace;
  private readonly enums = new Map<string, Enum>();
  private readonly structs = new Map<BoundType, string>();
  private readonly byLayout = new Map<Layout, string>();

  constructor(
    readonly name: string,
    { network, layouts }: Design,
    constants: Params,
  ) {
    this.names = new Namespace([name]);
    for (const [drawn, value] of constants) {
      if (value > SIGNED_32.lo && value <= SIGNED_32.hi)
        this.constants.set(drawn, { identifier: this.names.claim(drawn.toUpperCase()), value });
    }
    // The declared types go first, so that their names do not depend on the rest of the design.
    const withData = [...network.declaredTypes.values()].filter(({ layout }) => layout.width > 0);
    for (const type of withData) {
      this.structs.set(type, this.names.claim(`${type.name}_t`));
      this.byLayout.set(type.layout, mustGet(this.structs, type));
    }
    for (const { name: owner, layout } of withData) this.addEnums(layout, owner);
    for (const layout of new Set(layouts)) this.addEnums(layout, 'inferred');
  }

  constant(drawn: string): string {
    return `${this.name}::${mustGet(this.constants, drawn).identifier}`;
  }

  label(field: LayoutField, code: number): string {
    return `${this.name}::${mustGet(this.enums, keyOfLabels(field)).members[code]}`;
  }

  /** The struct of a declared type, if the layout is that type's. */
  structOf(layout: Layout): string | undefined {
    const struct = this.byLayout.get(layout);
    return struct && `${this.name}::${struct}`;
  }

  /** Widths and wiring were worked out for these values, so an edit to one must not go unnoticed. */
  get requirements(): Requirement[] {
    return [...this.constants].map(([drawn, { identifier, value }]) => ({
      holds: `${this.constant(drawn)} == ${value}`,
      complaint: `export_again_to_change_${identifier}`,
    }));
  }

  get text(): string {
    const constants = [...this.constants.values()].map(
      ({ identifier, value }) => `localparam int ${identifier} = ${value};`,
    );
    const fixed = '// Fixed at export. To change one, export again with --set. An edit here stops the elaboration.';
    const paragraphs = [
      ...(constants.length > 0 ? [[fixed, ...constants]] : []),
      ...[...this.enums.values()].map(({ name, width, members }) => enumDeclaration(name, width, members)),
      ...[...this.structs].map(([type, name]) => this.declareStruct(type, name)),
    ];
    const body = paragraphs.flatMap((lines, k) => (k === 0 ? lines : ['', ...lines]));
    const heading = '// The constants, labels and types of the design, exported by Garland.';
    return [heading, `package ${this.name};`, ...indented(body), 'endpackage', ''].join('\n');
  }

  get isEmpty(): boolean {
    return this.constants.size + this.enums.size + this.structs.size === 0;
  }

  /** A second set of labels for a field of the same name is told apart by its `owner`. */
  private addEnums({ fields }: Layout, owner: string): void {
    for (const field of fields.filter(({ sort }) => sort === 'label')) {
      getOrCreate(this.enums, keyOfLabels(field), () => {
        const stem = this.names.has(`${field.name}_e`) ? `${owner}_${field.name}` : field.name;
        const members = field.codes.map((label) => this.names.claim(`${stem}_${label}`.toUpperCase()));
        return { name: this.names.claim(`${stem}_e`), width: field.width, members };
      });
    }
  }

  private declareStruct({ name: drawn, fields, layout }: BoundType, name: string): string[] {
    // A member that is named like a type would be read as that type.
    const members = new Namespace([...this.structs.values(), ...[...this.enums.values()].map((one) => one.name)]);
    const lines = layout.fields.map((field, k) => {
      if (field.sort === 'label')
        return `${mustGet(this.enums, keyOfLabels(field)).name} ${members.claim(field.name)};`;
      const declared = fields[k];
      const isWhole = declared.sort === 'integer' && declared.hi === (1n << BigInt(field.width)) - 1n;
      const remark = isWhole ? '' : `  // In ${inert(describeValues(declared))}`;
      return `${logicType(field.width)} ${members.claim(field.name)};${remark}`;
    });
    return [
      ...comment(`Type ${drawn}, with its first field in the lowest bits.`),
      '`ifdef __ICARUS__',
      `typedef logic [${layout.width - 1}:0] ${name};  // Icarus 11 cannot name a struct through its package.`,
      '`else',
      'typedef struct packed {',
      ...indented(lines.reverse()),
      `} ${name};`,
      '`endif',
    ];
  }
}

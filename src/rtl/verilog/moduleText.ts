// The text of one SystemVerilog module, while it is being written.
import { getOrCreate } from '../../model/maps';
import type { Layout, LayoutField } from '../../packets/layout';
import { Namespace } from '../../text/identifiers';
import type { Style } from '../style';
import { concatenation, indented, inert, logicType, select, wrapped, type Width } from './syntax';

export interface RtlPort {
  readonly name: string;
  readonly direction: 'input' | 'output';
  readonly width: Width;
  readonly signed?: boolean;
  /** A struct of the package, in place of plain bits. */
  readonly struct?: string;
  readonly remark?: string;
  /** The drawn node that it belongs to. */
  readonly owner?: string;
}

export interface RtlParameter {
  readonly name: string;
  /** Without one, the parameter is as wide as its value. */
  readonly type?: string;
  readonly value: string;
  readonly remark?: string;
}

/** Counted from 1, with both ends. */
export interface LineRange {
  readonly first: number;
  readonly last: number;
}

interface Section {
  readonly owner?: string;
  readonly heading: readonly string[];
  readonly declarations: string[];
  readonly statements: string[];
}

/** The names that a module takes from the design's package. */
export interface PackageNames {
  readonly name: string;
  constant(drawn: string): string;
  label(field: LayoutField, code: number): string;
  structOf(layout: Layout): string | undefined;
}

/** The module itself, or one block of a `generate` loop. */
interface Scope {
  readonly sections: Section[];
  readonly unread: Map<string, { width: number; bits: bigint }>;
  /** Only in a block: how often each name has been asked for. */
  readonly claims?: Map<string, number>;
}

const typeOf = ({ struct, width, signed }: RtlPort): string => struct ?? logicType(width, signed);

/** Whether a signal is an element of an array of wires. */
export const isElement = (signal: string): boolean => signal.endsWith(']');

const remarked = (line: string, remark?: string): string => (remark ? `${line}  // ${inert(remark)}` : line);

/** Collects the parts of one module, and keeps track of the bits that nothing reads. */
export class ModuleText {
  readonly names: Namespace;
  readonly parameters: RtlParameter[] = [];
  /** Lines that declare local parameters. */
  readonly constants: string[] = [];
  clocked = false;
  /** The ports of further clocks and their resets. */
  readonly timing: string[] = [];
  private readonly ports: RtlPort[] = [];
  private readonly outermost: Scope = { sections: [], unread: new Map() };
  private scope = this.outermost;
  /** By name: one element of each array that nothing reads. A linter does not look at the others. */
  private readonly unreadArrays = new Map<string, string>();
  private readonly blockNames = new Map<string, string>();
  readonly package?: PackageNames;

  constructor(
    readonly style: Style,
    shared?: PackageNames,
  ) {
    this.package = shared;
    this.names = new Namespace([style.clock, style.reset, ...(shared ? [shared.name] : [])]);
    this.section();
  }

  private get sections(): Section[] {
    return this.scope.sections;
  }

  /** Gives the lines that `work` writes, as the body of a `generate` block. The same work gives the same lines. */
  block(work: () => void): string[] {
    this.scope = { sections: [], unread: new Map(), claims: new Map() };
    this.section();
    work();
    this.gatherUnread([]);
    const { sections } = this.scope;
    this.scope = this.outermost;
    return [...sections.flatMap((one) => one.declarations), ...sections.flatMap((one) => one.statements)];
  }

  /** A new identifier. Blocks may use the same ones as each other, but none of the module's, which they would hide. */
  claim(wanted: string, claimAnew = (): string => this.names.claim(wanted)): string {
    const { claims } = this.scope;
    if (!claims) return claimAnew();
    const repeat = claims.get(wanted) ?? 0;
    claims.set(wanted, repeat + 1);
    return getOrCreate(this.blockNames, `${repeat} ${wanted}`, claimAnew);
  }

  /** The name must have been claimed. */
  port(port: RtlPort): void {
    this.ports.push(port);
    if (port.direction === 'input') this.watch(port.name, port.width);
  }

  /** Starts a paragraph, to which later declarations and statements belong. Gives its statements, to add to later. */
  section(heading: readonly string[] = [], owner?: string): string[] {
    const statements: string[] = [];
    this.sections.push({ owner, heading, declarations: [], statements });
    return statements;
  }

  signal(wanted: string, width: Width, remark?: string, struct?: string): string {
    const name = this.claim(wanted);
    this.declare(`${struct ?? logicType(width)} ${name};`, remark);
    this.watch(name, width);
    return name;
  }

  declare(line: string, remark?: string): void {
    this.sections[this.sections.length - 1].declarations.push(remarked(line, remark));
  }

  write(lines: readonly string[]): void {
    for (const line of lines) this.sections[this.sections.length - 1].statements.push(line);
  }

  assign(target: string, value: string): void {
    this.write(wrapped(`assign ${target} = ${value};`));
  }

  /** Notes that a signal is read, or some of its bits are, and gives its name. */
  read(name: string, offset = 0, width?: number): string {
    if (isElement(name)) this.unreadArrays.delete(name.slice(0, name.indexOf('[')));
    const entry = this.scope.unread.get(name) ?? this.outermost.unread.get(name);
    if (!entry) return name;
    if (width === undefined) entry.bits = 0n;
    else entry.bits &= ~(((1n << BigInt(width)) - 1n) << BigInt(offset));
    return name;
  }

  /** Starts to track which bits of a signal nothing reads. */
  watch(name: string, width: Width): void {
    const bits = typeof width === 'string' ? 1 : width;
    this.scope.unread.set(name, { width: bits, bits: (1n << BigInt(bits)) - 1n });
  }

  watchArray(name: string, element: string): void {
    this.unreadArrays.set(name, element);
  }

  /** Ends the module. Linters take a signal named `unused` as the statement that its inputs are ignored on purpose. */
  close(): void {
    this.gatherUnread([...this.unreadArrays.values()]);
  }

  private gatherUnread(elements: readonly string[]): void {
    const signals = [...this.scope.unread].flatMap(([name, { width, bits }]) =>
      [...bits.toString(2).padStart(width, '0').matchAll(/1+/g)].map(({ index, 0: run }) =>
        select(name, width, width - index - run.length, run.length),
      ),
    );
    const parts = [...signals, ...elements];
    if (parts.length === 0) return;
    this.section(['// Not needed by the logic above.']);
    this.assign(this.signal('unused', 1), `^${concatenation(parts)}`);
  }

  /** The same for two modules that differ only in their names and in their parameters' defaults. */
  signature(): string {
    return this.render('', [], false).text;
  }

  render(name: string, heading: readonly string[], defaults = true): { text: string; owners: Map<string, LineRange> } {
    const lines = [...heading];
    const owners = new Map<string, LineRange>();
    const add = (more: readonly string[], owner?: string, extend = false): void => {
      const first = lines.length + 1;
      for (const line of indented(more)) lines.push(line);
      if (owner === undefined) return;
      owners.set(owner, { first: (extend && owners.get(owner)?.first) || first, last: lines.length });
    };
    const comma = (k: number, { length }: readonly unknown[]): string => (k < length - 1 ? ',' : '');

    if (this.parameters.length > 0) lines.push(`module ${name} #(`);
    this.parameters.forEach(({ name, type, value, remark }, k, all) =>
      add([remarked(`parameter ${type ? `${type} ` : ''}${name} = ${defaults ? value : ''}${comma(k, all)}`, remark)]),
    );
    lines.push(this.parameters.length > 0 ? ') (' : `module ${name} (`);
    const timing = [...(this.clocked ? [this.style.clock, this.style.reset] : []), ...this.timing];
    const ports = [...timing.map((name): RtlPort => ({ name, direction: 'input', width: 1 })), ...this.ports];
    const column = ports.reduce((most, port) => Math.max(most, typeOf(port).length), 0);
    ports.forEach((port, k) => {
      const { name, direction, remark, owner } = port;
      const line = `${direction.padEnd(6)} ${typeOf(port).padEnd(column)} ${name}${comma(k, ports)}`;
      add([remarked(line, remark)], owner, true);
    });
    lines.push(');');

    const start = lines.length;
    add(this.constants);
    let previous: string | undefined;
    for (const { owner, heading, declarations, statements } of this.sections) {
      if (declarations.length + statements.length === 0) continue;
      if (lines.length > start) lines.push('');
      const gap = heading.length === 0 && declarations.length > 0 && statements.length > 0 ? [''] : [];
      add([...heading, ...declarations, ...gap, ...statements], owner, owner === previous);
      previous = owner;
    }
    return { text: `${lines.join('\n')}\nendmodule\n`, owners };
  }
}

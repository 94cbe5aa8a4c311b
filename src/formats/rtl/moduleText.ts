import { Namespace } from '../identifiers';

export interface RtlPort {
  readonly name: string;
  readonly direction: 'input' | 'output';
  readonly width: number;
  readonly signed?: boolean;
}

export function logicType(width: number, signed = false): string {
  return `logic${signed ? ' signed' : ''}${width > 1 ? ` [${width - 1}:0]` : ''}`;
}

export function instantiation(
  module: string,
  name: string,
  connections: readonly (readonly [port: string, signal: string])[],
): string[] {
  const last = connections.length - 1;
  return [
    `${module} ${name} (`,
    ...connections.map(([port, signal], k) => `  .${port}(${signal})${k < last ? ',' : ''}`),
    ');',
  ];
}

/** Collects the parts of one module. Its own name comes last, so that equal modules can be found by their text. */
export class ModuleText {
  readonly names = new Namespace(['clk', 'rst']);
  readonly ports: RtlPort[] = [];
  clocked = false;
  private readonly declarations: string[] = [];
  private readonly assignments: string[] = [];
  private readonly blocks: string[][] = [];

  port(port: RtlPort): string {
    const name = this.names.claim(port.name);
    this.ports.push({ ...port, name });
    return name;
  }

  signal(wanted: string, width: number, depth = 1): string {
    const name = this.names.claim(wanted);
    this.declare(`${logicType(width)} ${name}${depth > 1 ? `[0:${depth - 1}]` : ''};`);
    return name;
  }

  declare(line: string): void {
    this.declarations.push(line);
  }

  assign(target: string, value: string): void {
    this.assignments.push(`assign ${target} = ${value};`);
  }

  block(lines: string[]): void {
    this.blocks.push(lines);
  }

  /** Everything after `module <name>`. */
  render(): string {
    const clock: RtlPort[] = this.clocked ? ['clk', 'rst'].map((name) => ({ name, direction: 'input', width: 1 })) : [];
    const ports = [...clock, ...this.ports].map(
      ({ name, direction, width, signed }) => `  ${direction.padEnd(6)} ${logicType(width, signed)} ${name}`,
    );
    const paragraphs = [this.declarations, this.assignments, ...this.blocks].filter((lines) => lines.length > 0);
    const body = paragraphs.map((lines) => lines.map((line) => `  ${line}\n`).join('')).join('\n');
    return `${ports.length > 0 ? ` (\n${ports.join(',\n')}\n)` : ''};\n${body}endmodule\n`;
  }
}

import type { Channel, ModelNode, Point } from '../../model/model';

/** The nodes and channels of a module, while it is being put together. */
export class Sketch {
  readonly nodes: ModelNode[] = [];
  readonly channels: Channel[] = [];

  /** Properties that are undefined are left out. */
  add(name: string, kind: string, at: Point, properties: Readonly<Record<string, unknown>> = {}): string {
    const given = Object.entries(properties).filter(([, value]) => value !== undefined);
    this.nodes.push({ name, kind, ...Object.fromEntries(given), at });
    return name;
  }

  connect(from: string, to: string, rest: Partial<Channel> = {}): void {
    this.channels.push({ name: `c${this.channels.length}`, from, to, ...rest });
  }

  /** Adds a node behind the output `from`, and gives its name. */
  after(from: string, ...node: Parameters<Sketch['add']>): string {
    const name = this.add(...node);
    this.connect(from, `${name}.${node[1] === 'join' ? 'i0' : 'i'}`);
    return name;
  }

  /** Gives the output on which all of `sources` come out. One source needs no merge. */
  merge(
    sources: readonly string[],
    name: string,
    at: Point,
    properties: Readonly<Record<string, unknown>> = {},
  ): string {
    if (sources.length === 1) return sources[0];
    this.add(name, 'merge', at, { inputs: sources.length, ...properties });
    sources.forEach((source, k) => this.connect(source, `${name}.i${k}`));
    return `${name}.o`;
  }

  /** Gives an output for each condition. The last is never asked, and one alone needs no switch. */
  split(from: string, conditions: readonly string[], name: string, at: Point, follow?: string): string[] {
    if (conditions.length === 1) return [from];
    this.after(from, name, 'switch', at, { when: conditions.slice(0, -1), follow });
    return conditions.map((_, k) => `${name}.o${k}`);
  }
}

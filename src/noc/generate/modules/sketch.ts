import type { Channel, Frame, ModelNode, Module, Point } from '../../../model/model';

type Properties = Readonly<Record<string, unknown>>;

/** Leaves out the properties that are undefined or empty. */
function given<T extends object>(properties: T): T {
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => (value ?? '') !== '')) as T;
}

/** The parts of a `for` or of a rewrite, without those that are absent. */
export function listOf(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(', ');
}

/** A module, while it is being put together. */
export class Sketch {
  private readonly nodes: ModelNode[] = [];
  private readonly channels: Channel[] = [];
  private readonly frames: Frame[] = [];

  add(name: string, kind: string, at: Point, properties: Properties = {}): void {
    this.nodes.push({ name, kind, ...given(properties), at });
  }

  connect(name: string, from: string, to: string, rest: Partial<Channel> = {}): void {
    const { for: copies, ...others } = rest;
    this.channels.push(given({ name, for: copies, from, to, ...others }));
  }

  frame(label: string, at: Point, size: Point): void {
    this.frames.push({ label, at, size });
  }

  module(name: string, description: string, params?: Module['params']): Module {
    const { nodes, channels, frames } = this;
    return given({ name, description, params, nodes, channels, frames: frames.length > 0 ? frames : undefined });
  }
}

/** The copies that a row has of each node: their `for`, and what picks one of them. */
export interface Copies {
  readonly each?: string;
  readonly index: string;
}

export const SINGLE: Copies = { index: '' };
const PITCH = 160;

/** Nodes one behind the other, from left to right. */
export class Row {
  /** The port at which the next node goes on, and the name that the channel from there will have. */
  private end: { port: string; channel: string };

  constructor(
    private readonly sketch: Sketch,
    private copies: Copies,
    public at: Point,
    port: string,
    channel: string,
  ) {
    this.end = { port, channel };
  }

  get port(): string {
    return this.end.port;
  }

  /** Adds a node. Packets enter it by its port `i`, or `i0`, and go on by `output` on a channel of that name. */
  add(name: string, kind: string, channel: string, properties: Properties = {}, output = 'o'): void {
    const { each, index } = this.copies;
    this.place(name, kind, { for: each, ...properties });
    this.endAt(`${name}${index}.${kind === 'join' ? 'i0' : 'i'}`);
    this.end = { port: `${name}${index}.${output}`, channel };
  }

  /** Adds a node with an output for each of some copies. From there on, the row has those. */
  split(name: string, channel: string, copies: Copies, properties: Properties, kind = 'switch'): void {
    this.add(name, kind, channel, properties, `o${copies.index}`);
    this.copies = copies;
  }

  /** Adds a merge of all copies. From there on, the row is single. */
  merge(name: string, channel: string, properties: Properties): void {
    this.place(name, 'merge', properties);
    this.endAt(`${name}.i${this.copies.index}`);
    this.copies = SINGLE;
    this.end = { port: `${name}.o`, channel };
  }

  /** Leads the row's last channel to a port. */
  endAt(port: string, rest: Partial<Channel> = {}): void {
    this.sketch.connect(this.end.channel, this.end.port, port, { for: this.copies.each, ...rest });
  }

  /** Adds a node at the next place, without wiring it. */
  place(name: string, kind: string, properties: Properties): void {
    this.at = [this.at[0] + PITCH, this.at[1]];
    this.sketch.add(name, kind, this.at, properties);
  }
}

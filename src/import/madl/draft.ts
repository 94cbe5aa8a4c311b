// A module that is being built. Channels may be read before anything drives them, so they are joined up at the end.
import type { Assertion, Channel, Count, ModelNode } from '../../model/model';
import { grouped } from '../../model/names';
import { print } from '../expressions/printer';
import { childrenOf, type Tree } from '../expressions/tree';
import { Names } from '../names';
import type { Rule } from './rules';
import { fault, type Position } from './syntax';

const MAX_EXPRESSION_PARTS = 20_000;

export interface Wire {
  readonly draft: Draft;
  readonly name?: string;
  /** An output port, or the wire that this one continues. */
  driver?: string | Wire;
  /** What its packets must satisfy. */
  rules?: Assertion[];
}

export class Draft {
  readonly nodes: ModelNode[] = [];
  /** The fields and parameters that its expressions name. */
  readonly mentions = new Set<string>();
  /** The sizes of its Buffers, by node. */
  readonly buffers = new Map<string, number>();
  private readonly names: Names;
  private readonly readers: [wire: Wire, port: string, at: Position][] = [];

  constructor(
    private readonly words: ReadonlySet<string>,
    private readonly spend: (at: Position, steps: number) => void,
  ) {
    this.names = new Names(words);
  }

  /** Gives the node's name. Without a label, that is `stem` and a number. */
  add(kind: string, label: string | undefined, properties: object = {}, stem = kind): string {
    const name = label === undefined ? this.names.numbered(stem) : this.names.claim(label);
    this.nodes.push({ name, kind, ...properties });
    return name;
  }

  read(wire: Wire, port: string, at: Position): void {
    if (wire.draft !== this)
      throw fault(at, `The channel "${wire.name}" lies outside this macro. Pass it as an argument.`);
    this.readers.push([wire, port, at]);
  }

  demand(wire: Wire, { condition, error }: Rule, at: Position): void {
    if (condition.is === 'truth' && condition.value) return;
    wire.rules ??= [];
    wire.rules.push({ carries: this.text(condition, at), error });
  }

  output(port: string): Wire {
    return { draft: this, driver: port };
  }

  text(tree: Tree, at: Position): string {
    const parts = [tree];
    for (const part of parts) {
      if (part.is === 'field') this.mentions.add(part.name);
      parts.push(...childrenOf(part));
      if (parts.length > MAX_EXPRESSION_PARTS)
        throw fault(
          at,
          `Written out, this expression has more parts than the limit of ${grouped(MAX_EXPRESSION_PARTS)}.`,
        );
    }
    this.spend(at, parts.length);
    return print(tree);
  }

  count(tree: Tree, at: Position): Count {
    return tree.is === 'number' ? Number(tree.value) : this.text(tree, at);
  }

  /** A wire that nothing drives or reads leaves a port open, which checking the model reports. */
  channels(): Channel[] {
    const names = new Names(this.words);
    return this.readers.flatMap(([end, to, at]) => {
      // The loop also visits what it adds, so it follows the wires back to their port.
      const chain = new Set([end]);
      for (const { driver } of chain) if (typeof driver === 'object') chain.add(driver);
      this.spend(at, chain.size);
      const wires = [...chain].reverse();
      const from = wires[0].driver;
      if (typeof from !== 'string') return [];
      const wanted = wires.find(({ name }) => name !== undefined)?.name;
      const name = wanted === undefined ? names.numbered('c') : names.claim(wanted);
      const assert = wires.flatMap(({ rules = [] }) => rules);
      return [{ name, from, to, ...(assert.length > 0 && { assert }) }];
    });
  }
}

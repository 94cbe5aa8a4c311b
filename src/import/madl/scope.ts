// What names mean. Each sort of thing has names of its own, and a declaration holds throughout its block.
import { suggestion } from '../../model/names';
import type { Wire } from './draft';
import { fault, type Position, type StatementOf } from './syntax';
import type { Type } from './types';
import type { Value } from './values';

export interface Closure<Declaration> {
  readonly declaration: Declaration;
  readonly scope: Scope;
}

interface Meanings {
  type: Type;
  value: Value;
  channel: readonly Wire[];
  function: Closure<StatementOf<'function'>>;
  macro: Closure<StatementOf<'macro' | 'process'>>;
}
type Sort = keyof Meanings;

export class Scope {
  private readonly meanings = new Map<string, () => unknown>();

  constructor(private readonly outer?: Scope) {}

  set<S extends Sort>(sort: S, name: string, meaning: Meanings[S]): this {
    this.meanings.set(`${sort} ${name}`, () => meaning);
    return this;
  }

  /** The meaning is worked out when it is first needed, since it may depend on later declarations. */
  declare<S extends Sort>(sort: S, name: string, at: Position, make: () => Meanings[S]): void {
    const key = `${sort} ${name}`;
    if (this.meanings.has(key)) throw fault(at, `The ${nounFor(sort)} "${name}" is declared twice.`);
    this.meanings.set(key, () => {
      this.meanings.set(key, () => {
        throw fault(at, `The ${nounFor(sort)} "${name}" is defined by itself.`);
      });
      const meaning = make();
      this.set(sort, name, meaning);
      return meaning;
    });
  }

  has(sort: Sort, name: string): boolean {
    return this.meanings.has(`${sort} ${name}`) || (this.outer?.has(sort, name) ?? false);
  }

  find<S extends Sort>(sort: S, name: string): Meanings[S] | undefined {
    const own = this.meanings.get(`${sort} ${name}`);
    return own ? (own() as Meanings[S]) : this.outer?.find(sort, name);
  }

  get<S extends Sort>(sort: S, name: string, at: Position, others: Iterable<string> = []): Meanings[S] {
    const found = this.find(sort, name);
    if (found) return found;
    throw fault(at, `There is no ${nounFor(sort)} "${name}".${suggestion(name, [...this.names(sort), ...others])}`);
  }

  private names(sort: Sort): string[] {
    const own = [...this.meanings.keys()].filter((key) => key.startsWith(`${sort} `));
    return [...own.map((key) => key.slice(sort.length + 1)), ...(this.outer?.names(sort) ?? [])];
  }
}

function nounFor(sort: Sort): string {
  return {
    type: 'type',
    value: 'parameter, variable or constant',
    channel: 'channel',
    function: 'function or predicate',
    macro: 'primitive or macro',
  }[sort];
}

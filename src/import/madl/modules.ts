// From MaDL's files to the model's modules.
import type { Module } from '../../model/model';
import { stemOf } from '../../file/limits';
import type { Linked } from '../format';
import { Names } from '../names';
import type { Body } from './parts';
import type { Program, Statement } from './syntax';

/** The main file's statements, and the macros of the files that it uses. Its own macros hide those. */
export function statementsOf([main, ...used]: readonly Linked<Program>[]): Statement[] {
  const macrosIn = ({ content }: Linked<Program>): Extract<Statement, { is: 'macro' | 'process' }>[] =>
    content.statements.filter((each) => each.is === 'macro' || each.is === 'process');
  const own = new Set(macrosIn(main).map(({ name }) => name));
  return [...used.flatMap(macrosIn).filter(({ name }) => !own.has(name)), ...main.content.statements];
}

/** Keeps one module for each different body that a macro has. */
export class Modules {
  readonly all: Module[] = [];
  private readonly names = new Names();
  private readonly bodies = new Map<string, string>();
  private readonly top: string;

  constructor(path: string) {
    this.top = this.names.claim(stemOf(path) || 'main');
  }

  /** Gives the module's name. */
  add(macro: string, body: Body): string {
    const key = JSON.stringify([macro, body.nodes, body.channels]);
    const known = this.bodies.get(key);
    if (known !== undefined) return known;
    const name = this.names.claim(macro);
    this.bodies.set(key, name);
    this.all.push({ name, ...body });
    return name;
  }

  addTop(body: Body): void {
    this.all.unshift({ name: this.top, ...body });
  }
}

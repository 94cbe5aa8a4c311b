import { PropertyError } from '../primitives/properties';
import type { Fault } from './expansion';
import { TooLarge } from './limits';

/** Collects what is wrong with one module, so that expansion can go on with its other items. */
export class Faults {
  readonly list: Fault[] = [];

  constructor(private readonly module: string) {}

  /** Runs the work on one drawn item, or on its copy of that `name`, and notes a fault instead of throwing it. */
  guard(about: Fault['about'], drawn: { readonly name: string }, name: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof TooLarge) error.at ??= { module: this.module, [about]: drawn.name };
      if (!(error instanceof PropertyError)) throw error;
      const { origin, message } = error;
      this.list.push({ code: codeOf(origin.property), about, drawnName: drawn.name, name, message, ...origin });
    }
  }
}

function codeOf(property: string): Fault['code'] {
  if (property === 'for' || property === 'if') return 'bad-array';
  if (property === 'from' || property === 'to') return 'bad-channel';
  return property === 'name' ? 'bad-name' : 'bad-property';
}

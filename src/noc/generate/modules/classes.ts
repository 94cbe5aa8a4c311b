// Message classes, and the virtual channels that each may use.
import { classCount, vcsOfAClass, type Options } from '../settings';
import { SINGLE, type Copies } from './sketch';

export interface Classes {
  readonly count: number;
  /** Whether there are several, and each has its own virtual channels. A packet must then never leave those. */
  readonly areSeparate: boolean;
  /** One for each class, with the index `c`. */
  readonly copies: Copies;
  /** How many virtual channels one class may use, as a number and as a formula. */
  readonly vcs: number;
  readonly size: string;
  /** Formulas: the first virtual channel of the class that uses `v`, and the place of `v` among that class's. */
  readonly first: string;
  readonly place: string;
}

export function classesOf(options: Options): Classes {
  const count = classCount(options);
  const vcs = vcsOfAClass(options);
  const copies = count > 1 ? { each: 'c in [0..CLASSES-1]', index: '[c]' } : SINGLE;
  if (vcs === options.vcs) return { count, areSeparate: false, copies, vcs, size: 'VCS', first: '0', place: 'v' };
  const size = '(VCS / CLASSES)';
  return { count, areSeparate: true, copies, vcs, size, first: `(v - v % ${size})`, place: `(v % ${size})` };
}

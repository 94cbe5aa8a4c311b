// Errors and warnings, each with its place in the drawing.
import { getOrCreate } from '../model/maps';
import { joinPath } from '../model/model';
import { grouped } from '../model/names';
import type { Origin } from '../primitives/properties';

/** Where in the drawing something is. */
export interface Place extends Partial<Origin> {
  readonly module: string;
  /** The path of the module's instance: empty for the top module, and missing for a module that nothing uses. */
  readonly instance?: string;
  readonly node?: string;
  readonly port?: string;
  readonly channel?: string;
  /** If `node` or `channel` names a copy or a member, as in `q[2]`: the name of the drawn item. */
  readonly drawn?: string;
  /** If `port` is one of several that are drawn as one pin, as in `lane[1]`: the name of that pin. */
  readonly drawnPort?: string;
}

export type ProblemCode =
  | 'bad-name'
  | 'unknown-module'
  | 'recursive-module'
  | 'bad-array'
  | 'bad-declaration'
  | 'bad-channel'
  | 'open-port'
  | 'bad-property'
  | 'bad-assertion'
  | 'bad-probe'
  | 'bad-scenario'
  | 'bad-clock'
  | 'clock-crossing'
  | 'type-error'
  | 'combinational-cycle'
  | 'limit'
  | 'no-rtl'
  | 'unused-property'
  | 'unused-label'
  | 'unstable-offer'
  | 'open-output'
  | 'credit-overrun'
  | 'empty-channel';

/** Properties to set, which put a problem right. */
export interface Fix {
  readonly label: string;
  readonly changes: readonly { module: string; node: string; property: string; value: unknown }[];
}

export interface Problem {
  readonly severity: 'error' | 'warning';
  readonly code: ProblemCode;
  readonly message: string;
  readonly place: Place;
  /** Every drawn channel on a combinational cycle. */
  readonly ring?: readonly Place[];
  readonly fix?: Fix;
}

/** The path of the node, port or channel, or else the module's name. */
export function pathOf({ module, instance = module, node, port, channel }: Place): string {
  const name = node ?? channel;
  if (name === undefined) return instance === '' ? module : instance;
  return joinPath(instance, port === undefined ? name : `${name}.${port}`);
}

/** As in `P.split, when[1], column 6`. */
export function describePlace(place: Place): string {
  const { property, item, part, span } = place;
  const parts = [
    pathOf(place),
    property && (item === undefined ? property : `${property}[${item}]`),
    part,
    span && `column ${span.start + 1}`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function describeProblem({ severity, place, message }: Problem): string {
  return `${severity} at ${describePlace(place)}: ${message}`;
}

export function isError(problem: Problem): boolean {
  return problem.severity === 'error';
}

export function errorsFirst(problems: readonly Problem[]): Problem[] {
  return problems.toSorted((a, b) => Number(isError(b)) - Number(isError(a)));
}

/** Collects problems. One that repeats in every instance of a module, or in every copy of an array, is kept once. */
export class Problems {
  private readonly found = new Map<string, Problem>();
  /** By the same key: the copies of the drawn item that have the problem. */
  private readonly copies = new Map<string, Set<string>>();

  /** With `hasArrays`, messages that differ only in their numbers count as the same. */
  constructor(private readonly hasArrays = false) {}

  error(code: ProblemCode, place: Place, message: string, ring?: readonly Place[], fix?: Fix): void {
    // A module that nothing uses cannot keep the model from running.
    this.add({ severity: place.instance === undefined ? 'warning' : 'error', code, place, message, ring, fix });
  }

  warning(code: ProblemCode, place: Place, message: string): void {
    this.add({ severity: 'warning', code, place, message });
  }

  get hasErrors(): boolean {
    return [...this.found.values()].some(isError);
  }

  list(): Problem[] {
    const problems = [...this.found].map(([key, problem]) => {
      const others = (this.copies.get(key)?.size ?? 1) - 1;
      if (others === 0) return problem;
      return { ...problem, message: `${problem.message} The same goes for ${grouped(others)} more.` };
    });
    return errorsFirst(problems);
  }

  private add(problem: Problem): void {
    const { code, message, place, ring } = problem;
    const gist = this.hasArrays ? withoutNumbers(message, place) : message;
    const key = JSON.stringify([code, ring ? '' : gist, drawnPlace(place)]);
    if (!this.found.has(key)) this.found.set(key, problem);
    if (place.drawn === undefined && place.drawnPort === undefined) return;
    getOrCreate(this.copies, key, () => new Set<string>()).add(pathOf({ ...place, instance: '' }));
  }
}

/** The same for all copies and all instances. */
function drawnPlace({ module, node, channel, port, drawn, drawnPort, property, item, part, span }: Place): unknown[] {
  const about = node === undefined ? 'channel' : 'node';
  return [module, about, drawn ?? node ?? channel, drawnPort ?? port, property, item, part, span?.start, span?.end];
}

/** What is left of a message without the names of copies and members, and without the values of their indices. */
function withoutNumbers(message: string, { node, channel, port }: Place): string {
  const names = [node ?? channel, port].filter((name) => name !== undefined);
  const nameless = names.reduce((text, name) => text.replaceAll(`"${name}"`, '""'), message);
  return nameless.replace(/-?\d+/g, '#');
}

// Errors and warnings, each with its place in the drawing.
import { joinPath } from '../model/model';
import type { Origin } from '../primitives/properties';

/** Where in the drawing something is. */
export interface Place extends Partial<Origin> {
  readonly module: string;
  /** The path of the module's instance: empty for the top module, and missing for a module that nothing uses. */
  readonly instance?: string;
  readonly node?: string;
  readonly port?: string;
  readonly channel?: string;
}

export type ProblemCode =
  | 'bad-name'
  | 'unknown-module'
  | 'recursive-module'
  | 'bad-channel'
  | 'open-port'
  | 'bad-property'
  | 'bad-assertion'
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
  const { property, item, span } = place;
  const parts = [
    pathOf(place),
    property && (item === undefined ? property : `${property}[${item}]`),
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

/** Collects problems. One that repeats in every instance of a module is kept once. */
export class Problems {
  private readonly found = new Map<string, Problem>();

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
    return errorsFirst([...this.found.values()]);
  }

  private add(problem: Problem): void {
    const { code, message, place, ring } = problem;
    const key = JSON.stringify([code, ring ? '' : message, { ...place, instance: undefined }]);
    if (!this.found.has(key)) this.found.set(key, problem);
  }
}

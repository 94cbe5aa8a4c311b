// Linear and integer programs, on HiGHS. It computes in floating point, so callers check what it proposes.
import type { Budget } from '../../analysis/budget';
import { messageOf } from '../../model/errors';

export type Term = readonly [coefficient: number, variable: number];

export interface Answer {
  /** `unfinished` means that time ran out, with or without some solution. */
  readonly status: 'optimal' | 'infeasible' | 'unfinished' | 'failed';
  readonly values?: readonly number[];
  /** What the solver said when it failed. */
  readonly failure?: string;
}

/** Why an answer that the caller could not use settles nothing, as the start of a sentence. */
export function doubtAbout({ status, failure }: Answer): string {
  if (status === 'unfinished') return 'Time ran out';
  return status === 'failed' ? `The solver failed (${failure})` : "The solver's rounding spoilt an answer";
}

export type Optimiser = (program: Program, objective: readonly Term[], budget: Budget) => Answer;

export class Program {
  readonly variables: { least: number; most: number; integer: boolean }[] = [];
  readonly rows: { terms: readonly Term[]; least: number }[] = [];

  real(least = -Infinity, most = Infinity): number {
    return this.variables.push({ least, most, integer: false }) - 1;
  }

  integer(least = 0, most = Infinity): number {
    return this.variables.push({ least, most, integer: true }) - 1;
  }

  /** The terms must add up to `least` or more. */
  require(terms: readonly Term[], least: number): void {
    this.rows.push({ terms, least });
  }
}

function sumText(terms: readonly Term[]): string {
  const merged = new Map<number, number>();
  for (const [coefficient, variable] of terms) merged.set(variable, (merged.get(variable) ?? 0) + coefficient);
  return (
    [...merged].map(([variable, value]) => `${value < 0 ? '-' : '+'} ${Math.abs(value)} x${variable}`).join('\n') ||
    '0 x0'
  );
}

/** In the CPLEX LP format, which HiGHS reads. */
function programText({ variables, rows }: Program, objective: readonly Term[]): string {
  const bound = (value: number): string => {
    if (Number.isFinite(value)) return String(value);
    return value < 0 ? '-inf' : '+inf';
  };
  return [
    'Minimize',
    sumText(objective),
    'Subject To',
    ...rows.map(({ terms, least }, k) => `r${k}: ${sumText(terms)} >= ${least}`),
    'Bounds',
    ...variables.map(({ least, most }, k) => `${bound(least)} <= x${k} <= ${bound(most)}`),
    'Generals',
    ...variables.flatMap(({ integer }, k) => (integer ? `x${k}` : [])),
    'End',
  ].join('\n');
}

/** The optimiser minimises. */
export async function loadOptimiser(): Promise<Optimiser> {
  const { default: instantiate } = await import('highs');
  const highs = await instantiate();
  const solve: Optimiser = (program, objective, budget) => {
    const options = { output_flag: false, mip_rel_gap: 0, time_limit: Math.min(budget.secondsLeft, 1e6) };
    const { Status, Columns, ObjectiveValue } = highs.solve(programText(program, objective), options);
    if (Status === 'Infeasible') return { status: 'infeasible' };
    if (Status !== 'Optimal' && Status !== 'Time limit reached') return { status: 'failed', failure: Status };
    const found = Status === 'Optimal' || Number.isFinite(ObjectiveValue);
    const values = program.variables.map(({ integer }, k) => {
      const value = (Columns[`x${k}`] as { Primal?: number } | undefined)?.Primal ?? 0;
      return integer ? Math.round(value) + 0 : value;
    });
    return { status: Status === 'Optimal' ? 'optimal' : 'unfinished', values: found ? values : undefined };
  };
  return (program, objective, budget) => {
    if (budget.expired) return { status: 'unfinished' };
    try {
      return solve(program, objective, budget);
    } catch (error) {
      return { status: 'failed', failure: messageOf(error) };
    }
  };
}

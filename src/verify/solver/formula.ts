// Clauses on MiniSat. It computes with Booleans alone, so its "no solution" involves no rounding.
import type { MiniSat } from 'logic-solver/minisat.js';

/** A variable's number, negated for its opposite. */
export type Literal = number;
export type Solution = (literal: Literal) => boolean;
export type Solver = () => Formula;

export const TRUE: Literal = 1;
export const FALSE: Literal = -1;

/** MiniSat's heap is fixed at 64 MB, and must keep room for what it learns. */
const MAX_VARIABLES = 250_000;
const MAX_LITERALS = 2_000_000;

/** The formula does not fit the solver, which cannot be used again. */
export class SolverFull extends Error {}

export async function loadSolver(): Promise<Solver> {
  const { default: instantiate } = await import('logic-solver/minisat.js');
  return () => new Formula(instantiate());
}

export class Formula {
  private variables = 0;
  private literals = 0;
  private buffer = { address: 0, length: 0 };

  constructor(private readonly sat: MiniSat) {
    sat._createTheSolver();
    this.send([this.fresh()]);
  }

  fresh(): Literal {
    if (this.variables === MAX_VARIABLES) throw new SolverFull();
    return ++this.variables;
  }

  /** At least one of them holds. */
  require(literals: readonly Literal[]): void {
    if (!literals.includes(TRUE)) this.send(literals);
  }

  /** If all the premises hold, one of the conclusions does. */
  imply(premises: readonly Literal[], conclusions: readonly Literal[]): void {
    this.require([...premises.map((premise) => -premise), ...conclusions]);
  }

  equate(a: Literal, b: Literal): void {
    this.imply([a], [b]);
    this.imply([b], [a]);
  }

  all(literals: readonly Literal[]): Literal {
    const open = [...new Set(literals)].filter((literal) => literal !== TRUE);
    if (open.includes(FALSE)) return FALSE;
    if (open.length <= 1) return open[0] ?? TRUE;
    const result = this.fresh();
    for (const literal of open) this.imply([result], [literal]);
    this.imply(open, [result]);
    return result;
  }

  any(literals: readonly Literal[]): Literal {
    return -this.all(literals.map((literal) => -literal));
  }

  differ(a: Literal, b: Literal): Literal {
    if (Math.abs(a) === TRUE) return a === TRUE ? -b : b;
    if (Math.abs(b) === TRUE) return this.differ(b, a);
    const result = this.fresh();
    for (const x of [1, -1]) for (const y of [1, -1]) this.imply([x * a, y * b], [-x * y * result]);
    return result;
  }

  /** While `condition` holds, no two of them do. */
  atMostOne(literals: readonly Literal[], condition: Literal = TRUE): void {
    let earlier = literals[0];
    for (let k = 1; k < literals.length; k++) {
      this.imply([condition, earlier], [-literals[k]]);
      if (k + 1 < literals.length) earlier = this.any([earlier, literals[k]]);
    }
  }

  /** A solution in which the assumptions hold, if there is one. They do not outlast the call. */
  solve(assumptions: readonly Literal[]): Solution | undefined {
    const { sat } = this;
    const question = this.fresh();
    for (const assumption of assumptions) this.imply([question], [assumption]);
    const values = this.guarded(() => {
      sat._ensureVar(question);
      if (!sat._solveAssuming(question)) return undefined;
      const address = sat._getSolution();
      return sat.HEAP8.slice(address, address + this.variables);
    });
    this.send([-question]);
    return values && ((literal) => (values[Math.abs(literal) - 1] === 0) === literal > 0);
  }

  private send(literals: readonly Literal[]): void {
    const { sat } = this;
    this.literals += literals.length;
    if (this.literals > MAX_LITERALS) throw new SolverFull();
    this.guarded(() => {
      if (literals.length >= this.buffer.length) {
        sat._free(this.buffer.address);
        const length = 2 * literals.length + 1;
        this.buffer = { address: sat._malloc(4 * length), length };
      }
      const start = this.buffer.address / 4;
      sat.HEAP32.set(literals, start);
      sat.HEAP32[start + literals.length] = 0;
      sat._addClause(this.buffer.address);
    });
  }

  /** MiniSat throws a text or a number when its heap runs out. */
  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof Error ? error : new SolverFull();
    }
  }
}

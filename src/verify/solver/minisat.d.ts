// The build of MiniSat inside logic-solver. Its own layer of formulas is not used: that names each variable by a text.
declare module 'logic-solver/minisat.js' {
  export interface MiniSat {
    readonly HEAP8: Int8Array;
    readonly HEAP32: Int32Array;
    _malloc(bytes: number): number;
    _free(address: number): void;
    _createTheSolver(): void;
    _ensureVar(variable: number): void;
    /** Takes the address of literals that end with a 0. */
    _addClause(address: number): number;
    _solveAssuming(variable: number): number;
    /** The address of a byte for each variable, which is 0 for true. */
    _getSolution(): number;
  }

  /** Each call gives a solver with a heap of its own. */
  export default function instantiate(): MiniSat;
}

// A graph as a file gives it, whichever its syntax.
import { InputError } from '../../../model/errors';
import { MAX_LINK_CYCLES } from '../settings';

/** It runs one way, between routers given by their numbers. A plain one takes 1 cycle. */
export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly cycles: number;
}

export interface GraphRouter {
  /** What the file calls it, and its links are named after. */
  readonly label: string;
  /** The name that its instance should have. */
  readonly name: string;
}

export interface GraphTerminal {
  readonly name: string;
  readonly router: number;
  /** Of the way to its router, and of the way back. */
  readonly cycles: number;
}

export interface Graph {
  readonly routers: readonly GraphRouter[];
  /** In the order of their numbers. */
  readonly terminals: readonly GraphTerminal[];
  readonly arcs: readonly Arc[];
  readonly notes: readonly string[];
}

export const MAX_DEGREE = 64;
export const MAX_TERMINALS = 4096;

/** Makes the error for a line, from what is wrong with it. */
export type Fault = (cause: string) => InputError;

export function faultAt(line: number, title: string): Fault {
  return (cause) => new InputError(`Line ${line} of the ${title} ${cause}.`);
}

export const isNumber = (word: string): boolean => /^\d+$/.test(word);

export function cyclesOf(word: string, fault: Fault): number {
  const cycles = Number(word);
  if (isNumber(word) && cycles >= 1 && cycles <= MAX_LINK_CYCLES) return cycles;
  throw fault(`gives a link "${word}" cycles. That must be a whole number from 1, a plain link, to ${MAX_LINK_CYCLES}`);
}

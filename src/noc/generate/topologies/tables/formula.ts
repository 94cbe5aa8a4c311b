// A router's table as one formula for the output port.
import { getOrCreate } from '../../../../model/maps';
import { range } from '../../topology';
import type { Entries, Table } from './entries';

/** More cases in a row would be nested deeper than an expression may be. */
const MAX_CASES = 48;

/** The values that give one result. */
type Case = readonly [result: string, values: readonly number[]];

export interface Ports {
  /** The number of the terminal at each local port. */
  readonly terminals: readonly number[];
  /** The local ports, and those at which a link ends. */
  readonly inputs: readonly number[];
  /** Those at which a down link ends. */
  readonly fromAbove: readonly number[];
  portOf(arc: number): number;
}

export function isAmong(subject: string, values: readonly number[]): string {
  if (values.length === 0) return 'false';
  return values.length === 1 ? `${subject} == ${values[0]}` : `${subject} in {${values.join(', ')}}`;
}

const enclosed = (formula: string): string => (formula.includes('?') ? `(${formula})` : formula);

/** The last case needs no test. */
function chain(subject: string, cases: readonly Case[]): string {
  if (cases.length > MAX_CASES) {
    const first = cases.slice(0, cases.length / 2);
    const test = isAmong(
      subject,
      first.flatMap(([, values]) => values),
    );
    return `${test} ? (${chain(subject, first)}) : ${chain(subject, cases.slice(first.length))}`;
  }
  const tested = cases.slice(0, -1).map(([result, values]) => `${isAmong(subject, values)} ? ${enclosed(result)}`);
  return [...tested, cases.at(-1)?.[0] ?? '0'].join(' : ');
}

/** Leaves the commonest result to the end, which keeps the formula short, and alike for routers that route alike. */
function lookUp(subject: string, results: readonly (readonly [value: number, result: string])[]): string {
  const cases = new Map<string, number[]>();
  for (const [value, result] of results) getOrCreate(cases, result, () => []).push(value);
  return chain(
    subject,
    [...cases].sort(([, a], [, b]) => a.length - b.length),
  );
}

/** A packet's input picks among parallel links, so that the packets of one source stay in order. */
function exitOf(arcs: readonly number[], { inputs, portOf }: Ports): string {
  const exits = arcs.map(portOf);
  if (exits.length === 1) return String(exits[0]);
  const feeders = inputs.filter((port) => !exits.includes(port));
  return lookUp(
    'p',
    feeders.map((port, k) => [port, String(exits[k % exits.length])]),
  );
}

/** Whether a router's terminals have numbers in a row, so that its parameter `n` can give them all. */
export function areInARow(terminals: readonly number[]): boolean {
  return terminals.length > 0 && terminals.every((terminal, local) => terminal === terminals[0] + local);
}

export function routeFormula({ free, down }: Table, ports: Ports, address: string): string {
  const { terminals, fromAbove } = ports;
  const exitsOf = (entries: Entries): [number, string][] =>
    [...entries].map(([terminal, arcs]) => [terminal, exitOf(arcs, ports)]);
  const strays = areInARow(terminals) ? [] : range(terminals.length);
  let route = lookUp(address, [...strays.map((local) => [terminals[local], String(local)] as const), ...exitsOf(free)]);

  const barred = new Map([...down].filter(([terminal, arcs]) => free.get(terminal) !== arcs));
  if (barred.size > 0) {
    const applies = `${isAmong('p', fromAbove)} && ${isAmong(address, [...barred.keys()])}`;
    route = `${applies} ? ${enclosed(lookUp(address, exitsOf(barred)))} : ${route}`;
  }
  if (!areInARow(terminals)) return route;
  if (terminals.length === 1) return `${address} == n ? 0 : ${route}`;
  return `${address} >= n && ${address} < n + ${terminals.length} ? ${address} - n : ${route}`;
}

// An arbiter passes on only data that is offered, so the data of an idle input need not be computed. That is proved
// for each chain of multiplexers, by trying all values of the offers and of the registers that its tests read.
import { operate } from '../../netlist/evaluation';
import type { Operation } from '../../netlist/netlist';
import type { Task } from './tasks';

const MAX_CASES = 4096;
const MAX_TASKS = 200;
const OPERATORS = new Set(['not', 'and', 'or', 'mux', 'eq', 'lt', 'add', 'sub']);

/** Logic in order. It begins with the offers, and its `args` and `tests` are positions in it. */
interface Cone {
  readonly steps: readonly { readonly task: Task; readonly args: readonly number[] }[];
  readonly offers: number;
  readonly tests: readonly number[];
}

/** For a multiplexer, by argument: an offer that is 1 whenever that argument is selected. */
export type Selectors = Map<Task, readonly (Task | undefined)[]>;

export class Selections {
  /** Proofs by the shape of their logic, since most arbiters of a model have the same. */
  private readonly proofs = new Map<string, number[] | undefined>();

  /**
   * `head` begins a chain of multiplexers, and `guard` may be the or of an arbiter's offers. If, while the guard is 1,
   * each of the chain's values is selected only along with one of those offers, notes them in `selectors` and gives true.
   */
  noteSelectors(head: Task, guard: Task, selectors: Selectors): boolean {
    const offers = guard.args;
    if (guard.net.op !== 'or') return false;
    const chain = [head];
    for (let link = head.args[2]; chain.length < offers.length - 1; link = link.args[2]) {
      if (link.kind !== 'compute' || link.net.op !== 'mux' || link.uses > 1) break;
      chain.push(link);
    }
    const cone = coneOf(chain, offers);
    if (!cone) return false;
    const logic = cone.steps.slice(offers.length).map(({ task: { kind, net }, args }) => {
      return `${net.op} ${kind === 'leaf' ? `${net.lo} ${net.hi}` : args.join()}`;
    });
    const key = `${offers.length};${cone.tests.join()};${logic.join(';')}`;
    if (!this.proofs.has(key)) this.proofs.set(key, prove(cone));
    const bits = this.proofs.get(key)?.map((position) => offers[position]);
    if (!bits) return false;
    chain.forEach((link, k) => selectors.set(link, [undefined, bits[k], chain[k + 1] ? undefined : bits[k + 1]]));
    return true;
  }
}

/** The logic behind the chain's tests, or undefined if it is too large or too complex to try out. */
function coneOf(chain: readonly Task[], offers: readonly Task[]): Cone | undefined {
  const steps = offers.map((task) => ({ task, args: [] as number[] }));
  const positions = new Map(offers.map((task, k) => [task, k]));
  let visits = 0;
  const visit = (task: Task): number => {
    const known = positions.get(task);
    if (known !== undefined) return known;
    const isSimple = task.kind === 'leaf' || (task.kind === 'compute' && OPERATORS.has(task.net.op));
    if (!isSimple) return -1;
    visits++;
    if (visits > MAX_TASKS) return -1;
    const args = task.args.map(visit);
    const position = args.includes(-1) ? -1 : steps.length;
    if (position >= 0) steps.push({ task, args });
    positions.set(task, position);
    return position;
  };
  const tests = chain.map((link) => visit(link.args[0]));
  return tests.includes(-1) ? undefined : { steps, offers: offers.length, tests };
}

/** For each test, and then for none, the position of an offer that is 1 whenever that test is the first to hold. */
function prove({ steps, offers, tests }: Cone): number[] | undefined {
  // Each case is a number with a digit for each step. The offers come first, so they are its lowest bits.
  const sizes = steps.map(({ task: { kind, net } }, k) => {
    if (k < offers) return 2;
    return kind === 'leaf' ? Number(net.hi - net.lo) + 1 : 1;
  });
  const cases = sizes.reduce((product, size) => product * size);
  if (cases > MAX_CASES) return undefined;
  // For each outcome, a mask of the offers that were 1 in all the cases so far that had it.
  const always = new Array<number>(tests.length + 1).fill(-1);
  for (let index = 0; index < cases; index++) {
    const offered = index % 2 ** offers;
    if (offered === 0) continue;
    const values: bigint[] = [];
    let rest = index;
    steps.forEach(({ task: { kind, net }, args }, k) => {
      const digit = BigInt(rest % sizes[k]);
      rest = Math.floor(rest / sizes[k]);
      const operands = args.map((arg) => values[arg]);
      if (k < offers) values.push(digit);
      else if (kind === 'leaf') values.push(net.lo + digit);
      else values.push(operate(net as Operation, operands));
    });
    const first = tests.findIndex((test) => values[test] !== 0n);
    always[first < 0 ? tests.length : first] &= offered;
  }
  const lowestBit = (mask: number): number => 31 - Math.clz32(mask & -mask);
  return always.includes(0) ? undefined : always.map(lowestBit);
}

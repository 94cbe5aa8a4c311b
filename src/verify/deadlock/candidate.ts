// A solution of the equations: a deadlock that nothing so far rules out, and that may be unreachable.
import { writerOf } from '../../compile/channelEnds';
import { channelPath, listed, lit, type Lit, type TypedDesign } from '../../analysis/typedDesign';
import { mustGet } from '../../model/maps';
import { plural } from '../../model/names';
import { bufferOf } from '../../netlist/cell';
import { describeClasses } from '../invariants/equations';
import type { Solution } from '../solver/formula';
import { valueOf } from '../solver/naturals';
import type { DeadlockEquations } from './equations';

const SHRINKING_ROUNDS = 24;
const HEADS_DESCRIBED = 200;

/** The state that a solution describes, by the indices of channels and nodes. It steers the search for a run. */
export interface EndState {
  /** Each dead channel, with the class that it offers. */
  readonly dead: ReadonlyMap<number, number>;
  readonly idle: ReadonlySet<number>;
  readonly blocked: ReadonlySet<number>;
  /** The queues whose outputs are dead. The count is known where it is full or an invariant counts it. */
  readonly queues: ReadonlyMap<number, { readonly full: boolean; readonly count?: number }>;
}

export interface Candidate {
  /** The watched channels that would be dead. */
  readonly dead: readonly string[];
  /** The queues that would never move again. */
  readonly queues: readonly { readonly path: string; readonly text: string }[];
  readonly text: string;
  readonly lit: Lit;
}

/** Undefined proves that none of the channels can die. Of the solutions it takes one with few dead channels. */
export function findEndState(
  design: TypedDesign,
  equations: DeadlockEquations,
  channels: readonly number[],
): EndState | undefined {
  const { formula, variables } = equations;
  const someDead = formula.any(channels.map((channel) => variables[channel].dead));
  let solution = equations.solve([someDead]);
  if (!solution) return undefined;
  const deadLiterals = variables.map(({ dead }) => dead);
  for (let round = 0; round < SHRINKING_ROUNDS; round++) {
    const known: Solution = solution;
    const alive = deadLiterals.filter((dead) => !known(dead)).map((dead) => -dead);
    const smaller = equations.solve([someDead, ...alive, -formula.all(deadLiterals.filter(known))]);
    if (!smaller) break;
    solution = smaller;
  }
  return endStateOf(design, equations, solution);
}

function endStateOf(
  { network, netlist }: TypedDesign,
  { variables, snapshot }: DeadlockEquations,
  solution: Solution,
): EndState {
  const where = (test: (channel: number) => boolean): number[] => [...variables.keys()].filter(test);
  const dead = where((channel) => solution(variables[channel].dead));
  const queues = dead.flatMap((channel) => {
    const node = writerOf(network, channel);
    if (!bufferOf(netlist.cells[node])) return [];
    const { full, count } = snapshot.at(channel);
    return [[node, { full: solution(full), count: count && valueOf(solution, count) }] as const];
  });
  return {
    dead: new Map(dead.map((channel) => [channel, variables[channel].offersClass.findIndex(solution)])),
    idle: new Set(where((channel) => !solution(variables[channel].offers))),
    blocked: new Set(where((channel) => !solution(variables[channel].ready))),
    queues: new Map(queues),
  };
}

export function candidateOf(
  design: TypedDesign,
  { classes }: DeadlockEquations,
  endState: EndState,
  watched: readonly number[],
): Candidate {
  const { network } = design;
  const dead = watched.filter((channel) => endState.dead.has(channel)).map((channel) => channelPath(network, channel));
  const queues = [...endState.queues].map(([node, { full, count }], k) => {
    const { path, outputs } = network.nodes[node];
    const [channel] = outputs;
    const amount = describeAmount(full, count);
    const head =
      classes.sets[channel].length > 1 && k < HEADS_DESCRIBED
        ? `, with ${describeClasses(design, classes, channel, [mustGet(endState.dead, channel)])} at its head`
        : '';
    return { path, text: `${path} ${amount}${head}.` };
  });
  const stuck = queues.length > 0 ? `, with packets stuck in ${listed(queues.map(({ path }) => path))}` : '';
  const text = `The equations allow ${listed(dead)} to be dead${stuck}.`;
  return { dead, queues, text, lit: lit(network, endState.dead.keys(), endState.queues.keys()) };
}

function describeAmount(full: boolean, count: number | undefined): string {
  if (full) return 'is full';
  return count === undefined ? 'is not empty' : `holds ${plural(count, 'packet')}`;
}

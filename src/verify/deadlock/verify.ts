// The verdict on deadlock, and on the user's assertions.
import type { Budget } from '../../analysis/budget';
import { partsOf } from '../../analysis/kinds';
import { channelPath, type TypedDesign } from '../../analysis/typedDesign';
import { checksOf } from '../../compile/network';
import { InputError } from '../../model/errors';
import { plural } from '../../model/names';
import { classesOf, type Classes } from '../classes/classes';
import { AssertionCheck, type AssertionVerdict } from '../exploration/assertions';
import type { StateGraph } from '../exploration/graph';
import { tooManyChoices } from '../exploration/runs';
import { equationOf, type Equation } from '../invariants/equations';
import { invariantsOf } from '../invariants/invariants';
import { waitBounds } from '../latency/rules';
import type { Solver } from '../solver/formula';
import { blame, type Blame } from './blame';
import type { Candidate } from './candidate';
import { prove, type Proof } from './proof';
import { Search } from './search';
import { deadChannels, OUT_OF_TIME, stillParts, zeroRates, type Warning } from './warnings';
import { watchedChannels, type Watched } from './watched';
import type { Witness } from './witness';

/** Exploration gives the shortest runs and can settle the question; trials reach deeper. So they take turns. */
const ROUNDS = [
  { steps: 2 ** 15, trials: 28 },
  { steps: 2 ** 18, trials: 112 },
  { steps: 2 ** 21, trials: 448 },
  { steps: 2 ** 23, trials: 896 },
  { steps: Infinity, trials: 3584 },
];

export const TOO_LATE = 'Unknown. Time ran out before there was a proof or a candidate; more time may settle it.';

export interface Verdict {
  readonly deadlock: 'free' | 'found' | 'unknown';
  /** What settled it. */
  readonly method?: 'equations' | 'exploration' | 'simulation';
  /** The verdict and its grounds. For "unknown", also what would settle it. */
  readonly text: string;
  readonly watched: { readonly channels: readonly string[]; readonly description: string; readonly narrowed: boolean };
  readonly invariants: readonly Equation[];
  /** With "found". */
  readonly witness?: Witness;
  /** With "found", in a model with synchronisers. */
  readonly blame?: Blame;
  /** With "unknown", if the solver has one. */
  readonly candidate?: Candidate;
  /** With "free". */
  readonly warnings: readonly Warning[];
  readonly assertions: readonly AssertionVerdict[];
  /** The states explored. */
  readonly states: number;
}

type Finding = Pick<Verdict, 'deadlock' | 'method' | 'text' | 'witness' | 'candidate'>;

const NO_CHANNEL: Finding = { deadlock: 'free', text: 'There is no channel to deadlock.' };

/** `channels` names the channels to watch, in place of the default. */
export function verify(design: TypedDesign, solver: Solver, budget: Budget, channels?: readonly string[]): Verdict {
  return new Verification(design, solver, budget, channels).run();
}

/** The solver cannot be given a time limit, so a run may be broken off from outside. What it has settled by then is kept. */
export class Verification {
  private readonly watched: Watched;
  private readonly search: Search;
  private readonly classes: Classes;
  private readonly assertions: AssertionCheck;
  private equations: readonly Equation[] = [];
  private proof?: Proof;
  private finding?: Finding;
  private blame?: Blame;
  /** Whether a channel that is not watched may die, and the search for one has not ended in time. */
  private othersOpen = true;
  private deadOthers: readonly Warning[] = [];

  constructor(
    private readonly design: TypedDesign,
    private readonly solver: Solver,
    private readonly budget: Budget,
    private readonly channels?: readonly string[],
  ) {
    const { network } = design;
    // Calling it free would let a check pass on the wrong file.
    if (network.channels.length === 0 && checksOf(network).length === 0)
      throw new InputError('The model has no channel and no assertion, so there is nothing to verify.');
    if (network.channels.length === 0) this.finding = NO_CHANNEL;
    this.watched = watchedChannels(network, channels, design.model.watch);
    budget.begin('Deriving invariants');
    this.classes = classesOf(design);
    this.search = new Search(design, this.classes, budget);
    this.assertions = new AssertionCheck(design, this.search.replayer, budget);
  }

  run(): Verdict {
    const { design, solver, budget, classes, watched } = this;
    const invariants = invariantsOf(design, classes);
    this.equations = invariants.map((invariant) => equationOf(design, classes, invariant));
    budget.begin('Solving the deadlock equations');
    const proof = prove(design, classes, invariants, watched, solver);
    this.proof = proof;
    if (proof.outcome === 'free') {
      const grounds = invariants.length > 0 ? ' and the invariants' : '';
      this.finding ??= { deadlock: 'free', method: 'equations', text: `No deadlock, by the equations${grounds}.` };
    }

    const { parts } = partsOf(design.network);
    const boundOf = parts && waitBounds(design, parts, classes, invariants, solver);
    this.assertions.byRules((channel) => boundOf?.(channel).cycles ?? Infinity);
    this.searchRuns(proof);
    const witness = this.finding?.witness;
    if (witness) this.blame = blame(design, witness, (other) => this.deadlockOf(other));
    this.assertions.settleProbes();
    if (this.finding?.deadlock === 'free') this.searchOthers(proof);
    return this.verdict;
  }

  /** As far as the run has come. */
  get verdict(): Verdict {
    const { design, search, watched } = this;
    const finding = this.finding ?? unknown(this.proof, search);
    return {
      ...finding,
      blame: this.blame,
      watched: {
        description: watched.description,
        narrowed: watched.narrowed,
        channels: watched.channels.map((channel) => channelPath(design.network, channel)),
      },
      invariants: this.equations,
      warnings: finding.deadlock === 'free' ? this.warnings() : [],
      assertions: this.assertions.verdicts,
      states: search.graph?.states.size ?? 0,
    };
  }

  private deadlockOf(other: TypedDesign): Verdict['deadlock'] {
    const network = { ...other.network, stateAssertions: [], probes: [] };
    return verify({ ...other, network }, this.solver, this.budget, this.channels).deadlock;
  }

  private warnings(): Warning[] {
    const { design, search } = this;
    const isUnfinished = this.othersOpen && this.watched.others.length > 0;
    return [
      ...zeroRates(design),
      ...this.deadOthers,
      ...stillParts(design, search),
      ...(isUnfinished ? [OUT_OF_TIME] : []),
    ];
  }

  /** Settles what the solver and the rules have left open. */
  private searchRuns(proof: Proof): void {
    const { search, assertions, watched } = this;
    const simulate = search.guidedSearch(watched, proof.outcome === 'candidate' ? proof.endState : undefined);
    for (const [round, { steps, trials }] of ROUNDS.entries()) {
      if (this.finding && assertions.openInGraph.length === 0) return;
      if (search.explore(steps) && search.graph) {
        this.finding ??= this.findingInGraph(search.graph);
        assertions.inGraph(search.graph);
      }
      const witness = this.finding ? undefined : simulate(trials);
      if (witness) this.finding = found(witness, 'simulation');
      // While the verdict on deadlock is open, it gets nearly all the time.
      if (!this.finding || assertions.openInGraph.length > 0)
        assertions.inSimulation(this.finding ? trials : 1 + 8 * round);
    }
  }

  private findingInGraph(graph: StateGraph): Finding | undefined {
    const deadLoop = this.search.deadLoopInGraph(this.watched);
    if (deadLoop === 'late') return undefined;
    if (deadLoop) return found(deadLoop, 'exploration');
    if (!graph.complete) return undefined;
    const text = `No deadlock, in all ${plural(graph.states.size, 'state')}.`;
    return { deadlock: 'free', method: 'exploration', text };
  }

  /** Looks for warnings. It comes last, so that it takes no time from a verdict. */
  private searchOthers(proof: Proof): void {
    const { design, search, budget } = this;
    if (budget.expired) return;
    budget.begin('No deadlock; looking for warnings');
    const othersMayDie = proof.outcome !== 'free' || proof.othersMayDie();
    this.othersOpen = othersMayDie;
    // A first look at the states also shows the parts that never move.
    if (othersMayDie || !tooManyChoices(design)) search.explore(ROUNDS[0].steps);
    if (!othersMayDie) return;
    this.deadOthers = deadChannels(design, search, this.watched.others);
    this.othersOpen = budget.expired;
  }
}

function found(witness: Witness, method: Verdict['method']): Finding {
  return { deadlock: 'found', method, text: `Deadlock. ${witness.text}`, witness };
}

function unknown(proof: Proof | undefined, search: Search): Finding {
  if (!proof) return { deadlock: 'unknown', text: TOO_LATE };
  if (proof.outcome === 'free') throw new Error('Internal error: a proof was left without a verdict.');
  const candidate = proof.outcome === 'candidate' ? proof.candidate : undefined;
  const first =
    proof.outcome === 'none'
      ? `There is no proof, because ${proof.reason}. No run to a deadlock was found.`
      : `${proof.candidate.text} No run to that was found, so it may be unreachable.`;
  const more = search.graph && search.graph.obstacle === undefined ? 'more time, or ' : '';
  const remedy = search.graph
    ? ` It would take ${more}a smaller model: shorter queues, fewer kinds of packet, fewer random sources and sinks.`
    : '';
  return {
    deadlock: 'unknown',
    candidate,
    text: `Unknown. ${first} Exploration would settle it, but ${search.obstacle}.${remedy}`,
  };
}

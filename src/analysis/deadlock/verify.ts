// The verdict on deadlock, and on the user's assertions.
import { InputError } from '../../model/errors';
import { plural } from '../../model/names';
import { classesOf } from '../classes/classes';
import { blame, type Blame } from '../clocks/blame';
import type { Effort } from '../effort';
import { AssertionCheck, type AssertionVerdict } from '../exploration/assertions';
import { tooManyChoices } from '../exploration/runs';
import { equationOf, type Equation } from '../invariants/equations';
import { invariantsOf } from '../invariants/invariants';
import { partsOf } from '../kinds';
import { waitBounds } from '../latency/rules';
import type { Solver } from '../solver/formula';
import { channelPath, type Subject } from '../subject';
import type { Candidate } from './candidate';
import { prove, type Proof } from './proof';
import { Search } from './search';
import { deadChannels, stillParts, type Warning } from './warnings';
import { watchedChannels } from './watched';
import type { Witness } from './witness';

/** Exploration gives the shortest runs and can settle the question; trials reach deeper. So they take turns. */
const ROUNDS = [
  { steps: 2 ** 15, trials: 28 },
  { steps: 2 ** 18, trials: 112 },
  { steps: 2 ** 21, trials: 448 },
  { steps: 2 ** 23, trials: 896 },
  { steps: Infinity, trials: 3584 },
];

export interface Verdict {
  readonly deadlock: 'free' | 'found' | 'unknown';
  /** What settled it. */
  readonly method?: 'equations' | 'exploration' | 'simulation';
  /** The verdict and its grounds. For "unknown", also what would settle it. */
  readonly text: string;
  readonly watched: { readonly channels: readonly string[]; readonly description: string };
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

/** `channels` names the channels to watch, in place of the default. */
export function verify(subject: Subject, solver: Solver, effort: Effort, channels?: readonly string[]): Verdict {
  const { network } = subject;
  // Calling it free would let a check pass on the wrong file.
  if (network.channels.length === 0) throw new InputError('The model has no channel.');
  const watched = watchedChannels(network, channels);
  effort.begin('Deriving invariants');
  const classes = classesOf(subject);
  const invariants = invariantsOf(subject, classes);
  effort.begin('Solving the deadlock equations');
  const proof = prove(subject, classes, invariants, watched, solver);

  const search = new Search(subject, classes, effort);
  const { parts } = partsOf(network);
  const boundOf = parts && waitBounds(subject, parts, classes, invariants, solver);
  const assertions = new AssertionCheck(subject, search.replayer, (channel) => boundOf?.(channel).cycles ?? Infinity);
  const hunt = search.hunter(watched.channels, proof.outcome === 'candidate' ? proof.ending : undefined);
  let finding: Finding | undefined;
  if (proof.outcome === 'free') {
    const grounds = invariants.length > 0 ? ' and the invariants' : '';
    finding = { deadlock: 'free', method: 'equations', text: `No deadlock, by the equations${grounds}.` };
  }

  // Even after a proof, a first look at the states may give warnings.
  const curious = proof.outcome !== 'free' || proof.othersMayDie || !tooManyChoices(subject);
  for (const [round, { steps, trials }] of ROUNDS.entries()) {
    if (finding && assertions.open.length === 0 && !(round === 0 && curious)) break;
    if (search.explore(steps) && search.graph) {
      assertions.inGraph(search.graph);
      const death = finding ? undefined : search.deathInGraph(watched.channels);
      if (death && death !== 'late') finding = found(death, 'exploration');
      if (!death && search.graph.complete) {
        const text = `No deadlock, in all ${plural(search.graph.states.size, 'state')}.`;
        finding ??= { deadlock: 'free', method: 'exploration', text };
      }
    }
    if (round === 0) assertions.inSimulation();
    const witness = finding ? undefined : hunt(trials);
    if (witness) finding = found(witness, 'simulation');
  }

  finding ??= unknown(proof, search);
  const othersMayDie = proof.outcome !== 'free' || proof.othersMayDie;
  const warnings =
    finding.deadlock === 'free'
      ? [...deadChannels(subject, search, othersMayDie ? watched.others : []), ...stillParts(subject, search)]
      : [];
  return {
    ...finding,
    blame:
      finding.witness && blame(subject, finding.witness, (other) => verify(other, solver, effort, channels).deadlock),
    watched: {
      description: watched.description,
      channels: watched.channels.map((channel) => channelPath(network, channel)),
    },
    invariants: invariants.map((invariant) => equationOf(subject, classes, invariant)),
    warnings,
    assertions: assertions.verdicts,
    states: search.graph?.states.size ?? 0,
  };
}

function found(witness: Witness, method: Verdict['method']): Finding {
  return { deadlock: 'found', method, text: `Deadlock. ${witness.text}`, witness };
}

function unknown(proof: Proof, search: Search): Finding {
  const candidate = proof.outcome === 'candidate' ? proof.candidate : undefined;
  const first =
    proof.outcome === 'none'
      ? `There is no proof, because ${proof.reason}. No run to a deadlock was found.`
      : `${candidate!.text} No run to that was found, so it may be unreachable.`;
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

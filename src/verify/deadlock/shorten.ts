// Shortens a run into a deadlock that was found by chance, by leaving out the cycles that it does not need.
import type { Budget } from '../../analysis/budget';
import { plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import { TooManyPackets } from '../exploration/alphabet';
import { COMMITTED } from '../exploration/choosers';
import { deadOn, everIn, type TargetChannels } from '../exploration/deadChannels';
import type { Label, Stepper } from '../exploration/stepper';
import { RowTable } from '../exploration/tables';
import type { MoveLasso } from './guidedSimulation';

/** The work allowed, in cycles times nodes. */
const MAX_WORK = 2 ** 24;
/** Even a large model gets the work of so many replays. */
const LEAST_REPLAYS = 16;

const lengthOf = ({ stem, loop }: MoveLasso): number => stem.length + loop.length;

/** Delta debugging: it tries to do without ever smaller stretches of the stem. A target is dead on the result too. */
export function shorten(stepper: Stepper, lasso: MoveLasso, targets: TargetChannels, budget: Budget): MoveLasso {
  const { network } = stepper.design;
  const intended = intendedMovesOf([...lasso.stem, ...lasso.loop]);
  const loop = intended.slice(lasso.stem.length);
  let stem = intended.slice(0, lasso.stem.length);
  let best = lasso;
  let cyclesLeft = Math.max(MAX_WORK / network.nodes.length, LEAST_REPLAYS * lengthOf(lasso));
  const goesOn = (): boolean => cyclesLeft > 0 && budget.proceed(() => plural(lengthOf(best), timeUnit(network)));

  const leaveOut = (size: number): void => {
    for (let end = stem.length; end > 0 && goesOn(); end -= size) {
      const start = Math.max(0, end - size);
      const shorter = stem.toSpliced(start, end - start);
      cyclesLeft -= lengthOf(best);
      const played = play(stepper, { stem: shorter, loop }, targets, lengthOf(best));
      if (!played) continue;
      stem = shorter;
      best = played;
    }
  };
  for (let before = Infinity; stem.length < before;) {
    before = stem.length;
    for (let size = stem.length; size >= 1; size = Math.floor(size / 2)) leaveOut(size);
  }
  return best;
}

/** In another run a chooser may be free where it was committed. It then repeats the move that committed it. */
function intendedMovesOf(moves: readonly Int16Array[]): Int16Array[] {
  const intended: Int16Array[] = [];
  for (const own of moves) {
    const earlier = intended[intended.length - 1];
    intended.push(own.map((move, k) => (move === COMMITTED ? earlier[k] : move)));
  }
  return intended;
}

/** Plays the stem, and then the loop until a state comes back. Gives that run if a target is dead on it and it is within `limit`. */
function play(stepper: Stepper, intended: MoveLasso, targets: TargetChannels, limit: number): MoveLasso | undefined {
  const history: Int16Array[] = [];
  const advance = (intendedMoves: Int16Array): void => {
    const moves = intendedMoves.map((move, k) => (stepper.isCommitted(k) ? COMMITTED : move));
    stepper.step(moves);
    history.push(moves);
  };
  stepper.restore(stepper.initial());
  intended.stem.forEach(advance);

  const key = new Int32Array(stepper.codec.width);
  const lapStarts = new RowTable(key.length);
  const labels: Label[] = [];
  for (let lap = 0; history.length <= limit; lap++) {
    if (!tryWriteKey(stepper, key)) return undefined;
    const sameLap = lapStarts.intern(key);
    if (sameLap < lap) {
      const settling = sameLap * intended.loop.length;
      const dead = deadOn(everIn(labels.slice(settling)), targets, stepper.choosers);
      const start = intended.stem.length + settling;
      return dead.length > 0 ? { stem: history.slice(0, start), loop: history.slice(start) } : undefined;
    }
    for (const intendedMoves of intended.loop) {
      advance(intendedMoves);
      labels.push(stepper.label.slice());
    }
  }
  return undefined;
}

function tryWriteKey(stepper: Stepper, key: Int32Array): boolean {
  try {
    stepper.writeKey(key);
    return true;
  } catch (error) {
    if (error instanceof TooManyPackets) return false;
    throw error;
  }
}

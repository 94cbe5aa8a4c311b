// The run as the editor shows it, and what the user wants of it. The scheduler makes the two meet.
import { create } from 'zustand';
import type { Problem } from '../../compile/problems';
import type { InstanceFacts, Snapshot } from '../../sim/snapshot';
import type { WaveReply } from '../../worker/messages';

export const MAX_CYCLE = 10 ** 12;
/** In cycles a second. */
export const SPEEDS = [1, 3, 10, 30, 100, 1000, Infinity];

export interface RunState {
  /** Whether the fields below describe the document as it is now. */
  readonly checked: boolean;
  readonly problems: readonly Problem[];
  readonly primitives: number;
  readonly runnable: boolean;
  readonly facts?: InstanceFacts;
  /** Counts the changes of behaviour and of the scenario. What was learnt of a run holds for one edition. */
  readonly edition: number;

  /** The cycle on show, with its values. They always change together. */
  readonly cycle: number;
  readonly snapshot?: Snapshot;
  readonly waves?: WaveReply;
  /** The latest cycle reached since the last reset. */
  readonly furthest: number;

  /** The instances on the sheet that show their insides, and so need values of their own. */
  readonly opened: readonly string[];
  readonly target: number;
  readonly playing: boolean;
  readonly speed: number;
}

export const useRun = create<RunState>(() => ({
  checked: false,
  problems: [],
  primitives: 0,
  runnable: false,
  edition: 0,
  cycle: 0,
  furthest: 0,
  opened: [],
  target: 0,
  playing: false,
  speed: 3,
}));

export const canRun = (): boolean => useRun.getState().runnable;

export function goToCycle(cycle: number): void {
  useRun.setState({ target: Math.max(0, Math.min(MAX_CYCLE, cycle)), playing: false });
}

/** Quick presses add up, even before the first has been shown. */
export function stepBy(cycles: number): void {
  const { playing, cycle, target } = useRun.getState();
  goToCycle((playing ? cycle : target) + cycles);
}

export const AT_RESET = { target: 0, furthest: 0, playing: false };

export function reset(): void {
  useRun.setState(AT_RESET);
}

export function pause(): void {
  goToCycle(useRun.getState().cycle);
}

/** Whether the run is on its way to a cycle that was asked for. */
export function isJumping({ checked, runnable, playing, cycle, target }: RunState): boolean {
  return checked && runnable && !playing && cycle !== target;
}

/** A link or an edit may have set `furthest` ahead of the run, and the statistics would go on counting up to it. */
export function stopJump(): void {
  useRun.setState(({ cycle, target, furthest }) => ({ target: cycle, furthest: target > cycle ? cycle : furthest }));
}

export function play(): void {
  if (useRun.getState().playing) return;
  useRun.setState({ playing: true });
  let last = performance.now();
  let cyclesDue = 1;
  const stop = useRun.subscribe(({ playing }) => {
    if (playing) return;
    cancelAnimationFrame(frame);
    stop();
  });
  const tick = (): void => {
    frame = requestAnimationFrame(tick);
    const { speed, cycle, target } = useRun.getState();
    if (speed === Infinity) return useRun.setState({ target: MAX_CYCLE });
    const now = performance.now();
    cyclesDue += (Math.min(now - last, 250) / 1000) * speed;
    last = now;
    // The target stays within a second of the cycle on show, so a slow engine has no backlog to catch up on.
    const from = Math.min(target === MAX_CYCLE ? cycle : target, cycle + speed);
    useRun.setState({ target: from + Math.floor(cyclesDue) });
    cyclesDue %= 1;
  };
  let frame = requestAnimationFrame(tick);
}

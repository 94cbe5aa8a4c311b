// What the tour asks for at each stop, and how it sees that this was done.
import { findModule, type Model } from '../../model/model';
import { isStale, useAnalyses } from '../analysis/analyses';
import { deadlock } from '../analysis/questions';
import { openExample } from '../files/examples';
import { titleOf, useDocument } from '../state/document';
import { useRun } from '../state/run';

export interface Stop {
  readonly title: string;
  readonly text: string;
  /** What the stop needs on the canvas, offered as a button unless it is there. */
  readonly example?: { readonly title: string; open(): unknown };
  /** Whether the open example is still fit for the stop. */
  suits?(model: Model): boolean;
  /** Whether what it asks for is disabled while the model has errors. */
  readonly needsRun?: boolean;
  /** Called on arrival. What it gives tells when the user has done it. */
  watch?(): () => boolean;
}

const example = (name: string, title: string): Stop['example'] => ({
  title,
  open: () => openExample(name),
});
const PIPELINE = example('pipeline', 'Pipeline');
const AGENTS = example('two-agents-deadlock', 'Two agents, deadlocked');
const verdictIs = (verdict: string) => () => (): boolean => {
  const result = useAnalyses.getState().results.get(deadlock);
  return result?.report.verdict === verdict && !isStale(result, useDocument.getState().model);
};

/** Someone who takes the tour again may have mended the example already. */
function hasTooManyCredits(model: Model): boolean {
  const { credits = 0, k = 0 } = findModule(model, model.top)?.params ?? {};
  return credits > k + 1;
}

export function isOpen({ example: wanted, suits }: Stop): boolean {
  const state = useDocument.getState();
  return !wanted || (titleOf(state) === wanted.title && (suits?.(state.model) ?? true));
}

export const STOPS: readonly Stop[] = [
  {
    title: 'Draw',
    text: 'Drag a Queue from the palette and drop it on a wire. To connect by hand, drag from one port to another, until no port has a red ring.',
    example: PIPELINE,
    watch() {
      const channels = (): number => useDocument.getState().model.modules[0].channels.length;
      const before = channels();
      return () => channels() > before && useRun.getState().checked && useRun.getState().runnable;
    },
  },
  {
    title: 'Run',
    text: 'Press Step a few times. Queues fill, and each wire shows whether it transfers or stalls. The waves grow below.',
    needsRun: true,
    example: PIPELINE,
    watch() {
      // After a reload the run is still on its way to where it was.
      let lowest = useRun.getState().target;
      return () => {
        const { cycle, target } = useRun.getState();
        lowest = Math.min(lowest, target);
        return cycle >= lowest + 3;
      };
    },
  },
  {
    title: 'Find a deadlock',
    text: 'These two agents can get stuck. Press Verify, below the canvas, to find out how.',
    example: AGENTS,
    suits: hasTooManyCredits,
    needsRun: true,
    watch: verdictIs('found'),
  },
  {
    title: 'Fix it',
    text: 'The agents get stuck because each hands out 3 credits for 1 slot. Click the empty canvas, set credits to 1 on the right, and Verify again.',
    example: AGENTS,
    needsRun: true,
    watch: verdictIs('free'),
  },
  {
    title: 'Hand it over',
    text: 'Once Verify says “free”, the design is ready. Export RTL gives SystemVerilog with a testbench, and Share gives a link.',
    needsRun: true,
  },
];

import { useAnalyses } from '../analysis/analyses';
import { deadlock } from '../analysis/questions';
import { openExample } from '../files/examples';
import { useRun } from '../run/run';
import { titleOf, useDocument } from '../state/document';

export interface Stop {
  readonly title: string;
  readonly text: string;
  /** What the stop needs on the canvas, offered as a button unless it is there. */
  readonly example?: { readonly title: string; open(): unknown };
  /** Called on arrival. What it gives tells when the user has done it. */
  watch?(): () => boolean;
}

const example = (name: string, title: string): Stop['example'] => ({
  title,
  open: () => openExample(name),
});
const PIPELINE = example('pipeline', 'Pipeline');
const AGENTS = example('two-agents-deadlock', 'Two agents, deadlocked');
const verdictIs = (verdict: string) => () => (): boolean =>
  useAnalyses.getState().results.get(deadlock)?.report.verdict === verdict;

export const isOpen = ({ example: wanted }: Stop): boolean =>
  !wanted || titleOf(useDocument.getState()) === wanted.title;

export const STOPS: readonly Stop[] = [
  {
    title: 'Draw',
    text: 'Drag a Queue from the palette and drop it on a wire. To connect by hand, drag from one port to another.',
    example: PIPELINE,
    watch() {
      const channels = (): number => useDocument.getState().model.modules[0].channels.length;
      const before = channels();
      return () => channels() > before;
    },
  },
  {
    title: 'Run',
    text: 'Press Step a few times. Queues fill, and each wire shows whether it transfers or stalls. The waves grow below.',
    example: PIPELINE,
    watch() {
      const { cycle } = useRun.getState();
      return () => useRun.getState().cycle >= cycle + 3;
    },
  },
  {
    title: 'Find a deadlock',
    text: 'These two agents can get stuck. Press Verify, below the canvas, to find out how.',
    example: AGENTS,
    watch: verdictIs('found'),
  },
  {
    title: 'Fix it',
    text: 'The lit ring is the deadlock: they hand out 3 credits for 1 slot. Click the empty canvas, set credits to 1 on the right, and Verify again.',
    example: AGENTS,
    watch: verdictIs('free'),
  },
  {
    title: 'Hand it over',
    text: 'Once Verify says “free”, the design is ready. Export RTL gives SystemVerilog with a testbench, and Share gives a link.',
  },
];

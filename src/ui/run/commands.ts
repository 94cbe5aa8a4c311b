import { Pause, Play, RotateCcw, StepBack, StepForward } from 'lucide-react';
import { canRun, pause, play, reset, stepBy, useRun } from '../state/run';
import type { Command } from '../widgets/command';
import { useWaveView } from './waveView';

export const RUN = {
  reset: {
    label: 'Reset',
    icon: RotateCcw,
    keys: ['Home'],
    enabled: canRun,
    run(): void {
      reset();
      useWaveView.setState({ anchor: undefined });
    },
  },
  back: { label: 'Back', icon: StepBack, keys: [','], enabled: canRun, run: () => stepBy(-1) },
  step: { label: 'Step', icon: StepForward, keys: ['.'], enabled: canRun, run: () => stepBy(1) },
  play: {
    label: 'Play',
    icon: Play,
    keys: ['P'],
    look: () => useRun.getState().playing && { label: 'Pause', icon: Pause },
    enabled: canRun,
    run: () => (useRun.getState().playing ? pause() : play()),
  },
} satisfies Record<string, Command>;

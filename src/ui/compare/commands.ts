import { GitCompareArrows } from 'lucide-react';
import type { Command } from '../widgets/command';
import { stopComparing, useBaseline } from './baseline';

export const CHANGES = {
  show: {
    label: 'Show changes since…',
    icon: GitCompareArrows,
    run: async () => (await import('./choose')).chooseBaseline(),
  },
  stop: {
    label: 'Stop showing changes',
    keys: ['Escape'],
    enabled: () => useBaseline.getState().baseline !== undefined,
    run: stopComparing,
  },
} satisfies Record<string, Command>;

// The commands that make assertions on state and probes.
import { ShieldCheck, Timer } from 'lucide-react';
import { wholeBundleOf } from '../../drawing/shown';
import { sizeOf } from '../../edit/change';
import { currentModule, useDocument } from '../state/document';
import { selectedNodes } from '../state/navigation';
import { selected } from '../state/selection';
import type { Command } from '../widgets/command';
import { hasState } from './stateful';

/** A bundle's wire is several channels by itself. */
function hasTwoChannels(): boolean {
  const [first, ...others] = selected().channels;
  if (first === undefined || sizeOf(selected()) > others.length + 1) return false;
  if (others.length > 0) return others.length === 1;
  return (wholeBundleOf(useDocument.getState().model, currentModule(), 'channel', first)?.length ?? 0) > 1;
}

export const PROPERTIES = {
  assertOn: {
    label: 'Assert on state…',
    icon: ShieldCheck,
    enabled: () => selected().nodes.size === 1 && selectedNodes().some(hasState),
    run: async () => (await import('./adding')).assertOnSelected(),
  },
  probe: {
    label: 'Make a probe',
    icon: Timer,
    enabled: hasTwoChannels,
    run: async () => (await import('./adding')).probeSelected(),
  },
} satisfies Record<string, Command>;

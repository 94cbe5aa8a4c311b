// The commands for arrays, and the offer of patterns for a wire that has just been drawn.
import { Layers, Split, SquareMinus } from 'lucide-react';
import { isArray } from '../../elaborate/repeat';
import { unmarked } from '../../elaborate/twins';
import { channelNamed } from '../../edit/change';
import { patternsOf } from '../../edit/channels';
import { onConnected } from '../canvas/connecting';
import { copyName } from '../state/copies';
import { currentModule, edit, useDocument } from '../state/document';
import { selectedInstance, selectedNodes } from '../state/navigation';
import { showDialog } from '../state/screen';
import { selected } from '../state/selection';
import type { Command } from '../widgets/command';

async function stopRepeating(): Promise<void> {
  const { unrepeat } = await import('../../edit/arrays/unrepeat');
  edit(unrepeat);
}

/** Of an array, `whole` takes all copies, and else the one on show. */
async function makeSelectedUnique(whole: boolean): Promise<void> {
  const { makeUnique } = await import('../../edit/unique');
  const name = selectedInstance()?.name;
  if (name === undefined) return;
  const suffix = whole ? '' : copyName('node', name).slice(unmarked(name).length);
  const copy = (suffix.match(/-?\d+/g) ?? []).map(Number);
  edit((model, module) => makeUnique(model, module, name, copy));
}

export const ARRAYS = {
  repeat: {
    label: 'Repeat',
    icon: Layers,
    keys: ['Shift+A'],
    enabled: () => selected().nodes.size + selected().frames.size > 0,
    run: () => showDialog({ kind: 'repeat' }),
  },
  unrepeat: {
    label: 'Stop repeating',
    icon: SquareMinus,
    enabled: () => selectedNodes().some(isArray),
    run: stopRepeating,
  },
  unique: {
    label: 'Make this instance unique',
    icon: Split,
    enabled: () => selectedInstance() !== undefined,
    run: () => makeSelectedUnique(false),
  },
  uniqueArray: {
    label: 'Give the whole array its own module',
    enabled: () => isArray(selectedInstance() ?? {}),
    run: () => makeSelectedUnique(true),
  },
} satisfies Record<string, Command>;

/** Asks how a new wire runs, if more than one pattern is likely. */
export function offerPatterns(channel: string): void {
  const { model, location } = useDocument.getState();
  if (model.version === 1) return;
  const patterns = patternsOf(model, location.module, channelNamed(currentModule(), channel));
  if (patterns.filter(({ isLikely }) => isLikely).length > 1) showDialog({ kind: 'connect', channel });
}

export function startPatternOffers(): void {
  onConnected(offerPatterns);
}

import { ChevronFirst, ChevronLast, CircleHelp, FastForward, Route } from 'lucide-react';
import { forcedAt } from '../../edit/scenario';
import { isOffered, TRANSFER } from '../../sim/channelState';
import { pathHere, useDocument } from '../state/document';
import { canRun, isJumping, stopJump, useRun } from '../state/run';
import { showDialog, showTab } from '../state/screen';
import { selected } from '../state/selection';
import { setSpotlight, useSpotlight } from '../state/spotlight';
import type { Command } from '../widgets/command';
import { forceOracle } from './DriveForm';
import { ask, useInquiry } from './inquiry';
import { startSearch, stopSearch, useSearch } from './search';

const only = (names: ReadonlySet<string>): string => (names.size === 1 ? [...names][0] : '');
const channelState = (): number | undefined =>
  useRun.getState().snapshot?.channels.get(only(selected().channels))?.state;
const oracle = (): boolean | undefined => useRun.getState().snapshot?.oracles.get(only(selected().nodes));

export function followPacket(place: { channel: string } | { queue: string; slot: number }): void {
  const where = 'channel' in place ? { channel: pathHere(place.channel) } : { ...place, queue: pathHere(place.queue) };
  ask({ kind: 'follow', packet: { ...where, cycle: useRun.getState().cycle } });
}

function jump(kind: 'change' | 'transfer', direction: 'next' | 'previous', keys: string): Command {
  const run = (): void => {
    const event = { kind, channel: pathHere(only(selected().channels)) };
    startSearch({ event, direction }, `${kind} on ${event.channel}`);
  };
  const isNext = direction === 'next';
  return {
    label: `${isNext ? 'Next' : 'Previous'} ${kind} on the channel`,
    icon: isNext ? ChevronLast : ChevronFirst,
    keys: [keys],
    enabled: () => channelState() !== undefined,
    run,
  };
}

export const DEBUG = {
  why: {
    label: 'Why stalled?',
    icon: CircleHelp,
    keys: ['Y'],
    look: () => !isOffered(channelState() ?? TRANSFER) && { label: 'Why idle?', icon: CircleHelp },
    enabled: () => (channelState() ?? TRANSFER) !== TRANSFER,
    run: () => ask({ kind: 'why', channel: pathHere(only(selected().channels)) }),
  },
  follow: {
    label: 'Follow the packet',
    icon: Route,
    keys: ['G'],
    enabled: () =>
      isOffered(channelState() ?? 0) || Boolean(useRun.getState().snapshot?.queues.get(only(selected().nodes))?.count),
    run: () =>
      followPacket(
        isOffered(channelState() ?? 0)
          ? { channel: only(selected().channels) }
          : { queue: only(selected().nodes), slot: 0 },
      ),
  },
  until: {
    label: 'Run until',
    icon: FastForward,
    keys: ['Shift+P'],
    enabled: canRun,
    run: () => showDialog({ kind: 'until' }),
  },
  standstill: {
    label: 'Run until nothing moves',
    enabled: canRun,
    run: () => startSearch({ until: { kind: 'standstill' } }, 'standstill'),
  },
  previousChange: jump('change', 'previous', 'Shift+E'),
  nextChange: jump('change', 'next', 'E'),
  previousTransfer: jump('transfer', 'previous', 'Shift+T'),
  nextTransfer: jump('transfer', 'next', 'T'),
  force: {
    label: 'Force the other choice, or free it',
    keys: ['O'],
    enabled: () => oracle() !== undefined,
    run(): void {
      const path = pathHere(only(selected().nodes));
      const isForced = forcedAt(useDocument.getState().model, path, useRun.getState().cycle).oracle !== undefined;
      forceOracle(path, isForced ? undefined : !oracle());
    },
  },
  statistics: { label: 'Show the statistics', run: () => showTab('statistics') },
  close: {
    label: 'Close the answer, or stop a search or a jump',
    keys: ['Escape'],
    enabled: () =>
      isJumping(useRun.getState()) ||
      Boolean(useSearch.getState().search ?? useInquiry.getState().question ?? useSpotlight.getState().spotlight),
    run(): void {
      if (isJumping(useRun.getState())) stopJump();
      stopSearch();
      ask(undefined);
      setSpotlight(undefined);
    },
  },
} satisfies Record<string, Command>;

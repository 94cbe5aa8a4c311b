import { ChevronFirst, ChevronLast, CircleHelp, FastForward, Route } from 'lucide-react';
import { forcedAt } from '../../edit/scenario';
import { machineAt } from '../../edit/signals';
import { isOffered, STALL, TRANSFER } from '../../sim/channelState';
import { pathHere, useDocument } from '../state/document';
import { canRun, isJumping, stopJump, useRun } from '../state/run';
import { showDialog, showTab } from '../state/screen';
import { setSpotlight, useSpotlight } from '../state/spotlight';
import type { Command } from '../widgets/command';
import { forceOracle } from './forceOracle';
import { ask, useInquiry } from './inquiry';
import { startSearch, stopSearch, useSearch } from './search';
import { subjectChannels, subjectNodes, withOne } from './subjects';

const stateOf = (channel: string): number | undefined => useRun.getState().snapshot?.channels.get(channel)?.state;
const oracleOf = (node: string): boolean | undefined => useRun.getState().snapshot?.oracles.get(node);

function channelsThat(test: (state: number) => boolean): string[] {
  return subjectChannels().filter((name) => {
    const state = stateOf(name);
    return state !== undefined && test(state);
  });
}

const liveChannels = (): string[] => channelsThat(() => true);
const stalledChannels = (): string[] => channelsThat((state) => state === STALL);
const waitingChannels = (): string[] => channelsThat((state) => state !== TRANSFER);
const filledQueues = (): string[] =>
  subjectNodes().filter((name) => useRun.getState().snapshot?.queues.get(name)?.count);
const machines = (): string[] =>
  subjectNodes().filter((name) => canRun() && machineAt(useDocument.getState().model, pathHere(name)));
const liveQueues = (): string[] => subjectNodes().filter((name) => useRun.getState().snapshot?.queues.has(name));
const drivableNodes = (): string[] => subjectNodes().filter((name) => oracleOf(name) !== undefined);

/** Of a bundle's members, a stalled one is what the question is about. */
function askWhy(): void {
  const stalled = stalledChannels();
  const names = stalled.length > 0 ? stalled : waitingChannels();
  withOne('Why does it wait?', names, (name) => ask({ kind: 'why', channel: pathHere(name) }));
}

function followSelected(): void {
  const offering = channelsThat(isOffered);
  if (offering.length > 0) withOne('Follow the packet', offering, (channel) => followPacket({ channel }));
  else followPacket({ queue: filledQueues()[0], slot: 0 });
}

function toggleForcing(name: string): void {
  const path = pathHere(name);
  const isForced = forcedAt(useDocument.getState().model, path, useRun.getState().cycle).oracle !== undefined;
  forceOracle(path, isForced ? undefined : !oracleOf(name));
}

export function followPacket(place: { channel: string } | { queue: string; slot: number }): void {
  const where = 'channel' in place ? { channel: pathHere(place.channel) } : { ...place, queue: pathHere(place.queue) };
  ask({ kind: 'follow', packet: { ...where, cycle: useRun.getState().cycle } });
}

function jump(kind: 'change' | 'transfer', direction: 'next' | 'previous', keys: string): Command {
  const search = (name: string): void => {
    const event = { kind, channel: pathHere(name) };
    startSearch({ event, direction }, `${kind} on ${event.channel}`);
  };
  const nodes = (): string[] => [...machines(), ...(kind === 'change' ? liveQueues() : [])];
  const searchAtNode = (): void => {
    const path = pathHere(nodes()[0]);
    if (kind === 'change') startSearch({ event: { kind: 'update', node: path }, direction }, `change in ${path}`);
    else startSearch({ event: { kind: 'fires', machine: path }, direction }, `firing of a rule in ${path}`);
  };
  const isNext = direction === 'next';
  const icon = isNext ? ChevronLast : ChevronFirst;
  const which = isNext ? 'Next' : 'Previous';
  return {
    label: `${which} ${kind} on the channel`,
    icon,
    look: () =>
      liveChannels().length === 0 &&
      nodes().length > 0 && {
        label: `${which} ${kind === 'change' ? 'change in the node' : 'firing of a rule'}`,
        icon,
      },
    keys: [keys],
    enabled: () => liveChannels().length + nodes().length > 0,
    run: () => (liveChannels().length > 0 ? withOne(`Find a ${kind}`, liveChannels(), search) : searchAtNode()),
  };
}

export const DEBUG = {
  why: {
    label: 'Why stalled?',
    icon: CircleHelp,
    keys: ['Y'],
    look: () =>
      waitingChannels().length > 0 && stalledChannels().length === 0 && { label: 'Why idle?', icon: CircleHelp },
    enabled: () => waitingChannels().length > 0,
    run: askWhy,
  },
  follow: {
    label: 'Follow the packet',
    icon: Route,
    keys: ['G'],
    enabled: () => channelsThat(isOffered).length + filledQueues().length > 0,
    run: followSelected,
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
    enabled: () => drivableNodes().length > 0,
    run: () => withOne('Force a choice', drivableNodes(), toggleForcing),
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

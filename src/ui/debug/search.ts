// Running until something happens, and jumping to a channel's events.
import { create } from 'zustand';
import type { Finding } from '../../debug/search';
import { grouped } from '../../model/names';
import { timeUnit } from '../../model/time';
import { STALL } from '../../sim/channelState';
import type { EventRequest, UntilRequest } from '../../worker/messages';
import { type SearchReply } from '../../worker/messages';
import { takesQuestions } from '../run/questions';
import { askEngine } from '../run/engine';
import { type BackgroundTask, type TimeSlice } from '../run/scheduler';
import { pathHere, useDocument } from '../state/document';
import { dismiss, notify, type Notice } from '../state/notices';
import { goToCycle, pause, useRun } from '../state/run';
import { ask } from './inquiry';

interface Search {
  readonly request: UntilRequest | EventRequest;
  /** What is looked for, to follow both "a" and "no". */
  readonly what: string;
  readonly reached: number;
}

export const useSearch = create<{ search?: Search }>(() => ({}));

export function stopSearch(): void {
  useSearch.setState({ search: undefined });
}

export function startSearch(request: Omit<UntilRequest, 'from'> | Omit<EventRequest, 'from'>, what: string): void {
  if (useRun.getState().playing) pause();
  const from = useRun.getState().target;
  useSearch.setState({ search: { request: { ...request, from }, what, reached: from } });
}

/** Why the engine cannot look for a condition, if it cannot. It is asked to look back from cycle 0, which takes no time. */
export async function faultOf(
  event: EventRequest['event'],
): Promise<{ message: string; inExpression: boolean } | undefined> {
  const reply = await askEngine<SearchReply>(async (engine) => {
    await engine.loadQuestions();
    return engine.findEvent({ event, direction: 'previous', from: 0 });
  });
  if (!reply.complete || reply.outcome !== 'invalid') return undefined;
  return { message: reply.message, inExpression: reply.span !== undefined };
}

function explain(channel: string): void {
  dismiss('search');
  ask({ kind: 'why', channel });
}

function explainAStall(): void {
  const channels = [...(useRun.getState().snapshot?.channels ?? [])];
  const chosen = channels.find(([, { state }]) => state === STALL) ?? channels.at(0);
  if (chosen) explain(pathHere(chosen[0]));
}

function conclude({ request, what }: Search, { outcome, cycle }: Finding): void {
  const unit = timeUnit(useDocument.getState().model);
  const say = (text: string, action?: Notice['action']): void =>
    notify({ key: 'search', tone: 'info', text, action, life: action ? undefined : 'brief' });
  const why = { label: 'Why?', run: explainAStall };
  const condition = 'until' in request ? request.until : request.event;
  const backwards = 'direction' in request && request.direction === 'previous';
  const start = `${unit} ${grouped(request.from)}`;
  if (outcome === 'lasting' && condition.kind === 'full')
    return say(`${condition.queue} is full from ${unit} ${grouped(cycle)} on, and stays full for ever.`);
  if (outcome === 'lasting' && condition.kind === 'holds')
    return say(`${condition.condition} holds from ${unit} ${grouped(cycle)} on, for ever.`);
  if (outcome === 'lasting' && condition.kind === 'stall') {
    const { channel, longerThan } = condition;
    const text = `${channel} is stalled from ${unit} ${grouped(cycle - longerThan)} on, and stays stalled for ever.`;
    return say(text, { label: 'Why?', run: () => explain(channel) });
  }
  if (outcome === 'never') return say(`There is no ${what} after ${start}, ever.`);
  if (outcome === 'none') return say(`There is no ${what} ${backwards ? 'before' : 'after'} ${start}.`);
  goToCycle(cycle);
  if (outcome === 'quiet')
    say(`Nothing has moved for a long time from ${unit} ${grouped(cycle)} on. Whether that lasts is unknown.`, why);
  else if (outcome === 'found' && condition.kind === 'standstill')
    say(`From ${unit} ${grouped(cycle)} on, nothing ever moves again.`, why);
}

/** Any other move through time, and any edit of behaviour, ends a search. */
export function stopOutdatedSearches(): void {
  useRun.subscribe((now, before) => {
    if (now.target === before.target && now.edition === before.edition && !now.playing) return;
    dismiss('search');
    if (useSearch.getState().search) stopSearch();
  });
}

function nextSlice(): TimeSlice | undefined {
  const { search } = useSearch.getState();
  if (!search) return undefined;
  const { request } = search;
  return async (engine) => {
    if (!(await takesQuestions(engine))) return stopSearch();
    const reply = await ('until' in request ? engine.runUntil(request) : engine.findEvent(request));
    if (useSearch.getState().search !== search) return;
    if (!reply.complete) return useSearch.setState({ search: { ...search, reached: reply.reached } });
    stopSearch();
    if (reply.outcome === 'invalid') notify({ key: 'search', tone: 'warning', text: reply.message, life: 'brief' });
    else conclude(search, reply);
  };
}

export const searchTask: BackgroundTask = { store: useSearch, next: nextSlice };

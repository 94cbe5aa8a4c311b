// The question that is open: why a channel waits, or where a packet goes.
import { type Remote } from 'comlink';
import { create } from 'zustand';
import { findAgain } from '../../debug/follow/again';
import { whereabouts, type Journey, type PacketRef } from '../../debug/follow/journey';
import type { Explanation } from '../../debug/why/explain';
import { sameBehaviour } from '../../edit/modules';
import type { Model } from '../../model/model';
import { type Engine } from '../../worker/engine';
import type { FollowRequest } from '../../worker/messages';
import { takesQuestions } from '../run/questions';
import { type BackgroundTask, type TimeSlice } from '../run/scheduler';
import { useDocument } from '../state/document';
import { tell } from '../state/notices';
import { showPanel } from '../state/panels';
import { useRun } from '../state/run';
import { setSpotlight, useSpotlight, type Spotlight } from '../state/spotlight';
import { withoutIdleForcings } from './idleForcings';

export type Question =
  { readonly kind: 'why'; readonly channel: string } | { readonly kind: 'follow'; readonly packet: PacketRef };

interface InquiryState {
  readonly question?: Question;
  readonly explanation?: Explanation;
  readonly journey?: Journey;
  /** What has changed so that the followed packet cannot be told any more. */
  readonly lost?: 'model' | 'scenario';
}

type Whereabouts = FollowRequest | NonNullable<InquiryState['lost']>;

const UNANSWERED = { explanation: undefined, journey: undefined, lost: undefined };
export const useInquiry = create<InquiryState>(() => ({}));

/** What the answer is for. */
let answered: string | undefined;
/** The document when the question was asked, and the journey that the packet was first found to make. */
let first: { readonly model: Model; journey?: Journey } | undefined;
/** Following takes many time slices, and the packet is looked for only once. */
let located: { readonly question: Question; readonly edition: number; readonly request: Whereabouts } | undefined;
let own: Spotlight | undefined;

export function ask(question: Question | undefined): void {
  if (question) showPanel('inspector');
  answered = undefined;
  first = question && { model: useDocument.getState().model };
  useInquiry.setState({ ...UNANSWERED, question });
}

function lightCauses({ links, chain, ring, roots }: Explanation, question?: Question): Spotlight {
  const pathsOf = (indices: readonly number[]): Pick<Spotlight, 'channels' | 'nodes'> => ({
    channels: indices.flatMap((k) => links[k].channels),
    nodes: indices.map((k) => links[k].node),
  });
  return {
    ...pathsOf([...chain, ...roots]),
    strong: pathsOf(ring.length > 0 ? ring : chain.slice(-1)),
    asked: question?.kind === 'why' ? question.channel : undefined,
    callouts: chain.map((k, position) => ({ node: links[k].node, text: links[k].text, number: position + 1 })),
  };
}

function lightJourney(journey: Journey, cycle: number): Spotlight {
  const here = whereabouts(journey, cycle);
  return {
    channels: journey.legs.flatMap(({ channels }) => channels),
    nodes: [journey.origin.node, ...journey.legs.map(({ node }) => node)],
    strong: {
      channels: here.flatMap(({ leg }) => leg.channels),
      nodes: here.flatMap(({ leg, slot }) => (slot === undefined ? [] : leg.node)),
    },
    slots: here.flatMap(({ leg, slot }) => (slot === undefined ? [] : [[leg.node, slot] as const])),
  };
}

function light(): void {
  const { question, explanation, journey } = useInquiry.getState();
  const { cycle } = useRun.getState();
  const wasOwn = useSpotlight.getState().spotlight === own;
  if (journey) own = lightJourney(journey, cycle);
  else if (explanation?.cycle === cycle && explanation.links.length > 0) own = lightCauses(explanation, question);
  else own = undefined;
  if (own || wasOwn) setSpotlight(own);
}

/** Keeps the answer, and its spotlight, true of the run on show. */
export function startInquiry(): void {
  useInquiry.subscribe(light);
  useRun.subscribe((now, before) => {
    if (!useInquiry.getState().question) return;
    if (!now.runnable) ask(undefined);
    else if (now.edition !== before.edition) useInquiry.setState(UNANSWERED);
    else if (now.cycle !== before.cycle) light();
  });
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) ask(undefined);
  });
}

/** Where to find the packet that was asked for in the run as it is now, or else why that cannot be told. */
async function locate(engine: Remote<Engine>, packet: PacketRef): Promise<Whereabouts> {
  const { model } = useDocument.getState();
  if (!first || !sameBehaviour(first.model, model)) return 'model';
  const { journey } = first;
  const before = first.model.scenario;
  const found = findAgain(packet, journey, before, model.scenario);
  if (found) return found;
  const cycles = { last: packet.cycle, shown: useRun.getState().cycle };
  const effective = await withoutIdleForcings(engine, before, model.scenario, cycles);
  return findAgain(packet, journey, before, effective) ?? 'scenario';
}

function nextSlice(): TimeSlice | undefined {
  const { question } = useInquiry.getState();
  const { edition, cycle } = useRun.getState();
  // A journey holds for the whole run, and an explanation for one cycle.
  const key = `${edition} ${question?.kind === 'why' && cycle}`;
  if (!question || answered === key) return undefined;
  const answer = (found: InquiryState): void => {
    if (useInquiry.getState().question !== question) return;
    answered = key;
    if (first) first.journey ??= found.journey;
    if (found.explanation ?? found.journey ?? found.lost) return useInquiry.setState(found);
    tell(question.kind === 'why' ? 'That channel is gone.' : 'There is no such packet in this run.');
    ask(undefined);
  };
  return async (engine) => {
    if (question.kind === 'why') return answer({ explanation: await engine.explain(question.channel) });
    if (located?.question !== question || located.edition !== edition)
      located = { question, edition, request: await locate(engine, question.packet) };
    const { request } = located;
    if (typeof request === 'string') return answer({ lost: request });
    if (!(await takesQuestions(engine))) return ask(undefined);
    const reply = await engine.follow(request);
    if (reply.complete) answer({ journey: reply.journey });
  };
}

export const inquiryTask: BackgroundTask = { store: useInquiry, next: nextSlice };

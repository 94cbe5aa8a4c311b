// The question that is open: why a channel waits, or where a packet goes.
import { create } from 'zustand';
import { whereabouts, type Journey, type PacketRef } from '../../debug/follow/journey';
import type { Explanation } from '../../debug/why/explain';
import { addErrand } from '../run/pump';
import { useRun } from '../run/run';
import { useDocument } from '../state/document';
import { tell } from '../state/notices';
import { setSpotlight, useSpotlight, type Spotlight } from '../state/spotlight';

export type Question =
  { readonly kind: 'why'; readonly channel: string } | { readonly kind: 'follow'; readonly packet: PacketRef };

interface InquiryState {
  readonly question?: Question;
  readonly explanation?: Explanation;
  readonly journey?: Journey;
}

const CLOSED = { question: undefined, explanation: undefined, journey: undefined };
export const useInquiry = create<InquiryState>(() => CLOSED);

/** What the answer is for. */
let answered: string | undefined;
let own: Spotlight | undefined;

export function ask(question: Question | undefined): void {
  answered = undefined;
  useInquiry.setState({ ...CLOSED, question });
}

function lightCauses({ links, chain, ring, roots }: Explanation): Spotlight {
  const pathsOf = (indices: readonly number[]): Pick<Spotlight, 'channels' | 'nodes'> => ({
    channels: indices.flatMap((k) => links[k].channels),
    nodes: indices.map((k) => links[k].node),
  });
  return {
    ...pathsOf([...chain, ...roots]),
    strong: pathsOf(ring.length > 0 ? ring : chain.slice(-1)),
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
  const { explanation, journey } = useInquiry.getState();
  const { cycle } = useRun.getState();
  const mine = useSpotlight.getState().spotlight === own;
  own = journey
    ? lightJourney(journey, cycle)
    : explanation?.cycle === cycle && explanation.links.length > 0
      ? lightCauses(explanation)
      : undefined;
  if (own || mine) setSpotlight(own);
}

useInquiry.subscribe(light);
useRun.subscribe((now, before) => {
  if (!useInquiry.getState().question) return;
  if (!now.runnable) ask(undefined);
  else if (now.cycle !== before.cycle) light();
});
useDocument.subscribe((now, before) => now.origin !== before.origin && ask(undefined));

addErrand(useInquiry, () => {
  const { question } = useInquiry.getState();
  const { edition, cycle } = useRun.getState();
  // A journey holds for the whole run, and an explanation for one cycle.
  const key = `${edition} ${question?.kind === 'why' && cycle}`;
  if (!question || answered === key) return undefined;
  const answer = (found: InquiryState): void => {
    if (useInquiry.getState().question !== question) return;
    answered = key;
    if (found.explanation ?? found.journey) return useInquiry.setState(found);
    tell(question.kind === 'why' ? 'That channel is gone.' : 'There is no such packet in this run.');
    ask(undefined);
  };
  return async (engine) => {
    if (question.kind === 'why') return answer({ explanation: await engine.explain(question.channel) });
    const reply = await engine.follow(question.packet);
    if (reply.complete) answer({ journey: reply.journey });
  };
});

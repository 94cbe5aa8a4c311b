// Gives each event of a sequence chart a row, so that no two labels meet.
import type { Arrival, Message, Sequence, StateChange } from '../../debug/sequence/sequence';

export type Event =
  | { readonly kind: 'send'; readonly message: Message }
  | { readonly kind: 'arrival'; readonly message: Message; readonly arrival: Arrival }
  | { readonly kind: 'states'; readonly changes: readonly StateChange[] };

export interface Row {
  readonly event: Event;
  /** Missing for what was so before the chart begins. */
  readonly cycle?: number;
  /** Of its middle. */
  readonly y: number;
  readonly height: number;
}

const HEIGHTS = { send: 22, waiting: 36, arrival: 12, states: 24 };

interface Timed {
  readonly event: Event;
  readonly cycle?: number;
  readonly participant: number;
}

/** A cycle begins in some states. Then packets are taken, some as they are sent, and others are sent in answer. */
function phaseOf({ event }: Timed): number {
  if (event.kind !== 'send') return event.kind === 'states' ? 0 : 1;
  return event.message.arrivals.some(({ cycle }) => cycle === event.message.sent) ? 2 : 3;
}

export function isWaiting({ waitsIn, waitsOn }: Message): boolean {
  return waitsIn.length > 0 || waitsOn !== undefined;
}

export function rowsOf(sequence: Sequence): Row[] {
  const events = timedEvents(sequence).sort(
    (a, b) => (a.cycle ?? -1) - (b.cycle ?? -1) || phaseOf(a) - phaseOf(b) || a.participant - b.participant,
  );
  let top = 0;
  return events.map(({ event, cycle }) => {
    const height = event.kind === 'send' && isWaiting(event.message) ? HEIGHTS.waiting : HEIGHTS[event.kind];
    top += height;
    return { event, cycle, y: top - height / 2, height };
  });
}

function timedEvents({ from, messages, states }: Sequence): Timed[] {
  const sends = messages.map((message): Timed => ({
    event: { kind: 'send', message },
    cycle: message.sent < from ? undefined : message.sent,
    participant: message.sender,
  }));
  // A message that arrives in the cycle in which it is sent is drawn level, in the row of its sending.
  const arrivals = messages.flatMap((message) =>
    message.arrivals
      .filter(({ cycle }) => cycle > message.sent)
      .map((arrival): Timed => ({
        event: { kind: 'arrival', message, arrival },
        cycle: arrival.cycle,
        participant: arrival.receiver,
      })),
  );
  const changes = states
    .filter(({ cycle }) => cycle !== undefined)
    .map((change): Timed => ({
      event: { kind: 'states', changes: [change] },
      cycle: change.cycle,
      participant: change.participant,
    }));
  return [...firstStates(states), ...sends, ...arrivals, ...changes];
}

/** They stand side by side, and take a second row only where a participant has two machines. */
function firstStates(states: readonly StateChange[]): Timed[] {
  const rows: StateChange[][] = [];
  for (const change of states.filter(({ cycle }) => cycle === undefined)) {
    const row = rows.find((known) => known.every(({ participant }) => participant !== change.participant));
    if (row) row.push(change);
    else rows.push([change]);
  }
  return rows.map((changes) => ({ event: { kind: 'states', changes }, participant: -1 }));
}

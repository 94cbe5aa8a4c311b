import type { Guides } from '../step';

export const BASICS: Guides = {
  pipeline: [
    {
      label: 'Go to cycle 20',
      text: 'The queues have filled from the right. The source now stalls in every second cycle, because the sink sets the rate.',
      cycle: 20,
    },
    {
      label: 'Ask why in is stalled',
      text: 'The chain of causes leads from the source through both full queues.',
      cycle: 21,
      why: 'in',
    },
  ],
  'credit-loop': [
    { label: 'Go to cycle 14', text: 'With three credits, r carries three packets in every five cycles.', cycle: 14 },
    { label: 'Set k to 5', text: 'Five credits cover the round trip, and the gaps close.', set: { k: 5 }, cycle: 20 },
    {
      label: 'Derive the invariants',
      text: 'Each credit is somewhere, so a packet always finds room in iq.',
      analysis: 'Invariants',
    },
  ],
  'two-agents': [
    {
      label: 'Play',
      text: 'There is a slot for each credit, so the shared links r_P and r_Q never stall.',
      play: true,
    },
    {
      label: 'Verify',
      text: 'The credits of each type are conserved, which rules out a deadlock.',
      analysis: 'Deadlock',
    },
    {
      label: 'Give 3 credits for 1 slot, and verify',
      text: 'Requests can now clog the shared queues, and Verify finds a run into deadlock.',
      set: { k: 1, credits: 3 },
      analysis: 'Deadlock',
    },
  ],
  scoreboard: [
    {
      label: 'Go to cycle 30',
      text: 'On retired, transactions 1 and 2 come before the slow transaction 0.',
      cycle: 30,
    },
  ],
  'scoreboard-in-order': [
    {
      label: 'Go to cycle 40',
      text: 'On retired, the transactions come in the order 0, 1, 2: the quick ones wait for the slow one.',
      cycle: 40,
    },
  ],
  'self-protocol': [
    {
      label: 'Go to cycle 9',
      text: 'A, B, C and D each arrive once. In the three stalled cycles, which SELF calls Retry, the data stays.',
      cycle: 9,
    },
  ],
};

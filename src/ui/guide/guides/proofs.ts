import type { Guides } from '../step';

export const PROOFS: Guides = {
  'two-agents-deadlock': [
    {
      label: 'Read the warnings',
      text: 'They are true, and the point of this example: each of four input queues has 1 slot, but its sender gets 3 credits. A packet with a credit can then stall, and block the shared link.',
      tab: 'problems',
    },
    {
      label: 'Go to cycle 25, and ask why',
      text: 'r_P is stalled for good. The causes form a ring through both agents.',
      cycle: 25,
      why: 'r_P',
    },
    {
      label: 'Set credits to 1, and verify',
      text: 'With a credit for each slot the warnings go, and Verify proves that there is no deadlock.',
      set: { credits: 1 },
      analysis: 'Deadlock',
    },
  ],
  'fork-join': [
    {
      label: 'Derive the invariants',
      text: 'Both paths always hold as many packets: q1 + q2 = q3.',
      analysis: 'Invariants',
    },
    {
      label: 'Verify',
      text: 'So neither path can block the other for ever, and there is no deadlock.',
      analysis: 'Deadlock',
    },
  ],
  'latency-fabric': [
    {
      label: 'Bound the latency',
      text: 'The rules bound the wait on a by 18 cycles, and the way from P to the sink by 50. The exact longest wait on a is 14.',
      analysis: 'Worst-case latency',
    },
  ],
  spidergon: [
    {
      label: 'Infer the types',
      text: 'Each sink gets only the responses to its own master.',
      analysis: 'Packet types',
    },
    {
      label: 'Set misroute to 1, and infer again',
      text: 'A wrong condition in r5 lets the responses for master 6 reach out5.',
      set: { misroute: 1 },
      analysis: 'Packet types',
    },
    {
      label: 'Verify',
      text: 'Requests and responses share queues, so under load they can block each other.',
      analysis: 'Deadlock',
    },
    {
      label: 'Read the warnings',
      text: 'They are harmless: each names a path through a router that this traffic never takes.',
      tab: 'problems',
    },
  ],
};

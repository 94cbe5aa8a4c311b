import type { Guides } from '../step';

export const CLOCKS: Guides = {
  gals: [
    { label: 'Go to tick 60', text: 'Packets cross to island A and back, and keep their order.', cycle: 60 },
    {
      label: 'Set fault to 3',
      text: 'The handshake of S0 fails. Nothing more reaches done, while B and C go on trading.',
      set: { fault: 3 },
      cycle: 100,
    },
    {
      label: 'Set fault to 3, and verify',
      text: 'Verify names S0 as the direct cause of the deadlock.',
      set: { fault: 3 },
      analysis: 'Deadlock',
    },
  ],
  'gals-indirect': [
    {
      label: 'Verify',
      text: 'It deadlocks, and the synchroniser is the indirect cause: with a plain queue it would not.',
      analysis: 'Deadlock',
    },
    {
      label: 'Set slots to 5, and verify',
      text: 'Room for the early local packets cures it.',
      set: { slots: 5 },
      analysis: 'Deadlock',
    },
  ],
  'dual-edge': [
    {
      label: 'Go to tick 24',
      text: 'The links single and dual go through the same states, tick for tick, though one clock is half as fast.',
      cycle: 24,
    },
  ],
};

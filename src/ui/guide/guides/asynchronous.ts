import type { Guides } from '../step';

export const ASYNCHRONOUS: Guides = {
  micropipeline: [
    {
      label: 'Go to tick 40',
      text: 'The waves show the request and the acknowledge of each stage. Packets keep their order.',
      cycle: 40,
    },
    {
      label: 'Hold the output',
      text: 'The four stages take four items, and then the source must wait.',
      set: { wait: 1000 },
      cycle: 60,
    },
    {
      label: 'Set logic to 3',
      text: 'The logic is now slower than its matched delay. That breaks the bundling constraint, and stops the run.',
      set: { logic: 3 },
      cycle: 20,
    },
  ],
  'micropipeline-ring': [
    { label: 'Go to tick 32', text: 'Three packets in eight stages pass watched in 3 ticks of 8.', cycle: 32 },
    { label: 'Set k to 4', text: 'As many holes as packets give the best rate, 4/8.', set: { k: 4 }, cycle: 32 },
    { label: 'Set k to 6', text: 'Now the two holes are scarce, and the rate is 2/8.', set: { k: 6 }, cycle: 32 },
  ],
  'micropipeline-decoder': [
    {
      label: 'Go to tick 60',
      text: 'Both pipelines decode. The one with four stages gives a value every 4 ticks, and the other every 8.',
      cycle: 60,
    },
    {
      label: 'Hold the outputs',
      text: 'Two stages take two values, and four take four.',
      set: { wait: 1000 },
      cycle: 200,
      tab: 'statistics',
    },
  ],
  'micropipeline-multiplier': [
    {
      label: 'Go to tick 72',
      text: 'The first product on out is 16769025, which is 4095 × 4095.',
      cycle: 72,
      since: 60,
    },
    {
      label: 'Hold the output',
      text: 'The channel in takes 24 pairs of operands before any product leaves.',
      set: { wait: 1000 },
      cycle: 500,
      tab: 'statistics',
    },
  ],
  'micropipeline-normaliser': [
    {
      label: 'Follow the number 1',
      text: 'Watch trip: every 6 ticks m doubles and e counts up. In tick 49 it leaves on out as m = 128, e = 7.',
      cycle: 49,
      opens: true,
    },
    {
      label: 'Follow the number 200',
      text: 'Its top bit is set already. It is loaded in tick 50, and leaves in tick 56 after a single trip, with e = 0.',
      cycle: 56,
      since: 48,
    },
  ],
  'micropipeline-memory': [
    {
      label: 'Follow the first read',
      text: 'The bytes 1 and 2 make the address 258, which is on reads in tick 9. Its word leaves on out as 7 and 15, in ticks 17 and 19.',
      cycle: 19,
      opens: true,
    },
    {
      label: 'See the refreshes',
      text: 'Refreshes get their turns between the reads: in ticks 1, 25, 41, 65 and 81, or one in 20 ticks on average.',
      cycle: 85,
    },
  ],
  mousetrap: [
    {
      label: 'Go to tick 24',
      text: 'A packet passes a in tick 3, and b in tick 6. The next follows 5 ticks later: two latches, the XNOR and 2 ticks of logic.',
      cycle: 24,
      opens: true,
    },
    {
      label: 'Set L to 0',
      text: 'Without logic the period is three gates: a packet every 3 ticks.',
      set: { L: 0 },
      cycle: 24,
    },
  ],
  'nine-styles': [
    {
      label: 'Compare the styles',
      text: 'The table gives the period, the latency and the capacity of each style.',
      analysis: 'Async styles',
    },
    {
      label: 'Hold the outputs',
      text: 'Six stalled stages take 3 items on simple_in, 9 on doubly_in, and 6 in the other styles.',
      set: { wait: 10000 },
      cycle: 500,
      tab: 'statistics',
    },
  ],
  'three-tasks': [
    {
      label: 'Go to tick 550',
      text: 'Only the last pipeline, whose sink is ideal, has finished all three tasks.',
      cycle: 550,
      tab: 'statistics',
    },
    {
      label: 'Go to tick 650',
      text: 'The fully decoupled and the doubly latched pipelines have finished too.',
      cycle: 650,
      tab: 'statistics',
    },
    {
      label: 'Go to tick 850',
      text: 'The clocked and the semi-decoupled pipelines finish last.',
      cycle: 850,
      tab: 'statistics',
    },
  ],
};

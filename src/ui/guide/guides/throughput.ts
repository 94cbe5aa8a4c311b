import type { Guides } from '../step';

export const THROUGHPUT: Guides = {
  'two-paths': [
    {
      label: 'Find the throughput',
      text: "The rate of sum is 2/3, because the short wire's queue fills while B waits.",
      channel: 'sum',
      analysis: 'Throughput',
    },
    { label: 'Size the queues', text: 'One more slot restores the full rate.', analysis: 'Queue sizes' },
  ],
  counterexample: [
    { label: 'Find the throughput', text: 'Back-pressure holds B to 3/4.', channel: 'B', analysis: 'Throughput' },
    { label: 'Match the slack', text: 'No further relay station raises the rate.', analysis: 'Slack matching' },
    { label: 'Size the queues', text: 'Two more slots give 5/6.', analysis: 'Queue sizes' },
  ],
  ring: [
    {
      label: 'Find the throughput',
      text: 'Three tokens in five buffers give 3/5.',
      channel: 'round',
      analysis: 'Throughput',
    },
    {
      label: 'Set k to 5',
      text: 'With as many tokens as free slots, the ring runs at the full rate.',
      set: { k: 5 },
      channel: 'round',
      analysis: 'Throughput',
    },
    {
      label: 'Set k to 8',
      text: 'Two free slots clog the ring, and the rate is 2/5.',
      set: { k: 8 },
      channel: 'round',
      analysis: 'Throughput',
    },
  ],
  recycling: [
    {
      label: 'Retime and recycle',
      text: 'An empty buffer lowers the time for each packet from 20 to 15.',
      analysis: 'Retiming',
    },
  ],
  'static-schedule': [
    { label: 'Go to cycle 14', text: 'The long loop sets the rate: out transfers in three cycles of five.', cycle: 14 },
    {
      label: 'Schedule statically',
      text: 'X fires on (10101), and one fractional register holds on (00010).',
      analysis: 'Static schedule',
    },
  ],
  'clocked-filter': [
    { label: 'Go to cycle 3', text: 'The inputs 2, 4 and 6 give the means 1, 3 and 5 on out.', cycle: 3 },
  ],
};

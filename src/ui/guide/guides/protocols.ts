import type { Guides } from '../step';

export const PROTOCOLS: Guides = {
  'axi-crossbar': [
    {
      label: 'Go to cycle 60',
      text: 'The bars of read[0] and write[0] are the open bursts of manager 0. Its five channels are below them.',
      cycle: 60,
    },
    {
      label: 'Run 2,000 cycles',
      text: 'The probes read and write give the number of bursts and their latencies for each manager.',
      cycle: 2000,
      tab: 'statistics',
    },
    {
      label: 'Set ID_ORDER to 0, with one manager',
      text: 'A quick answer overtakes a slow one with the same ID. A probe notices, and stops the run.',
      set: { N: 1, ID_ORDER: 0 },
      cycle: 100,
    },
    {
      label: 'Set W_LOCK to 0, and verify',
      text: 'Two memories take the addresses of two managers in opposite orders, and each waits for data that is stuck behind data for the other.',
      set: { W_LOCK: 0 },
      analysis: 'Deadlock',
    },
  ],
  msi: [
    {
      label: 'Go to cycle 30',
      text: 'The waves show the two caches and the directory pass through their transient states, and the messages that move them.',
      cycle: 30,
    },
    {
      label: 'Verify',
      text: 'There is one writer, nobody reads beside it, a read returns the last write, and nothing deadlocks.',
      analysis: 'Deadlock',
    },
    {
      label: 'Set NETS to 1, and verify',
      text: 'It deadlocks: a request waits at the head of the network for a response to leave, which needs that same network.',
      set: { NETS: 1 },
      analysis: 'Deadlock',
    },
  ],
  packets: [
    {
      label: 'Go to cycle 40',
      text: 'The flits of one message stay together on the link, and each message arrives whole.',
      cycle: 40,
    },
    {
      label: 'Make it small, and verify',
      text: 'With FLITS 2 and WIDTH 1, Verify proves that messages arrive as they were sent, and that nothing deadlocks.',
      set: { FLITS: 2, WIDTH: 1 },
      analysis: 'Deadlock',
    },
  ],
  reorder: [
    {
      label: 'Go to cycle 30',
      text: 'Requests 1, 2 and 3 come first on finished, but retired has 0, 1, 2, 3. Twelve slots hide the slow unit.',
      cycle: 30,
    },
    {
      label: 'Set DEPTH to 4',
      text: 'Too few requests can be open while a slow one is out. The rate falls to 4 in 11 cycles.',
      set: { DEPTH: 4 },
      cycle: 40,
    },
    { label: 'Verify', text: 'The buffer keeps the order in every run, and never deadlocks.', analysis: 'Deadlock' },
  ],
  weighted: [
    {
      label: 'Run 800 cycles',
      text: 'Video, CPU and DMA share the link as 5, 2 and 1 in 8.',
      cycle: 800,
      tab: 'statistics',
    },
    {
      label: 'Set the weights to 1, 3 and 6',
      text: 'The shares follow: 10%, 30% and 60%.',
      set: { VIDEO: 1, CPU: 3, DMA: 6 },
      cycle: 1000,
      tab: 'statistics',
    },
  ],
};

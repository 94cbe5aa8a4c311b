import type { Guides } from '../step';

export const NETWORKS: Guides = {
  crossbar: [
    {
      label: 'Run 4,000 cycles',
      text: 'At half load, each sink gets a packet in about every second cycle.',
      cycle: 4000,
      tab: 'statistics',
    },
    {
      label: 'Let 8 sources share 2 outputs',
      text: 'Both outputs are saturated, and still short of the full rate: a packet that loses holds up those behind it.',
      set: { N: 8, M: 2 },
      cycle: 4000,
      tab: 'statistics',
    },
    { label: 'Verify', text: 'The crossbar is free of deadlock.', analysis: 'Deadlock' },
  ],
  mesh: [
    {
      label: 'Play inside the middle router',
      text: 'Packets go along their row first, and then along their column.',
      inside: 'r[1][1]',
      play: true,
    },
    {
      label: 'Make it 5 by 2',
      text: 'Two constants set the size. The router is still drawn once.',
      set: { W: 5, H: 2 },
      play: true,
    },
    { label: 'Verify', text: 'No ring of waits can form, so the mesh is free of deadlock.', analysis: 'Deadlock' },
  ],
  hermes: [
    {
      label: 'Go to cycle 200',
      text: 'The waves show what four routers eject. A packet arrives as six flits: a header, a length and four of data.',
      cycle: 200,
      opens: true,
    },
    {
      label: 'Check the routing',
      text: 'With XY routing the 228 dependencies between queues have no cycle, and a flooded network empties.',
      analysis: 'Routing',
    },
    {
      label: 'Set mixed to 1, and check again',
      text: 'YX packets add the turns that XY forbids. Eight queues now wait for each other in a cycle, and the flood deadlocks.',
      set: { mixed: 1 },
      analysis: 'Routing',
    },
    {
      label: 'Set mixed to 1, and verify',
      text: "The example's own traffic is light, and runs for thousands of cycles without a deadlock. Verify finds a run that has one, which you can replay.",
      set: { mixed: 1 },
      analysis: 'Deadlock',
    },
  ],
  octagon: [
    {
      label: 'See the rounds',
      text: 'Every master writes to the node 3 places on. Routes that share a node take turns, so this takes 4 rounds. In the waves, each transfer on rounds ends one, and the rows below show whose writes it completed.',
      cycle: 60,
      opens: true,
    },
    {
      label: 'Set k to 2',
      text: 'A shift of 2 takes 5 rounds: masters 0 and 3, then 1 and 4, then 2 and 5, then 6, and then 7.',
      set: { k: 2 },
      cycle: 70,
    },
    {
      label: 'Set k to 4',
      text: 'Every route goes straight across, and 2 rounds are enough.',
      set: { k: 4 },
      cycle: 35,
    },
    {
      label: 'Explain the warning',
      text: 'It is harmless. Master 0 is scanned first in each round, so it never loses, and no packet takes the path for a retry in its stage s0.',
      inside: 'scheduler.s0',
      tab: 'problems',
    },
  ],
  oasis: [
    {
      label: 'Go to cycle 40',
      text: 'The waves show the input queues of router r1_1, and the flits that it ejects. At this load they hold a flit or two at most.',
      cycle: 40,
      opens: true,
    },
    {
      label: 'Play inside r1_1',
      text: 'Each switch only reads the field port. The function on each way out works it out for the next router.',
      inside: 'r1_1',
      play: true,
    },
    {
      label: 'Run 1,000 cycles',
      text: 'A flit takes about 6 cycles on average from its source to its sink.',
      cycle: 1000,
      tab: 'statistics',
    },
    {
      label: 'Check the routing',
      text: 'Every route arrives within 6 hops, no queues wait for each other in a cycle, and a flooded network empties.',
      analysis: 'Routing',
    },
  ],
  'oasis-2x2': [
    { label: 'Play', text: 'The waves show the flits that each of the four routers ejects.', play: true },
    { label: 'Verify', text: 'This mesh is proved free of deadlock.', analysis: 'Deadlock' },
  ],
  priority: [
    {
      label: 'Run 20,000 cycles',
      text: 'Both classes are served in full. Compare the latencies from the sources one and two.',
      cycle: 20000,
      tab: 'statistics',
    },
    {
      label: 'Set T to 8',
      text: 'The server is now overloaded, and serves one packet in 8 cycles.',
      set: { T: 8 },
      cycle: 2000,
      tab: 'statistics',
    },
  ],
  'priority-high-split': [
    {
      label: 'Go to cycle 100',
      text: 'Watch the queues high and low. Class 2 leaves high by the side, and only class 1 competes with class 3 for the server.',
      cycle: 100,
      opens: true,
    },
    {
      label: 'Run 20,000 cycles',
      text: 'Class 1 has priority, yet its mean latency is that of class 3, about 1.7 cycles: it waits behind class 2 in the shared queue.',
      cycle: 20000,
      tab: 'statistics',
    },
  ],
  'priority-low-split': [
    {
      label: 'Go to cycle 100',
      text: 'Watch the queues high and low. While class 3 yields to class 1 at the head of low, class 2 waits behind it.',
      cycle: 100,
      opens: true,
    },
    {
      label: 'Run 20,000 cycles',
      text: 'Class 2 has a server to itself, yet its mean latency is about 1.9 cycles. That of class 1 is about 1.2.',
      cycle: 20000,
      tab: 'statistics',
    },
  ],
  'priority-ring': [
    {
      label: 'Run 5,000 cycles',
      text: 'Each node receives the load that each sends, about 0.3 packets a cycle.',
      cycle: 5000,
      tab: 'statistics',
    },
    {
      label: 'Open the sweep',
      text: 'Tick the analytical model and run the sweep, to compare its latencies with the simulated ones.',
      tab: 'sweep',
    },
  ],
};

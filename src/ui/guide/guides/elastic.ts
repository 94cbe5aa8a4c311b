import type { Guides } from '../step';

export const ELASTIC: Guides = {
  relay: [
    {
      label: 'Go to cycle 16',
      text: 'The values 1 to 10 leave in order. The second slot is used only while the receiver stops.',
      cycle: 16,
    },
  ],
  early: [
    {
      label: 'Run 6,000 cycles',
      text: 'B needs either input, half the time each. The channels wrapped and elastic run at about 3/4 and 2/3.',
      cycle: 6000,
      tab: 'statistics',
    },
    {
      label: 'Set lag to 0',
      text: 'Waiting for both inputs gives only 2/3 and 1/2.',
      set: { lag: 0 },
      cycle: 6000,
      tab: 'statistics',
    },
    {
      label: 'Set first to 1',
      text: 'Needing the slow input C every time gains nothing: 2/3 and 1/2 again.',
      set: { first: 1 },
      cycle: 6000,
      tab: 'statistics',
    },
  ],
  'lazy-forks': [
    {
      label: 'Read the problems',
      text: 'Both pairings are combinational cycles, so the model does not run. Problems offers the eager fork as the cure.',
      tab: 'problems',
      opens: true,
    },
  ],
  mac: [
    { label: 'Go to cycle 40', text: 'The first results on s are 21 in cycle 10, and −6 in cycle 14.', cycle: 40 },
    {
      label: 'Set D and C to 0',
      text: 'The results are the same, whatever the delay and the capacity.',
      set: { D: 0, C: 0 },
      cycle: 20,
    },
  ],
  multithread: [
    {
      label: 'Go to cycle 30',
      text: 'Thread B is blocked. A gets every cycle on full, and every second one on reduced.',
      cycle: 30,
    },
    {
      label: 'Set mask to 3',
      text: 'The receiver takes both threads, and each gets half.',
      set: { mask: 3 },
      cycle: 30,
    },
  ],
  'multithread-md5': [
    {
      label: 'See the first digest',
      text: "In cycle 1,089 thread 0 has hashed the empty message. Its h0 is d98c1dd4 in hex: low byte first, that is the d41d8cd9 with which RFC 1321's digest begins.",
      readout: 'digest',
      cycle: 1089,
      since: 1080,
      opens: true,
    },
    {
      label: 'See the other seven',
      text: 'They follow in cycles 1,097 to 1,103. The last is that of “Garland”.',
      readout: 'digest',
      cycle: 1103,
      since: 1089,
    },
  ],
  'wire-pipelined': [
    {
      label: 'Run 1,200 cycles',
      text: 'The channel write carries the 18 memory writes of a bubble sort.',
      cycle: 1200,
      tab: 'statistics',
    },
    {
      label: 'Set rf_alu to 1',
      text: 'A relay station between the registers and the ALU lowers the rate of issue to 2/3. The writes stay the same.',
      set: { rf_alu: 1 },
      cycle: 1200,
      tab: 'statistics',
    },
  ],
  dlx: [
    {
      label: 'Go to cycle 300',
      text: 'The channel write has carried the 18 memory writes of a bubble sort.',
      cycle: 300,
    },
    {
      label: 'Put bubbles into every stage',
      text: 'The run takes longer, and the writes stay the same.',
      set: { b_if: 1, b_id: 2, b_ex: 1, b_mem: 3, b_wb: 1 },
      cycle: 1200,
    },
  ],
  pdlx: [
    {
      label: 'Go to cycle 600',
      text: 'The channel write has carried the 18 memory writes of a bubble sort.',
      cycle: 600,
    },
    {
      label: 'Set La to 2 and Lb to 5',
      text: "With relay stations on the caches' wires the run takes longer, and the writes stay the same.",
      set: { La: 2, Lb: 5 },
      cycle: 3600,
    },
  ],
  minimips: [
    {
      label: 'Run 1,200 cycles',
      text: 'With one bubble, step_lazy runs at 1/2 and step_eager at 2/3. Both store 1, 2, 3, 5 and 8.',
      cycle: 1200,
      tab: 'statistics',
    },
    {
      label: 'Set bubbles to 0',
      text: 'Both take a step in every cycle.',
      set: { bubbles: 0 },
      cycle: 1200,
      tab: 'statistics',
    },
  ],
};

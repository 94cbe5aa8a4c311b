import type { Question } from './report';

export const deadlock: Question = {
  title: 'Deadlock',
  verb: 'Verify',
  help: 'Proves the model free of deadlock, or finds a run into one. It also settles the assertions, for every run.',
  takesChannels: true,
  takesTime: true,
  load: async () => (await import('./deadlock')).deadlock,
};

export const equivalence: Question = {
  title: 'Flow equivalence',
  verb: 'Compare the flows',
  help: 'Whether the sinks get the same packets, in the same order, as when the document was opened. “Compare with a file”, in the Analyse menu, takes any other model.',
  takesChannels: true,
  load: async () => (await import('./equivalence')).equivalence,
};

/** In the panel's order. Each gets a command too. */
export const QUESTIONS: readonly Question[] = [
  deadlock,
  {
    title: 'Packet types',
    verb: 'Infer types',
    help: 'The exact set of packets on each channel of this module. It checks every “Carries only” assertion, and the switches’ conditions.',
    takesChannels: true,
    load: async () => (await import('./types')).types,
  },
  {
    title: 'Invariants',
    verb: 'Derive invariants',
    help: 'The linear relations between the occupancies of queues that hold in every cycle.',
    load: async () => (await import('./invariants')).invariants,
  },
  {
    title: 'Worst-case latency',
    verb: 'Bound the latency',
    help: 'The longest that a packet can wait on each channel, and take from each source to each sink.',
    takesTime: true,
    load: async () => (await import('./latency')).latency,
  },
  {
    title: 'Routing',
    verb: 'Check the routing',
    help: 'Follows every route, looks for queues that wait for each other in a cycle, and floods the network to see it empty.',
    load: async () => (await import('./routing')).routing,
  },
  {
    title: 'Throughput',
    verb: 'Find the throughput',
    help: 'The steady rate of the first sink or of a selected channel, the loop that limits it, and the slots that would raise it.',
    takesChannels: true,
    load: async () => (await import('./throughput')).throughput,
  },
  {
    title: 'Queue sizes',
    verb: 'Size the queues',
    help: 'The fewest more slots that win back the rate that back-pressure costs.',
    takesTime: true,
    load: async () => (await import('./sizing')).sizing,
  },
  {
    title: 'Slack matching',
    verb: 'Match the slack',
    help: 'The fewest empty buffers that give the best rate, with every queue left as it is.',
    takesTime: true,
    load: async () => (await import('./sizing')).slack,
  },
  {
    title: 'Retiming',
    verb: 'Retime and recycle',
    help: 'Moves buffers across logic and adds empty ones, for the least time per packet. It reads the logic delays of functions and joins.',
    takesTime: true,
    load: async () => (await import('./retiming')).retiming,
  },
  {
    title: 'Static schedule',
    verb: 'Schedule statically',
    help: 'The word on which each node fires, and the registers that then do the work of queues and handshakes.',
    takesTime: true,
    load: async () => (await import('./schedule')).schedule,
  },
  equivalence,
  {
    title: 'MTBF',
    verb: 'Work out the MTBF',
    help: 'The mean time between failures of each synchroniser, and of the whole design.',
    load: async () => (await import('../clocks/mtbf')).mtbf,
  },
  {
    title: 'Async styles',
    verb: 'Compare the styles',
    help: 'Runs a pipeline in each of the nine asynchronous styles, and compares period, latency and capacity. It does not read the document.',
    load: async () => (await import('../clocks/styles')).pipelineStyles,
  },
];

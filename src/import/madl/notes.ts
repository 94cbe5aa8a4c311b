/** What a MaDL import can assume, in the order in which users read it. */
export const NOTES = {
  rates: 'MaDL has no rates, so sources are fair with rate 0.5, and sinks with rate 1.',
  watch: 'Verifying watches every channel, as MaDL does, except for the outputs of patient sources.',
  tag: 'The constant, variant or struct that a packet is became a field, "tag". The fields of its parts are joined with underscores.',
  merge:
    'MaDL\'s merge arbitrates freely, and here it is round-robin. A deadlock that is found is one of MaDL\'s too, but "free" holds for round robin only.',
  balancer: 'MaDL\'s LoadBalancer picks any ready output, and here they take turns. "Free" holds for that choice only.',
  restless:
    "A LoadBalancer that feeds more than queues and sinks tries one output in each cycle. Behind it, a merge may starve an input that MaDL's would serve.",
  buffer: 'A Buffer became a row of one-slot queues, of which another is offered in each cycle.',
  steadyBuffer:
    "A Buffer whose packets may meet a merge became a row of one-slot queues, whose offer stays until it is taken. A deadlock behind that offer may not be one of MaDL's.",
  guardQueue: 'A GuardQueue became a queue and a priority merge. Its second input keeps a grant once it has stalled.',
  multiMatch:
    'MaDL\'s MultiMatch picks any pair that matches, and here the pairs take turns. "Free" holds for that choice only.',
  process:
    'Each process became a machine without queues. The patient sources beside it choose freely when it steps, and by which transition. An integer that does not fit its field wraps round.',
  restlessProcess:
    "A process that feeds more than queues and sinks tries one transition in each cycle. It may starve where MaDL's would not, and an offer that is never taken counts as a deadlock.",
  hint: 'Vars and Cut became plain wires.',
  empty: 'A source of an empty type became an instance of a module that sends nothing.',
} as const;

export type Note = keyof typeof NOTES;

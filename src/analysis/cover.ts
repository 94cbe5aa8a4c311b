// Which kinds, properties and options the proof rules were written for. Whatever is not covered here is never proved.
//
// The types make each table exhaustive. A new property or option of a listed kind, or a new member of a network, fails
// to compile until it is classified. A kind that a table does not list is not covered.
import type { Network, NetworkChannel, NetworkNode } from '../compile/network';
import { propertiesOf, type ConfigOfKind, type Kind } from '../primitives/registry';

/** The rules hold whatever the value is. */
const ANY = 'any';
/** The rules hold only while the property is left at its default. */
const DEFAULT = 'default';

type ValueCover = typeof ANY | typeof DEFAULT;

/** A choice says of each option whether it is covered. */
type PropertyCover<Value> = [Value] extends [string]
  ? string extends Value
    ? ValueCover
    : Readonly<Record<Value, boolean>>
  : ValueCover;

type KindCover<Config> = { readonly [Name in keyof Config]-?: PropertyCover<Config[Name]> };
type ExhaustiveCover = { readonly [K in Kind]?: KindCover<ConfigOfKind<K>> };

/** Any of the tables below, for looking things up by name. */
export type Cover = Readonly<
  Partial<Record<string, Readonly<Partial<Record<string, ValueCover | Readonly<Record<string, boolean>>>>>>>
>;

/** The options of a choice that are covered: `CoveredOptions<typeof TIMED.fork.mode>`. */
export type CoveredOptions<Options> = {
  [Option in keyof Options]: Options[Option] extends true ? Option : never;
}[keyof Options];

const ORACLE = {
  mode: { eager: true, dead: true, pattern: true, fair: true, unfair: true },
  rate: ANY,
  pattern: ANY,
} as const;
const SOURCE = {
  ...ORACLE,
  emit: ANY,
  type: ANY,
  weight: ANY,
  outOf: ANY,
  once: DEFAULT,
  burst: ANY,
  patient: ANY,
  backlog: DEFAULT,
} as const;
const SINK = { ...ORACLE, exposed: ANY } as const;
const SIDES = { auto: true, left: true, right: true, top: true, bottom: true } as const;
const PORT = { type: ANY, bundle: ANY, optional: ANY, side: SIDES } as const;

/** For the rules that count cycles: latency bounds, the marked graph, and the lemmas in the RTL. */
export const TIMED = {
  source: SOURCE,
  input: { ...SOURCE, ...PORT },
  sink: SINK,
  output: { ...SINK, ...PORT },
  queue: { size: ANY, init: ANY, flow: ANY, pipe: ANY },
  function: { apply: ANY, logicDelay: ANY },
  fork: { outputs: ANY, mode: { lazy: true, eager: true, strict: false }, apply: ANY },
  join: { inputs: ANY, mode: { lazy: true, strict: false, relaxed: false }, apply: ANY, logicDelay: ANY },
  switch: { when: ANY, by: ANY, outputs: ANY, follow: DEFAULT },
  merge: { inputs: ANY, policy: { 'round-robin': true, priority: true, restless: false }, hold: DEFAULT },
  delay: { cycles: ANY },
  shaper: { packets: ANY, cycles: ANY },
} as const satisfies ExhaustiveCover;

/** For the rules that know nothing of time: the invariants and the deadlock equations. */
export const UNTIMED = {
  ...TIMED,
  source: { ...TIMED.source, backlog: ANY },
  input: { ...TIMED.input, backlog: ANY },
  fork: { ...TIMED.fork, mode: { ...TIMED.fork.mode, strict: true } },
  join: { ...TIMED.join, mode: { ...TIMED.join.mode, strict: true } },
  merge: { ...TIMED.merge, policy: { ...TIMED.merge.policy, restless: true } },
  balancer: { outputs: ANY, mode: { ready: true, restless: true } },
} as const satisfies ExhaustiveCover;

/** What these hold shows at their ports in the end, so the untimed rules take them for queues. */
export const QUEUE_LIKE = {
  link: { delay: ANY, capacity: ANY, pipe: ANY },
  'dual-edge': {},
  synchroniser: {
    style: { asynchronous: true, mesochronous: true, pausible: true },
    size: ANY,
    stages: ANY,
    jitter: ANY,
    stuckAfter: DEFAULT,
  },
} as const satisfies ExhaustiveCover;

/** What a table does not cover of a node's kind and properties, as in `is a synchroniser`. */
export function gapIn(cover: Cover, { primitive, config }: NetworkNode): string | undefined {
  const { kind } = primitive;
  const covered = cover[kind];
  if (!covered) return `is a ${kind}`;
  if (!config) return 'has a faulty property';
  for (const [name, value] of Object.entries(config)) {
    const rule = covered[name] ?? DEFAULT;
    if (rule === ANY) continue;
    const isCovered = rule === DEFAULT ? value === defaultOf(kind, name) : rule[value];
    if (!isCovered) return `sets "${name}"`;
  }
  return undefined;
}

function defaultOf(kind: string, name: string): unknown {
  return new Map(propertiesOf(kind)).get(name)?.fallback;
}

/**
 * Behaviour can also come from beside the properties, as it does from a clock. So each member of a network is
 * - `covered`, if all rules allow for it or it has no effect on behaviour, or
 * - `timing`, if it only decides when things happen. Every clock ticks again and again, so the untimed rules still hold.
 *
 * A member that is neither needs a third role, which turns the untimed rules off too.
 */
type Roles<Owner> = Readonly<Record<keyof Owner, 'covered' | 'timing'>>;

const NETWORK_MEMBERS: Roles<Network> = {
  nodes: 'covered',
  channels: 'covered',
  assertions: 'covered',
  stateAssertions: 'covered',
  probes: 'covered',
  top: 'covered',
  channelsByPath: 'covered',
  constants: 'covered',
  declaredTypes: 'covered',
  typedPorts: 'covered',
  version: 'covered',
  clocks: 'timing',
};
const NODE_MEMBERS: Roles<NetworkNode> = {
  path: 'covered',
  place: 'covered',
  primitive: 'covered',
  config: 'covered',
  flows: 'covered',
  ports: 'covered',
  inputs: 'covered',
  outputs: 'covered',
  isTieOff: 'covered',
  owner: 'covered',
  clock: 'timing',
};
const CHANNEL_MEMBERS: Roles<NetworkChannel> = { from: 'covered', to: 'covered', places: 'covered', clock: 'timing' };

/** Makes a function that names a `timing` member in use, as in `has "clock"`. */
function timingGap<Owner>(roles: Roles<Owner>): (owner: Owner) => string | undefined {
  const members = (Object.keys(roles) as (keyof Owner & string)[]).filter((member) => roles[member] === 'timing');
  return (owner) => {
    const used = members.find((member) => isInUse(owner[member]));
    return used && `has "${used}"`;
  };
}

function isInUse(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : value !== undefined;
}

export const timingOfNetwork = timingGap<Network>(NETWORK_MEMBERS);
export const timingOfNode = timingGap<NetworkNode>(NODE_MEMBERS);
export const timingOfChannel = timingGap<NetworkChannel>(CHANNEL_MEMBERS);

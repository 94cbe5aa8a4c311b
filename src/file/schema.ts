// The shape of a model file. Values that have the right shape but make no sense are the checker's business,
// so that such a file still opens and shows its problems.
import * as z from 'zod/mini';
import { FORMAT_VERSION, RADIXES } from '../model/model';
import { WIDE_DIGITS } from '../model/values';
import type { PropertyType } from '../primitives/properties';
import { PRIMITIVES, propertiesOf } from '../primitives/registry';

const must = (what: string): { error: string } => ({ error: `must be ${what}` });

const text = z.string(must('a text in double quotes'));
const integer = z.int(must('an integer'));
const natural = integer.check(z.gte(0, must('at least 0')));
const number = z.number(must('a number'));
const flag = z.boolean(must('true or false'));
const list = <T extends z.ZodMiniType>(item: T): z.ZodMiniArray<T> => z.array(item, must('a list in [ ]'));
const byName = (value: z.ZodMiniType): z.ZodMiniType => z.record(z.string(), value, must('an object in { }'));
const object = (required: z.core.$ZodLooseShape, optional: z.core.$ZodLooseShape): z.ZodMiniObject =>
  z.strictObject(
    { ...required, ...Object.fromEntries(Object.entries(optional).map(([key, value]) => [key, z.optional(value)])) },
    must('an object in { }'),
  );

const point = z.tuple([number, number], must('a position such as [120, 40]'));
const count = z.union([number, text], must('an integer or an expression'));
const digits = must('an integer in quotes, such as "0x20000000000001"');
const wideInteger = object({ int: z.string(digits).check(z.regex(WIDE_DIGITS, digits)) }, {});
const packet = byName(z.union([number, text, wideInteger], must('an integer or a label')));
const packets = list(packet);

const fieldForm = { max: count, bits: count, labels: list(text) };
const variable = object({}, { ...fieldForm, init: count });
const rule = object(
  {},
  {
    name: text,
    in: list(text),
    take: list(text),
    peek: list(text),
    when: text,
    send: byName(text),
    set: text,
    goto: text,
  },
);

const PROPERTY_SHAPES: Record<PropertyType, z.ZodMiniType> = {
  count,
  ports: count,
  choice: text,
  flag,
  rate: number,
  pattern: text,
  emit: z.union(
    [text, packets],
    must('a set such as "dst in [0..3]", or a list of packets whose fields are integers or labels'),
  ),
  init: z.union([count, packets], must('a number of tokens, or a list of packets whose fields are integers or labels')),
  rewrite: text,
  rewrites: list(text),
  condition: text,
  conditions: list(text),
  integer: text,
  type: text,
  bundle: text,
  names: list(text),
  variables: byName(variable),
  rules: list(rule),
};

const repeatable = { for: text, if: text };
const drawing = { at: point, rotate: z.literal([0, 90, 180, 270], must('0, 90, 180 or 270')), flip: flag };

function nodeShape(kind: string, properties: z.core.$ZodLooseShape): z.ZodMiniObject {
  return object({ name: text, kind: z.literal(kind) }, { ...repeatable, ...properties, clock: text, ...drawing });
}

export const NODE_SHAPES: ReadonlyMap<string, z.ZodMiniObject> = new Map([
  ...[...PRIMITIVES.keys()].map((kind) => {
    const properties = Object.fromEntries(propertiesOf(kind).map(([name, { type }]) => [name, PROPERTY_SHAPES[type]]));
    return [kind, nodeShape(kind, properties)] as const;
  }),
  ['instance', nodeShape('instance', { module: text, args: byName(count), unfolded: flag })],
]);

const node = z.discriminatedUnion('kind', [...NODE_SHAPES.values()] as [z.ZodMiniObject], must('an object in { }'));
const assertion = object({}, { ...repeatable, maxWait: count, carries: text, error: text });
const channel = object(
  { name: text, from: text, to: text },
  { ...repeatable, via: list(point), unfolded: flag, assert: list(assertion) },
);
const forcing = object({ cycle: natural, node: text }, { oracle: flag, packet });
const scenario = object({}, { seed: natural, forced: list(forcing) });
const note = object({ text, at: point }, {});
const frame = object({ label: text, at: point, size: point }, {});
const radix = z.literal(RADIXES, must(RADIXES.join(' or ')));
const waveRow = object(
  {},
  { channel: text, queue: text, machine: text, probe: text, clock: text, group: text, compact: flag, radix },
);
const marker = object({ label: text, cycle: natural }, {});
const clock = object({ name: text, period: count }, { phase: count, dualEdge: flag });
const duration = number.check(z.gt(0, must('more than 0')));
const overhead = number.check(z.gte(0, must('at least 0')));
const technology = object({}, { tick: duration, tau: duration, window: duration, overhead });
const declaredField = object({}, fieldForm);
const member = object({ name: text }, { ...repeatable, type: text, reverse: flag });
const origin = object({ library: text, module: text, original: text }, { copy: text, constants: byName(integer) });
const stateAssertion = object({ name: text, always: text }, repeatable);
const probe = object(
  { name: text, start: text, end: text },
  { ...repeatable, startWhen: text, endWhen: text, key: text, check: text, max: count, within: count },
);
const module = object(
  { name: text },
  {
    description: text,
    params: byName(integer),
    nodes: list(node),
    channels: list(channel),
    assert: list(stateAssertion),
    probes: list(probe),
    notes: list(note),
    frames: list(frame),
    origin,
  },
);

const amount = z.union([natural, z.tuple([natural, natural])], must('a count, or a range such as [40, 60]'));
const amounts = byName(amount);
const mean = z.union([number, z.tuple([number, number])], must('a number, or a range such as [7.5, 8]'));
const bound = z.union([integer, wideInteger], must('an integer'));
const box = byName(
  z.union([z.tuple([bound, bound]), z.array(text)], must('a range such as [0, 7], or a list of labels')),
);
const evacuation = z.literal(['evacuated', 'deadlock'], must('"evacuated" or "deadlock"'));
const routing = object({}, { hops: natural, dependencies: natural, cyclic: flag, evacuation, conserved: flag });
const sizing = object({ added: natural, throughput: text }, {});
const expectation = object(
  {},
  {
    about: text,
    set: byName(integer),
    seed: natural,
    warmup: natural,
    cycles: natural,
    received: amounts,
    transfers: amounts,
    stalls: amounts,
    states: byName(text.check(z.regex(/^[TSRI ]*$/, must('a text of the letters T, S, R and I')))),
    packets: byName(packets),
    occupancy: byName(list(natural)),
    probes: byName(object({}, { count: amount, min: amount, max: amount, mean })),
    violates: list(text),
    routing,
    problem: text,
    deadlock: z.literal(['free', 'found'], must('"free" or "found"')),
    assertions: byName(z.literal(['holds', 'fails'], must('"holds" or "fails"'))),
    invariants: list(text),
    waits: byName(object({}, { bound: z.nullable(natural), exact: z.nullable(natural) })),
    latency: byName(byName(natural)),
    types: byName(list(box)),
    cause: z.literal(['direct', 'indirect', 'none'], must('"direct", "indirect" or "none"')),
    mistyped: list(text),
    throughput: byName(text),
    sized: sizing,
    slackMatched: sizing,
    retimed: z.tuple([number, number], must('two effective cycle times, such as [20, 15]')),
    words: byName(text),
    holds: list(text),
  },
);

const setting = z.union([number, text], must('a number or a text'));
const generator = object(
  { kind: text },
  { settings: byName(setting), edges: text, trace: text, flows: text, endpoint: text, fingerprints: byName(text) },
);

const percentiles = z.tuple([number, number, number, number], must('four latencies, such as [6, 9, 14, 21]'));
const sweptClass = object({ name: text, packets: natural }, { latency: number, percentiles });
const sweptPoint = object(
  { offered: number, accepted: number, packets: natural },
  {
    set: byName(integer),
    latency: number,
    margin: number,
    predicted: number,
    percentiles,
    transactions: z.tuple([number, number, number], must('three numbers: throughput, bandwidth and mean open')),
    classes: list(sweptClass),
    saturated: flag,
    deadlock: flag,
    stuck: flag,
    failed: flag,
    note: text,
    responseFlits: number,
    retimed: flag,
  },
);
const sweep = object(
  { name: text, circuit: text, cycles: natural, warmup: natural, seed: natural, points: list(sweptPoint) },
  { set: byName(integer), along: text, probe: text, scale: flag, class: text, unit: z.literal('tick', must('"tick"')) },
);

export const MODEL_SHAPE = object(
  {
    format: z.literal('garland', must('"garland"')),
    version: z.literal([1, FORMAT_VERSION], must(`1 or ${FORMAT_VERSION}`)),
    top: text,
    modules: list(module),
  },
  {
    $schema: text,
    title: text,
    description: text,
    faulty: text,
    behavioural: text,
    watch: z.literal(['sources', 'all'], must('"sources" or "all"')),
    constants: byName(integer),
    types: byName(byName(declaredField)),
    bundles: byName(list(member)),
    generator,
    clocks: list(clock),
    technology,
    scenario,
    expect: list(expectation),
    waves: list(waveRow),
    markers: list(marker),
    sweeps: list(sweep),
  },
);

/** The properties that an object may have, by the name of the list that it stands in. A module's `assert` is not a channel's. */
export const KNOWN_KEYS: Readonly<Record<string, readonly string[]>> = {
  '': Object.keys(MODEL_SHAPE.shape),
  types: Object.keys(declaredField.shape),
  bundles: Object.keys(member.shape),
  clocks: Object.keys(clock.shape),
  generator: Object.keys(generator.shape),
  technology: Object.keys(technology.shape),
  modules: Object.keys(module.shape),
  vars: Object.keys(variable.shape),
  rules: Object.keys(rule.shape),
  origin: Object.keys(origin.shape),
  channels: Object.keys(channel.shape),
  assert: Object.keys(assertion.shape),
  'modules.assert': Object.keys(stateAssertion.shape),
  probes: Object.keys(probe.shape),
  scenario: Object.keys(scenario.shape),
  forced: Object.keys(forcing.shape),
  notes: Object.keys(note.shape),
  frames: Object.keys(frame.shape),
  waves: Object.keys(waveRow.shape),
  markers: Object.keys(marker.shape),
  sweeps: Object.keys(sweep.shape),
  points: Object.keys(sweptPoint.shape),
  classes: Object.keys(sweptClass.shape),
  expect: Object.keys(expectation.shape),
};

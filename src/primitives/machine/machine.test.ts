import { describe, expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { primitiveCount } from '../../compile/network';
import { describeProblem } from '../../compile/problems';
import { firstUseOfVersion2 } from '../../elaborate/version';
import { machinesOf } from '../../sim/machines';
import { designOf, modelOf, moduleOf, traceOf } from '../../testing/models';

/** A machine `m` with a source before each input, and a sink behind each output on the channel of its name. */
function bench(machine, sources = {}, params?) {
  const { inputs = [], outputs = [] } = machine;
  const nodes = { m: { kind: 'machine', ...machine } };
  for (const input of inputs) nodes[`from ${input}`] = { kind: 'source', ...sources[input] };
  for (const output of outputs) nodes[`to ${output}`] = { kind: 'sink' };
  const channels = [
    ...inputs.map((name) => ({ name, from: `from ${name}.o`, to: `m.${name}` })),
    ...outputs.map((name) => ({ name, from: `m.${name}`, to: `to ${name}.i` })),
  ];
  return modelOf({ ...moduleOf('main', nodes, [], params), channels });
}

const problemsOf = (model) => compile(model).problems.map(describeProblem);
const run = (model, cycles) => traceOf(designOf(model), cycles);
const sentOn = (trace, name) => trace.flatMap(({ channels }) => (channels[name].irdy ? channels[name].data : []));
const numbers = { i: { emit: 'v in [0..3]' } };
const echo = (rule, rest = {}) => ({ inputs: ['i'], outputs: ['o'], rules: [{ take: ['i'], ...rule }], ...rest });

describe('a run', () => {
  test('a rule without an input sends a token, to two outputs at once', () => {
    const rules = [{ send: { a: 'v := n', b: '' }, set: 'n := (n + 1) % 3' }];
    const trace = run(bench({ outputs: ['a', 'b'], vars: { n: { max: 2, init: 1 } }, rules }), 5);
    expect(sentOn(trace, 'a')).toEqual([{ v: 1 }, { v: 2 }, { v: 0 }, { v: 1 }]);
    expect(sentOn(trace, 'b')).toEqual([{}, {}, {}, {}]);
  });

  test('a variable holds labels, and all values are read before any changes', () => {
    const vars = { now: { labels: ['z', 'a', 'm'] }, before: { labels: ['m', 'z', 'a'], init: 'a' } };
    const rule = { send: { o: 'was := before, at := state' }, set: 'now := op, before := now', goto: 'busy' };
    const emit = [{ op: 'm' }, { op: 'a' }];
    const trace = run(bench(echo(rule, { vars, states: ['rest', 'busy'] }), { i: { emit } }), 4);
    expect(trace.map(({ machines }) => machines.m)).toEqual([
      { state: 'rest', now: 'z', before: 'a' },
      { state: 'busy', now: 'm', before: 'z' },
      { state: 'busy', now: 'a', before: 'm' },
      { state: 'busy', now: 'm', before: 'a' },
    ]);
    expect(sentOn(trace, 'o').slice(0, 2)).toEqual([
      { op: 'm', was: 'a', at: 'rest' },
      { op: 'a', was: 'z', at: 'busy' },
    ]);
  });

  test.each([32, 63, 64, 200])('a variable of %i bits keeps its value', (bits) => {
    const written = (value) => (value > Number.MAX_SAFE_INTEGER ? { int: `0x${value.toString(16)}` } : Number(value));
    const [top, next] = [2n ** BigInt(bits) - 1n, 2n ** BigInt(bits - 1) + 5n].map(written);
    const machine = echo(
      { when: 'v != kept', send: { o: 'v := kept' }, set: 'kept := v' },
      { vars: { kept: { bits } } },
    );
    const trace = run(bench(machine, { i: { emit: [{ v: top }, { v: next }] } }), 4);
    expect(sentOn(trace, 'o')).toEqual([{ v: 0 }, { v: top }, { v: next }]);
    expect(trace[1].machines.m.kept).toEqual(top);
  });

  test.each([
    ['fair', [0, 1, 2, 0, 1, 2]],
    ['priority', [0, 0, 0, 0, 0, 0]],
  ])('with the policy %s, rules that are always enabled fire as %j', (policy, order) => {
    const rules = [0, 1, 2].map((k) => ({ send: { o: `k := ${k}` } }));
    expect(sentOn(run(bench({ outputs: ['o'], policy, rules }), 7), 'o').map(({ k }) => k)).toEqual(order);
  });

  test('has() guards a read', () => {
    const rules = [
      { take: ['i'], when: 'has(tag) && tag == 1', send: { o: '' } },
      { take: ['i'], when: '!has(tag)' },
    ];
    const trace = run(bench({ inputs: ['i'], outputs: ['o'], rules }, { i: { emit: [{}, { tag: 1 }] } }), 5);
    expect(sentOn(trace, 'o')).toEqual([{ tag: 1 }, { tag: 1 }]);
  });
});

describe('the order of rules', () => {
  const orderBits = (first, second) => {
    const rules = [first, second].map((rule) => ({ take: ['a'], peek: ['b'], ...rule }));
    const emit = 'v in [0..3] && w in [0..3] && t in {x, y, z}';
    const machine = { inputs: ['a', 'b'], states: ['p', 'q'], vars: { n: { max: 3 } }, rules };
    return machinesOf(designOf(bench(machine, { a: { emit }, b: { emit } })))[0].nets.order.length;
  };

  test.each([
    ["t == 'x'", "t == 'y'"],
    ['t in {x, y}', "t != 'x' && t != 'y'"],
    ['n < v', 'v <= n'],
    ['v < 2', '2 <= v && w == 0'],
    ["v == 0 || t == 'x'", "!(t == 'x' || v == 0)"],
    ['v in [0..w]', 'v not in [0..w]'],
    ['v == 0', 'a.v == 1'],
  ])('%s and %s need none', (first, second) => expect(orderBits({ when: first }, { when: second })).toBe(0));

  test.each([
    ["t != 'x'", "t != 'y'"],
    ['v < 2', 'v > 0'],
    ['n <= v', 'v <= n'],
    ['v == 0', 'b.v == 1'],
    ['v == 0 || w == 0', 'v == 1'],
    ["t with {x: y} == 'y'", "t with {z: y} != 'y'"],
  ])('%s and %s need one', (first, second) => expect(orderBits({ when: first }, { when: second })).toBe(1));

  test('rules of different states need none, and a bare name belongs to the packet of its own rule', () => {
    expect(orderBits({ in: ['p'] }, { in: ['q'] })).toBe(0);
    expect(orderBits({ when: 'v == 0' }, { take: ['b'], peek: [], when: 'v == 1' })).toBe(1);
  });
});

describe('problems', () => {
  const vars = { n: { max: 3 }, mode: { labels: ['on', 'off'] } };
  test.each([
    [{ take: ['j'] }, 'rules[0], take: The machine has no input "j"'],
    [{ peek: ['i'] }, 'rules[0], peek: The rule lists the input "i" twice'],
    [{ in: ['idel'] }, 'rules[0], in: The machine has no state "idel". Did you mean "idle"?'],
    [{ goto: 'gone' }, 'rules[0], goto: The machine has no state "gone"'],
    [{ send: { p: '' } }, 'rules[0], send.p: The machine has no output "p"'],
    [{ take: [], when: 'i.v == 0' }, 'when, column 1: The rule must take "i", or peek at it'],
    [{ take: [], when: 'm == 0' }, '"m" is no variable or parameter, and the rule reads no packet'],
    [{ when: 'w == 0' }, 'when, column 1: The packets that arrive here have no field "w"'],
    [{ when: 'has(n)' }, '"n" is the machine\'s own'],
    [{ when: 'state == 1' }, 'Expected a label'],
    [{ set: 'n := 0, v := 1' }, 'set, column 9: The machine has no variable "v"'],
    [{ set: "state := 'idle'" }, '"goto" changes the state'],
    [{ set: 'drop n' }, 'A variable cannot be dropped'],
    [{ set: 'n := n + 1' }, '"n" must stay in [0..3], but this can give 4'],
    [{ when: 'v > 0', set: 'n := v - 2' }, '"n" must stay in [0..3], but this can give -1'],
    [{ set: "mode := 'of'" }, `must stay in {on, off}, but this can give 'of'. Did you mean`],
    [{ set: 'mode := v' }, 'Expected a label, but "v" is an integer'],
    [{ set: 'n := 3 / v' }, 'The divisor can be 0'],
  ])('%j is refused', (rule, message) => {
    expect(problemsOf(bench(echo(rule, { vars }), numbers))).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    [{ when: 'n < 3', set: 'n := n + 1' }],
    [{ when: 'n + v <= 3', set: 'n := n + v' }],
    [{ when: 'v > 3', set: 'n := 9' }],
    [{ in: ['idle'], set: "n := state == 'idle' ? 0 : 9" }],
    [{ set: "mode := v > 3 ? 'neither' : 'on'" }],
  ])('%j keeps its variable within bounds', (rule) => {
    const machine = { inputs: ['i'], states: ['idle', 'busy'], vars, rules: [{ take: ['i'], ...rule }] };
    expect(problemsOf(bench(machine, numbers))).toEqual([]);
  });

  test.each([
    [{ states: [] }, 'at least one state'],
    [{ states: ['a', 'a'] }, '"a" is listed twice'],
    [{ slots: 0 }, '"slots" must be at least 1'],
    [{ vars: { state: { max: 1 } } }, 'That name stands for the current state'],
    [{ vars: { n: { max: 1, init: 2 } } }, '"init" must be from 0 to 1'],
    [{ vars: { n: { labels: ['a'], init: 'b' } } }, '"init" must be one of its labels'],
    [{ vars: { n: {} } }, 'needs "max", "bits" or "labels"'],
  ])('%j is refused', (machine, message) => {
    expect(problemsOf(bench({ inputs: ['i'], ...machine }))).toContainEqual(expect.stringContaining(message));
  });

  test('its ports all have different names', () => {
    const model = modelOf(moduleOf('main', { m: { kind: 'machine', inputs: ['p'], outputs: ['p'] } }, []));
    expect(problemsOf(model)).toContainEqual(expect.stringContaining('"p" is the name of an input too'));
  });

  test('an output on which nothing is sent gets a warning', () => {
    expect(problemsOf(bench(echo({})))).toEqual(['warning at m.o: No rule can send a packet on the output "o".']);
  });

  test('each faulty cell of the table is reported', () => {
    const rules = [{ in: ['x'], when: '1 +', goto: 'y' }, { set: 'z := 0' }];
    const places = compile(bench({ rules })).problems.map(({ place }) => `${place.item} ${place.part}`);
    expect(places).toEqual(['0 in', '0 when', '0 goto', '1 set']);
  });

  test('a name that could be two things is an error', () => {
    const reading = (name, own = {}) => echo({ when: `${name} == 0`, send: { o: '' } }, { vars: own });
    expect(problemsOf(bench(reading('v', { v: { max: 1 } }), numbers))[0]).toContain('both a variable and a field');
    expect(problemsOf(bench(reading('v'), { i: { emit: [{ v: 0 }] } }, { v: 1 }))[0]).toContain(
      'a parameter and a field',
    );
    expect(problemsOf(bench(reading('k', { k: { max: 1 } }), numbers, { k: 1 }))[0]).toContain('both a variable and a');
    expect(problemsOf(bench(reading('i.v', { v: { max: 1 } }), numbers))).toEqual([]);
  });

  test('a misspelt label gets a warning', () => {
    const machine = {
      inputs: ['i'],
      vars,
      rules: [{ take: ['i'], when: "state == 'idel' || mode in {of} || t == 'on'" }],
    };
    expect(problemsOf(bench(machine, { i: { emit: [{ t: 'a' }] } }))).toEqual([
      expect.stringContaining(`The machine has no state 'idel'. Did you mean "idle"?`),
      expect.stringContaining(`"mode" has no label 'of'.`),
      expect.stringContaining("No packet has the label 'on'."),
    ]);
  });

  test('a lazy fork into two inputs is a combinational cycle whatever the rules are, and a loop through an output is none', () => {
    const m = { kind: 'machine', inputs: ['a', 'b'], rules: [{ take: ['a'] }] };
    const forked = moduleOf('main', { s: { kind: 'source' }, f: { kind: 'fork' }, m }, [
      's.o > f.i',
      'f.o0 > m.a',
      'f.o1 > m.b',
    ]);
    expect(compile(modelOf(forked)).problems.map(({ code }) => code)).toContain('combinational-cycle');
    const ring = { kind: 'machine', inputs: ['i'], outputs: ['o'], rules: [{ send: { o: '' } }, { take: ['i'] }] };
    expect(problemsOf(modelOf(moduleOf('main', { m: ring }, ['m.o > m.i'])))).toEqual([]);
  });
});

test('an output carries just what the rules can send', () => {
  const machine = echo({ when: 'v > n', send: { o: 'gap := v - n, drop v' } }, { vars: { n: { max: 'k' } } });
  const { network, types } = designOf(bench(machine, numbers, { k: 1 }));
  expect(types[network.channelsByPath.get('o')].fields).toMatchObject([{ name: 'gap', lo: 1n, hi: 3n }]);
});

test('it needs version 2, and counts as one primitive', () => {
  const model = bench(echo({ send: { o: '' } }));
  expect(firstUseOfVersion2(model)).toEqual(['modules', 0, 'nodes', 0, 'kind']);
  expect(primitiveCount(designOf(model).network)).toBe(3);
});

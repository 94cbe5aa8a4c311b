import { describe, expect, test } from 'vitest';
import { verdictOf } from '../../testing/analyses';
import { dice, seeds } from '../../testing/dice';
import { errorsOf, open, refusal, transfersOf } from '../../testing/imports';
import { PRELUDE, randomProcess, ringDeadlocks, START, stepsOf, textOf } from '../../testing/madlProcesses';
import { designOf, traceOf } from '../../testing/models';

const modelOf = (text) => open({ 'net.madl': `${PRELUDE}\n${text}` }).model;
const deadlockIn = (text) => verdictOf(modelOf(text)).deadlock;
const machineOf = (text) =>
  modelOf(text)
    .modules.flatMap(({ nodes }) => nodes)
    .find(({ kind }) => kind === 'machine');
const tags = (packets) => packets.map(({ tag }) => tag);

const COUNTER = `struct count { n : [1:0]; };
  function zero() : count { n = 0; };
  function more(p : count) : count { n = p.n + 1; };
  process Counter(int top, chan in) => chan out {
    state Start() { trans { blue d <- in; next Run(zero()); }; };
    state Run(count c) {
      trans { red d <- in; guard c.n < top; c -> out; next Run(more(c)); };
      trans { red d <- in; guard c.n >= top; c -> out; next Start(); };
      trans { blue d <- in; next Run(c); };
    };
  };`;

test('a process is one machine, with a variable for each field of a parameter and a rule for each transition', () => {
  const text = `${COUNTER} Sink(Counter(2, Source(colour)));`;
  expect(modelOf(text).version).toBe(2);
  const { states, vars, rules } = machineOf(text);
  expect([states, vars]).toEqual([['Start', 'Run'], { c_n: { bits: 2 } }]);
  expect(rules.map(({ name, when, set }) => [name, when, set])).toEqual([
    ['Start_to_Run', "in_.tag == 'blue'", 'c_n := 0'],
    ['Run_to_Run', "in_.tag == 'red' && c_n < top", 'c_n := (c_n + 1) % 4'],
    ['Run_to_Start', "in_.tag == 'red' && c_n >= top", 'c_n := 0'],
    ['Run_to_Run_2', "in_.tag == 'blue'", undefined],
  ]);
});

test.each([
  ['c.n < 2', 'c.n == 2', 1],
  ['c.n <= 1', 'c.n > 1', 1],
  ['c.n <= 2', 'c.n == 2', 3],
  ['c.n >= 2', 'c.n < 3', 3],
  ['c.n != 1', 'c.n == 2', 3],
])('transitions under %s and %s need turns of their own only if both can hold', (first, second, sources) => {
  const { inputs } = machineOf(`struct count { n : [1:0]; }; process P() => chan o {
    state A() { trans { next B(0); }; };
    state B(count c) { trans { guard ${first}; red -> o; next B(c.n + 1); }; trans { guard ${second}; next A(); }; }; };
    Sink(P());`);
  expect(inputs.filter((name) => name.startsWith('may_'))).toHaveLength(sources);
});

test('instances of a process have their own integers', () => {
  const { a, b } = transfersOf(
    modelOf(`${COUNTER} process Feed() => chan o {
      state A() { trans { blue -> o; next B(); }; };
      state B() { trans { red -> o; next A(); }; }; };
      chan a := Counter(1, Feed()); chan b := Counter(3, Feed()); Sink(a); Sink(b);`),
  );
  expect([a, b].map((packets) => packets.slice(0, 6).map(({ n }) => n))).toEqual([
    [0, 1, 0, 1, 0, 1],
    [0, 1, 2, 3, 0, 1],
  ]);
});

test('a variable keeps clear of the fields of packets', () => {
  const { o } = transfersOf(
    modelOf(`struct inner { x : [0:0]; }; struct pkt { c : inner; };
      function part(p : pkt) : inner { x = p.c.x; };
      process P(chan i) => chan o {
        state A() { trans { pkt d <- i; next B(part(d)); }; };
        state B(inner c) { trans { pkt d <- i; c -> o; next A(); }; }; };
      chan o := P(Source(pkt)); Sink(o);`),
  );
  expect(new Set(o.map((packet) => JSON.stringify(packet)))).toEqual(
    new Set(['{"tag":"inner","x":0}', '{"tag":"inner","x":1}']),
  );
});

test('writing the name of a type gives each of its values', () => {
  const { o } = transfersOf(
    modelOf(`struct pkt { hue : colour; n : [0:0]; };
      process P() => chan o { state A() { trans { pkt -> o; next A(); }; }; }; chan o := P(); Sink(o);`),
  );
  expect([...new Set(o.map(({ hue, n }) => `${hue}${n}`))].sort()).toEqual(['blue0', 'blue1', 'red0', 'red1']);
});

test('a process asks whether its outputs are ready only where queues and sinks follow, in any module', () => {
  const wrapped = `process P() => chan o { state A() { trans { red -> o; next A(); }; }; };
    macro Outer() => chan o { let o := P(); }; macro Line(chan i) => chan o { let o := Queue(1, i); };`;
  expect(machineOf(`${wrapped} Sink(Line(Outer()));`).sending).toBe('ready');
  const merged = `${wrapped} chan o := Merge(Outer(), Source(blue)); Sink(o);`;
  expect(machineOf(merged).sending).toBe('restless');
  expect(new Set(tags(transfersOf(modelOf(merged)).o))).toEqual(new Set(['red', 'blue']));
});

test('in each cycle of a run, a random process takes one of its transitions or none', () => {
  let steps = 0;
  for (const seed of seeds(30)) {
    const d = dice(seed);
    const process = randomProcess(d, 2, 2);
    const ending = d.pick([
      'Sink(Queue(1, x)); Sink(y);',
      'Sink(Queue(1, Merge(x, y)));',
      'Sink(CtrlJoin(x, Source(red))); chan r, s := Switch(y, red, otherwise); Sink(r); DeadSink(s);',
    ]);
    const text = `${textOf('P', process)} chan a := Source(colour); chan b := Source(colour); chan x, y := P(a, b); ${ending}`;
    let possible = [START];
    for (const { channels } of traceOf(designOf(modelOf(text)), 60, seed)) {
      const moved = (name) => (channels[name].irdy && channels[name].trdy ? channels[name].data.tag : undefined);
      const seen = ['a', 'b', 'x', 'y'].map(moved);
      const at = (port, colour) => [0, 1].map((k) => (k === port ? colour : undefined));
      const explains = ({ input, output, colour }) =>
        String([...at(input, seen[input]), ...at(output, colour)]) === String(seen);
      const next = possible.flatMap((state) => stepsOf(process, state, seen).filter(explains)).map((step) => step.next);
      if (seen.some(Boolean)) steps++;
      else next.push(...possible);
      possible = [...new Map(next.map((state) => [JSON.stringify(state), state])).values()];
      expect(possible, text).not.toEqual([]);
    }
  }
  expect(steps).toBeGreaterThan(200);
});

test('verdicts on random rings of processes are those of an exhaustive search', () => {
  const counts = { found: 0, free: 0 };
  for (const seed of seeds(12)) {
    const d = dice(seed);
    const sizes = [d.int(1, 2), d.int(1, 2)];
    // Most random rings deadlock, so each seed draws until it has the verdict that it wants.
    const expected = seed % 2 === 0 ? 'found' : 'free';
    const isWanted = (ring) =>
      ring.every(({ transitions }) => transitions.some(({ read }) => !read)) &&
      ringDeadlocks(ring, sizes) === (expected === 'found');
    let ring;
    do ring = [randomProcess(d, 1, 1), randomProcess(d, 1, 1)];
    while (!isWanted(ring));
    const text = `${textOf('P', ring[0])} ${textOf('Q', ring[1])}
      chan a := Queue(${sizes[0]}, Q(b)); chan b := Queue(${sizes[1]}, P(a));`;
    expect(deadlockIn(text), text).toBe(expected);
    counts[expected]++;
  }
  expect(counts.free).toBe(counts.found);
});

describe('nothing is stored behind a process', () => {
  // Each sends two packets before it reads any.
  const TWICE = `process P(chan i) => chan o {
    state A() { trans { red -> o; next B(); }; };
    state B() { trans { red -> o; next C(); }; };
    state C() { trans { red d <- i; next D(); }; };
    state D() { trans { red d <- i; next A(); }; }; };`;

  test.each([
    [1, 'found'],
    [2, 'free'],
  ])('with queues of %i, the verdict is %s', (size, verdict) => {
    expect(deadlockIn(`${TWICE} chan a := Queue(${size}, P(b)); chan b := Queue(${size}, P(a));`)).toBe(verdict);
  });

  test('so it cannot write to a join in two steps', () => {
    const both = `process P() => chan x, chan y {
      state A() { trans { red -> x; next B(); }; };
      state B() { trans { red -> y; next A(); }; }; }; chan x, y := P();`;
    expect(deadlockIn(`${both} Sink(CtrlJoin(x, y));`)).toBe('found');
    expect(deadlockIn(`${both} Sink(CtrlJoin(Queue(1, x), y));`)).toBe('free');
  });

  test.each(['DeadSink(x);', 'DeadSink(Merge(x, PatientSource(blue)));'])(
    'and a write that is refused leaves it free to do something else, before %s',
    (ending) => {
      const model = modelOf(`process P(chan i) => chan x, chan y {
        state A() { trans { red d <- i; d -> x; next Stop(); }; trans { red d <- i; d -> y; next A(); }; };
        state Stop() {}; };
        chan source := Source(red); chan x, y := P(source); Sink(y); ${ending}`);
      expect(verdictOf(model, {}, ['source']).deadlock).toBe('free');
    },
  );
});

test('a process may pick the same transition twice, though another is enabled', () => {
  // Taking turns between the two, it would never get two reds in a row.
  expect(
    deadlockIn(`process Pick() => chan o {
        state A() { trans { red -> o; next A(); }; trans { blue -> o; next A(); }; }; };
      process Alternate(chan i) => chan o {
        state A() { trans { red d <- i; next B(); }; };
        state B() { trans { blue d <- i; d -> o; next A(); }; }; };
      Sink(Alternate(Queue(1, Pick())));`),
  ).toBe('found');
});

test('two processes that wait for each other deadlock, though no channel between them offers', () => {
  expect(
    deadlockIn(`process P(chan i) => chan o {
        state A() { trans { red d <- i; next B(); }; }; state B() { trans { red -> o; next A(); }; }; };
      chan a := Queue(1, P(b)); chan b := Queue(1, P(a));`),
  ).toBe('found');
});

test('a transition without a read that nothing leads to needs no hidden source', () => {
  expect(
    deadlockIn(`process P(chan i) => chan o {
        state A() { trans { red d <- i; d -> o; next A(); }; }; state B() { trans { red -> o; next A(); }; }; };
      Sink(P(Source(red)));`),
  ).toBe('free');
});

test('a process with a mistake that nothing uses is named in a note', () => {
  const { model, notes } = open({ 'net.madl': 'const t;\nprocess P() { state A() { oops }; };\nSink(Source(t));' });
  expect(errorsOf(model)).toEqual([]);
  expect(notes).toContain(
    'The process "P" is not used, and has a mistake at line 2: Expected "trans", but found "oops".',
  );
});

const inA = (transition) => `state A() { trans { ${transition} }; };`;

test.each([
  ['', 'The process "P" needs a state.'],
  ['state A(red c) {};', 'A process starts in its first state, which can have no parameters.'],
  ['state A() {}; state A() {};', 'The state "A" is declared twice.'],
  ['state A() {}; state B(red c, blue c) {};', 'The parameter, variable or constant "c" is declared twice.'],
  [inA('red -> o;'), 'This transition needs a "next".'],
  [inA('next A(); next A();'), 'A transition has at most one "next".'],
  [inA('red a <- i; red b <- i; next A();'), 'A transition has at most one read.'],
  [inA('red -> o; red -> o; next A();'), 'A transition has at most one write.'],
  [inA('red d = i; next A();'), 'Expected "<-", but found "=".'],
  [inA('red d <- i; d == red; next A();'), 'Expected "->", or "guard" before a condition, but found "==".'],
  [inA('next B();'), 'There is no state "B".'],
  [inA('next A(red);'), 'The state "A" takes 0 arguments, but gets 1.'],
  [inA('red d <- o; next A();'), 'A transition reads from one channel, which must be an input of its process.'],
  [inA('red -> i; next A();'), 'A transition writes to one channel, which must be an output of its process.'],
  [inA('color d <- i; next A();'), 'There is no type "color". Did you mean "colour"?'],
  [inA('3 -> o; next A();'), 'A packet must be a constant, or a value of a struct, an enum or a union.'],
  [inA('guard 3; next A();'), 'Expected a condition.'],
  [inA('wide -> o; next A();'), 'Writing a type takes a rule for each value, and this has more than the limit of 64.'],
  [`state A() { ${'trans { next A(); };'.repeat(201)} };`, 'The process takes more rules than the limit of 200.'],
])('refuses the process %#', (body, message) => {
  const files = {
    'net.madl': `${PRELUDE} struct wide { n : [31:0]; }; uses lib; Sink(P(Source(red)));`,
    'lib.madl': `\nprocess P(chan i) => chan o { ${body} };`,
  };
  expect(refusal(files)).toContain(`lib.madl: line 2: ${message}`);
});

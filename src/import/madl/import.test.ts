import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { dice, seeds } from '../../testing/dice';
import { errorsOf, MADL, open, refusal, transfersOf, wiringOf } from '../../testing/imports';

const modelOf = (text) => open({ 'net.madl': text }).model;
const run = (text, cycles?) => transfersOf(modelOf(text), cycles);
const distinct = (packets) => [...new Set(packets.map((packet) => Object.values(packet).join(' ')))].sort();
const sample = (name) => readFileSync(new URL(`../../testing/cases/${name}`, import.meta.url), 'utf8');
const COLOURS = 'enum colour { red; blue; }; const red; const blue;';

test('a macro is one module, whose integers stay parameters unless they shape the network', () => {
  const { model, notes } = open(MADL);
  expect(model.modules.map(({ name, params }) => [name, params])).toEqual([
    ['ring', { DEPTH: 4 }],
    ['Stop', { DEPTH: 4, id: 0 }],
  ]);
  expect(model.modules[0].nodes).toContainEqual({
    name: 'stop_2',
    kind: 'instance',
    module: 'Stop',
    args: { DEPTH: 'DEPTH', id: 2 },
  });
  expect(wiringOf(model.modules[0])).toContain('stop_2.out > stop_0.in');
  expect(notes.join(' ')).toMatch(/"free" holds for round robin only.*replaced by their values: STOPS\./);
  const moved = transfersOf(model, 100, { DEPTH: 50 });
  for (const stop of [0, 1, 2]) expect(distinct(moved[`home_${stop}`])).toEqual([`${stop} get pkt`, `${stop} put pkt`]);
});

test('a macro whose shape depends on an argument gives a module for each shape, and may recurse', () => {
  const model = modelOf(`const t; macro Line(int n, chan i) => chan o {
    if (n == 0) { let o := Vars(i); } else { let o := Queue(n, Line(n - 1, Cut(i))); }; };
    Sink(Line(2, Source(t))); Sink(Line(1, Source(t)));`);
  expect(model.modules.map(({ name, nodes }) => [name, nodes.find(({ kind }) => kind === 'queue')?.size])).toEqual([
    ['net', undefined],
    ['Line', undefined],
    ['Line_2', 1],
    ['Line_3', 2],
  ]);
  expect(errorsOf(model)).toEqual([]);
});

test("conditions and functions agree with JavaScript's, given MaDL's precedence", () => {
  const mod = (a, b) => ((a % b) + b) % b;
  for (const seed of seeds(25)) {
    const d = dice(seed);
    // Each is a text and its meaning.
    const atom = () =>
      d.pick([
        ['p.a', (p) => p.a],
        ['p.b', (p) => p.b],
        ['K', () => 3],
        ['2', () => 2],
      ]);
    const chain = (make, operators) =>
      d
        .list(0, 2, () => [d.pick(Object.keys(operators)), make()])
        .reduce(
          ([text, f], [sign, [more, g]]) => [`${text} ${sign} ${more}`, (p) => operators[sign](f(p), g(p))],
          make(),
        );
    const sum = () =>
      chain(() => chain(atom, { '*': (x, y) => x * y }), { '+': (x, y) => x + y, '-': (x, y) => x - y });
    const number = () => {
      const [text, f] = sum();
      return d.chance(0.5) ? [text, f] : [`${text} % K + 2`, (p) => mod(f(p), 5)];
    };
    const comparison = () => {
      const [[left, f], [right, g]] = [number(), number()];
      return d.pick([
        [`${left} < ${right}`, (p) => f(p) < g(p)],
        [`!(${left} == ${right})`, (p) => f(p) !== g(p)],
      ]);
    };
    const [[condition, holds], [value, result]] = [
      chain(comparison, { '&&': (x, y) => x && y, '||': (x, y) => x || y }),
      number(),
    ];
    const { all, yes, made } = run(
      `param int K = 3; struct s { a : [1:0]; b : [1:0]; };
      pred c(p : s) { ${condition} }; function f(p : s) : s { a = (${value}) % 4; b = p.a; };
      chan all := Source(s); chan yes, no := Switch(all, c, otherwise); chan made := Function(f, no); Sink(yes); Sink(made);`,
      80,
    );
    expect(yes, condition).toEqual(all.filter(holds));
    expect(made, value).toEqual(all.filter((p) => !holds(p)).map((p) => ({ tag: 's', a: mod(result(p), 4), b: p.a })));
  }
});

test('unions, nested structs and functions as arguments', () => {
  const { before, after } = run(`struct place { x : [0:0]; };
    union message { ask : struct { at : place; }; tell : struct { n : [1:0]; }; stop : struct {}; };
    function away(p : place) : place { x = p.x + 1 % 2; };
    function answer(m : message) : message {
      switch m { case ask : ask { at = away(m.ask.at) }; case tell : stop { }; case stop : tell { n = 3 }; } };
    macro Map(message f(message), chan i) => chan o { let o := Function(f, i); };
    chan before := Source(message); chan after := Map(answer, before); Sink(after);`);
  const blank = { ask_at_x: 0, tell_n: 0 };
  expect(distinct(before)).toEqual(['0 ask 0', '0 stop 0', '0 tell 0', '0 tell 1', '0 tell 2', '0 tell 3', '1 ask 0']);
  expect(after).toEqual(
    before.map(
      ({ tag, ask_at_x }) =>
        ({
          ask: { ...blank, tag, ask_at_x: 1 - ask_at_x },
          tell: { ...blank, tag: 'stop' },
          stop: { ...blank, tag: 'tell', tell_n: 3 },
        })[tag],
    ),
  );
});

test('a condition on one type is false of the others, and a type picks its own packets', () => {
  const { zero, token, rest } = run(`const tok; struct s { v : [0:0]; };
    chan zero, rest, token := Switch(Merge(Source(s), Source(tok)), s.v == 0, otherwise, tok); Sink(zero); Sink(rest); Sink(token);`);
  expect([zero, rest, token].map(distinct)).toEqual([['s 0'], ['s 1'], ['tok']]);
});

test('a switch without "otherwise" asserts its last case', () => {
  const { channels } = modelOf(`${COLOURS} chan a, b := Switch(Source(colour), red, blue); Sink(a); Sink(b);`)
    .modules[0];
  expect(channels.at(-1)).toMatchObject({ name: 'b', assert: [{ carries: "tag == 'blue'" }] });
});

const BIT = 'struct s { v : [0:0]; }; pred low(p : s) { p.v == 0 }; pred any(p : s) { p.v < 2 };';
const INCREMENT = `${BIT} function up(p : s) : s { v = p.v + 1; };`;

test.each([
  [sample('wrap.madl'), /^MaDL rejects a result of "inc" that lies outside its type\. That happens with .*v\W+1/],
  [sample('overlap.madl'), /^MaDL rejects a Switch whose cases overlap\. That happens with .*tag\W+b/],
  [`${BIT} function f(p : s) : s { v = p.v - 1; }; Sink(Function(f, Source(s)));`, /outside its type.*v\W+0/],
  [`${COLOURS} const green; function f(c : colour) : colour { green }; Sink(Function(f, Source(colour)));`, /outside/],
  [`${BIT} chan a, b, c, d := Switch(Source(s), low, false, any, otherwise); Sink(Merge(a, b, c, d));`, /overlap/],
  [`${COLOURS} chan a, b := Switch(Source(colour), colour, blue); Sink(a); Sink(b);`, /overlap.*blue/],
  [`${BIT} chan a, b := Switch(Source(s), low, s.v > 1); Sink(a); Sink(b);`, /no case for a packet.*v\W+1/],
  [`${INCREMENT} macro M(chan i) { Sink(Function(up, Vars(i))); }; M(Source(s));`, /"up" that lies outside/],
])('what MaDL rejects is an error of the model: %#', (text, message) => {
  expect(errorsOf(modelOf(text))).toMatchObject([{ code: 'type-error', message: expect.stringMatching(message) }]);
});

test('only the packets that can arrive count, and only the final result must fit', () => {
  const guarded = `${INCREMENT} chan a, b := Switch(Source(s), low, otherwise); Sink(b);`;
  expect(distinct(run(`${guarded} chan o := Function(up, a); Sink(o);`).o)).toEqual(['s 1']);
  expect(errorsOf(modelOf(`${guarded} chan c, d := Switch(a, any, s.v == 1); Sink(c); Sink(d);`))).toEqual([]);
  const { o } = run(`${INCREMENT} pred two(p : s) { p.v == 2 }; pred carries(p : s) { two(up(p)) };
    chan o, rest := Switch(Source(s), carries, otherwise); Sink(o); Sink(rest);`);
  expect(distinct(o)).toEqual(['s 1']);
});

test('a rule is checked with the values that parameters are given', () => {
  const model = modelOf(
    `param int K = 0; ${BIT} function f(p : s) : s { v = p.v + K; }; Sink(Function(f, Source(s)));`,
  );
  expect(compile(model).design).toBeDefined();
  expect(compile(model, { K: 1 }).problems).toMatchObject([{ severity: 'error', code: 'type-error' }]);
});

test('comments nest', () => {
  expect(errorsOf(modelOf(sample('nested.madl')))).toEqual([]);
  expect(refusal({ 'net.madl': '/* a /* b\n */\n */ const t;\n/* /* */' })).toContain(
    'line 4: This comment has no end',
  );
});

test('fields are renamed where they clash with a parameter, a keyword or the tag', () => {
  const text =
    'param int n = 1; struct s { n : [0:0]; in : [0:0]; tag : [0:0]; 名 : [0:0]; }; chan a, b := Switch(Source(s), s.n == n, otherwise); Sink(a); Sink(b);';
  expect(open({ 'net.madl': text }).notes.at(-1)).toBe(
    'Fields whose names were taken were renamed: tag is tag_, n is n_, in is in_.',
  );
  expect(run(text).a[0]).toMatchObject({ n_: 1, tag_: 's', tag: expect.any(Number), 名: expect.any(Number) });
});

test('FCtrlJoin passes its first packet if the predicate holds, else its second', () => {
  const { a, b, o } = run(`struct s { v : [1:0]; }; pred less(x : s, y : s) { x.v < y.v };
    chan a := Source(s); chan b := Source(s); chan o := FCtrlJoin(less, a, b); Sink(o);`);
  expect(o.length).toBeGreaterThan(50);
  expect(o.map(({ v }) => v)).toEqual(a.map(({ v }, k) => Math.min(v, b[k].v)));
});

test('LoadBalancer avoids an output that is not ready, and a source of an empty type sends nothing', () => {
  const { a, b, none } =
    run(`struct s { v : [0:0]; }; enum empty {}; chan a, b := LoadBalancer(Source(s)); DeadSink(a); Sink(b);
    function f(p : s) : s { v = p.v; }; chan none := Function(f, Source(empty)); Sink(none);`);
  expect([a, b.length > 100, none]).toEqual([[], true, []]);
});

test('a Buffer holds as many packets as it has slots, and loses none', () => {
  expect(run(`${COLOURS} chan i := Source(red); DeadSink(Buffer(3, i));`).i).toHaveLength(3);
  const { i, o } = run(`${COLOURS} chan i := Source(colour); chan o := Buffer(3, i); Sink(CtrlJoin(o, Source(red)));`);
  const reds = (packets) => packets.filter(({ tag }) => tag === 'red').length;
  expect(o.length).toBeGreaterThan(50);
  expect([0, 1, 2, 3]).toContain(reds(i) - reds(o));
});

test('a Buffer lets a packet pass one that is stuck, and a Queue does not', () => {
  const passed = (store) =>
    run(`${COLOURS} chan once := CtrlJoin(Source(red), limit); chan limit, used := Fork(PatientSource(red)); DeadSink(Queue(1, used));
    chan r, b := Switch(${store}(2, Merge(Queue(1, once), Source(blue))), red, blue); DeadSink(r); Sink(b);`).b.length;
  expect(passed('Buffer')).toBeGreaterThan(30);
  expect(passed('Queue')).toBeLessThan(10);
});

test('a LoadBalancer may feed a merge', () => {
  const { i, a, b } = run(
    `${COLOURS} chan i := Source(red); chan a, b := LoadBalancer(i); Sink(Merge(Cut(a), Source(blue))); DeadSink(b);`,
  );
  expect([a.length, b.length]).toEqual([i.length, 0]);
  expect(a.length).toBeGreaterThan(30);
});

test('a GuardQueue lets its second input through only while it is empty', () => {
  const text = (first) => `${COLOURS} enum empty {}; chan a := ${first}; chan b := Source(blue);
    chan r, o := Switch(GuardQueue(3, a, b), red, otherwise); DeadSink(r); Sink(o);`;
  const { a, b } = run(text('Source(red)'));
  expect([a.length, b.length < 10]).toEqual([3, true]);
  expect(run(text('Source(empty)')).b.length).toBeGreaterThan(100);
});

test('a channel that is read twice or never opens, and shows its fault', () => {
  expect(errorsOf(modelOf('const t; chan a := Source(t); Sink(a); Sink(a);'))[0].code).toBe('bad-channel');
  expect(errorsOf(modelOf('const t; chan a := Source(t);'))[0].code).toBe('open-port');
});

test.each([
  ['Sink(Qeue(2, Source(t)));', 'There is no primitive or macro "Qeue". Did you mean "Queue"?'],
  ['Sink(Queue(Source(t)));', 'Queue takes 1 channel after 1 other argument, but gets 0.'],
  ['chan a := Source(t); let a := Source(t);', 'The channel "a" is driven twice.'],
  ['bus<2> b; Sink(b[2]);', 'The bus "b" has 2 channels, so none has the index 2.'],
  ['macro M(chan i) { M(i); }; M(Source(t));', '"M" contains itself'],
  ['struct s { x : s; }; Sink(Source(s));', 'The type "s" is defined by itself.'],
  [
    'struct s { x : [0:0]; y : [0:0]; }; function f(p : s) : s { x = 1; }; Sink(Function(f, Source(s)));',
    'The field "y" gets no value.',
  ],
  ['param int n = 1 % 0;', 'The divisor is 0.'],
  ['Sink(Source(', 'Expected a name, a number or "(", but the file ends. It may have been cut off.'],
  ['<<<<<<< HEAD', 'The file has an unresolved merge conflict.'],
])('refuses %s', (text, message) => {
  expect(refusal({ 'net.madl': `const t; /* a\r\n comment */\n${text}` })).toContain(`net.madl: line 3: ${message}`);
});

test('a fault in a used file names it', () => {
  const files = { ...MADL, 'lib/stop.madl': MADL['lib/stop.madl'].replace('DEPTH', 'DEPHT') };
  expect(refusal(files)).toMatch(/^ring.madl: lib\/stop.madl: line 6: .*"DEPHT". Did you mean "DEPTH"/);
});

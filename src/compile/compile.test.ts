import { describe, expect, test } from 'vitest';
import { describeValues } from '../packets/type';
import { chain, conformanceFile, designOf, loadModel, modelOf, moduleOf, traceOf } from '../testing/models';
import { compile } from './compile';
import { describeProblem } from './problems';

const [SOURCE, QUEUE, SINK] = ['source', 'queue', 'sink'].map((kind) => ({ kind }));
const source = (emit) => ({ kind: 'source', emit });
const func = (apply) => ({ kind: 'function', apply });
const problemsOf = (model, severity = 'error') =>
  compile(model)
    .problems.filter((problem) => problem.severity === severity)
    .map(describeProblem);
const typeAt = (model, channel) => {
  const { types, network } = designOf(model);
  return types[network.channelsByPath.get(channel)].fields
    .map((field) => `${field.name}${field.optional ? '?' : ''} ${describeValues(field)}`)
    .join(', ');
};

/** A packet that goes round through `apply` until `exit` holds. */
const loop = (apply, exit = 'false', emit = [{ n: 0 }]) =>
  modelOf(
    moduleOf(
      'main',
      { s: source(emit), m: { kind: 'merge' }, q: QUEUE, w: { kind: 'switch', when: [exit] }, f: func(apply), k: SINK },
      ['s.o > m.i0', 'm.o > q.i', 'q.o > w.i', 'w.o0 > k.i', 'w.o1 > f.i', 'f.o > m.i1'],
    ),
  );

describe('properties', () => {
  test.each([
    [{ kind: 'queue', size: 0 }, 'n1, size: "size" must be at least 1, but it is 0.'],
    [{ kind: 'queue', size: 'k - 3' }, 'must be at least 1, but it is -1'],
    [{ kind: 'queue', size: 1.5 }, '1.5 is not an integer'],
    [{ kind: 'queue', size: '2^40' }, 'must be at most 1,048,576'],
    [{ kind: 'queue', size: '1 + kk' }, 'n1, size, column 5: "kk" is not a parameter of this module.'],
    [{ kind: 'queue', size: '4 / (k - 2)' }, 'This divides by 0.'],
    [{ kind: 'queue', init: 3 }, '3 initial packets do not fit 2 slots'],
    [{ kind: 'queue', init: [{ x: 2 ** 32 }] }, 'does not fit 32 bits'],
    [{ kind: 'shaper', packets: 3, cycles: 2 }, 'more packets than it has cycles'],
    [{ kind: 'delay' }, 'A delay needs "cycles".'],
    [{ kind: 'delay', cycles: -1 }, 'must be at least 0'],
  ])('%j is an error', (node, message) => {
    expect(problemsOf(chain([SOURCE, node, SINK], { k: 2 }))).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    [{ mode: 'fiar' }, 'Did you mean "fair"?'],
    [{ mode: 'pattern' }, 'needs a pattern'],
    [{ mode: 'pattern', pattern: '10x' }, 'column 3'],
    [{ rate: 1.5 }, 'from 0 to 1'],
    [{ emit: [] }, 'no packets'],
    [{ emit: 'x > 3' }, 'does not bound "x"'],
    [{ emit: 'x < 3 || y < 3' }, 'does not bound'],
    [{ emit: "c != 'a'" }, 'List its labels'],
    [{ emit: 'x in [0..2^32]' }, 'to 32 bits'],
    [{ emit: 'x in [-1..2^31]' }, 'to 32 bits'],
    [{ emit: 'x in [-2^40..0]' }, 'does not fit 32 bits'],
    [{ emit: 'x < 0' }, 'No packet satisfies'],
    [{ emit: 'x < 4 && y < 3 && x / y == 1' }, 'divisor can be 0'],
    [{ emit: "x < 4 && x == 'a'" }, 'Expected'],
  ])('a source with %j is an error', (properties, message) => {
    expect(problemsOf(chain([{ ...SOURCE, ...properties }, SINK]))).toEqual([expect.stringContaining(message)]);
  });
});

describe('types', () => {
  test.each([
    ['', '', ''],
    ['x < 4', '', 'x [0..3]'],
    ['x <= k && y == x + 1', '', 'x [0..2], y [1..3]'],
    ['x in [0..16] && y in [8..32]', 'drop *, r := x + y', 'r [8..48]'],
    ['x < 100', 'y := x - x', 'x [0..99], y 0'],
    ['x == 1 && y == 2', 'x := y, y := x', 'x 2, y 1'],
    ['x == 1 && y == 2', 'x := x, drop x, drop y', 'x 1'],
    ['p < 2^32', 'q := p, p := p % 3', 'p [0..2], q [0..4294967295]'],
    ['p < 2^32', 'p := p < 2^32 - 1 ? p + 1 : 0', 'p [0..4294967295]'],
    ['a < 2^32 && b < 2^32', 'drop *, h := a * b * a % 1000', 'h [0..999]'],
    ['c in {a, b} && d == c', 'c := c with {a: z}', 'c {b, z}, d {a, b}'],
    ['x in [-1..1]', 'y := x != 0 ? 6 / x : 0', 'x [-1..1], y [-6..6]'],
    ['x < 2', "x := x == 0 ? 'no' : 'yes'", 'x {no, yes}'],
    [
      [
        { a: 2 ** 31, b: 1 },
        { a: 1, b: 2 ** 31 },
      ],
      'drop *, p := a * b',
      'p 2147483648',
    ],
    [
      [
        { t: 'req', addr: 5 },
        { t: 'rsp', data: 9 },
      ],
      "v := t == 'req' ? addr : data, drop t",
      'addr? 5, data? 9, v [5..9]',
    ],
  ])('%j rewritten by %j gives %j', (emit, apply, type) => {
    expect(typeAt(chain([source(emit), func(apply), SINK], { k: 2 }), 'c1')).toBe(type);
  });

  test.each([
    ['dst < 4', 'x := 1 + dest', 'column 10: The packets that arrive here have no field "dest". Did you mean "dst"?'],
    [[{ a: 1 }, { b: 1 }], 'x := a', 'Some packets that arrive here have no field "a".'],
    ['x < 4', 'y := 8 % (x - 2)', 'column 10: The divisor can be 0.'],
    ['x < 2^32', 'x := x + 1', 'can outgrow 32 bits'],
    ['x < 2^32', 'x := x - 1', 'fits 32 bits neither signed nor unsigned'],
    ['c in {a}', 'x := c + 1', 'Expected an integer, but "c" is a label.'],
    ['x < 2', 'y := x with {a: b}', 'Expected a label, but "x" is an integer.'],
    ['x < 2', 'y := x > 0', 'is a condition'],
    ['x < 2', 'y := i1.x', 'no input i1'],
    ['x < 2', 'y := 2 ^ x', 'constant operands'],
    [[{ k: 1 }], 'y := k', 'both a parameter and a field'],
    [[{ x: 1 }, { x: 'a' }], '', 'an integer in some of its packets and a label in others'],
  ])('%j rewritten by %j is an error', (emit, apply, message) => {
    expect(problemsOf(chain([source(emit), func(apply), SINK], { k: 2 }))).toEqual([expect.stringContaining(message)]);
  });

  test('an unbounded counter is an error that suggests %', () => {
    expect(problemsOf(loop('n := n + 1'))).toEqual([expect.stringMatching(/outgrow 32 bits.*%/)]);
    expect(problemsOf(loop('n := n - 7'))).toEqual([expect.stringMatching(/outgrow 32 bits.*%/)]);
  });

  test.each([
    ['n := (n + 1) % 10', 'false', 'n [0..9]'],
    ['n := (n + 1) % 1000000', 'false', 'n [0..999999]'],
    ['n := (n + 1) % 2^32', 'false', 'n [0..4294967295]'],
    ['n := (n * 1664525 + 1013904223) % 2^32', 'false', 'n [0..4294967295]'],
    ['n := n + 1', 'n >= 5000000', 'n [0..5000000]'],
    ['n := n + 3', 'n == 3000000', 'n [0..3000000]'],
    ['n := n - 1', 'n == -100000', 'n [-100000..0]'],
  ])('the loop %j until %j has the type %j', (apply, exit, type) => {
    expect(typeAt(loop(apply, exit), 'c2')).toBe(type);
  });

  test('a bound that follows from another field holds', () => {
    expect(typeAt(loop('n := n + 1, sum := sum + n', 'n == 100', [{ n: 0, sum: 0 }]), 'c3')).toBe('n 100, sum 4950');
  });

  test('many fields stay cheap, related or not', () => {
    const names = Array.from({ length: 40 }, (_, k) => `f${k}`);
    const emit = names.map((name) => `${name} < 100`).join(' && ');
    expect(typeAt(chain([source(emit), func('f0 := f1'), SINK]), 'c1')).toMatch(/^f0 \[0..99\]/);
    expect(typeAt(chain([source(emit), func(`drop *, s := ${names.join(' + ')}`), SINK]), 'c1')).toBe('s [0..3960]');
  });

  test('the Spidergon keeps the relation between dst and src', () => {
    expect(typeAt(loadModel(conformanceFile('spidergon8.xmas.json')), 'eject5')).toBe(
      'colour {rsp}, dst 5, payload [0..4294967295], src 5',
    );
  });

  test('a rate or a pattern without its mode is a warning, and a label without its quotes is told apart', () => {
    const warnings = (mode) =>
      problemsOf(
        chain([
          { kind: 'source', mode, rate: 0.1 },
          { ...SINK, mode, pattern: '0' },
        ]),
        'warning',
      );
    expect(warnings(undefined)).toEqual([
      'warning at n0, mode: "rate" has no effect unless "mode" is fair or unfair.',
      'warning at n1, mode: "pattern" has no effect unless "mode" is pattern.',
    ]);
    expect(warnings('eager')).toEqual([]);
    expect(problemsOf(loop('', 'c == req', [{ c: 'req' }]))[0]).toContain("For the label, write 'req'.");
  });

  test('an unused label and a silent channel are warnings only', () => {
    const model = loop('', 'c in {rqe}', [{ c: 'req' }]);
    expect(problemsOf(model)).toEqual([]);
    expect(problemsOf(model, 'warning')).toEqual([
      'warning at c3: No packet can reach this channel.',
      `warning at w, when[0], column 1: No packet has the label 'rqe'. Did you mean "req"?`,
    ]);
  });
});

describe('structure', () => {
  const wire = moduleOf('wire', { in: { kind: 'input' }, out: { kind: 'output' } }, ['in.o > out.i']);
  const instance = (module, args?) => ({ kind: 'instance', module, args });
  const top = (nodes, links, ...modules) => modelOf(moduleOf('main', nodes, links), ...modules);

  test.each([
    [top({ s: SOURCE }, []), 'at s.o: Port "o" of "s" has no channel.'],
    [top({ s: SOURCE, k: SINK }, ['s.o > k.in']), '"k" has no input port "in". Its inputs are i.'],
    [top({ src: SOURCE, k: SINK }, ['scr.o > k.i']), 'There is no node "scr". Did you mean "src"?'],
    [top({ s: SOURCE, k: SINK, l: SINK }, ['s.o > k.i', 's.o > l.i']), 'use a fork'],
    [top({ 'a.b': SOURCE }, []), 'cannot contain a dot'],
    [top({ a: instance('wier') }, [], wire), 'Did you mean "wire"?'],
    [top({ a: instance('b') }, [], moduleOf('b', { m: instance('main') }, [])), 'contains itself: main → b → main'],
    [
      top({ s: SOURCE, w: instance('wire', { k: 1 }), k: SINK }, ['s.o > w.in', 'w.out > k.i'], wire),
      'has no parameter "k"',
    ],
    [top({ w: instance('wire') }, ['w.out > w.in'], wire), 'ring of plain wires'],
    [top({ f: func('') }, ['f.o > f.i']), 'combinational cycle'],
    [{ ...chain([SOURCE, SINK]), top: 'mian' }, 'Did you mean "main"?'],
  ])('fault %# is named', (model, message) => {
    expect(problemsOf(model)).toContainEqual(expect.stringContaining(message));
  });

  test('a ring is shown even while other ports are open and types are wrong', () => {
    const nodes = { s: SOURCE, f: { kind: 'fork' }, j: { kind: 'join', apply: 'x := y' } };
    const { problems } = compile(top(nodes, ['s.o > f.i', 'f.o0 > j.i0', 'f.o1 > j.i1']));
    expect(new Set(problems.map(({ code }) => code))).toEqual(
      new Set(['open-port', 'type-error', 'combinational-cycle']),
    );
    expect(
      problems
        .find(({ ring }) => ring)
        .ring.map(({ channel }) => channel)
        .sort(),
    ).toEqual(['c1', 'c2']);
  });

  test('arguments reach nested modules, and --set reaches the top', () => {
    const stage = moduleOf(
      'stage',
      { in: { kind: 'input' }, q: { kind: 'queue', size: 'n', init: 'n' }, out: { kind: 'output' } },
      ['in.o > q.i', 'q.o > out.i'],
      { n: 1 },
    );
    const main = moduleOf(
      'main',
      { s: SOURCE, a: instance('stage', { n: '2*k' }), b: instance('stage'), k: SINK },
      ['s.o > a.in', 'a.out > b.in', 'b.out > k.i'],
      { k: 2 },
    );
    expect(traceOf(designOf(modelOf(main, stage), { k: 3 }), 1)[0].queues).toEqual({ 'a.q': 6, 'b.q': 1 });
    expect(() => compile(modelOf(main, stage), { n: 3 })).toThrow('has no parameter "n"');
  });

  test('a half-drawn module that nothing uses does not stop the run', () => {
    const model = top({ s: SOURCE, k: SINK }, ['s.o > k.i'], moduleOf('draft', { q: QUEUE }, []));
    expect(problemsOf(model)).toEqual([]);
    expect(problemsOf(model, 'warning')).toHaveLength(2);
  });

  test('a hierarchy that doubles at each level is refused before it is expanded', () => {
    const levels = Array.from({ length: 60 }, (_, k) =>
      moduleOf(`m${k}`, k < 59 ? { a: instance(`m${k + 1}`), b: instance(`m${k + 1}`) } : {}, []),
    );
    expect(problemsOf(modelOf(...levels))).toEqual([expect.stringContaining('the limit is 500,000')]);
  });
});

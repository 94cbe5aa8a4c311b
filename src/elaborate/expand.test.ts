import { describe, expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { describeProblem } from '../compile/problems';
import { openModel } from '../file/open';
import { writeGarland } from '../file/write';
import { seeds } from '../testing/dice';
import { chain, designOf, traceOf, transfersOf } from '../testing/models';
import { randomArrays } from '../testing/randomArrays';
import { parseEnd, writeEnd } from './ends';

const I = 'i in [0..N-1]';
const modelOf = (nodes, channels, more = {}, others = []) => ({
  format: 'garland',
  version: 2,
  constants: { N: 64 },
  top: 'main',
  modules: [{ name: 'main', nodes, channels }, ...others],
  ...more,
});

/** N rows of a source, a queue and a sink. */
function rows({ src = {}, q = {}, a = {}, b = {} } = {}, more = {}) {
  return modelOf(
    [
      { name: 'src', kind: 'source', for: I, ...src },
      { name: 'q', kind: 'queue', for: I, ...q },
      { name: 'snk', kind: 'sink', for: I },
    ],
    [
      { name: 'a', for: I, from: 'src[i].o', to: 'q[i].i', ...a },
      { name: 'b', for: I, from: 'q[i].o', to: 'snk[i].i', ...b },
    ],
    more,
  );
}
const problemsOf = (model, settings?) => compile(model, settings).problems.map(describeProblem);
const pathsOf = (model, settings?) => compile(model, settings).network.nodes.map(({ path }) => path);
const sources = (node, more?) => pathsOf(modelOf([{ name: 's', kind: 'source', ...node }], [], more));

test.each(seeds(25))('random arrays run as their written-out twins do (seed %i)', (seed) => {
  const { model, twin } = randomArrays(seed);
  const trace = traceOf(designOf(model), 60);
  expect(trace).toEqual(traceOf(designOf(twin), 60));
  const leaving = trace.flatMap(({ channels }) => Object.entries(channels)).filter(([name]) => name.startsWith('out'));
  expect(leaving.some(([, { irdy, trdy }]) => irdy && trdy)).toBe(true);
});

describe('for and if', () => {
  test('a later range reads an earlier index, and an inverted one is empty', () => {
    expect(sources({ for: 'a in [0..2], b in [a+1..2]' })).toEqual(['s[0][1]', 's[0][2]', 's[1][2]']);
    expect(sources({ for: 'a in [1..0]' })).toEqual([]);
  });

  test('a condition leaves out copies, or the one item', () => {
    expect(sources({ for: 'a in [-1..2]', if: 'a != 0' })).toEqual(['s[-1]', 's[1]', 's[2]']);
    expect(sources({ if: 'N > 64' })).toEqual([]);
    expect(sources({ if: 'N == 64' })).toEqual(['s']);
  });

  test('settings change constants, and a parameter hides one', () => {
    expect(pathsOf(rows(), { N: 1 })).toEqual(['src[0]', 'q[0]', 'snk[0]']);
    const model = rows();
    model.modules[0].params = { N: 2 };
    expect(pathsOf(model)).toHaveLength(6);
    expect(() => compile(rows(), { M: 1 })).toThrow('The model has no constant or parameter "M".');
  });

  test('an assertion can be an array too', () => {
    const assert = [{ for: 'k in [0..i]', if: 'k > 0', maxWait: 'k' }];
    const { assertions } = designOf(rows({ b: { assert } }), { N: 3 }).network;
    expect(assertions.map(({ place, maxWait }) => `${place.channel} ${maxWait}`)).toEqual([
      'b[1] 1',
      'b[2] 1',
      'b[2] 2',
    ]);
  });

  test('a literal name wins over a subscript', () => {
    const model = modelOf(
      [
        { name: 'bus[7:0]', kind: 'source' },
        { name: 'q[k]', kind: 'queue' },
        { name: 'w[3:0]', kind: 'sink', for: 'k in [2..2]' },
      ],
      [
        { name: 'a', from: 'bus[7:0].o', to: 'q[k].i' },
        { name: 'b', for: 'k in [2..2]', from: 'q[k].o', to: 'w[3:0][k in [0..3] ? k : 0].i' },
      ],
    );
    expect(problemsOf(model)).toEqual([]);
    for (const { from, to } of model.modules[0].channels)
      for (const end of [from, to]) expect(writeEnd(parseEnd(model, model.modules[0], end))).toBe(end);
  });
});

describe('one mistake in an array of 64 is one problem', () => {
  test.each([
    [{ q: { size: 'i - 100' } }, /^error at q\[0\], size: .* -100\. The same goes for 63 more\.$/],
    [{ q: { size: 'j' } }, /^error at q\[0\], size, column 1: "j" is not/],
    [{ q: { for: 'i in [0..M]' } }, /^error at q, for, column 10: "M" is no constant, parameter or index here/],
    [{ q: { for: 'i < 3' } }, /names an index and its range/],
    [{ q: { for: 'N in [0..3]' } }, /"N" is a constant or a parameter/],
    [{ q: { for: 'i in [0..1], i in [0..1]' } }, /Two indices are named "i"/],
    [{ q: { if: 'i + 1' } }, /^error at q, if/],
    [{ a: { to: 'snc[i].i' } }, /There is no node "snc". Did you mean "src"\? The same goes for 63 more/],
    [{ a: { to: 'q[i+1].i' } }, /^error at a\[63\], to: There is no node "q\[64\]"/],
    [{ a: { to: 'q[j].i' } }, /In \[j\]: "j" is no constant/],
    [{ a: { to: 'q[i.i' } }, /is no end of a channel/],
    [{ a: { to: 'q[i].x' } }, /has no input port "x"/],
    [{ a: { to: 'q[0].i' } }, /already has the channel "a\[0\]"/],
    [{ a: { to: 'q[i].i:flit' } }, /is no bundle port/],
    [{ src: { emit: 'x in [0..i] && y > x' } }, /^error at src\[0\], emit/],
  ])('%j', (changes, message) => {
    expect(problemsOf(rows(changes)).filter((text) => text.startsWith('error'))).toEqual([
      expect.stringMatching(message),
    ]);
  });

  test('it points at the drawn item and at the copy', () => {
    const [{ place }] = compile(rows({ q: { size: '5 - i' } })).problems;
    expect(place).toMatchObject({ module: 'main', node: 'q[5]', drawn: 'q', property: 'size' });
  });

  test('ports that are counted by a formula are one pin', () => {
    const model = modelOf(
      [
        { name: 'm', kind: 'merge', inputs: 'N' },
        { name: 'k', kind: 'sink' },
      ],
      [{ name: 'c', from: 'm.o', to: 'k.i' }],
    );
    expect(problemsOf(model)).toEqual(['error at m.i0: Port "i0" of "m" has no channel. The same goes for 63 more.']);
  });
});

test('names must be unique only after expansion', () => {
  const twins = (second) => [
    { name: 's', kind: 'source', if: 'N > 1' },
    { name: 's', kind: 'source', if: second },
    { name: 'k', kind: 'sink' },
  ];
  const channels = [{ name: 'c', from: 's.o', to: 'k.i' }];
  expect(problemsOf(modelOf(twins('N <= 1'), channels))).toEqual([]);
  expect(problemsOf(modelOf(twins('N > 2'), channels))).toEqual([expect.stringContaining('Two nodes are named "s"')]);
});

test('a path that is empty in only some copies is no warning', () => {
  const routed = (condition) =>
    modelOf(
      [
        { name: 'src', kind: 'source', for: I, emit: 'x in [0..1]' },
        { name: 'sw', kind: 'switch', for: I, when: [condition] },
        { name: 'snk', kind: 'sink', for: `${I}, o in [0..1]` },
      ],
      [
        { name: 'a', for: I, from: 'src[i].o', to: 'sw[i].i' },
        { name: 'hit', for: I, from: 'sw[i].o0', to: 'snk[i][0].i' },
        { name: 'miss', for: I, from: 'sw[i].o1', to: 'snk[i][1].i' },
      ],
    );
  expect(problemsOf(routed('x == i'))).toEqual([]);
  expect(problemsOf(routed('x == i + 2'))).toEqual([expect.stringMatching(/^warning at hit\[0\]: No packet/)]);
});

describe('the limit holds before the copies are made', () => {
  test.each(['i in [0..10^9]', 'i in [0..10^5], j in [0..10^5]', 'i in [0..10^30], j in [1..0]'])('%s', (range) => {
    expect(compile(rows({ q: { for: range } })).problems).toMatchObject([{ code: 'limit', place: { node: 'q' } }]);
  });

  test('in arrays of instances of arrays', () => {
    const level = (k) => ({
      name: `m${k}`,
      nodes: [k < 5 ? { name: 'u', kind: 'instance', module: `m${k + 1}`, for: I } : { name: 'q', kind: 'queue' }],
      channels: [],
    });
    const model = modelOf([{ name: 'u', kind: 'instance', module: 'm0' }], [], {}, [0, 1, 2, 3, 4, 5].map(level));
    expect(problemsOf(model)).toEqual([expect.stringContaining('more than 500,000 nodes')]);
  });
});

describe('modules', () => {
  const lanes = {
    name: 'lanes',
    params: { count: 1, depth: 2 },
    nodes: [
      { name: 'in', kind: 'input', for: 'k in [0..count-1]', optional: true },
      { name: 'q', kind: 'queue', for: 'k in [0..count-1]', size: 'depth' },
      { name: 'out', kind: 'output', for: 'k in [0..count-1]', optional: true },
    ],
    channels: [
      { name: 'a', for: 'k in [0..count-1]', from: 'in[k].o', to: 'q[k].i' },
      { name: 'b', for: 'k in [0..count-1]', from: 'q[k].o', to: 'out[k].i' },
    ],
  };

  test('instances share an expansion unless a parameter that shapes it differs', () => {
    const node = {
      name: 'u',
      kind: 'instance',
      module: 'lanes',
      for: 'i in [0..3]',
      args: { count: 'i / 2 + 1', depth: 'i + 1' },
    };
    const instances = [...designOf(modelOf([node], [], {}, [lanes])).network.top.parts.values()];
    expect(new Set(instances.map(({ expanded }) => expanded)).size).toBe(2);
    expect([...instances[3].expanded.shape]).toEqual([['count', 2n]]);
    expect(instances.map(({ params }) => params.get('depth'))).toEqual([1n, 2n, 3n, 4n]);
  });

  test('an open optional input never offers, and an open output is never ready', () => {
    const nodes = [
      { name: 's', kind: 'source' },
      { name: 'u', kind: 'instance', module: 'lanes', args: { count: 2 } },
      { name: 'k', kind: 'sink' },
    ];
    const channels = [
      { name: 'enter', from: 's.o', to: 'u.in[0]' },
      { name: 'leave', from: 'u.out[1]', to: 'k.i' },
    ];
    const design = designOf(modelOf(nodes, channels, {}, [lanes]));
    expect(transfersOf(design, ['enter', 'leave'], 10).map(({ cycles }) => cycles)).toEqual([[0, 1], []]);
  });

  test('an unused module may contain itself', () => {
    const loop = { name: 'loop', nodes: [{ name: 'u', kind: 'instance', module: 'loop', for: I }], channels: [] };
    expect(compile({ ...rows(), modules: [...rows().modules, loop] }).design).toBeDefined();
  });
});

describe('bundles', () => {
  const bundles = {
    link: [{ name: 'flit' }, { name: 'credit', for: 'v in [0..1]', reverse: true }],
    other: [{ name: 'x' }],
  };
  const through = (channels, bundle = 'link') =>
    modelOf(
      [
        { name: 'rx', kind: 'input', bundle: 'link' },
        { name: 'tx', kind: 'output', bundle },
      ],
      channels,
      { bundles },
    );
  const whole = [{ name: 'c', from: 'rx.o', to: 'tx.i' }];

  test("the top module's ports are a source or a sink for each member, and a reverse one is patient", () => {
    const { nodes, channelsByPath } = designOf(through(whole)).network;
    expect(nodes.map(({ path, primitive, config }) => [path, primitive.boundary, config.patient])).toEqual([
      ['rx:flit', 'source', false],
      ['rx:credit[0]', 'sink', undefined],
      ['rx:credit[1]', 'sink', undefined],
      ['tx:flit', 'sink', undefined],
      ['tx:credit[0]', 'source', true],
      ['tx:credit[1]', 'source', true],
    ]);
    expect([...channelsByPath.keys()]).toEqual(['c:flit', 'c:credit[0]', 'c:credit[1]']);
  });

  test.each([
    [through(whole, 'other'), /rx.o carries the bundle "link", but tx.i carries "other"/],
    [through(whole, 'lnk'), /There is no bundle "lnk". Did you mean "link"/],
    [through([{ name: 'c', from: 'rx.o', to: 'tx.i:flit' }]), /Pick one member, as in rx.o:flit/],
    [
      through([{ name: 'c', from: 'rx.o:credit[0]', to: 'tx.i:credit[0]' }]),
      /runs against its bundle, so rx.o:credit\[0\] is a channel's "to"/,
    ],
    [through([{ name: 'c', from: 'rx.o:credit[2]', to: 'tx.i:flit' }]), /has no member "credit\[2\]"/],
    [{ ...through(whole), bundles: { link: [{ name: 'a', for: 'v in [0..Z]' }] } }, /bundles.link\[0\]: "Z" is no/],
  ])('a mistake is one problem (%#)', (model, message) => {
    expect(problemsOf(model)).toEqual([expect.stringMatching(message)]);
  });

  test('each member needs exactly one channel', () => {
    expect(problemsOf(through([...whole, { name: 'd', from: 'rx.o:flit', to: 'tx.i:flit' }]))[0]).toMatch(
      /already has/,
    );
    expect(problemsOf(through([{ name: 'd', from: 'rx.o:flit', to: 'tx.i:flit' }]))).toHaveLength(2);
  });
});

describe('the version', () => {
  const reopen = (text) => openModel('m.json', new TextEncoder().encode(text)).model;
  const plain = chain([{ kind: 'source' }, { kind: 'sink' }]);

  test('stays 1 until the document uses something of 2, and never goes back', () => {
    expect(reopen(writeGarland(plain)).version).toBe(1);
    expect(reopen(writeGarland({ ...plain, constants: { N: 1 } })).version).toBe(2);
    expect(reopen(writeGarland({ ...plain, version: 2 })).version).toBe(2);
  });

  test('of a file must be 2 for arrays', () => {
    const text = JSON.stringify({ ...rows(), constants: undefined, version: 1 });
    expect(() => reopen(text)).toThrow('This use of "for" needs "version": 2');
  });

  test('2 is written as it was read', () => {
    const { model } = randomArrays(1);
    expect(reopen(writeGarland(model))).toEqual(model);
  });
});

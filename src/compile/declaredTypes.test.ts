import { expect, test } from 'vitest';
import { chain, designOf, modelOf, moduleOf, traceOf } from '../testing/models';
import { asDeclared } from './asDeclared';
import { compile } from './compile';
import { describeProblem } from './problems';

const request = { dst: { max: 'N-1' }, op: { labels: ['write', 'read'] }, addr: { bits: 48 } };
const typed = (model, types: object = { request }) => ({ ...model, version: 2, constants: { N: 3 }, types });
const problemsOf = (model) => compile(model).problems.map((problem) => `${problem.code}: ${describeProblem(problem)}`);
const OUTPUT = { kind: 'output', type: 'request' };
const GOOD = { dst: 2, op: 'read', addr: 2 ** 48 - 1 };

test.each([
  [{}, /needs "max", "bits" or "labels"/],
  [{ max: 1, bits: 1 }, /only one of/],
  [{ max: 'N-4' }, /at least 0, but it is -1/],
  [{ max: 'M' }, /"M" is not a/],
  [{ max: '2^1024' }, /needs 1,025 bits/],
  [{ max: 2 ** 60 }, /not exact/],
  [{ bits: 0 }, /from 1 to 1,024/],
  [{ bits: 1025 }, /from 1 to 1,024/],
  [{ bits: 1.5 }, /not an integer/],
  [{ labels: [] }, /at least one label/],
  [{ labels: ['a', 'a'] }, /'a' is listed twice/],
])('the field %j is one problem, at its type', (field, message) => {
  const model = typed(
    chain([
      { kind: 'source', type: 't', emit: 'x > 0' },
      { kind: 'output', type: 't' },
    ]),
    { t: { y: { bits: 1 }, x: field } },
  );
  expect(compile(model).problems).toMatchObject([
    { code: 'bad-declaration', place: { property: 'types.t', item: 1 }, message: expect.stringMatching(message) },
  ]);
});

test('an unknown type gets a suggestion, on a port and on a member', () => {
  const port = typed(chain([{ kind: 'input', type: 'reqest' }, { kind: 'sink' }]));
  expect(problemsOf(port)).toEqual([expect.stringMatching(/at n0, type: There is no type "reqest".*"request"/)]);
  const bundled = typed(
    chain([
      { kind: 'input', bundle: 'link' },
      { kind: 'output', bundle: 'link' },
    ]),
  );
  expect(problemsOf({ ...bundled, bundles: { link: [{ name: 'a', type: 'reqest' }] } })).toEqual([
    expect.stringMatching(/^bad-declaration.*bundles\.link\[0\].*"request"/),
  ]);
});

test.each([
  [
    { ...GOOD, dst: 3 },
    /"dst" is from 0 to 2, but here it is 3\. That happens with addr=281474976710655 dst=3 op=read/,
  ],
  [{ ...GOOD, addr: 2 ** 48 }, /"addr" is from 0 to 2\^48-1, but here it is 281474976710656/],
  [{ ...GOOD, op: 'erase' }, /"op" is one of {write, read}, but here it is 'erase'/],
  [{ dst: 0, op: 'read' }, /has a field "addr", which a packet here lacks/],
  [{ ...GOOD, tag: 1 }, /has no field "tag"/],
])('a port refuses %j', (packet, message) => {
  const model = typed(chain([{ kind: 'source', emit: [GOOD, packet] }, OUTPUT]));
  expect(problemsOf(model)).toEqual([expect.stringMatching(/^type-error: error at n1, type/)]);
  expect(problemsOf(model)[0]).toMatch(message);
});

test('a port that many copies break in different ways is one problem', () => {
  const stage = moduleOf('stage', { in: { kind: 'input', type: 'request' }, snk: { kind: 'sink' } }, ['in.o > snk.i']);
  const each = { for: 'k in [0..7]' };
  const nodes = {
    src: { kind: 'source', type: 'request', ...each },
    f: { kind: 'function', apply: "dst := k, op := k == 1 ? 'erase' : op", ...each },
    s: { kind: 'instance', module: 'stage', ...each },
  };
  const main = moduleOf('main', nodes, ['src[k].o > f[k].i', 'f[k].o > s[k].in']);
  const model = typed(modelOf({ ...main, channels: main.channels.map((channel) => ({ ...channel, ...each })) }, stage));
  expect(problemsOf(model)).toEqual([expect.stringMatching(/error at s\[1\]\.in, type.*'erase'/)]);
});

test('only a port behind a widened set gets a mere warning', () => {
  const nodes = {
    a: { kind: 'source', emit: 'x in [0..2^32-1] && y in [0..2^32-1]' },
    f: { kind: 'function', apply: 'drop *, n := x * y % 1000' },
    rough: { kind: 'output', type: 'digit' },
    b: { kind: 'source', emit: [{ n: 10 }] },
    exact: { kind: 'output', type: 'digit' },
  };
  const model = modelOf(moduleOf('main', nodes, ['a.o > f.i', 'f.o > rough.i', 'b.o > exact.i']));
  expect(problemsOf(typed(model, { digit: { n: { max: 9 } } }))).toEqual([
    expect.stringMatching(/error at exact/),
    expect.stringMatching(/warning at rough.*not exact/),
  ]);
});

test('a typed source sends its whole type, or its set within the type', () => {
  const typeOf = (emit) => designOf(typed(chain([{ kind: 'input', type: 'request', emit }, OUTPUT]))).types[0].fields;
  expect(typeOf(undefined)).toMatchObject([{ hi: 2n ** 48n - 1n }, { lo: 0n, hi: 2n }, { labels: ['read', 'write'] }]);
  expect(typeOf("dst != 0 && op != 'read' && addr % 64 == 0")).toMatchObject([
    { hi: 2n ** 48n - 64n },
    { lo: 1n, hi: 2n },
    { labels: ['write'] },
  ]);
});

test.each([
  ['dts == 1', /has no field "dts".*"dst"/],
  ['op == read', /For the label, write 'read'/],
  ['dst > 2', /No packet of the type "request"/],
  [[{ ...GOOD, dst: 7 }], /^type-error.*"dst" is from 0 to 2/],
])('a typed source cannot emit %j', (emit, message) => {
  const model = typed(chain([{ kind: 'source', type: 'request', emit }, { kind: 'sink' }]));
  expect(problemsOf(model)).toEqual([expect.stringMatching(message)]);
});

test('types leave the inferred sets alone, and fix the layouts of the design as declared', () => {
  const emit = [GOOD, { ...GOOD, op: 'write', dst: 1 }].map((packet) => ({ ...packet, addr: 5, junk: 1 }));
  const design = designOf(
    typed(chain([{ kind: 'source', emit }, { kind: 'function', apply: 'drop junk' }, { kind: 'queue' }, OUTPUT])),
  );
  expect(design.types[2].fields).toMatchObject([{ lo: 5n, hi: 5n }, { lo: 1n, hi: 2n }, {}]);
  const declared = asDeclared(design);
  expect(declared.layouts[1].fields).toMatchObject([
    { name: 'dst', offset: 0, width: 2 },
    { name: 'op', offset: 2, width: 1, codes: ['write', 'read'] },
    { name: 'addr', offset: 3, width: 48 },
  ]);
  expect(traceOf(declared, 6)).toEqual(traceOf(design, 6));
});

test('has() tells whether a packet has a field, and guards a read', () => {
  const emit = [{ x: 1 }, {}, { x: 0, has: 2 }];
  const apply = 'y := has(x) ? x + 1 : 0, z := has(x) && x == 0 || has(none) ? 1 : 0, h := has(has) ? has : 0, drop *';
  const design = designOf(chain([{ kind: 'source', emit }, { kind: 'function', apply }, { kind: 'sink' }]));
  expect(design.model.version).toBe(2);
  expect(traceOf(design, 3).map(({ channels }) => channels.c1.data)).toEqual([
    { y: 2, z: 0, h: 0 },
    { y: 0, z: 0, h: 0 },
    { y: 1, z: 1, h: 2 },
  ]);
  const unguarded = chain([
    { kind: 'source', emit },
    { kind: 'function', apply: 'y := !has(x) && x == 0 ? 1 : 0' },
    { kind: 'sink' },
  ]);
  expect(problemsOf(unguarded)).toEqual([expect.stringMatching(/no field "x"/)]);
});

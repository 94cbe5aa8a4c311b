// What a declared type asks of a run, and how reports name the conditions of version 2.
import { expect, test } from 'vitest';
import { VcdWriter } from '../export/waves/vcd';
import { Simulation } from '../sim/simulation';
import { chain, designOf, modelOf, moduleOf } from '../testing/models';
import { compile } from './compile';

const messagesOf = (model) => compile(model).problems.map(({ message }) => message);

/** The messages of the first cycle in which an assertion fails. */
function firstFailures(design) {
  const simulation = new Simulation(design, {});
  while (simulation.cycle < 200 && simulation.violations().length === 0) simulation.run(1);
  return simulation.violations().map(({ message }) => message);
}

/** The square of 30 bits is too costly to follow exactly. Modulo 5 it is 0, 1 or 4. */
function squares(apply, port) {
  const nodes = [
    { kind: 'source', type: 'wide' },
    { kind: 'function', apply },
    { kind: 'output', type: 'port' },
  ];
  return { ...chain(nodes), version: 2, types: { wide: { a: { bits: 30 } }, port } };
}

test.each([
  ['a number out of bounds', 'a := a * a % 5', { a: { max: 3 } }],
  ['another label', "a := a * a % 5 == 4 ? 'odd' : 'even'", { a: { labels: ['even'] } }],
  ['a label for a number', "a := a * a % 5 == 4 ? 'odd' : 'even'", { a: { max: 3 } }],
  ['a missing field', 'a := a * a % 5', { a: { max: 4 }, b: { max: 1 } }],
  ['an extra field', 'a := a * a % 5, b := 1', { a: { max: 4 } }],
])('where the types are not exact, %s at a typed port fails the run', (_, apply, port) => {
  const { design, problems } = compile(squares(apply, port));
  expect(problems).toMatchObject([{ severity: 'warning', code: 'type-error' }]);
  expect(firstFailures(design)).toEqual([expect.stringContaining('c1 carries a packet that does not have the type')]);
});

test('a packet that only the widened set has fails no run', () => {
  const design = designOf(squares('a := a * a % 5 == 3 ? 9 : 1', { a: { max: 3 } }));
  expect(design.network.assertions.map(({ carries }) => carries.text)).toEqual(['a in [0..3]']);
  expect(firstFailures(design)).toEqual([]);
});

test('a name that is both a constant and a field is an error, in a typed source too', () => {
  const model = (emit, apply) => ({
    ...chain([{ kind: 'source', type: 't', emit }, { kind: 'function', apply }, { kind: 'sink' }]),
    version: 2,
    constants: { a: 1 },
    types: { t: { a: { bits: 3 } } },
  });
  expect(messagesOf(model('', ''))).toEqual([]);
  expect(messagesOf(model('a < 2', ''))).toEqual([expect.stringContaining('"a" is both a field of the type "t" and')]);
  expect(messagesOf(model('', 'b := a'))).toEqual([expect.stringContaining('"a" is both a constant and a field')]);
});

test('a failure names the copy of its assertion', () => {
  const model = { ...chain([{ kind: 'source', emit: [{ d: 2 }] }, { kind: 'sink' }]), version: 2 };
  model.modules[0].channels[0].assert = [{ carries: 'd != 2 * j', for: 'j in [0..3]' }];
  expect(firstFailures(designOf(model))).toEqual([
    'In cycle 0, c0 carries d=2, which does not meet d != 2 * j (with j = 1).',
  ]);
});

test('a VCD file spells copies of instances and queues as it does those of channels', () => {
  const each = { for: 'i in [-1..0]' };
  const inner = moduleOf('loop', { q: { kind: 'queue', init: 1, ...each } }, ['q[i].o > q[i].i']);
  Object.assign(inner.channels[0], each);
  const top = moduleOf('main', { u: { kind: 'instance', module: 'loop', ...each } }, []);
  const header = new VcdWriter(new Simulation(designOf({ ...modelOf(top, inner), version: 2 }), {})).header();
  for (const name of ['u_m1', 'u_0', 'q_m1_count', 'q_0_count', 'c0_0_valid']) expect(header).toContain(` ${name} `);
});

import { expect, it } from 'vitest';
import { InputError } from '../../model/errors';
import { designer } from './import';

const importFjson = (content: unknown, name: string) =>
  designer.convert([{ path: `${name}.fjson`, content, companions: new Map() }]);
const to = (id: string, port = 0) => ({ id, in_port: port });
const moduleOf = (...NETWORK: unknown[]) => importFjson({ NETWORK }, 'net').model.modules[0];

const EVERY_TYPE = {
  PACKET_TYPE: { hop: 8 },
  NETWORK: [
    {
      id: 'gen',
      type: 'source',
      outs: [to('copy')],
      fields: [{ init_types: 'hop > 1 && op in {get}' }],
      pos: { x: 14, y: -3, orientation: -90, scale: 100 },
    },
    { id: 'copy', type: 'xfork', outs: [to('wait'), to('step')] },
    { id: 'wait', type: 'queue', outs: [to('gate')], fields: [{ size: '3' }] },
    { id: 'step', type: 'function', outs: [to('gate', 1)], fields: [{ function: 'hop := hop - 1' }] },
    { id: 'gate', type: 'join', outs: [to('pick')], fields: [{ function: '0' }] },
    { id: 'pick', type: 'xswitch', outs: [to('mix'), to('mix', 1)], fields: [{ function: 'hop = 9/2' }] },
    { id: 'mix', type: 'merge', outs: [to('end')] },
    { id: 'end', type: 'sink' },
  ],
};

it('maps every type of component', () => {
  const { model, notes } = importFjson(EVERY_TYPE, 'all.v2');
  const { modules, ...header } = model;
  expect(header).toEqual({ format: 'garland', version: 1, title: 'all.v2', top: 'all_v2' });
  expect(modules.map(({ name }) => name)).toEqual(['all_v2']);
  expect(modules[0].nodes).toStrictEqual([
    {
      name: 'gen',
      kind: 'source',
      mode: 'fair',
      rate: 0.1,
      emit: 'hop > 1 && op in {get} && hop < 8',
      at: [10, 0],
      rotate: 270,
    },
    { name: 'copy', kind: 'fork' },
    { name: 'wait', kind: 'queue', size: 3 },
    { name: 'step', kind: 'function', apply: 'drop *, hop := hop - 1' },
    { name: 'gate', kind: 'join' },
    { name: 'pick', kind: 'switch', when: ['hop == 4'] },
    { name: 'mix', kind: 'merge' },
    { name: 'end', kind: 'sink', mode: 'fair', rate: 1 },
  ]);
  expect(modules[0].channels.map(({ name, from, to }) => `${name} ${from} ${to}`)).toEqual([
    'c0 gen.o copy.i',
    'c1 copy.o0 wait.i',
    'c2 copy.o1 step.i',
    'c3 wait.o gate.i1',
    'c4 step.o gate.i0',
    'c5 gate.o pick.i',
    'c6 pick.o0 mix.i0',
    'c7 pick.o1 mix.i1',
    'c8 mix.o end.i',
  ]);
  expect(notes).toEqual([
    'The format has no rates, so sources are fair with rate 0.1.',
    'The format has no rates, so sinks are fair with rate 1.',
    'The format names no arbitration, so merges are round-robin.',
    'Functions drop the fields that they do not assign.',
    'Source fields without an upper bound took theirs from PACKET_TYPE.',
    'Joins with token input 0 had their inputs swapped, because a Garland join passes the packet of i0.',
  ]);
});

it('keeps legal ids, renames dotted ones and notes each assumption once', () => {
  const NETWORK = ['a.b', 'a_b', '__proto__'].map((id) => ({ id, type: 'queue' }));
  const { model, notes } = importFjson({ NETWORK }, '');
  expect(model.top).toBe('main');
  expect(model.modules[0].nodes).toEqual(['a_b_2', 'a_b', '__proto__'].map((name) => ({ name, kind: 'queue' })));
  expect(notes).toEqual([
    'Names cannot contain dots, so dots in ids became underscores.',
    'Queues without a size hold 2 packets.',
  ]);
});

it('leaves ports open, and keeps the inputs of a join with token input 1', () => {
  const { channels } = moduleOf(
    { id: 'f', type: 'xfork', outs: [null, to('j')] },
    { id: 'j', type: 'join', fields: [{ function: 1 }] },
  );
  expect(channels).toEqual([{ name: 'c0', from: 'f.o1', to: 'j.i0' }]);
});

it.each([
  [{ type: 'composite' }, 'subnetwork: must name a file.'],
  [{ type: 'xfrok' }, 'type: "xfrok" is unknown. Did you mean "xfork"?'],
  [{ fields: [{ sise: 3 }] }, 'fields: "sise" is no known property. Did you mean "size"?'],
  [{ outs: [to('y')] }, 'outs[0]: there is no component "y".'],
  [{ outs: [to('x', 1)] }, 'outs[0]: "x" has no input 1, because a queue has 1 input.'],
  [{ outs: [null, to('x')] }, 'outs[1]: a queue has 1 output.'],
  [{ fields: [{ size: 1.5 }] }, 'size: must be a whole number.'],
  [{ pos: { x: 0 } }, 'pos.y: must be a number within ±1,000,000.'],
  [{ type: 'join', fields: [{ function: 2 }] }, "function: a join's token input must be 0 or 1."],
  [
    { type: 'crossbar' },
    'type: "crossbar" is unknown. The types are source, sink, queue, function, xfork, join, xswitch, merge, composite.',
  ],
  [{ type: 'xswitch' }, 'function: a switch needs a condition.'],
  [{ type: 'source', fields: [{ init_types: 'a 1' }] }, 'init_types, column 3: expected the end but found "1".'],
])('refuses %j', (change, message) => {
  expect(() => moduleOf({ id: 'x', type: 'queue', ...change })).toThrow(new InputError(`Component "x", ${message}`));
});

it('refuses duplicate ids', () => {
  const sink = { id: 'x', type: 'sink' };
  expect(() => moduleOf(sink, sink)).toThrow(new InputError('NETWORK[1]: the id "x" is already in use.'));
});

it('renames many clashing ids', () => {
  const id = (index: number) => index.toString(2).padStart(15, '0').replaceAll('0', '_').replaceAll('1', '.');
  const { nodes } = moduleOf(...Array.from({ length: 20_000 }, (_, index) => ({ id: id(index), type: 'sink' })));
  expect(new Set(nodes.map(({ name }) => name)).size).toBe(20_000);
});

it('answers mutated networks with a model or an InputError', () => {
  let seed = 1;
  const below = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;
  const values = [null, true, -1, 0.5, 1e308, '', '__proto__', [], [[]], {}, { toString: 1 }];
  const snippets = '( ) ! - ? : , ; /0 { } [ .. -> := p_hop if with && < é'.split(' ');
  const mutate = (value: unknown): unknown => {
    if (below(150) === 0) return values[below(values.length)];
    if (Array.isArray(value)) return value.map(mutate);
    if (typeof value === 'object' && value)
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mutate(item)]));
    if (typeof value !== 'string' || !value.includes(' ') || below(3) > 0) return value;
    const cut = below(value.length);
    return value.slice(0, cut) + snippets[below(snippets.length)] + value.slice(cut + below(3));
  };
  const outcomes = new Set<string>();
  for (let round = 0; round < 3000; round++) {
    try {
      outcomes.add(importFjson({ ...mutate(EVERY_TYPE) }, 'net').model.format);
    } catch (error) {
      outcomes.add(error instanceof InputError ? 'refused' : String(error));
    }
  }
  expect(outcomes).toEqual(new Set(['garland', 'refused']));
});

import { describe, expect, test } from 'vitest';
import { check, simulate } from '../api';
import { verdictOf } from '../testing/analyses';
import { designOf, modelOf, moduleOf, transfersOf } from '../testing/models';

const sinks = (count) => Object.fromEntries(Array.from({ length: count }, (_, k) => [`s${k}`, { kind: 'sink' }]));
const wires = (count) => Array.from({ length: count }, (_, k) => `sw.o${k} > s${k}.i`);
const routed = (emit, routing) => ({
  ...modelOf(
    moduleOf('main', { src: { kind: 'source', emit }, sw: { kind: 'switch', ...routing }, ...sinks(routing.outputs) }, [
      'src.o > sw.i',
      ...wires(routing.outputs),
    ]),
  ),
  version: 2,
});
const errorsOf = (model) => check(model).problems.filter(({ severity }) => severity === 'error');

describe('a switch by number', () => {
  test.each([
    ['dst in [0..3]', 3, 'dst: 3'],
    ['dst in [-1..1]', 3, 'dst: -1'],
    ['dst in [0..1]', 1, 'dst: 1'],
  ])('refuses %s on %i outputs', (emit, outputs, packet) => {
    const [error, ...others] = errorsOf(routed(emit, { by: 'dst', outputs }));
    expect([error.code, error.at, others]).toEqual(['type-error', 'sw', []]);
    expect(error.message.replace(/ ?[:=] ?/g, ': ')).toContain(packet);
  });

  test('needs its field even with one output', () => {
    expect(errorsOf(routed([{ a: 0 }], { by: 'dst', outputs: 1 }))).toMatchObject([{ code: 'type-error' }]);
  });

  test('does not ask a packet that follows', () => {
    const emit = [{ body: 0, dst: 1 }, { body: 1 }, { body: 1, dst: 9 }, { body: 0, dst: 2 }, { body: 0, dst: 0 }];
    const design = designOf(routed(emit, { by: 'dst', outputs: 3, follow: 'body == 1' }));
    expect(transfersOf(design, ['c1', 'c2', 'c3'], 5).map(({ cycles }) => cycles)).toEqual([[4], [0, 1, 2], [3]]);
  });

  test('reaches each of 256 outputs', () => {
    const emit = Array.from({ length: 256 }, (_, dst) => ({ dst }));
    const { sinks: received } = simulate(routed(emit, { by: '255 - dst', outputs: 256 }), { cycles: 256 });
    expect(Object.values(received)).toEqual(Array(256).fill(1));
  });

  test('is an assertion of the run where inference has widened', () => {
    const widened = {
      ...modelOf(
        moduleOf(
          'main',
          {
            q: { kind: 'queue', init: [{ n: 0 }] },
            step: { kind: 'function', apply: 'n := n < 99999 ? n + 1 : 0' },
            copy: { kind: 'fork' },
            sw: { kind: 'switch', by: 'n', outputs: 2 },
            ...sinks(2),
          },
          ['q.o > step.i', 'step.o > copy.i', 'copy.o0 > q.i', 'copy.o1 > sw.i', ...wires(2)],
        ),
      ),
      version: 2,
    };
    // The switch sees 1 in cycle 0, and 2 in cycle 1.
    expect(simulate(widened, { cycles: 5 }).violations).toMatchObject([{ cycle: 1, channel: 'c3' }]);

    const beside = routed('dst in [0..2]', { by: 'dst', outputs: 2 });
    const [top] = beside.modules;
    const nodes = [...top.nodes, { name: 'other', kind: 'instance', module: 'counter' }];
    const modules = [
      { ...top, nodes },
      { ...widened.modules[0], name: 'counter' },
    ];
    expect(errorsOf({ ...beside, modules })).toMatchObject([{ code: 'type-error', at: 'sw' }]);
  });
});

describe('an open output', () => {
  const tapped = (emit, routing) => ({
    ...modelOf(
      moduleOf(
        'main',
        { src: { kind: 'source', emit }, t: { kind: 'instance', module: 'tap' }, snk: { kind: 'sink' } },
        ['src.o > t.in', 't.out > snk.i'],
      ),
      moduleOf(
        'tap',
        {
          in: { kind: 'input' },
          sw: { kind: 'switch', by: 'dst', outputs: 2, ...routing },
          out: { kind: 'output' },
          spare: { kind: 'output', optional: true },
        },
        ['in.o > sw.i', 'sw.o0 > out.i', 'sw.o1 > spare.i'],
      ),
    ),
    version: 2,
  });
  const worm = (dst) => [{ flit: 'head', dst }, { flit: 'tail' }];

  test('is a warning if a packet can reach it, and a deadlock', () => {
    const model = tapped('dst in [0..1]', {});
    expect(check(model).problems).toMatchObject([{ severity: 'warning', code: 'open-output', at: 't.spare' }]);
    expect(verdictOf(model).witness.why).toContain('left open');
  });

  test('is no problem, no primitive and no sink if none can', () => {
    const model = tapped([{ dst: 0 }], {});
    expect(check(model)).toEqual({ primitives: 3, problems: [] });
    expect(simulate(model, { cycles: 5 }).sinks).toEqual({ snk: 5 });
    expect(verdictOf(model)).toMatchObject({ deadlock: 'free', warnings: [] });
  });

  test('is no warning for a packet that only follows another', () => {
    const follow = "flit != 'head'";
    expect(check(tapped(worm(0), { follow })).problems).toEqual([]);
    expect(check(tapped([...worm(0), ...worm(1)], { follow })).problems).toMatchObject([{ code: 'open-output' }]);
  });

  test('a packet that follows goes only where another does, or to the last output', () => {
    const { problems } = check(tapped(worm(1), { follow: "flit != 'head'" }));
    expect(problems).toMatchObject([{ code: 'open-output' }, { code: 'empty-channel', at: 'c1' }]);
  });

  test('cannot be forced', () => {
    const scenario = { forced: [{ cycle: 0, node: 't.spare', oracle: true }] };
    expect(errorsOf({ ...tapped([{ dst: 0 }], {}), scenario })).toMatchObject([{ code: 'bad-scenario' }]);
  });
});

import { expect, test } from 'vitest';
import { Simulation } from '../sim/simulation';
import { Timeline } from '../sim/timeline';
import { conformanceFile, designOf, loadModel, modelOf, moduleOf } from '../testing/models';
import { withChecks } from '../testing/probeReference';
import { compile } from './compile';
import { checksOf } from './network';

const controller = {
  kind: 'machine',
  inputs: ['i'],
  outputs: ['out'],
  states: ['idle', 'busy'],
  vars: { n: { max: 3 }, last: { labels: ['write', 'read'] }, big: { bits: 100 } },
  rules: [
    { in: ['idle'], take: ['i'], send: { out: '' }, set: 'n := (n + 1) % 4, last := op', goto: 'busy' },
    { in: ['busy'], goto: 'idle' },
  ],
};
const unit = moduleOf(
  'unit',
  {
    src: {
      kind: 'source',
      emit: [
        { id: 0, op: 'read', data: 1 },
        { id: 1, op: 'write' },
      ],
    },
    q: { kind: 'queue' },
    m: controller,
    snk: { kind: 'sink' },
  },
  ['src.o > q.i', 'q.o > m.i', 'm.out > snk.i'],
);
const top = moduleOf('main', { u: { kind: 'instance', module: 'unit', for: 'k in [0..N-1]' } }, [], { N: 2 });
const modelWith = (checks) => withChecks(modelOf(top, unit), checks);

/** Each problem as its code, its part, the text that it points at, and its message. */
function problemsOf(property, item) {
  return compile(modelWith({ [property]: [item] })).problems.map(({ code, place, message }) => {
    expect(place).toMatchObject({ module: 'main', property, item: 0 });
    return [code, place.part, place.span && item[place.part].slice(place.span.start, place.span.end), message];
  });
}

test('each copy in each instance has its path', () => {
  const inner = {
    ...unit,
    assert: [{ name: 'a', always: 'q.count < 3' }],
    probes: [{ name: 'p', start: 'c0', end: 'c2' }],
  };
  const outer = {
    assert: [
      { name: 'b', for: 'k in [0..N-1]', always: 'k == 0 || u[k-1].m.out.count <= u[k].m.n + 2' },
      { name: 'c', if: 'N > 2', always: 'u[2].q.count < 3' },
      { name: 'c', if: 'N <= 2', always: 'true' },
    ],
    probes: [{ name: 'r', for: 'k in [1..N-1]', start: 'u[k-1].c0', end: 'u[k].c0' }],
  };
  const { network } = designOf(withChecks(modelOf(top, inner), outer));
  const paths = ['b[0]', 'b[1]', 'c', 'u[0].a', 'u[1].a', 'r[1]', 'u[0].p', 'u[1].p'];
  expect(checksOf(network).map(({ path }) => path)).toEqual(paths);
  expect(network.probes[0].end).toMatchObject({ path: 'u[1].c0', channel: network.channelsByPath.get('u[1].c0') });
});

test.each([
  ["u[0].m.state != 'bsy'", "u[0].m.state != 'bsy'", /never 'bsy'. Did you mean "busy"/],
  ['u[0].m.last in {read, erase}', 'u[0].m.last in {read, erase}', /never 'erase'/],
  ['u[0].m.state == 1', '1', /Expected a label/],
  ["u[0].q.count == 'idle'", "'idle'", /Expected an integer/],
  ['u[0].m.stat == 1', 'stat', /Did you mean "state"/],
  ['u[N].q.count < 1', 'u', /no node "u\[2\]"/],
  ['u.q.count < 1', 'u', /one copy or member, such as "u\[0\]"/],
  ['u[0].count < 1', 'u', /is an instance/],
  ['u[0].m.ou.count < 1', 'm.ou', /Did you mean "m.out"/],
  ['u[0].m.count < 1', 'count', /It has state, n, last, big/],
  ['u[0].src.count < 1', 'u[0].src.count', /neither a machine nor a queue/],
  ['u[u[0].m.n].q.count < 1', 'u[0].m.n', /must be constant/],
  ['u[0].m.state == idle', 'idle', /no parameter/],
  ['u[0].q.count', 'u[0].q.count', /Expected a condition/],
  ['has(x)', 'has(x)', /asks about a packet/],
  ['', '', /the text ends/],
])('the assertion %s is refused', (always, text, message) => {
  expect(problemsOf('assert', { name: 'a', always })).toEqual([
    ['bad-assertion', 'always', text, expect.stringMatching(message)],
  ]);
});

test('arithmetic on state is checked, with its guards', () => {
  const codesOf = (always) => problemsOf('assert', { name: 'a', always }).map(([code, , text]) => [code, text]);
  expect(codesOf('4 / u[0].m.n > 0')).toEqual([['type-error', 'u[0].m.n']]);
  expect(codesOf('u[0].m.big < 5')).toEqual([['type-error', 'u[0].m.big']]);
  expect(codesOf('u[0].m.n == 0 || 4 / u[0].m.n > 0')).toEqual([]);
});

test.each([
  [{ start: 'u[0].c9' }, 'bad-probe', 'start', 'c9', /no channel "c9"/],
  [{ end: 'u[M].c0' }, 'bad-probe', 'end', 'M', /not a parameter/],
  [{ end: 'u[0].q.o' }, 'bad-probe', 'end', 'q', /no instance/],
  [{ end: '' }, 'bad-probe', 'end', '', /Name a channel/],
  [{ name: 'a.b' }, 'bad-probe', 'name', undefined, /dot/],
  [{ for: 'N in [0..1]' }, 'bad-probe', 'for', 'N', /cannot have that name/],
  [{ max: -1 }, 'bad-probe', 'max', undefined, /must be from 0/],
  [{ check: 'id == end.id' }, 'bad-probe', 'check', 'id', /start.id or end.id/],
  [{ check: 'i1.id == 0' }, 'bad-probe', 'check', 'i1', /"start" or "end"/],
  [{ key: 'start.id' }, 'bad-probe', 'key', 'start', /both packets/],
  [{ key: 'idd' }, 'type-error', 'key', 'idd', /At the start: .*no field "idd"/],
  [{ key: 'data', startWhen: "op == 'read'" }, 'type-error', 'key', 'data', /At the end: Some packets/],
  [{ check: 'start.id == end.tag' }, 'type-error', 'check', 'end.tag', /no field "tag"/],
  [{ check: 'start.id == end.op' }, 'type-error', 'check', 'start.id', /Expected a label/],
  [{ endWhen: 'last == 1' }, 'type-error', 'endWhen', 'last', /no field "last"/],
  [{ startWhen: "op == 'raed'" }, 'unused-label', 'startWhen', "op == 'raed'", /Did you mean "read"/],
  [{ startWhen: 'id > 5' }, 'bad-probe', 'startWhen', undefined, /No packet on u\[0\].c0/],
])('the probe %j has a problem', (changes, code, part, text, message) => {
  expect(problemsOf('probes', { name: 'p', start: 'u[0].c0', end: 'u[0].c2', ...changes })).toEqual([
    [code, part, text, expect.stringMatching(message)],
  ]);
});

test('a field need only be in the packets that count', () => {
  const when = "op == 'read'";
  const probe = { startWhen: when, endWhen: when, key: 'data', check: 'start.data == end.data' };
  expect(problemsOf('probes', { name: 'p', start: 'u[0].c0', end: 'u[0].c2', ...probe })).toEqual([]);
});

test('assertions and probes share their names', () => {
  const checks = { assert: [{ name: 'a', always: 'true' }], probes: [{ name: 'a', start: 'u[0].c0', end: 'u[0].c1' }] };
  expect(compile(modelWith(checks)).problems).toMatchObject([{ place: { property: 'probes', part: 'name' } }]);
});

test('in a module that nothing uses, a fault is a warning', () => {
  const spare = { ...top, name: 'spare', assert: [{ name: 'a', always: "u[1].m.state == 'bsy'" }] };
  const { problems, design } = compile({ ...modelOf(top, unit, spare), version: 2 });
  expect(problems).toMatchObject([{ severity: 'warning', code: 'bad-assertion', place: { module: 'spare' } }]);
  expect(checksOf(design.network)).toEqual([]);
});

test('a probe can watch a member of a bundle, but not a whole one', () => {
  const row = loadModel(conformanceFile('v2/credited-row.xmas.json'));
  const { network } = designOf(row);
  const member = [...network.channelsByPath.keys()].find((path) => path.includes(':credit['));
  const compiled = (path) =>
    compile({
      ...row,
      modules: row.modules.map((module) =>
        module.name === row.top ? { ...module, probes: [{ name: 'p', start: path, end: path }] } : module,
      ),
    });
  const computed = member.replace(/\[(\d+)\]/g, '[$1 + 1 - 1]');
  expect(compiled(computed).design.network.probes[0].start.channel).toBe(network.channelsByPath.get(member));
  expect(compiled(member.split(':')[0]).problems[0].message).toMatch(/Name one copy or member/);
});

test('a run stops once for each stretch in which an assertion is false, and says what it read', () => {
  const always = "u[0].m.big == 0 && (u[0].m.n != 2 || u[1].m.last == 'read')";
  const timeline = new Timeline(new Simulation(designOf(modelWith({ assert: [{ name: 'a', always }] }))));
  const stops = [];
  while (timeline.advance(20)) stops.push(...timeline.simulation.violations());
  // The machine takes a packet in cycles 1, 3, 5 and so on, so n is 2 in cycles 4 and 5, and every 8 cycles after.
  expect(stops.map(({ cycle }) => cycle)).toEqual([4, 12, 20]);
  expect(stops[0]).toMatchObject({
    name: 'a',
    message: 'In cycle 4, a does not hold: u[0].m.big is 0, u[0].m.n is 2, u[1].m.last is write.',
  });
});

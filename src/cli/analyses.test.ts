import { expect, test } from 'vitest';
import { amended } from '../testing/analyses';
import { fromRoot, workspace } from '../testing/cli';
import { chain, loadModel } from '../testing/models';

const example = (name) => fromRoot(`examples/${name}.xmas.json`);

test('types gives boxes at the sinks or where it is asked, and fails on a violation', () => {
  const { json, run } = workspace();
  const own = [{ colour: ['rsp'], dst: [5, 5], src: [5, 5], payload: [0, 2 ** 32 - 1] }];
  expect(json('types', example('spidergon'))).toMatchObject({ status: 0, types: { 'sink5.i': own }, violations: [] });
  expect(json('types', example('spidergon'), '--at', 'nowhere.i').status).toBe(2);
  const { status, stdout } = run('types', example('spidergon'), '--set', 'misroute=1', '--at', 'out5');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/can reach it from master6[^]*r5.c11 → out5/)]);
});

test('verify exits with 0, 1 or 3, and writes a run that sim replays', () => {
  const { json } = workspace({
    'broken.json': chain([{ kind: 'source' }, { kind: 'queue', size: 0 }, { kind: 'sink' }]),
  });
  expect(json('verify', example('fork-join'))).toMatchObject({
    status: 0,
    deadlock: 'free',
    dead: [],
    invariants: ['q1 + q2 = q3'],
  });

  const agents = ['verify', example('two-agents'), '--set', 'k=1'];
  const found = json(...agents, '--set', 'credits=3', '-o', 'run.json');
  expect(found).toMatchObject({ status: 1, deadlock: 'found', dead: ['P.c0', 'Q.c0'] });
  const { channels } = json('sim', 'run.json', '--cycles', String(found.run.cycle + 100), '--stats');
  expect(channels['P.c0'].stalls).toBeGreaterThanOrEqual(100);

  // Far too many states for any machine, and a candidate that no run reaches.
  const piped = amended(loadModel(example('two-agents')), { dx_P: { pipe: true } });
  const large = ['verify', 'piped.json', '--set', 'k=9', '--set', 'credits=10', '--timeout', '0.2'];
  expect(workspace({ 'piped.json': piped }).json(...large)).toMatchObject({ status: 3, deadlock: 'unknown', dead: [] });
  expect(json(...agents, '--timeout', '0').status).toBe(2);
  expect(json('verify', 'broken.json')).toMatchObject({ status: 1, problems: [{ code: 'bad-property' }] });
});

test('latency gives a bound and an exact wait for each channel, or null', () => {
  const { json, run } = workspace();
  expect(json('latency', example('latency-fabric'))).toMatchObject({
    status: 0,
    channels: { a: { bound: 18, exact: 14 }, x: { bound: null, exact: null } },
    routes: [{ source: 'P', bound: 50 }, { source: 'Q' }],
  });
  expect(run('latency', example('latency-fabric'), '--explain', 'f').stdout).toMatch(
    /6 {2}serveP holds a packet back for 5 cycles: 5 \+ 1 = 6/,
  );
});

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { workspace } from '../testing/cli';
import { chain, conformanceFile } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { runTestbench } from '../testing/rtlTools';
import { asserting } from '../testing/scenarios';

const good = chain([{ kind: 'source', emit: [{ v: 1 }, { v: 2 }] }, { kind: 'queue', size: 'k' }, { kind: 'sink' }], {
  k: 2,
});
const FILES = {
  good,
  faulty: chain([{ kind: 'source' }, { kind: 'function', apply: 'a := 1 + b' }, { kind: 'sink' }]),
  random: chain([{ kind: 'source', mode: 'fair' }, { kind: 'sink' }]),
  ring: readFileSync(conformanceFile('cyclic0.xmas.json'), 'utf8'),
  cut: JSON.stringify(good).slice(0, 90),
  asserted: asserting(good, { c1: [{ carries: 'v < 2' }] }),
  forced: { ...good, scenario: { seed: 4, forced: [{ cycle: 2, node: 'n2', oracle: false }] } },
  stale: { ...good, scenario: { forced: [{ cycle: 2, node: 'gone', oracle: false }] } },
  empty: { ...good, modules: [{ name: good.top, nodes: [], channels: [] }] },
  madl: 'const p; Sink(Source(p));',
  tar: 'a.wck'.padEnd(257, '\0') + 'ustar',
  holds: { ...good, expect: [{ cycles: 10, received: { n2: 9 } }] },
  fails: { ...good, expect: [{ about: 'all arrive', cycles: 10, received: { n2: 10 } }] },
};

describe('check', () => {
  test('counts the primitives of a sound model', () => {
    expect(workspace(FILES).json('check', 'good')).toEqual({ status: 0, primitives: 3, problems: [] });
  });

  test('gives the place of an error, to programs and to people', () => {
    const { json, run } = workspace(FILES);
    expect(json('check', 'faulty')).toMatchObject({
      status: 1,
      problems: [{ severity: 'error', code: 'type-error', message: expect.any(String), at: 'n1', column: 10 }],
    });
    expect(run('check', 'faulty').stdout).toContain('faulty: error at n1, apply, column 10: ');
  });

  test('shows the ring of a combinational cycle', () => {
    const { status, problems } = workspace(FILES).json('check', 'ring');
    expect(status).toBe(1);
    expect(problems.find(({ code }) => code === 'combinational-cycle').ring.length).toBeGreaterThan(1);
  });
});

describe('sim', () => {
  test('reports sinks, channels and queues, with a parameter set', () => {
    expect(workspace(FILES).json('sim', 'good', '--cycles', '10', '--stats', '--set', 'k=1')).toEqual({
      status: 0,
      cycles: 10,
      seed: 1,
      sinks: { n2: 5 },
      channels: { c0: { transfers: 5, stalls: 5, idle: 0 }, c1: { transfers: 5, stalls: 0, idle: 5 } },
      queues: { n1: { mean: 0.5, max: 1, histogram: [5, 5] } },
      latency: {
        all: { packets: 5, mean: 1.8, min: 1, p50: 2, p90: 2, p99: 2, max: 2 },
        sinks: { n2: expect.objectContaining({ mean: 1.8 }) },
        pairs: [expect.objectContaining({ source: 'n0', sink: 'n2', mean: 1.8 })],
      },
    });
  });

  test('repeats a run for the same seed only', () => {
    const { json } = workspace(FILES);
    const [a, b, c] = ['7', '7', '8'].map((seed) => json('sim', 'random', '--cycles', '1e4', '--seed', seed).sinks);
    expect(a).toEqual(b);
    expect(a).not.toEqual(c);
  });

  test('replays the scenario, unless told not to', () => {
    const { json } = workspace(FILES);
    expect(json('sim', 'forced', '--cycles', '10')).toMatchObject({ seed: 4, sinks: { n2: 8 } });
    expect(json('sim', 'forced', '--cycles', '10', '--seed', '9')).toMatchObject({ seed: 9, sinks: { n2: 8 } });
    expect(json('sim', 'stale', '--cycles', '10', '--no-scenario')).toMatchObject({ seed: 1, sinks: { n2: 9 } });
    expect(json('sim', 'stale', '--cycles', '10')).toMatchObject({ status: 1, problems: [{ code: 'bad-scenario' }] });
    expect(json('check', 'stale').status).toBe(1);
  });

  test('stops after the cycle in which an assertion fails, and exits with 1', () => {
    const { json, run } = workspace(FILES);
    const violations = [{ cycle: 2, channel: 'c1' }];
    expect(json('sim', 'asserted', '--cycles', '2')).toMatchObject({ status: 0, violations: [] });
    expect(json('sim', 'asserted', '--cycles', '10')).toMatchObject({ status: 1, cycles: 3, violations });
    expect(json('sim', 'asserted', '--cycles', '10', '--keep-going')).toMatchObject({
      status: 1,
      cycles: 10,
      violations,
    });
    expect(run('sim', 'asserted', '--cycles', '10').stdout).toContain('In cycle 2, c1 carries v=2');
    expect(json('test', 'asserted')).toMatchObject({ status: 1, failed: 1 });
  });

  test('lists coverage, and writes CSV', () => {
    const { run, path } = workspace(FILES);
    const { stdout } = run('sim', 'forced', '--cycles', '3', '--coverage', '--csv', 'out.csv');
    expect(stdout).toContain('0 channels never transferred.\n\n1 channel never stalled:\n  c0\n');
    expect(readFileSync(path('out.csv'), 'utf8')).toContain('\r\nchannel,c1,,1,1,1,');
  });

  test('writes a trace and a VCD file', () => {
    const { run, path } = workspace(FILES);
    expect(run('sim', 'good', '--cycles', '2', '--trace', 'out/t.jsonl', '--vcd', 'out/w.vcd').status).toBe(0);
    expect(readdirSync(path('out')).sort()).toEqual(['t.jsonl', 'w.vcd']);
    expect(readFileSync(path('out/t.jsonl'), 'utf8').split('\n')).toEqual([
      '{"cycle":0,"channels":{"c0":{"irdy":1,"trdy":1,"data":{"v":1}},"c1":{"irdy":0,"trdy":1}},"queues":{"n1":0}}',
      expect.stringContaining('"cycle":1'),
      '',
    ]);
    expect(readFileSync(path('out/w.vcd'), 'utf8')).toMatch(/c1_valid.*\n#10\n.*\n#20\n$/s);
  });
});

describe('export', () => {
  rtlTest('writes RTL that passes its testbench', async () => {
    const { json, path } = workspace(FILES);
    const { status, files } = json('export', 'good', '--format', 'rtl', '-o', 'rtl', '--cycles', '12');
    expect(status).toBe(0);
    expect(files).toEqual(expect.arrayContaining(['rtl/files.f', 'rtl/main.sv', 'rtl/tb.sv']));
    const written = new Map(readdirSync(path('rtl')).map((name) => [name, readFileSync(path(`rtl/${name}`), 'utf8')]));
    expect(written.get('tb.sv')).toContain('CYCLES = 12;');
    expect(await runTestbench(written)).toBe('PASS');
  });

  test('names the modules of an earlier export, and leaves them', () => {
    const { json, run, path } = workspace(FILES);
    const command = ['export', 'good', '--format', 'rtl', '-o', 'rtl'];
    expect(json(...command).others).toBeUndefined();
    writeFileSync(path('rtl/main_gone.sv'), 'module main_gone; endmodule');
    expect(json(...command).others).toEqual(['rtl/main_gone.sv']);
    expect(run(...command).stdout).toContain('rtl/main_gone.sv was there already');
  });

  test('takes the style of the reset and the ports, and lays out the diagram', () => {
    const { run, path } = workspace(FILES);
    const style = ['--reset-polarity', 'high', '--reset-style', 'async', '--ports', 'axi-stream'];
    expect(run('export', 'good', '--format', 'rtl', '-o', 'rtl', ...style).status).toBe(0);
    expect(readFileSync(path('rtl/main_queue.sv'), 'utf8')).toContain('posedge aclk or posedge areset');
    expect(readFileSync(path('rtl/diagram.svg'), 'utf8')).toContain('>n1<');
  });

  test('refuses RTL for a model that is wrong on purpose, even if it does not compile', () => {
    const { json } = workspace({ marked: { ...FILES.faulty, faulty: 'It reads a field that is not there.' } });
    expect(json('export', 'marked', '--format', 'rtl', '-o', 'rtl')).toMatchObject({
      status: 1,
      problems: [{ code: 'no-rtl', message: expect.stringContaining('It reads a field that is not there.') }],
    });
  });

  test('writes a Garland file with the parameters that were set', () => {
    const { run, path } = workspace(FILES);
    expect(run('export', 'good', '--format', 'garland', '-o', 'copy', '--set', 'k=5').status).toBe(0);
    expect(JSON.parse(readFileSync(path('copy'), 'utf8')).modules).toEqual([{ ...good.modules[0], params: { k: 5 } }]);
  });
});

describe('test', () => {
  test('exits with 0 when every expectation holds', () => {
    expect(workspace(FILES).json('test', 'holds')).toMatchObject({ status: 0, passed: 1, failed: 0 });
  });

  test('exits with 1 and says what differed', () => {
    const { json, run } = workspace(FILES);
    expect(json('test', 'holds', 'fails')).toMatchObject({ status: 1, passed: 1, failed: 1 });
    expect(run('test', 'fails').stdout).toMatch(/FAIL all arrive\n +n2: expected 10 received, got 9\./);
  });
});

test('a model file may replace the one that it was made from', () => {
  const { run, path } = workspace(FILES);
  const { status, stderr } = run(...'export good --set k=7 --format garland -o good --rankings'.split(' '));
  expect([status, stderr]).toEqual([0, 'note: --rankings has no effect with --format garland.\n']);
  expect(JSON.parse(readFileSync(path('good'), 'utf8')).modules[0].params).toEqual({ k: 7 });
});

test.each(['sim faulty --cycles 1', 'export faulty --format rtl -o rtl'])('garland %s exits with 1', (line) => {
  expect(workspace(FILES).json(...line.split(' '))).toMatchObject({ status: 1, problems: [{ code: 'type-error' }] });
});

test.each([
  ['check absent', 'absent: There is no such file.'],
  ['check .', '.: It holds several models.'],
  ['check cut', /^cut: line 1, column \d+: The file ends too early/],
  ['check good --set depth=3', '"depth"'],
  ['check good --set k', 'NAME=VALUE'],
  ['sim good', '--cycles'],
  ['sim good --cycles 5 --from 6', '--from lies beyond'],
  ['sim good --cycles many', 'whole number'],
  ['sim good --cycles 1 --trace good/t', 'good/t: A part of the path is a file'],
  ['sim good --cycles 1 --csv ./good', './good: That would write over a file that was read'],
  ['export madl --format garland -o madl', 'That would write over a file that was read'],
  ['sim good --cycles 1 --vcd z --trace z', 'z: Two outputs have this name'],
  ['sim good --cycles 1 --trace -', '/dev/stdout'],
  ['verify empty', 'The model has no channel'],
  ['check tar', 'it is a tar archive'],
  ['export good --format pdf -o out', 'rtl, svg'],
  ['export good --format rtl -o out --cycles 0', 'from 1 to 1,000,000 cycles'],
  ['test holds cut', 'cut: line 1'],
  ['serve cut', 'cut: line 1'],
  ['chek', 'Did you mean "check"?'],
  ['simm good --cycles 5', 'Did you mean "sim"?'],
])('garland %s exits with 2 and gives the cause', (line, cause) => {
  const { status, stdout, stderr } = workspace(FILES).run(...line.split(' '), '--json');
  expect(status).toBe(2);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at |bug/m);
  expect(JSON.parse(stdout).error).toMatch(cause);
});

// What a module says of its parameters is true, and the tools hold a user to it.
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { dice, seeds } from '../../testing/dice';
import { chain, designOf, modelOf, moduleOf } from '../../testing/models';
import { rtlTest } from '../../testing/rtlTest';
import { lint, runTestbench, synthesise } from '../../testing/rtlTools';
import { exportRtl } from '../export';
import { isAmong } from '../verilog/parameterChecks';

const filesOf = (model, set?) => exportRtl(designOf(model, set), { cycles: 24 });

function edited(files, from, to) {
  expect(files.get('main.sv')).toMatch(from);
  return new Map(files).set('main.sv', files.get('main.sv').replace(from, to));
}

async function expectRefusal(files, complaint) {
  expect(await lint(files)).toContain(complaint);
  expect(await synthesise(files, { gates: false })).toContain(complaint);
  expect(await runTestbench(files).catch(String)).toContain(complaint);
}

/** An instance for each of `args`, each between its own source and sink. */
function lanes(apply, args) {
  const nodes = { i: { kind: 'input' }, f: { kind: 'function', apply }, o: { kind: 'output' } };
  const lane = moduleOf('lane', nodes, ['i.o > f.i', 'f.o > o.i'], { a: 0, b: 0 });
  const parts = args.flatMap((given, k) => [
    [`s${k}`, { kind: 'source', emit: 'd < 4' }],
    [`l${k}`, { kind: 'instance', module: 'lane', args: given }],
    [`k${k}`, { kind: 'sink' }],
  ]);
  const links = args.flatMap((_, k) => [`s${k}.o > l${k}.i`, `l${k}.o > k${k}.i`]);
  return filesOf(modelOf(moduleOf('main', Object.fromEntries(parts), links), lane));
}

rtlTest('a module states only the values of its own instances, and a single value is a localparam', async () => {
  const files = lanes('d := d + a', [{ a: 1 }, { a: 2 }, { a: 4 }, { a: -9 }]);
  expect(files.get('main_lane.sv')).toMatch(/parameter int A = 1 .*: 1 to 2, 4\.$/m);
  expect(files.get('main_lane_2.sv')).toContain('localparam int A = -9;');
  expect(await lint(files)).toBe('');
  expect(await runTestbench(files)).toBe('PASS');
  await expectRefusal(edited(files, '.A(4)', '.A(3)'), 'export_again_to_change_A');
});

rtlTest('values that no instance has together are refused', async () => {
  const files = lanes('d := d + a + b', [
    { a: 0, b: 4 },
    { a: 4, b: 0 },
  ]);
  expect(await lint(files)).toBe('');
  await expectRefusal(edited(files, '.B(0)', '.B(4)'), 'export_again_to_change_A_or_B');
});

test.each(seeds(20))('the condition for random rows %i holds for just those', (seed) => {
  const [d, values] = [dice(seed), [-1n, 0n, 1n, 2n]];
  const all = values.flatMap((a) => values.flatMap((b) => values.map((c) => [a, b, c])));
  const rows = all.filter((_, k) => k === seed || d.chance(seed / 20));
  const holds = runInNewContext(`(A, B, C) => ${isAmong(['A', 'B', 'C'], rows)}`);
  expect(all.filter((row) => holds(...row))).toEqual(rows);
});

rtlTest.each(
  [
    ['CYCLES_must_be_at_least_0', { kind: 'delay', cycles: 'k - 3' }],
    ['SIZE_must_be_at_least_1', { kind: 'queue', size: 'k - 1' }],
    ['INIT_must_be_at_most_SIZE', { kind: 'queue', size: 'k', init: 2 }],
    ['PACKETS_must_be_at_most_CYCLES', { kind: 'shaper', packets: 2, cycles: 'k' }],
  ],
  { every: 2 },
)('a count out of range stops the tools with %s', async (complaint, node) => {
  const files = filesOf(chain([{ kind: 'source' }, node, { kind: 'sink' }], { k: 3 }));
  await expectRefusal(edited(files, 'int K = 3', 'int K = 1'), complaint);
});

rtlTest.each([-7, -1, 4], { every: 3 })(
  'quotients and remainders in counts round down as in the drawing, for %i',
  async (k) => {
    const counts = ['(k - 5) / 2 + 7', '(k - 5) % 4', 'k / 3 + 3', 'k % 3', 'k / -3 + 2', '9 % k + 7', '-9 / k + 3'];
    const nodes = counts.flatMap((cycles, n) =>
      [{ kind: 'source' }, { kind: 'delay', cycles }, { kind: 'sink' }].map((node, j) => [`n${n}_${j}`, node]),
    );
    const links = counts.flatMap((_, n) => [`n${n}_0.o > n${n}_1.i`, `n${n}_1.o > n${n}_2.i`]);
    const model = modelOf(moduleOf('main', Object.fromEntries(nodes), links, { k: 5 }));
    const files = filesOf(model).set('tb.sv', filesOf(model, { k }).get('tb.sv'));
    expect(await runTestbench(files)).toMatch(/^FAIL/);
    const changed = edited(files, 'parameter int K = 5', `parameter int K = ${k}`);
    expect(await runTestbench(changed)).toBe('PASS');
    expect(await lint(changed)).toBe('');
  },
);

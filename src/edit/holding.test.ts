import { expect, test } from 'vitest';
import { prepare } from '../compile/prepare';
import { writeGarland } from '../file/write';
import { exportRtl } from '../rtl/export';
import { checkExpectations } from '../sim/expectations';
import { chain } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { runTestbench } from '../testing/rtlTools';
import { force, forceRange, holdFor, stretchesOf } from './scenario';

const base = chain([{ kind: 'source', emit: [{ v: 1 }, { v: 5 }] }, { kind: 'sink' }]);
const held = holdFor(force(base, 'n1', 2, { oracle: false }), 'n1', 2, 4);

test('a range is stored as its single forcings are', () => {
  const single = [5, 3, 2, 4].reduce((model, cycle) => force(model, 'n1', cycle, { oracle: false }), base);
  expect(writeGarland(held)).toBe(writeGarland(single));
  expect(holdFor(held, 'n1', 2, 4)).toBe(held);
});

test('a range is shortened and freed, and packets and other nodes stay', () => {
  const busy = forceRange(force(held, 'n0', 3, { packet: { v: 5 } }), 'n0', 1, 4, true);
  expect(stretchesOf(holdFor(busy, 'n0', 2, 1).scenario.forced)).toEqual([
    { node: 'n0', first: 1, last: 2, oracle: true },
    { node: 'n1', first: 2, last: 5, oracle: false },
    { node: 'n0', first: 3, last: 3, packet: { v: 5 } },
  ]);
  expect(forceRange(held, 'n1', 2, 5, undefined)).toEqual(base);
});

test('a length that cannot be held is refused', () => {
  expect(() => holdFor(held, 'n1', 2, 10_001)).toThrow('1 to 10,000 cycles');
  expect(() => forceRange(held, 'n1', 0, 1e9, true)).toThrow('1 to 10,000 cycles');
  expect(() => holdFor(held, 'n1', 9, 2)).toThrow('not forced in cycle 9');
});

rtlTest('the simulator and the testbench replay a range', async () => {
  const [{ failures }] = checkExpectations({ ...held, expect: [{ cycles: 8, states: { c0: 'TTSSSSTT' } }] });
  expect(failures).toEqual([]);
  const { design, scenario } = prepare(held);
  expect(await runTestbench(exportRtl(design, { ...scenario, cycles: 8 }))).toBe('PASS');
});

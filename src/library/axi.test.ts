import { expect, test } from 'vitest';
import { checkAllExpectations } from '../services/expectations';
import { designOf, transfersOf } from '../testing/models';
import { failuresOf, nodeIn, protocolExample } from '../testing/protocols';
import { loadSolver } from '../verify/solver/formula';

/** The crossbar, with managers that never pause. */
function saturated() {
  const model = protocolExample('axi-crossbar');
  for (const name of ['reads', 'writes']) nodeIn(model, 'axi_manager', name).rate = 1;
  return model;
}

function beatsFor({ id, addr, len }, mapped) {
  return Array.from({ length: len + 1 }, (_, beat) => ({
    id,
    last: Number(beat === len),
    ...(addr < mapped ? { resp: 'OKAY', data: addr + beat } : { resp: 'DECERR', data: 0 }),
  }));
}

test.each([
  { N: 1, M: 1 },
  { N: 1, M: 3, IDS: 4 },
  { N: 3, M: 2 },
  { N: 4, M: 1, OPEN: 1 },
  { N: 2, M: 3, IDS: 3, BEATS: 8, OPEN: 7 },
])('under full load, each ID gets the beats that it asked for, in order: %o', (set) => {
  const model = saturated();
  const last = `mgr[${set.N - 1}]`;
  const [asked, got] = transfersOf(designOf(model, set), [`${last}:ar`, `${last}:r`], 1500);
  for (let id = 0; id < (set.IDS ?? 2); id++) {
    const beats = got.packets.filter((beat) => beat.id === id);
    const due = asked.packets.filter((ar) => ar.id === id).flatMap((ar) => beatsFor(ar, set.M * 16));
    expect(beats.length).toBeGreaterThan(30);
    expect(beats).toEqual(due.slice(0, beats.length));
  }
  expect(failuresOf(model, { set, warmup: 2000, cycles: 300, transfers: { [`${last}:b`]: [3, 300] } })).toEqual([]);
});

test('a memory gives back what was written', () => {
  const model = protocolExample('axi-crossbar');
  const manager = (name) => nodeIn(model, 'axi_manager', name);
  manager('writes').emit = [{ id: 0, addr: 17, len: 1 }];
  manager('reads').emit = [{ id: 1, addr: 16, len: 3 }];
  for (const rule of manager('data').rules) rule.send.w = rule.send.w.replace('addr + beat', '200 + beat');
  const [{ packets }] = transfersOf(designOf(model, { N: 1 }), ['mgr[0]:r'], 300);
  const end = packets.findLastIndex(({ last }) => last === 1) + 1;
  expect(packets.slice(end - 4, end).map(({ data }) => data)).toEqual([16, 200, 201, 19]);
});

test('the probe sees two memories overtake each other without the guard, and not with it', () => {
  const model = protocolExample('axi-crossbar');
  nodeIn(model, 'system', 'cpu').args.TOP = 'M*WORDS - 1';
  expect(failuresOf(model, { set: { N: 1, ID_ORDER: 0 }, cycles: 2000, violates: ['read[0]'] })).toEqual([]);
  expect(failuresOf(model, { set: { N: 1 }, cycles: 2000 })).toEqual([]);
});

test('under full load, writes stop for good without the lock, and go on with it', () => {
  const late = (W_LOCK, writes) => ({
    set: { W_LOCK, IDS: 4 },
    warmup: 10_000,
    cycles: 500,
    transfers: { 'mgr[0]:b': writes },
  });
  expect(failuresOf(saturated(), late(0, 0))).toEqual([]);
  expect(failuresOf(saturated(), late(1, [10, 500]))).toEqual([]);
});

test('the smallest crossbar is free of deadlock @slow', { timeout: 300_000 }, async () => {
  const set = { N: 1, M: 1, IDS: 1, BEATS: 1, WORDS: 1, OPEN: 1 };
  const model = { ...protocolExample('axi-crossbar'), expect: [{ set, deadlock: 'free' }] };
  expect(checkAllExpectations(model, await loadSolver(), {})[0].failures).toEqual([]);
});

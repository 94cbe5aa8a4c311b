// The analyses on arrays, against the same models written out.
import { expect, test } from 'vitest';
import { Budget } from '../analysis/budget';
import { compileTyped } from '../analysis/typedDesign';
import { latency, simulate, throughput } from '../api';
import { findChannels } from '../compile/copies';
import { verdictOf } from '../testing/analyses';
import { fromRoot } from '../testing/cli';
import { dice, seeds } from '../testing/dice';
import { chain, designOf, loadModel } from '../testing/models';
import { randomArrays } from '../testing/randomArrays';
import { classesOf } from '../verify/classes/classes';
import { watchedChannels } from '../verify/deadlock/watched';
import { startExploring } from '../verify/exploration/runs';
import { findDeadLoop } from '../verify/exploration/searches';

test.each(seeds(2))('verdicts, bounds and rates equal those of the twin (seed %i)', async (seed) => {
  const { model, twin } = randomArrays(seed);
  const [ours, theirs] = [model, twin].map((each) => verdictOf(each));
  expect(ours.deadlock).not.toBe('unknown');
  expect(ours.deadlock).toBe(theirs.deadlock);
  expect(ours.watched.channels.toSorted()).toEqual(theirs.watched.channels.toSorted());
  expect(ours.invariants).toHaveLength(theirs.invariants.length);

  const ofTop = (waits) => Object.fromEntries(Object.entries(waits).filter(([path]) => !path.includes('.')));
  expect(ofTop(await latency(model))).toEqual(ofTop(await latency(twin)));
  const rateOf = (each) => throughput(each, { channel: 'out[0][0]' }).throughput;
  expect(rateOf(model)).toBe(rateOf(twin));
});

/** A row of cells. Each has a side input and a side output, which only some of them connect. */
function rowWithOpenPorts(seed) {
  const { int } = dice(seed);
  const K = 'k in [0..1]';
  const fed = `k == ${int(0, 2)}`;
  const drained = `k != ${int(0, 2)}`;
  const meeting = int(0, 3) === 0 ? 'join' : 'merge';
  const emit = () => [{ dst: int(0, 3) }, { dst: int(1, 3) }];
  const wire = (name, from, to, more = {}) => ({ name, from, to, ...more });
  const top = {
    name: 'top',
    nodes: [
      { name: 'src', kind: 'source', mode: 'fair', emit: emit() },
      { name: 'side', kind: 'source', for: K, if: fed, emit: emit() },
      { name: 'cell', kind: 'instance', module: 'cell', for: K, args: { id: 'k' } },
      { name: 'drain', kind: 'sink', for: K, if: drained },
      { name: 'snk', kind: 'sink', mode: 'fair' },
    ],
    channels: [
      wire('first', 'src.o', 'cell[0].in'),
      wire('next', 'cell[0].out', 'cell[1].in'),
      wire('last', 'cell[1].out', 'snk.i'),
      wire('feed', 'side[k].o', 'cell[k].add', { for: K, if: fed }),
      wire('leave', 'cell[k].drop', 'drain[k].i', { for: K, if: drained }),
    ],
  };
  const cell = {
    name: 'cell',
    params: { id: 0 },
    nodes: [
      { name: 'in', kind: 'input' },
      { name: 'add', kind: 'input', optional: true },
      { name: 'meet', kind: meeting },
      { name: 'q', kind: 'queue', size: int(1, 2) },
      { name: 'sw', kind: 'switch', by: 'dst == id ? 1 : 0', outputs: 2 },
      { name: 'out', kind: 'output' },
      { name: 'drop', kind: 'output', optional: true },
    ],
    channels: [
      wire('a', 'in.o', 'meet.i0'),
      wire('b', 'add.o', 'meet.i1'),
      wire('c', 'meet.o', 'q.i'),
      wire('d', 'q.o', 'sw.i'),
      wire('e', 'sw.o0', 'out.i'),
      wire('f', 'sw.o1', 'drop.i'),
    ],
  };
  return { format: 'garland', version: 2, watch: int(0, 1) ? 'all' : 'sources', top: 'top', modules: [top, cell] };
}

test('verdicts with open ports agree with a search of all states', () => {
  const verdicts = Array.from({ length: 16 }, (_, seed) => {
    const model = rowWithOpenPorts(seed + 1);
    const design = compileTyped(model);
    const graph = startExploring(design, classesOf(design));
    graph.grow(1_000_000, new Budget());
    expect(graph.complete).toBe(true);
    const { channels } = watchedChannels(design.network, [], model.watch);
    const dies = channels.some((channel) => findDeadLoop(graph, channel));
    const { deadlock, method, witness } = verdictOf(model);
    expect(deadlock).toBe(dies ? 'found' : 'free');
    // The run must replay, so it may force no tie-off.
    if (witness) simulate({ ...model, scenario: witness.scenario }, { cycles: 1 });
    return deadlock === 'free' ? method : deadlock;
  });
  expect(verdicts).toEqual(expect.arrayContaining(['equations', 'found']));
});

test('each copy of an assertion gets its own verdict', () => {
  const model = { ...chain([{ kind: 'source', emit: [{ v: 1 }] }, { kind: 'sink' }]), version: 2 };
  model.modules[0].channels[0].assert = [{ for: 'k in [0..2]', carries: 'v != k' }];
  expect(verdictOf(model).assertions.map(({ verdict }) => verdict)).toEqual(['holds', 'fails', 'holds']);
});

test.each([
  ['row[0][1]:back', ['row[0][1]:back']],
  ['row[0][1]', ['row[0][1]:ahead', 'row[0][1]:back']],
  ['row:back', ['row[0][0]:back', 'row[0][1]:back']],
  ['column[1]', ['column[1][0]:ahead', 'column[1][0]:back']],
  ['r[1].head[4]', ['r[1][0].head[4]', 'r[1][1].head[4]']],
  ['core.sent', ['core[0][0].sent', 'core[0][1].sent', 'core[1][0].sent', 'core[1][1].sent']],
  ['ro', []],
  ['row[7]', []],
])('%s stands for its copies', (path, paths) => {
  const { network } = designOf(loadModel(fromRoot('examples/mesh.xmas.json')), { W: 2, H: 2 });
  expect(findChannels(network, path).map(([copy]) => copy)).toEqual(paths);
});

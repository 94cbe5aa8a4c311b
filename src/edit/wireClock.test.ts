import { expect, test } from 'vitest';
import { designOf, modelOf, moduleOf } from '../testing/models';
import { relayStations } from './elasticise';
import { applyReworks } from './rework';

const pass = { kind: 'machine', inputs: ['i'], outputs: ['o'], rules: [{ take: ['i'], send: { o: '' } }] };
const MODEL = {
  ...modelOf(
    moduleOf(
      'main',
      {
        src: { kind: 'source' },
        down: { kind: 'synchroniser' },
        m: { ...pass, clock: 'slow' },
        a: { kind: 'instance', module: 'stage' },
        b: { kind: 'instance', module: 'stage' },
        up: { kind: 'synchroniser' },
        snk: { kind: 'sink' },
      },
      ['src.o > down.i', 'down.o > m.i', 'm.o > a.i', 'a.o > b.i', 'b.o > up.i', 'up.o > snk.i'],
    ),
    moduleOf('stage', { i: { kind: 'input' }, q: { kind: 'queue', clock: 'slow' }, o: { kind: 'output' } }, [
      'i.o > q.i',
      'q.o > o.i',
    ]),
  ),
  version: 2,
  clocks: [
    { name: 'fast', period: 1 },
    { name: 'slow', period: 3 },
  ],
};

const clockOf = ({ network }, path) => network.channels[network.channelsByPath.get(path)].clock;

test.each(['c0', 'c1', 'c2', 'c3', 'c4', 'c5', 'a.c0', 'b.c1'])('relay stations in %s run on its clock', (into) => {
  const longer = designOf(applyReworks(MODEL, [{ into, nodes: relayStations(2) }]));
  const stations = longer.network.nodes.filter(({ path }) => /\brs\d*$/.test(path));
  const clock = clockOf(designOf(MODEL), into);
  expect(stations.map((station) => station.clock)).toEqual([clock, clock]);
});

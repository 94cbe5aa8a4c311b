// BookSim's and Noxim's own samples, where there is a copy. Our samples of each format are tested everywhere.
import { expect, test } from 'vitest';
import { workspace } from '../testing/cli';
import { ANYNET } from '../testing/imports';
import { hasPeers, PEERS } from '../testing/peers';
import { openPath } from './io/importers';

const SAMPLES = [
  ['booksim/mesh88_lat', 'mesh', { width: 8, vcs: 8, flits: 20, stages: 4, traffic: 'transpose', rate: 0.1 }],
  ['booksim/torus88', 'torus', { width: 8, vcs: 2, stages: 5, latency: 1, rate: 0.15 }],
  ['booksim/fattree_config', 'fat-tree', { arity: 4, levels: 3, depth: 16, rate: 0.6 }],
  ['booksim/singleconfig', 'crossbar', { nodes: 10, vcs: 8, rate: 1 }],
  ['booksim/config_volta_islip.icnt', 'crossbar', { nodes: 144, depth: 256, flits: 3, rate: 0.25 }],
  ['booksim/anynet_config', 'graph', { vcs: 1, depth: 3, rate: 0.01 }],
  ['booksim/chiplet/anynet_config', 'graph', { vcs: 4, depth: 2, rate: 1 }],
  ['booksim/anynet_file', 'graph', undefined],
  ['booksim/chiplet/anynet_file', 'graph', undefined],
  ['noxim/mesh4x4.txt', 'mesh', { width: 4, height: 4 }],
];

function expectSweep({ json }, file) {
  const { status, points } = json('sweep', file, '--rates', '0.02', '--cycles', '1000', '--jobs', '1');
  expect(status).toBe(0);
  expect(points[0].latency).toBeGreaterThan(1);
}

test('a configuration finds its network file, and sweeps', () => expectSweep(workspace(ANYNET), 'line'));

test.runIf(hasPeers).each(SAMPLES)('%s opens as a %s, and sweeps', (name, kind, settings) => {
  expect(openPath(`${PEERS}/${name}`).model.generator).toMatchObject({ kind, ...(settings && { settings }) });
  expectSweep(workspace(), `${PEERS}/${name}`);
});

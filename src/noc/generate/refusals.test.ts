import { expect, test } from 'vitest';
import { MAX_FLAT_NODES } from '../../elaborate/limits';
import { generate } from './generate';
import { grid } from './grids';
import { optionsOf } from './settings';
import { checkSize } from './size';
import { sendersOf } from './traffic';
import { turnsOf } from './turns';

test.each([
  ['mesh', { vcs: 2, link: 'stall-go' }, 'Set "vcs" to 1, or "link" to', 'Set Virtual channels to 1, or Link to'],
  ['mesh', { outdepth: -1 }, '"outdepth" must be', 'Output depth must be'],
  ['mesh', { traffic: 'hot-spot', hot: 99 }, '"hot" is 99', 'Hot node is 99'],
  ['torus', { vcs: 3 }, 'but "vcs" is 3', 'but Virtual channels is 3'],
  ['octagon', { nodes: 10 }, 'but "nodes" is 10', 'but Nodes is 10'],
])('a message calls a setting by its name or by its label: %s %j', (kind, settings, named, labelled) => {
  expect(() => generate({ kind, settings })).toThrow(named);
  expect(() => generate({ kind, settings, naming: 'labels' })).toThrow(labelled);
});

test('the size is counted as checking counts it', () => {
  const request = { kind: 'torus', settings: { width: 5, height: 4, vcs: 4, flits: 3 } };
  const [top, ...routers] = generate(request).modules;
  const sizeOf = ({ module }) => 1 + routers.find(({ name }) => name === module).nodes.length;
  const fitting = Math.floor(MAX_FLAT_NODES / top.nodes.reduce((sum, node) => sum + sizeOf(node), 0));

  const options = optionsOf(request);
  const topology = grid(options);
  const turns = turnsOf(topology, options);
  const checkCopies = (count) => {
    const copies = (list) => Array(count).fill(list).flat();
    const larger = { ...topology, routers: copies(topology.routers) };
    checkSize(larger, options, sendersOf(topology, options), { ...turns, entries: copies(turns.entries) });
  };
  expect(() => checkCopies(fitting)).not.toThrow();
  expect(() => checkCopies(fitting + 1)).toThrow('limit of 500,000');
});

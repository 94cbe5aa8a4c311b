import { expect, test } from 'vitest';
import { generate } from './generate';

test.each([
  ['mesh', { vcs: 2, link: 'stall-go' }, 'Set "vcs" to 1, or "link" to', 'Set Virtual channels to 1, or Link to'],
  ['mesh', { outdepth: -1 }, '"outdepth" must be', 'Output depth must be'],
  ['mesh', { traffic: 'hot-spot', hot: 99 }, '"hot" is 99', 'Hot node is 99'],
  ['octagon', { nodes: 10 }, 'but "nodes" is 10', 'but Nodes is 10'],
])('a message calls a setting by its name or by its label: %s %j', (kind, settings, named, labelled) => {
  expect(() => generate({ kind, settings })).toThrow(named);
  expect(() => generate({ kind, settings, naming: 'labels' })).toThrow(labelled);
});

test('a network that checking would refuse for its size is not generated', () => {
  expect(() => generate({ kind: 'torus', settings: { width: 64, height: 64, vcs: 8 } })).toThrow(
    /too large.*the limit\. Make it smaller, or lower "vcs"\./,
  );
});

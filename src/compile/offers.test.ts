import { expect, test } from 'vitest';
import { fromRoot } from '../testing/cli';
import { loadModel, modelOf, moduleOf } from '../testing/models';
import { compile } from './compile';
import { pathOf } from './problems';

const warned = (model) => {
  const { problems, design } = compile(model);
  expect(design, JSON.stringify(problems)).toBeDefined();
  return problems.filter(({ code }) => code === 'unstable-offer').map(({ place }) => pathOf(place));
};

const EAGER_FORK = [{ kind: 'fork', mode: 'eager' }, 'i', ['o0', 'o1']];
const straight = (node) => [node, 'i', ['o']];

/** A restless node, then nodes n0, n1, … each as [node, input, outputs, other inputs]. The first output leads on. */
function behind(cause, row, emit = 'id in [0..1]') {
  const nodes = { a: { kind: 'source', emit }, z: { kind: 'sink' } };
  const links = [];
  const feed = (name, to) => {
    nodes[name] = { kind: 'source', emit };
    links.push(`${name}.o > ${to}`);
  };
  const drain = (name, from) => {
    nodes[name] = { kind: 'sink', mode: 'fair' };
    links.push(`${from} > ${name}.i`);
  };
  nodes.r = cause === 'merge' ? { kind: 'merge', policy: 'restless' } : { kind: 'balancer', mode: 'restless' };
  links.push(cause === 'merge' ? 'a.o > r.i0' : 'a.o > r.i');
  if (cause === 'merge') feed('b', 'r.i1');
  else drain('spare', 'r.o1');
  let last = cause === 'merge' ? 'r.o' : 'r.o0';
  row.forEach(([node, input, [onward, ...others], sides = []], k) => {
    nodes[`n${k}`] = node;
    links.push(`${last} > n${k}.${input}`);
    for (const port of others) drain(`n${k}_${port}`, `n${k}.${port}`);
    for (const port of sides) feed(`n${k}_${port}`, `n${k}.${port}`);
    last = `n${k}.${onward}`;
  });
  return modelOf(moduleOf('main', nodes, [...links, `${last} > z.i`]));
}

test('a restless merge before an eager fork is a warning at the fork, and the model still runs', () => {
  const { problems, design } = compile(loadModel(fromRoot('src/testing/cases/restless-into-eager-fork.xmas.json')));
  expect(problems).toMatchObject([{ severity: 'warning', code: 'unstable-offer', place: { node: 'f' } }]);
  expect(design).toBeDefined();
});

test.each([
  ['an eager fork', EAGER_FORK],
  ['a delay', straight({ kind: 'delay', cycles: 2 })],
  ['an oracle', [{ kind: 'mux', mode: 'oracle', when: ['id == 0'] }, 'i0', ['o'], ['i1']]],
  ['an async stage', straight({ kind: 'stage' })],
])('%s relies on persistent offers, which a queue restores', (_, part) => {
  for (const cause of ['merge', 'balancer']) {
    expect(warned(behind(cause, [part]))).toEqual(['n0']);
    expect(warned(behind(cause, [straight({ kind: 'function' }), part]))).toEqual(['n1']);
    expect(warned(behind(cause, [straight({ kind: 'queue', flow: true }), part]))).toEqual([]);
  }
});

test('nodes that act only on transfers need no persistent offers', () => {
  const row = [
    straight({ kind: 'shaper', packets: 1, cycles: 2 }),
    [{ kind: 'mux', when: ['id == 0'] }, 'i0', ['o'], ['i1']],
    [{ kind: 'fork' }, 'i', ['o0', 'o1']],
  ];
  expect(warned(behind('merge', row))).toEqual([]);
});

test('another packet matters only where it can be told from the first', () => {
  const side = (apply) => [{ kind: 'join', apply }, 'i1', ['o'], ['i0']];
  expect(warned(behind('merge', [EAGER_FORK], 'id == 0'))).toEqual([]);
  expect(warned(behind('merge', [side(''), EAGER_FORK]))).toEqual([]);
  expect(warned(behind('merge', [side('id := i1.id'), EAGER_FORK]))).toEqual(['n1']);
  const split = [{ kind: 'switch', when: ['id == 0'] }, 'i', ['o0', 'o1']];
  expect(warned(behind('merge', [split, EAGER_FORK]))).toEqual(['n1']);
});

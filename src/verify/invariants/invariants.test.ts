import { expect, test } from 'vitest';
import { amended, conformance, net } from '../../testing/analyses';
import { example } from '../../testing/drawings';
import { analysis } from '../../services/analyses';
import { coarseClasses } from '../classes/classes';
import { compileTyped } from '../../analysis/typedDesign';
import { equationOf } from './equations';
import { invariantsOf } from './invariants';

const texts = (model, settings?) => analysis.invariants(model, { settings }).map(({ text }) => text);

test('a fork and a join keep both paths equally full, and the equation lights its queues', () => {
  expect(analysis.invariants(example('fork-join'))).toEqual([
    { text: 'q1 + q2 = q3', lit: { channels: [], nodes: ['q1', 'q2', 'q3'] } },
  ]);
  expect(texts(example('pipeline'))).toEqual([]);
});

test('initial packets and the copies that an eager fork sends ahead are counted', () => {
  expect(texts(amended(example('fork-join'), { q1: { init: [{ v: 0 }] } }))).toEqual(['q1 + q2 = q3 + 1']);
  expect(texts(amended(example('fork-join'), { copy: { mode: 'eager' } }))).toEqual([
    'copy.done1 + q1 + q2 = copy.done0 + q3',
  ]);
});

test('a shared queue is counted class by class', () => {
  expect(texts(conformance('two-agents'))).toEqual([
    'P.cq_req + dx_P[type in {req}] + Q.iq_req + cx_Q_req = Q.cc_req.out',
    'P.iq_req + cx_P_req + Q.cq_req + dx_Q[type in {req}] = P.cc_req.out',
    'P.cq_rsp + dx_P[type in {rsp}] + Q.iq_rsp + cx_Q_rsp = Q.cc_rsp.out',
    'P.iq_rsp + cx_P_rsp + Q.cq_rsp + dx_Q[type in {rsp}] = P.cc_rsp.out',
  ]);
});

test('coefficients are exact: a packet that is doubled and then paired counts twice', () => {
  const queue = { kind: 'queue' };
  const nodes = {
    ...{ whole: { ...queue, init: [{ h: 0 }] }, halves: queue, a: queue, b: queue, c: queue },
    split: { kind: 'fork', apply: ['h := 0', 'h := 1'] },
    mix: { kind: 'merge' },
    sort: { kind: 'switch', when: ['h == 0'] },
    pair: { kind: 'join' },
  };
  const links = [
    'whole.o > split.i',
    'split.o0 > a.i',
    'split.o1 > b.i',
    'a.o > mix.i0',
    'b.o > mix.i1',
    'mix.o > halves.i',
  ];
  const model = net(nodes, [
    ...links,
    'halves.o > sort.i',
    'sort.o0 > c.i',
    'c.o > pair.i0',
    'sort.o1 > pair.i1',
    'pair.o > whole.i',
  ]);
  const design = compileTyped(model);
  const coarse = coarseClasses(design);
  expect(invariantsOf(design, coarse).map((one) => equationOf(design, coarse, one).text)).toEqual([
    '2·whole + halves + a + b + c = 2',
  ]);
  expect(texts(model).sort()).toEqual(['whole + halves[h == 0] + a + c = 1', 'whole + halves[h == 1] + b = 1']);
});

// A verdict says what it covers: in its headline, and in its warnings.
import { describe, expect, test } from 'vitest';
import { amended, conformance, crowded, net, solver, verdictOf } from '../../testing/analyses';
import { fromRoot, workspace } from '../../testing/cli';
import { example } from '../../testing/drawings';
import { chain, loadModel } from '../../testing/models';
import { Budget } from '../../analysis/budget';
import { SolverFull } from '../solver/formula';
import { compileTyped } from '../../analysis/typedDesign';
import { headlineOf } from './headline';
import { Verification, verify } from './verify';

const source = (more = {}) => ({ kind: 'source', mode: 'fair', ...more });
const sink = (mode = 'fair', more = {}) => ({ kind: 'sink', mode, ...more });
const pipeline = chain([source(), { kind: 'queue' }, sink()]);

describe('the headline', () => {
  const stalling = amended(pipeline, { c1: { assert: [{ maxWait: 0 }] } });

  test('is good if all is well, and says what was watched', () => {
    expect(headlineOf(verdictOf(pipeline))).toEqual({
      word: 'free',
      tone: 'good',
      text: 'No deadlock, by the equations. Watched: the output of 1 source (c0 from n0).',
    });
  });

  test('leads with an assertion that fails, also on the command line', () => {
    const headline = headlineOf(verdictOf(stalling));
    expect(headline).toMatchObject({ word: 'violated', tone: 'bad' });
    expect(headline.text).toMatch(/^An assertion fails\. No deadlock/);
    const { status, stdout } = workspace({ 'm.json': stalling }).run('verify', 'm.json');
    expect([status, stdout.split('\n')[0]]).toEqual([1, headline.text]);
  });

  test('is unsure while an assertion is unsettled', () => {
    const model = crowded(amended(conformance('latency-fabric'), { a: { assert: [{ maxWait: 14 }] } }));
    expect(headlineOf(verdictOf(model))).toMatchObject({ word: 'unsettled', tone: 'unsure' });
  });

  test('is unsure if the named channels leave out a source', () => {
    const model = loadModel(fromRoot('src/testing/cases/priority-starvation.xmas.json'));
    expect(headlineOf(verdictOf(model, {}, ['a']))).toEqual({
      word: 'free on 1 channel',
      tone: 'unsure',
      text: 'No deadlock, by the equations. Watched: only a.',
    });
    expect(headlineOf(verdictOf(model, {}, ['a']), { scopeShown: true })).toMatchObject({
      word: 'free',
      tone: 'unsure',
    });
    expect(headlineOf(verdictOf(pipeline, {}, ['c0', 'c1']))).toMatchObject({ word: 'free', tone: 'good' });
  });
});

describe('a rate of 0', () => {
  test('gets a warning on a fair sink', () => {
    const verdict = verdictOf(loadModel(fromRoot('src/testing/cases/rate0.xmas.json')));
    expect(verdict).toMatchObject({ deadlock: 'free', warnings: [{ code: 'zero-rate', lit: { nodes: ['snk'] } }] });
    expect(verdict.warnings[0].message).toMatch(/^The fair sink snk has the rate 0, so it never takes a packet/);
    expect(headlineOf(verdict).tone).toBe('unsure');
  });

  test.each(['source', 'input'])('gets a warning on a fair %s', (kind) => {
    const { warnings } = verdictOf(chain([source({ kind, rate: 0 }), sink()]));
    expect(warnings).toMatchObject([{ code: 'zero-rate', message: expect.stringMatching(/n0 .* never sends/) }]);
  });

  test('gets none on an unfair source, of which the proof assumes nothing', () => {
    expect(verdictOf(chain([source({ mode: 'unfair', rate: 0 }), sink()])).warnings).toEqual([]);
  });
});

describe('an offer that a restless node takes back', () => {
  const balanced = (second, patient = false) =>
    net(
      {
        s: source({ patient }),
        q: { kind: 'queue' },
        b: { kind: 'balancer', mode: 'restless' },
        y: sink('unfair'),
        z: sink(second),
        other: source(),
        end: sink(),
      },
      ['s.o > q.i', 'q.o > b.i', 'b.o0 > y.i', 'b.o1 > z.i', 'other.o > end.i'],
    );

  test('gets no warning', () => {
    for (const model of [balanced('fair'), crowded(balanced('fair'))])
      expect(verdictOf(model)).toMatchObject({ deadlock: 'free', warnings: [] });
  });

  test('does not hide the packet that is stuck before that node', () => {
    const { warnings } = verdictOf(balanced('unfair', true));
    expect(warnings).toMatchObject([{ code: 'dead-channel', witness: { dead: ['c1'] } }]);
  });
});

describe('what is settled is kept', () => {
  class BrokenOff extends Error {}

  /** The solver throws on each question after its first "no solution". */
  function failingAfterProof(error) {
    let proved = false;
    return () => {
      const formula = solver();
      const solve = formula.solve.bind(formula);
      formula.solve = (assumptions) => {
        if (proved) throw error;
        const solution = solve(assumptions);
        proved = !solution;
        return solution;
      };
      return formula;
    };
  }
  const design = compileTyped(crowded(pipeline));

  test('if the run is broken off in the solve for warnings', () => {
    const verification = new Verification(design, failingAfterProof(new BrokenOff()), new Budget());
    expect(() => verification.run()).toThrow(BrokenOff);
    expect(verification.verdict).toMatchObject({ deadlock: 'free', warnings: [{ code: 'out-of-time' }] });
  });

  test('if the solver fills up there', () => {
    expect(verify(design, failingAfterProof(new SolverFull()), new Budget()).deadlock).toBe('free');
  });

  test('and that solve is not begun once the time is up', () => {
    const verdict = verify(design, failingAfterProof(new BrokenOff()), new Budget(0));
    expect(verdict).toMatchObject({ deadlock: 'free', warnings: [{ code: 'out-of-time' }] });
  });

  test('if the run is broken off while a synchroniser is blamed', () => {
    let solving = 0;
    const budget = new Budget(Infinity, ({ stage, detail }) => {
      if (!detail && stage === 'Solving the deadlock equations' && ++solving === 2) throw new BrokenOff();
    });
    const verification = new Verification(compileTyped(example('gals-indirect')), solver, budget);
    expect(() => verification.run()).toThrow(BrokenOff);
    expect(verification.verdict.deadlock).toBe('found');
  });

  test('but nothing is free if the run is broken off before the proof', () => {
    const broken = () => {
      throw new BrokenOff();
    };
    const verification = new Verification(design, broken, new Budget());
    expect(() => verification.run()).toThrow(BrokenOff);
    expect(verification.verdict.deadlock).toBe('unknown');
  });
});

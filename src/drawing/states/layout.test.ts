import ELK from 'elkjs/lib/elk.bundled.js';
import { expect, test } from 'vitest';
import { drawnMachine } from '../../model/machine';
import { contains, grown, overlap } from '../plane';
import { stateGraphOf } from './graph';
import { layOutStates } from './layout';

const machineOf = (states, rules) => drawnMachine({ name: 'm', kind: 'machine', states, rules });

test('rules that stay are listed in their state, and those for all states leave one vertex', () => {
  const { vertices, transitions } = stateGraphOf(
    machineOf(
      ['a', 'b'],
      [{ in: ['a', 'b'], goto: 'b' }, { goto: 'a' }, {}, { in: ['a'], goto: 'b' }, { in: ['a'], goto: 'unknown' }],
    ),
  );
  const numbers = (rules) => rules.map(({ rule }) => rule);
  expect(vertices.map(({ state, stays }) => [state, numbers(stays)])).toEqual([
    ['a', []],
    ['b', [0]],
    [undefined, [2]],
  ]);
  expect(transitions.map(({ from, to, rules }) => [from, to, numbers(rules)])).toEqual([
    [0, 1, [0, 3]],
    [2, 0, [1]],
  ]);
});

test('with 40 rules each arrow joins its states, and no text covers another', async () => {
  const states = Array.from({ length: 9 }, (_, k) => `S${k}`);
  const rules = Array.from({ length: 40 }, (_, k) => ({
    name: `rule number ${k}`,
    in: [states[k % 9]],
    goto: states[(k * k + (k >> 2)) % 9],
  }));
  const { boxes, arrows, start } = await layOutStates(machineOf(states, rules), new ELK());
  const stateAt = (point) => boxes.find(({ rect }) => contains(grown(rect, 1), point))?.state;
  expect(stateAt(start.at(-1))).toBe('S0');
  for (const { path, rules: lines } of arrows) {
    for (const { rule } of lines)
      expect([stateAt(path[0]), stateAt(path.at(-1))]).toEqual([rules[rule].in[0], rules[rule].goto]);
  }
  const onArrows = arrows.flatMap((arrow) => arrow.rules);
  expect(onArrows.length + boxes.flatMap((box) => box.rules).length).toBe(40);
  const rects = [...boxes, ...onArrows].map(({ rect }) => grown(rect, -0.5));
  expect(rects.filter((rect, k) => rects.slice(0, k).some((other) => overlap(rect, other)))).toEqual([]);
});

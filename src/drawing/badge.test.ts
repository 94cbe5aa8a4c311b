import { expect, test } from 'vitest';
import { example } from '../testing/drawings';
import { badgeAt, badgeRect, secondBadgeAt } from './badge';
import { labelRect } from './figure';
import { overlap, shifted } from './plane';
import { drawSheet } from './sheet';

test.each(['two-agents', 'credit-loop', 'pipeline'])(
  'no badge in %s covers a node, a name or another badge',
  (name) => {
    const model = example(name);
    const sheet = drawSheet(model, model.modules[0]);
    const wires = [...sheet.wires.values()];
    const badges = wires.map((wire) => badgeRect(badgeAt(sheet, wire)));
    const others = [
      ...[...sheet.nodes.values()].flatMap(({ node, figure }) =>
        figure.obstacles.map((rect) => shifted(rect, node.at)),
      ),
      ...wires.flatMap(({ label }) => (label ? labelRect(label) : [])),
    ];
    const covers = (_, k) => [...others, ...badges.slice(0, k)].some((rect) => overlap(rect, badges[k]));
    expect(wires.length).toBeGreaterThan(2);
    expect(wires.filter(covers).map(({ channel }) => channel.name)).toEqual([]);
  },
);

test('on a large sheet, a badge lies by a level run, across from the name', () => {
  const path = [
    [0, 0],
    [100, 0],
    [100, 300],
  ];
  const wire = { channel: { name: 'w' }, path };
  const sheet = { wires: new Map(Array.from({ length: 1000 }, (_, k) => [`w${k}`, wire])) };
  expect(badgeAt(sheet, wire)).toEqual([50, 9]);
  expect(badgeAt(sheet, { ...wire, label: { text: 'w', at: [50, 10], anchor: 'middle' } })).toEqual([50, -9]);
});

test.each(['two-agents', 'credit-loop', 'pipeline', 'axi-crossbar'])(
  "in %s, a second mark leaves its wire's badge clear",
  (name) => {
    const model = example(name);
    const sheet = drawSheet(model, model.modules[0]);
    const covers = (wire) => overlap(badgeRect(secondBadgeAt(sheet, wire)), badgeRect(badgeAt(sheet, wire)));
    expect([...sheet.wires.values()].filter(covers)).toEqual([]);
  },
);

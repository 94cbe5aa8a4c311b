import { describe, expect, test } from 'vitest';
import type { Model, ModelNode } from '../../model/model';
import { positionOf } from '../figure';
import { overlap, shifted } from '../plane';
import { drawSheet } from '../sheet';
import { detailOf, type Detail, type Scene } from './detail';
import { leastSizeAt, rectOf } from './size';

function sceneOf(nodes: ModelNode[]): Scene {
  const inner = { name: 'inner', nodes: [], channels: [] };
  const main = { name: 'main', nodes, channels: [] };
  const model: Model = { format: 'garland', version: 1, top: 'main', modules: [main, inner] };
  const sheet = drawSheet(model, main);
  return { nodes: [...sheet.nodes.values()], bounds: sheet.bounds };
}

const shownBy = ({ nodes }: Detail, name: string): string[] =>
  (nodes.get(name)?.labels ?? []).filter(({ hidden }) => !hidden).map(({ text }) => text);

const ZOOMS = Array.from({ length: 300 }, (_, k) => 1.2 * 0.99 ** k);
const CROWD = sceneOf(
  Array.from({ length: 25 }, (_, k) => ({
    name: `buffer${k}`,
    kind: 'queue',
    size: 2,
    at: [100 * (k % 5), 70 * Math.floor(k / 5)],
  })),
);

describe('the least size of text', () => {
  test('is 9 px or a little more on the screen', () => {
    for (const zoom of ZOOMS.filter((own) => own <= 1)) {
      expect(leastSizeAt(zoom) * zoom).toBeGreaterThanOrEqual(9);
      expect(leastSizeAt(zoom) * zoom).toBeLessThan(10.3);
    }
  });

  test('changes in few steps', () => {
    expect(new Set(ZOOMS.map(leastSizeAt)).size).toBeLessThan(30);
  });
});

describe('the detail of a sheet', () => {
  test('has no text too small, on another, or on another node', () => {
    for (const least of new Set(ZOOMS.map(leastSizeAt))) {
      const detail = detailOf(CROWD, least);
      const bodies = CROWD.nodes.map(({ node, figure }) => shifted(figure.body, positionOf(node)));
      const texts = CROWD.nodes.flatMap(({ node }) =>
        (detail.nodes.get(node.name)?.labels ?? [])
          .filter(({ hidden }) => !hidden)
          .map((label) => ({ size: label.size ?? 0, rect: shifted(rectOf(label), positionOf(node)) })),
      );
      const rects = texts.map(({ rect }) => rect);
      expect(texts.length).toBeGreaterThan(0);
      expect(texts.filter(({ size }) => size < least)).toEqual([]);
      expect(rects.filter((a) => [...rects, ...bodies].some((b) => a !== b && overlap(a, b)))).toEqual([]);
    }
  });

  test('drops a caption before a name', () => {
    expect(shownBy(detailOf(CROWD, 9), 'buffer12')).toEqual(['buffer12', '2']);
    expect(shownBy(detailOf(CROWD, 20), 'buffer12')).toEqual(['buffer12']);
  });

  test("puts an instance's name in its box from afar, clear of the bottom fifth", () => {
    const scene = sceneOf([{ name: 'cpu', kind: 'instance', module: 'inner', at: [0, 0] }]);
    const { body } = scene.nodes[0].figure;
    const [name] = detailOf(scene, 18).nodes.get('cpu')?.labels ?? [];
    const { y, height } = rectOf(name);
    expect(name.size).toBeGreaterThan(18);
    expect(y).toBeGreaterThanOrEqual(body.y);
    expect(y + height).toBeLessThanOrEqual(body.y + 0.8 * body.height);
  });
});

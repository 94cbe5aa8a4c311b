import ELK from 'elkjs/lib/elk.bundled.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Point } from '../../model/model';
import { snap, type Terminal } from '../plane';
import { layOut, type LayoutBox, type LayoutLink } from './layout';

const elk = new ELK();
const ports = new Map<string, Terminal>([
  ['i0', { at: [-20, -10], side: 'left' }],
  ['i1', { at: [-20, 10], side: 'left' }],
  ['o', { at: [20, 0], side: 'right' }],
  ['up', { at: [0, -20], side: 'top' }],
]);

function box(id: string, pin?: LayoutBox['pin'], width = 53): LayoutBox {
  return { id, pin, ports, bounds: { x: -width / 2, y: -36, width, height: 56 } };
}

function link(from: string, to: string, buffered = false): LayoutLink {
  return { from: { node: from, port: 'o' }, to: { node: to, port: 'i0' }, buffered };
}

function chain(length: number): [LayoutBox[], LayoutLink[]] {
  const boxes = Array.from({ length }, (_, i) => box(`n${i}`, undefined, 40 + ((i * 17) % 70)));
  return [boxes, boxes.slice(1).map(({ id }, i) => link(`n${i}`, id))];
}

function expectTidy(boxes: readonly LayoutBox[], centres: Map<string, Point>): void {
  expect(centres.size).toBe(boxes.length);
  expect([...centres.values()].flat().every((value) => value === snap(value))).toBe(true);
  const rects = boxes.map(({ id, bounds }) => {
    const [x, y] = centres.get(id)!;
    return { ...bounds, x: x + bounds.x, y: y + bounds.y };
  });
  const overlapping = rects.filter((a) =>
    rects.some(
      (b) => a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height,
    ),
  );
  expect(overlapping).toEqual([]);
}

describe('layOut', () => {
  it('lays out nothing', async () => {
    expect(await layOut([], [], elk)).toEqual(new Map());
  });

  it('lines up the ports of a chain from left to right', async () => {
    const [boxes, links] = chain(8);
    const centres = await layOut(boxes, links, elk);
    for (const { from, to } of links) {
      const [a, b] = [centres.get(from.node)!, centres.get(to.node)!];
      expect(b[0]).toBeGreaterThan(a[0]);
      expect(b[1] - 10).toBe(a[1]);
    }
  });

  it('breaks a credit loop where the data enters it', async () => {
    const flow = ['src', 'join', 'queue', 'fork', 'counter'];
    const links = [...flow.slice(1).map((to, k) => link(flow[k], to, flow[k] === 'queue')), link('counter', 'join')];
    const centres = await layOut(
      flow.map((id) => box(id)),
      links,
      elk,
    );
    expect(flow.toSorted((a, b) => centres.get(a)[0] - centres.get(b)[0])).toEqual(flow);
  });

  it('breaks a ring after its queue', async () => {
    const links = [link('a', 'queue'), link('queue', 'b', true), link('b', 'a')];
    const centres = await layOut([box('a'), box('queue'), box('b')], links, elk);
    expect([...centres].sort((p, q) => p[1][0] - q[1][0]).map(([id]) => id)).toEqual(['b', 'a', 'queue']);
  });

  it('takes any id, and ignores self-loops and links to nothing', async () => {
    const boxes = ['', 'root', '__proto__', 'n0p0', 'a b.c'].map((id) => box(id));
    const noPort = { from: { node: '', port: 'missing' }, to: { node: 'root', port: 'i0' } };
    const links = [link('', '__proto__'), link('root', 'root'), link('gone', ''), link('n0p0', 'root'), noPort];
    expectTidy(boxes, await layOut(boxes, links, elk));
  });

  it('wraps a long chain', async () => {
    const [boxes, links] = chain(120);
    const centres = await layOut(boxes, links, elk);
    expectTidy(boxes, centres);
    const [width, height] = [0, 1].map((axis) => Math.max(...[...centres.values()].map((at) => at[axis])));
    expect(width / height).toBeLessThan(4);
  });

  it('does without ELK for a huge graph', async () => {
    const [boxes, links] = chain(2100);
    const extra = boxes.map(({ id }, i) => link(id, `n${(i * 7) % 2100}`, true));
    const refusing = { layout: () => Promise.reject(new Error('too slow')) };
    expectTidy(boxes, await layOut(boxes, [...links, ...extra], refusing));
  });

  it('keeps boxes apart and pins outermost in any graph', async () => {
    const pin = fc.constantFrom<LayoutBox['pin']>(undefined, undefined, undefined, 'first', 'last');
    const end = fc.record({ node: fc.nat(11).map(String), port: fc.constantFrom(...ports.keys()) });
    const shapes = fc.array(fc.tuple(pin, fc.integer({ min: 40, max: 120 })), { maxLength: 12, size: 'max' });
    const anyLinks = fc.array(fc.record({ from: end, to: end, buffered: fc.boolean() }), {
      maxLength: 20,
      size: 'max',
    });
    const property = fc.asyncProperty(shapes, anyLinks, async (specs, links) => {
      const boxes = specs.map((spec, i) => box(String(i), ...spec));
      const centres = await layOut(boxes, links, elk);
      expectTidy(boxes, centres);
      const xs = (wanted: LayoutBox['pin']) => boxes.filter((b) => b.pin === wanted).map((b) => centres.get(b.id)![0]);
      expect(Math.max(...xs('first'))).toBeLessThan(Math.min(...xs(undefined), ...xs('last')));
      expect(Math.min(...xs('last'))).toBeGreaterThan(Math.max(...xs(undefined)));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BoxIndex } from './box-index';
import { boxOf, overlaps, type Box } from './geometry';

it('finds each overlapping box once, at any scale', () => {
  const position = fc.integer({ min: -2000, max: 2000 });
  const size = fc.oneof(fc.constant(0), fc.nat(300), fc.nat(1e7));
  const box = fc.record({ x: position, y: position, width: size, height: size }).map(boxOf);
  const property = fc.property(fc.array(box, { minLength: 100 }), (boxes) => {
    const index = new BoxIndex<Box>();
    boxes.forEach((region, i) => {
      const found = index.overlapping(region).map((each) => boxes.indexOf(each));
      const wanted = boxes.flatMap((each, j) => (j < i && overlaps(each, region) ? [j] : []));
      expect(found.sort((a, b) => a - b)).toEqual(wanted);
      index.add(region);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

import { expect, test } from 'vitest';
import { writeGarland } from '../formats/garland/write';
import { assemble, sendParcels } from './parcels';

const moduleOf = (name, size) => ({
  name,
  nodes: Array.from({ length: size }, (_, k) => ({ name: `${name}${k}`, kind: 'queue' })),
  channels: Array.from({ length: size >> 1 }, (_, k) => ({ name: `c${k}`, from: `${name}${k}.o`, to: `${name}0.i` })),
  notes: [{ text: name, at: [0, 0] }],
});

test.each([
  [[3, 0], 0],
  [[2500, 0, 7, 1001], 3],
])('modules of %j nodes arrive as they left, in %i parcels', async (sizes, count) => {
  const model = {
    format: 'garland',
    version: 1,
    modules: sizes.map((size, k) => moduleOf(`m${k}_`, size)),
    top: 'm0_',
  };
  const parcels = [];
  const remainder = await sendParcels(model, (parcel) => parcels.push(structuredClone(parcel)));
  expect(parcels).toHaveLength(count);
  expect(writeGarland(assemble(structuredClone(remainder), parcels))).toBe(writeGarland(model));
  expect(parcels).toEqual([]);
});

import { expect, test } from 'vitest';
import { writeGarland } from '../file/write';
import { assemble, sendChunks } from './chunks';

const moduleOf = (name, size) => ({
  name,
  nodes: Array.from({ length: size }, (_, k) => ({ name: `${name}${k}`, kind: 'queue' })),
  channels: Array.from({ length: size >> 1 }, (_, k) => ({ name: `c${k}`, from: `${name}${k}.o`, to: `${name}0.i` })),
  notes: [{ text: name, at: [0, 0] }],
});

test.each([
  [[3, 0], 0],
  [[2500, 0, 7, 1001], 3],
])('modules of %j nodes arrive as they left, in %i chunks', async (sizes, count) => {
  const model = {
    format: 'garland',
    version: 1,
    modules: sizes.map((size, k) => moduleOf(`m${k}_`, size)),
    top: 'm0_',
  };
  const chunks = [];
  const remainder = await sendChunks(model, (chunk) => chunks.push(structuredClone(chunk)));
  expect(chunks).toHaveLength(count);
  expect(writeGarland(assemble(structuredClone(remainder), chunks))).toBe(writeGarland(model));
  expect(chunks).toEqual([]);
});

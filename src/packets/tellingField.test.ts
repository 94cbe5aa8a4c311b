import { expect, test } from 'vitest';
import { tellingField } from './tellingField';
import { packetTexts } from './texts';

const number = (name, hi) => ({ name, optional: false, sort: 'integer', lo: 0n, hi: BigInt(hi) });
const label = (name, ...labels) => ({ name, optional: false, sort: 'label', labels });
const chosen = (...channels) => tellingField(channels.map((fields) => ({ empty: false, fields })));

test('the default field is a label, else the destination, and never a wide or constant one', () => {
  expect(chosen([number('dst', 3), label('flit', 'head', 'tail'), label('type', 'req', 'rsp')])).toBe('type');
  expect(chosen([number('a', 1), number('dst', 63), label('type', 'req')])).toBe('dst');
  expect(chosen([number('dst', 3), label('type', 'req')], [label('type', 'rsp')])).toBe('type');
  expect(chosen([number('payload', 3), number('vc', 1), number('x', 3)])).toBe('x');
  expect(chosen([number('payload', 255), number('v', 2 ** 40)])).toBeUndefined();
});

test('a packet without room shows one field, and a bare number only if that field was chosen', () => {
  const packet = { dst: 1, v: 7 };
  expect(packetTexts(packet)).toEqual(['dst=1 v=7', 'dst=1 …', 'dst=1', '…']);
  expect(packetTexts(packet, 'decimal', 'v')).toEqual(['dst=1 v=7', 'v=7 …', 'v=7', '7', '…']);
  expect(packetTexts(packet, 'decimal', 'absent')).toEqual(packetTexts(packet));
});

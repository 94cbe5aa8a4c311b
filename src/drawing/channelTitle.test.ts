import { expect, test } from 'vitest';
import { channelTitle } from './channelTitle';

const each = 'i in [0..2]';
const model = {
  format: 'garland',
  version: 2,
  top: 'main',
  modules: [
    { name: 'main', nodes: [{ name: 'P', kind: 'instance', module: 'inner', for: each }], channels: [] },
    {
      name: 'inner',
      nodes: [
        { name: 'src', kind: 'source' },
        { name: 'f', kind: 'fork' },
        { name: 'j', kind: 'join' },
        { name: 'q', kind: 'queue', for: each },
      ],
      channels: [
        { name: 'c0', from: 'src.o', to: 'f.i' },
        { name: 'c1', from: 'f.a', to: 'j.a' },
        { name: 'c2', from: 'f.b', to: 'j.b' },
        { name: 'c3', for: 'i in [0..1]', from: 'q[i].o', to: 'q[i+1].i' },
        { name: 'joined', from: 'j.o', to: 'q[0].i' },
      ],
    },
  ],
};

test.each([
  ['P[1].c0', 'P[1]: src → f'],
  ['P[1].c2', 'P[1]: f.b → j.b'],
  ['P[0].c3[1]', 'P[0]: q[1] → q[2]'],
  ['P[0].c3[*]', 'P[0]: q[i] → q[i+1]'],
  ['P[0].joined', 'P[0].joined'],
  ['P[0].c9', 'P[0].c9'],
  ['gone.c0', 'gone.c0'],
])('%s is listed as %s', (path, title) => {
  expect(channelTitle(model, path)).toBe(title);
});

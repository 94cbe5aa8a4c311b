import { expect, test, vi } from 'vitest';
import { chain } from '../testing/models';
import { compile } from './compile';
import { inferTypes } from './infer';
import { lower } from './lower';

vi.mock('./lower', { spy: true });
vi.mock('./infer', { spy: true });

const overflow = () => 1 + overflow();

test.each([
  [inferTypes, overflow, /too many fields/],
  [lower, overflow, /too deeply/],
  [lower, () => new Array(-1), /Invalid array length/],
  [inferTypes, () => new Array(-1), /Invalid array length/],
])('a limit that compiling meets is named for what it is (%#)', (step, fault, message) => {
  vi.mocked(step).mockImplementationOnce(fault);
  const { problems } = compile(chain([{ kind: 'source' }, { kind: 'sink' }]));
  expect(problems).toMatchObject([{ code: 'limit', message: expect.stringMatching(message) }]);
});

// The unit tests: `npm test` runs the projects "quick" and "isolated", and `npm run test:slow` runs "slow".
import { readdirSync, readFileSync } from 'node:fs';
import { normalizePath } from 'vite';
import { defineConfig } from 'vitest/config';

const TESTS = 'src/**/*.test.ts';
const SLOW_TESTS = 'src/**/*.slow.test.ts';
const EDITOR_TESTS = 'src/ui/**/*.test.ts';

function testsContaining(pattern: RegExp): string[] {
  return readdirSync('src', { recursive: true, encoding: 'utf8' })
    .map((name) => normalizePath(`src/${name}`))
    .filter((path) => path.endsWith('.test.ts') && pattern.test(readFileSync(path, 'utf8')));
}

/** These run a sample of their cases in the quick suite, and the rest in the slow one. */
const sampled = testsContaining(/\/testing\/suites'/);

/** Mocks and the editor's stores change their modules, so these files cannot share modules with others. */
const isolated = [EDITOR_TESTS, ...testsContaining(/\bvi\.(mock|doMock|stubGlobal)\(/)];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'quick',
          include: [TESTS],
          exclude: [SLOW_TESTS, ...isolated],
          provide: { suite: 'quick' },
          // Loading the core anew for each file would take longer than most files' tests.
          isolate: false,
          testTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'isolated',
          include: isolated,
          exclude: [SLOW_TESTS],
          provide: { suite: 'quick' },
          testTimeout: 120_000,
        },
      },
      {
        test: { name: 'slow', include: [SLOW_TESTS, ...sampled], provide: { suite: 'slow' }, testTimeout: 600_000 },
      },
    ],
  },
});

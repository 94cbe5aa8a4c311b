// Past each limit of docs/limits.md, the command line names it. It gets a small heap, and is stopped if it hangs.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readLink } from '../file/link';
import { fromRoot, workspace } from '../testing/cli';
import { bytesOf, zipOf } from '../testing/imports';
import { chain, modelOf, moduleOf } from '../testing/models';
import { isPosix } from '../testing/platform';
import { sample } from '../testing/suites';

const CLI = fromRoot('dist/cli/garland.js');
const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));

function check(content, size?) {
  const file = workspace().path('input');
  writeFileSync(file, bytesOf(content));
  if (size) truncateSync(file, size);
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--max-old-space-size=512', CLI, 'check', file], {
    encoding: 'utf8',
    timeout: 100_000,
  });
  expect([1, 2], stderr).toContain(status);
  expect(stdout + stderr).not.toMatch(/\n +at |is a bug/);
  return stdout + stderr;
}

const between = (node) => chain([{ kind: 'source', emit: 'x < 2' }, node, { kind: 'sink' }]);
const nested = (depth, copies) =>
  modelOf(
    ...times(depth, (k) =>
      moduleOf(
        `m${k}`,
        Object.fromEntries(times(copies, (j) => [`i${j}`, { kind: 'instance', module: `m${k + 1}` }])),
        [],
      ),
    ),
    { ...chain([{ kind: 'source' }, { kind: 'sink' }]).modules[0], name: `m${depth}` },
  );

/** Its directory claims a few bytes, and it unpacks to 4 GB. */
function bomb() {
  const block = deflateRawSync(Buffer.alloc(2 ** 22), { finishFlush: 2 });
  const zip = Buffer.from(zipOf({ 'a.madl': Buffer.concat(Array(1000).fill(block)) }, { level: 0 }));
  zip.writeUInt16LE(8, zip.lastIndexOf('PK\x01\x02') + 10);
  return zip;
}

const PAST_LIMITS = [
  ['a zip bomb', bomb, /unpacks to more than the limit of 200 MB/],
  ['deep JSON', () => `${'['.repeat(1e6)}${']'.repeat(1e6)}`, /the limit is 100 levels/],
  ['wide JSON', () => `[${'{},'.repeat(6e6)}]`, /limit of 10,000,000/],
  ['a long expression', () => between({ kind: 'function', apply: `x := x${' '.repeat(1e6)}` }), /100,000/],
  [
    'a deep expression',
    () => between({ kind: 'function', apply: `x := ${'('.repeat(9000)}x${')'.repeat(9000)}` }),
    /200/,
  ],
  ['a deep hierarchy', () => nested(5000, 1), /100/],
  ['a hierarchy that doubles', () => nested(60, 2), /500,000/],
  ['a long queue', () => between({ kind: 'queue', size: 2 ** 40 }), /1,?048,?576/],
  [
    'a long loop',
    () => 'const t; for (int i = 0; i < 1000000000000; i++) { Sink(Source(t)); };',
    /line 1: .*limit of 5,000,000 steps/,
  ],
  ['a wide bus', () => 'bus<1000000000> b; Sink(b[0]);', /limit of 5,000,000 steps/],
  [
    'macros that double',
    () =>
      `const t; macro M0() { Sink(Source(t)); }; ${times(60, (k) => `macro M${k + 1}() { M${k}(); M${k}(); };`).join('')} M60();`,
    /limit of 5,000,000 steps/,
  ],
  [
    'types that double',
    () =>
      `struct s0 { x : [0:0]; }; ${times(60, (k) => `struct s${k + 1} { a : s${k}; b : s${k}; };`).join('')} Sink(Source(s60));`,
    /limit of 500/,
  ],
  [
    'functions that double',
    () =>
      `struct s { x : [0:0]; }; function f(p : s) : s { x = p.x + p.x; }; function g(p : s) : s { ${'f('.repeat(60)}p${')'.repeat(60)} }; Sink(Function(g, Source(s)));`,
    /limit of 20,000/,
  ],
  ['deep calls', () => `const t; ${'Sink('.repeat(1e5)}`, /limit of 200/],
];
const TAKES_SECONDS = /zip bomb|wide JSON|long loop|wide bus|macros|hierarchy that doubles/;

test.each(sample(PAST_LIMITS, ([name]) => !TAKES_SECONDS.test(name)))('%s is refused', (_, make, limit) => {
  expect(check(make())).toMatch(limit);
});

test('a large file is refused before it is read', () => {
  expect(check('{}', 2 ** 30)).toMatch(/limit of 200 MB/);
});

test('a link that unpacks to too much names the limit', async () => {
  const data = gzipSync(Buffer.alloc(65 * 2 ** 20), { level: 1 }).toString('base64url');
  await expect(readLink(`#garland=1.${data.length}.${data}`)).rejects.toThrow('limit of 64 MB');
});

test.runIf(isPosix)('a write that fails leaves the old file whole', () => {
  const { path } = workspace({
    'big.json': { ...between({ kind: 'queue' }), description: 'x'.repeat(9000) },
    'old.json': 'old',
  });
  const command = [
    '-c',
    'ulimit -f 2; exec "$@"',
    'sh',
    process.execPath,
    CLI,
    'export',
    'big.json',
    '--format',
    'garland',
    '-o',
    'old.json',
  ];
  expect(spawnSync('sh', command, { cwd: path('.') }).status).toBe(2);
  expect([readFileSync(path('old.json'), 'utf8'), readdirSync(path('.')).sort()]).toEqual([
    'old',
    ['big.json', 'old.json'],
  ]);
});

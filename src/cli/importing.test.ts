import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { fromRoot, workspace } from '../testing/cli';
import { bytesOf, DESIGNER, MADL, open, WICKED, zipOf } from '../testing/imports';
import { chain, modelOf, moduleOf } from '../testing/models';
import { canLink } from '../testing/platform';

function workspaceWith(files) {
  const space = workspace();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(space.path(name)), { recursive: true });
    writeFileSync(space.path(name), bytesOf(content));
  }
  return space;
}

test('a command takes a file with its companions, a folder, a zip file or a file in one', () => {
  const { json, run } = workspaceWith({ ...MADL, 'both.zip': zipOf({ ...WICKED, ...DESIGNER }) });
  const counts = ['ring.madl', '.', 'both.zip/top.wck'].map((path) => json('check', path).primitives);
  expect(counts).toEqual([22, 22, 8]);
  expect(run('check', 'both.zip')).toMatchObject({ status: 2, stderr: expect.stringContaining('top.json, top.wck') });
  expect(run('sim', 'ring.madl', '--cycles', '9', '--set', 'DEPTH=1').stderr).toContain(
    'ring.madl: note: MaDL has no rates',
  );
});

const sample = (name) => fromRoot(`src/testing/cases/${name}`);

test('a MaDL model has all its channels watched, also once it is saved as our own', () => {
  const { json } = workspace();
  json('export', sample('inner.madl'), '--format', 'garland', '-o', 'inner.xmas.json');
  for (const file of [sample('inner.madl'), 'inner.xmas.json'])
    expect(json('verify', file)).toMatchObject({ status: 1, deadlock: 'found' });
});

test.each(['wrap.madl', 'overlap.madl'])('%s is not proved free, since MaDL rejects it', (name) => {
  for (const command of ['check', 'verify'])
    expect(workspace().json(command, sample(name))).toMatchObject({ status: 1, problems: [{ code: 'type-error' }] });
});

test("the generator's notes go to standard error and into the JSON", () => {
  const args = ['generate', 'graph', '--edges', sample('letter-case.txt'), '-o', 'net.xmas.json', '--json'];
  const { status, stdout, stderr } = workspace().run(...args);
  const note = '"cpu" and "CPU" differ only in case, and are two nodes.';
  expect({ status, stderr, ...JSON.parse(stdout) }).toMatchObject({
    status: 0,
    stderr: `note: ${note}\n`,
    notes: [note],
  });
});

const using = (subnetwork) => ({ NETWORK: [{ id: 'c', type: 'composite', subnetwork }] });

test('an import reads nothing outside its folder', () => {
  const { json, path } = workspaceWith({
    'outside.json': { NETWORK: [] },
    'in/up.json': using('../outside.json'),
  });
  writeFileSync(path('in/absolute.json'), bytesOf(using(path('outside.json'))));
  for (const name of ['up', 'absolute'])
    expect(json('check', `in/${name}.json`)).toEqual({
      status: 2,
      error: expect.stringMatching(/It needs outside\.json/),
    });
});

test.runIf(canLink())('an import follows no symbolic link out of its folder', () => {
  const { json, path } = workspaceWith({ 'outside.json': { NETWORK: [] }, 'in/linked.json': using('link.json') });
  symlinkSync(path('outside.json'), path('in/link.json'));
  expect(json('check', 'in/linked.json')).toEqual({ status: 2, error: expect.stringMatching(/It needs link\.json/) });
});

test('an export writes nothing outside its folder, whatever the names', () => {
  const [module] = chain([{ kind: 'source' }, { kind: 'sink' }]).modules;
  const { run, path } = workspaceWith({
    'm.json': modelOf(moduleOf('/x', { i: { kind: 'instance', module: '\\y/z' } }, []), { ...module, name: '\\y/z' }),
  });
  expect(run('export', 'm.json', '--format', 'rtl', '-o', 'out').status).toBe(0);
  expect(readdirSync(path('.')).sort()).toEqual(['m.json', 'out']);
  expect(readFileSync(path('out/files.f'), 'utf8')).not.toMatch(/^\/|\\|y\/z/m);
});

test('the server sets a policy, and offers the named file with its companions and no other', async () => {
  const url = await workspaceWith({
    'a/ring.madl': MADL['ring.madl'],
    'a/lib/stop.madl': MADL['lib/stop.madl'],
    'a/other.madl': 'const t;',
  }).serve('serve', 'a/ring.madl', '--port', '0');
  const response = await fetch(new URL('/model', url));
  expect(response.headers.get('content-security-policy')).toContain("script-src 'self' 'wasm-unsafe-eval';");
  const bytes = Buffer.from(await response.arrayBuffer());
  expect([open({ 'ring.madl': bytes }).model, bytes.includes('other.madl')]).toEqual([open(MADL).model, false]);
  for (const path of ['/lib/stop.madl', '/..%2fcli%2fgarland.js'])
    expect((await fetch(new URL(path, url))).status).toBe(404);
});

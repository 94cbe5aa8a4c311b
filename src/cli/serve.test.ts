import { get } from 'node:http';
import { expect, test } from 'vitest';
import { workspace } from '../testing/cli';
import { chain } from '../testing/models';

const model = chain([{ kind: 'source' }, { kind: 'sink' }], { k: 1 });

test('serving is the default command, and gives the editor on the loopback address', async () => {
  const url = await workspace().serve('--port', '0');
  expect(url.hostname).toBe('127.0.0.1');
  const page = await fetch(url);
  expect(page.headers.get('content-type')).toContain('text/html');
  const [, script] = (await page.text()).match(/<script[^>]* src="([^"]+)"/);
  expect((await fetch(new URL(script, url))).headers.get('content-type')).toContain('javascript');
});

test('the named model is served, and no file beside it', async () => {
  const { serve } = workspace({ 'a b.xmas.json': model, 'other.json': model });
  const url = await serve('serve', 'a b.xmas.json', '--set', 'k=3', '--port', '0');
  expect(Object.fromEntries(url.searchParams)).toEqual({ open: 'a b.xmas.json', set: 'k=3' });
  expect(await (await fetch(new URL('/model', url))).json()).toEqual(model);
  expect((await fetch(new URL('/other.json', url))).status).toBe(404);
});

test('a request under another host name is refused', async () => {
  const url = await workspace().serve('serve', '--port', '0');
  const status = await new Promise((resolve, reject) =>
    get(url, { headers: { host: 'garland.invalid' } }, (response) => resolve(response.resume().statusCode)).on(
      'error',
      reject,
    ),
  );
  expect(status).toBe(403);
});

test('a port that is taken is an unusable call', async () => {
  const { serve, json } = workspace();
  const { port } = await serve('serve', '--port', '0');
  expect(json('serve', '--port', port)).toEqual({
    status: 2,
    error: expect.stringContaining(`Cannot listen on port ${port}`),
  });
});

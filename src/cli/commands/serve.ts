import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import sirv from 'sirv';
import { InputError, messageOf } from '../../model/errors';
import { POLICY } from '../policy';
import { loadBundle, loadCompilation } from '../load';
import { withModelOptions, wholeNumber, type ModelOptions } from '../options';
import { report } from '../print/report';

const HOST = '127.0.0.1';
const USUAL_PORT = 4173;
/** Beside the bundled command line, in dist. */
const SITE = fileURLToPath(new URL('../site', import.meta.url));

export const serve = withModelOptions(new Command('serve'), 'my-fabric.xmas.json --port 8080')
  .description('serve the editor on this machine')
  .argument('[file]', 'a model to open')
  .option('--port <N>', `the port (default: ${USUAL_PORT}, or any free one)`, wholeNumber)
  .action(async (file: string | undefined, options: ModelOptions & { port?: number }) => {
    if (file !== undefined) loadCompilation(file, options);
    if (!existsSync(SITE)) throw new InputError('The editor has not been built. Run "npm run build".');
    if ((options.port ?? 0) > 65535) throw new InputError('A port is at most 65535.');

    const server = editorServer(file);
    await listen(server, options.port ?? USUAL_PORT).catch((error: unknown) => {
      if (options.port === undefined) return listen(server, 0);
      throw new InputError(`Cannot listen on port ${options.port}: ${messageOf(error)}`);
    });
    const url = new URL(`http://${HOST}:${(server.address() as AddressInfo).port}/`);
    if (file !== undefined) url.searchParams.set('open', basename(file));
    for (const [name, value] of Object.entries(options.set ?? {})) url.searchParams.append('set', `${name}=${value}`);
    report(options, { url }, [`Garland is running at ${url}`]);
  });

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => server.once('error', reject).listen(port, HOST, resolve));
}

/** Serves the site, and at /model the named file, zipped with those that it needs. */
function editorServer(file?: string): Server {
  const site = sirv(SITE, { etag: true, setHeaders: (response) => response.setHeader('Cache-Control', 'no-cache') });
  return createServer((request, response) => {
    // A worker follows the policy of its own response, and not the page's.
    response.setHeader('Content-Security-Policy', `${POLICY}; frame-ancestors 'none'`);
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    const fail = (status: number, message: string): void => {
      response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(message);
    };
    // Any other host name means DNS rebinding: a web page has pointed its own name at this address.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? ''))
      return fail(403, 'Use 127.0.0.1 or localhost.');
    if (file === undefined || request.url !== '/model') return site(request, response, () => fail(404, 'Not found.'));
    try {
      const bytes = loadBundle(file);
      response.writeHead(200, { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' }).end(bytes);
    } catch (error) {
      fail(404, messageOf(error));
    }
  });
}

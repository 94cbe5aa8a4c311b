// Serves a folder gzipped, with the caching of `garland serve`, and counts what goes over the wire.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

export async function serveMetered(folder) {
  const sent = [];
  const server = createServer((request, response) => {
    const path = new URL(request.url, 'http://localhost').pathname.replace(/\/$/, '/index.html');
    if (request.headers['if-none-match']) return response.writeHead(304).end();
    try {
      const body = gzipSync(readFileSync(folder + path));
      sent.push({ path, bytes: body.length });
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      response
        .writeHead(200, { 'Content-Type': type, 'Content-Encoding': 'gzip', 'Cache-Control': 'no-cache', ETag: '"1"' })
        .end(body);
    } catch {
      response.writeHead(404).end();
    }
  }).unref();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    sent,
    total: () => sent.reduce((sum, { bytes }) => sum + bytes, 0),
    close: () => server.close().closeAllConnections(),
  };
}

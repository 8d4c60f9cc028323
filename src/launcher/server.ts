import { readdir, readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { SECURITY_HEADERS } from './security-headers.ts';

export const LOOPBACK = '127.0.0.1';

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
};

/** A site that points its own name at loopback arrives with that name in the Host header. */
const isLoopbackName = (host = ''): boolean => /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host);

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': MEDIA_TYPES['.txt'] }).end(`${reason}\n`);
}

async function answer(folder: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (!isLoopbackName(request.headers.host))
    return refuse(response, 403, 'Windhover answers only on loopback.');
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return refuse(response, 405, 'Method not allowed.');
  const wanted = (request.url ?? '').replace(/\?.*/s, '').slice(1) || 'index.html';
  // A request chooses among the folder's files and never becomes a path itself.
  const file = (await readdir(folder, { recursive: true })).find(
    (name) => name.replaceAll(sep, '/') === wanted,
  );
  const body = file && (await readFile(join(folder, file)).catch(() => undefined));
  if (!body) return refuse(response, 404, 'Not found.');
  response
    .writeHead(200, {
      ...SECURITY_HEADERS,
      'Content-Type': MEDIA_TYPES[extname(wanted)] ?? 'application/octet-stream',
      'Content-Length': body.length,
      // Names under assets/ hold a hash of the content.
      'Cache-Control': wanted.startsWith('assets/') ? 'max-age=31536000, immutable' : 'no-cache',
    })
    .end(body);
}

/** Serves the built app in `folder` on loopback. Port 0 takes any free port. */
export function serveApp(folder: string, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    answer(folder, request, response).catch(() => refuse(response, 500, "The app's folder cannot be read."));
  });
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(port, LOOPBACK, () => resolve(server));
  });
}

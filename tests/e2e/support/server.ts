import { existsSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, resolve } from 'node:path';
import { serveApp } from '../../../src/launcher/server.ts';

export const APP_FOLDER = resolve(process.env.WINDHOVER_APP ?? 'dist/app');

export interface RunningServer {
  url: string;
  stop(): Promise<void>;
}

export const running = (server: Server, path = '/'): RunningServer => ({
  url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`,
  stop: () =>
    new Promise((done) => {
      server.close(() => done());
      server.closeAllConnections();
    }),
});

/** The launcher's server on a free loopback port. */
export const startApp = async (folder = APP_FOLDER) => running(await serveApp(folder, 0));

async function listen(answer: RequestListener, path?: string) {
  const server = createServer(answer);
  await new Promise<void>((done) => server.listen(0, '127.0.0.1', done));
  return running(server, path);
}

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** A plain file host, which keeps the app under a sub-path and sends no security header. */
export function startStaticHost(path = '/tools/windhover/') {
  return listen((request, response) => {
    const { pathname } = new URL(request.url!, 'http://127.0.0.1');
    const file = join(APP_FOLDER, pathname.slice(path.length) || 'index.html');
    if (!pathname.startsWith(path) || !existsSync(file)) response.writeHead(404).end();
    else
      response
        .writeHead(200, { 'Content-Type': TYPES[extname(file)] ?? 'text/plain' })
        .end(readFileSync(file));
  }, path);
}

/** Another origin, which welcomes any request and notes it. */
export async function startOtherOrigin() {
  const requests: string[] = [];
  const server = await listen((request, response) => {
    requests.push(request.url!);
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).end('reached');
  });
  return { ...server, requests };
}

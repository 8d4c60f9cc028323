import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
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

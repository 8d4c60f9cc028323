#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { LOOPBACK, serveApp } from './server.ts';

const DEFAULT_PORT = 7391;
const APP_FOLDER = join(fileURLToPath(import.meta.url), '../../app');
const USAGE = `Usage: windhover [--port N] [--no-open]

Serves the Windhover app on this machine only.

  --port N    the port (default ${DEFAULT_PORT}); the browser keeps separate cases for each port
  --no-open   do not open a browser`;

function fail(message: string, exitCode = 1): never {
  console.error(`windhover: ${message}`);
  process.exit(exitCode);
}

function readOptions(): { port: number; shouldOpen: boolean; wantsHelp: boolean } {
  try {
    const { values } = parseArgs({
      options: {
        port: { type: 'string', default: String(DEFAULT_PORT) },
        'no-open': { type: 'boolean', default: false },
        help: { type: 'boolean', short: 'h', default: false },
      },
    });
    if (!/^\d+$/.test(values.port) || Number(values.port) > 65535) {
      throw new Error(`--port needs a number up to 65535, not "${values.port}"`);
    }
    return { port: Number(values.port), shouldOpen: !values['no-open'], wantsHelp: values.help };
  } catch (error) {
    return fail(`${(error as Error).message}\n\n${USAGE}`, 2);
  }
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => console.log('Open that address in a browser.'))
    .unref();
}

async function launch(port: number, shouldOpen: boolean): Promise<void> {
  if (!existsSync(join(APP_FOLDER, 'index.html'))) fail(`no app in ${APP_FOLDER}. Run "npm run build".`);
  const server = await serveApp(APP_FOLDER, port).catch((error: NodeJS.ErrnoException) =>
    fail(
      error.code === 'EADDRINUSE'
        ? `port ${port} is in use. If that is Windhover, open http://${LOOPBACK}:${port}/. Otherwise stop the ` +
            'other program or choose a --port. Cases belong to the port on which they were made.'
        : `cannot listen on port ${port}: ${error.message}`,
    ),
  );
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  console.log(`Windhover is at ${url} (Ctrl+C stops the server)`);
  if (shouldOpen) openBrowser(url);
}

const { port, shouldOpen, wantsHelp } = readOptions();
if (wantsHelp) console.log(USAGE);
else await launch(port, shouldOpen);

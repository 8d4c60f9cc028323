import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from './support/index.ts';
import { APP_FOLDER } from './support/server.ts';

const LAUNCHER = join(APP_FOLDER, '../launcher/main.js');
const run = (...args: string[]) =>
  spawnSync(process.execPath, [LAUNCHER, '--no-open', ...args], { encoding: 'utf8' });

const statusOf = (url: string, options: object) =>
  new Promise((resolve) => get(url, options, (response) => resolve(response.resume().statusCode)));

test('the command serves the app on loopback, with its policy and licences', async () => {
  const launcher = spawn(process.execPath, [LAUNCHER, '--port', '0', '--no-open']);
  try {
    const url = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(launcher.stdout, 'data')))![0];
    const response = await fetch(url);
    expect(await response.text()).toContain('<title>Windhover</title>');
    expect(response.headers.get('content-security-policy')).toContain(
      "script-src 'self' 'wasm-unsafe-eval';",
    );
    const licences = await (await fetch(`${url}third-party-licences.txt`)).text();
    for (const name of ['svelte', 'dexie', 'sql.js', 'age-encryption'])
      expect(licences).toContain(`\n${name} `);
  } finally {
    launcher.kill();
  }
});

test('the server gives out nothing but the app, and only under a loopback name', async ({ app }) => {
  expect(await statusOf(app.url, { path: '/../launcher/main.js' })).toBe(404);
  expect(await statusOf(app.url, { path: '/assets' })).toBe(404);
  expect(await statusOf(app.url, { method: 'POST' })).toBe(405);
  expect(await statusOf(app.url, { headers: { host: 'elsewhere.example' } })).toBe(403);
});

test('a busy port and a wrong argument are errors that say what to do', ({ app }) => {
  const { port } = new URL(app.url);
  expect(run('--port', port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`port ${port} is in use`),
  });
  expect(run('--port', 'http')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs a number'),
  });
  expect(run('--host', 'x')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Usage: windhover'),
  });
});

import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

export function findOnPath(names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** The browser that WINDHOVER_CHROMIUM names, else one on PATH, else Playwright's own if it is installed. */
export function findChromium() {
  const chosen = process.env.WINDHOVER_CHROMIUM ?? process.env.CHROME_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`There is no browser at ${chosen}.`);
  return (
    chosen ??
    findOnPath(NAMES) ??
    [...USUAL_PLACES, chromium.executablePath()].find((path) => existsSync(path))
  );
}

export function ensureChromium() {
  if (findChromium()) return;
  const cli = createRequire(import.meta.url).resolve('@playwright/test/cli');
  const isLinuxRoot = process.platform === 'linux' && process.getuid?.() === 0;
  const args = [cli, 'install', 'chromium', '--no-shell', ...(isLinuxRoot ? ['--with-deps'] : [])];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
}

export const launchOptions = () => ({
  executablePath: findChromium(),
  args: [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-domain-reliability',
    '--disable-sync',
    '--no-pings',
    '--no-proxy-server',
    // The browser can reach nothing but the servers that a test starts.
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ],
});

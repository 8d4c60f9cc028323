import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { test as base, chromium, expect, type BrowserContext, type Page } from '@playwright/test';
import { launchOptions } from './browser.ts';
import { startApp, type RunningServer } from './server.ts';

export { expect };

interface Fixtures {
  /** The built app behind the launcher's server. It is also the `baseURL`. */
  app: RunningServer;
  /** Starts a browser on a profile on disk. The same name gives the same profile. */
  openProfile: (name?: string) => Promise<BrowserContext>;
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  app: async ({}, use) => {
    const app = await startApp();
    await use(app);
    await app.stop();
  },
  baseURL: ({ app }, use) => use(app.url),
  openProfile: async ({ baseURL, viewport }, use, testInfo) => {
    const opened: BrowserContext[] = [];
    await use(async (name = 'profile') => {
      const options = { ...launchOptions(), baseURL, viewport, serviceWorkers: 'allow' as const };
      opened.push(await chromium.launchPersistentContext(testInfo.outputPath(name), options));
      return opened.at(-1)!;
    });
    for (const context of opened) await context.close();
  },
});

export async function openApp(page: Page, url = './') {
  await page.goto(url);
  await page.waitForFunction(() => 'windhover' in window);
  return page;
}

/** A path, or a file to be written first. */
export type Dropped = string | { name: string; content: string | Uint8Array };

function pathOf(file: Dropped) {
  if (typeof file === 'string') return resolve(file);
  const path = test.info().outputPath('dropped', file.name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, file.content);
  return path;
}

/** Drags files from disk onto the middle of the page through the browser's input, so the events are trusted. */
export async function dropFiles(page: Page, files: Dropped[]) {
  const session = await page.context().newCDPSession(page);
  const { width, height } = page.viewportSize()!;
  const data = { items: [], files: files.map(pathOf), dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', { type, x: width / 2, y: height / 2, data });
  }
  await session.detach();
}

/** Loads text files through `window.windhover`, and resolves to their reports once they are stored. */
export const addSources = (page: Page, files: Record<string, string>, settings = {}) =>
  page.evaluate(
    ({ files, settings }) =>
      window.windhover.addSources(
        Object.entries(files).map(([name, text]) => new File([text], name)),
        settings,
      ),
    { files, settings },
  );

/** The rows of a huntflow's last statement, if it shows any. */
export const rowsOf = (page: Page, huntflow: string) =>
  page.evaluate(async (code) => (await window.windhover.execute(code)).at(-1).rows, huntflow);

// The production build in Chromium, on a profile on disk.
import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { runnerImport } from 'vite';

const support = async (name) =>
  (await runnerImport(`./tests/e2e/support/${name}.ts`, { configFile: false })).module;
const { launchOptions } = await support('browser');
export const { startApp } = await support('server');

export class Tab {
  static async open(url, profile) {
    const tab = new Tab();
    tab.context = await chromium.launchPersistentContext(profile, launchOptions());
    tab.page = tab.context.pages()[0];
    await tab.page.addInitScript(() => {
      globalThis.longestTaskMs = 0;
      new PerformanceObserver((list) => {
        globalThis.longestTaskMs = Math.max(
          globalThis.longestTaskMs,
          ...list.getEntries().map((e) => e.duration),
        );
      }).observe({ type: 'longtask' });
    });
    tab.openedAt = performance.now();
    await tab.page.goto(url);
    await tab.page.waitForFunction(() => 'windhover' in globalThis);
    return tab;
  }

  /** A user takes a moment to find a file, and meanwhile the app is being cached for offline use. */
  async settle() {
    await this.page.evaluate(() => navigator.serviceWorker.ready.then(() => undefined));
    await this.page.waitForTimeout(1500);
    await this.page.evaluate(() => (globalThis.longestTaskMs = 0));
  }

  /** Gives the page a `File` on disk, as a drop or a picker would. */
  async choose(path) {
    const input = await this.page.evaluateHandle(() =>
      Object.assign(document.createElement('input'), { type: 'file' }),
    );
    await input.setInputFiles(path);
    return input.evaluateHandle((element) => element.files[0]);
  }

  /** Times `addSources`, if there is a file, and then the huntflow, if there is one. */
  async time({ path, huntflow }) {
    return this.page.evaluate(
      async ({ file, huntflow }) => {
        const start = performance.now();
        const [report] = file ? await globalThis.windhover.addSources([file]) : [];
        const importSeconds = (performance.now() - start) / 1000;
        const outputs = huntflow ? await globalThis.windhover.execute(huntflow) : [];
        return { report, outputs, importSeconds, seconds: (performance.now() - start) / 1000 };
      },
      { file: path && (await this.choose(path)), huntflow },
    );
  }

  /** Starts the work, presses Cancel after a while, and gives the seconds until the work has stopped. */
  async timeCancel({ path, huntflow }, afterMs) {
    const work = this.time({ path, huntflow }).then(
      () => false,
      () => true,
    );
    await this.page.waitForTimeout(afterMs);
    const cancel = this.page.getByRole('button', { name: /^(Cancel|Stop)$/ }).first();
    await cancel.waitFor();
    const start = performance.now();
    await cancel.dispatchEvent('click');
    if (!(await work)) throw new Error('The work ended without being cancelled.');
    return (performance.now() - start) / 1000;
  }

  longestTaskMs() {
    return this.page.evaluate(() => globalThis.longestTaskMs);
  }

  /** The peak resident size of the tab's process, which holds its workers too. Linux only. */
  async peakMegabytes() {
    if (process.platform !== 'linux') return NaN;
    const session = await this.context.browser().newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const peakOf = ({ id }) =>
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]) * 1024e-6;
    return Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(peakOf));
  }

  close() {
    return this.context.close();
  }
}

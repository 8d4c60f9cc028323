// Playwright drives only its own build of Firefox. Puppeteer speaks WebDriver BiDi to an ordinary one.
import puppeteer from 'puppeteer-core';
import { findOnPath } from './support/browser.ts';
import { expect, openApp, rowsOf, test } from './support/index.ts';
import { CHILDREN, CHILDREN_HUNT, LOGS, SHOW_CHILDREN } from './support/logs.ts';

const executablePath = process.env.WINDHOVER_FIREFOX ?? findOnPath(['firefox-esr', 'firefox']);

const waitForText = (page, text: string) =>
  page.waitForFunction((text) => document.body.innerText.includes(text), {}, text);

test('the main job passes in Firefox', async ({ app }, info) => {
  test.skip(!executablePath, 'Firefox is not installed.');
  const launch = () =>
    puppeteer.launch({
      browser: 'firefox',
      executablePath,
      userDataDir: info.outputPath('profile'),
      defaultViewport: { width: 1280, height: 800 },
      timeout: 90_000,
      // The browser can reach nothing but the server that the test starts.
      extraPrefsFirefox: { 'network.dns.disabled': true, 'network.proxy.type': 0 },
    });

  let browser = await launch();
  try {
    let page = await openApp(await browser.newPage(), app.url);
    await waitForText(page, 'Recent cases');
    // BiDi cannot drag files from the desktop.
    await page.evaluate((logs) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of Object.entries(logs)) dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, LOGS);
    await waitForText(page, 'Saved');
    expect(await page.evaluate(() => window.windhover.sources())).toMatchObject([
      { format: 'auditd', records: 12, sessions: { auditd: 4 } },
      { format: 'syslog', records: 5, sessions: { sshd: 2 } },
      { format: 'access', records: 10 },
    ]);
    await page.locator('[role=tab]::-p-text(Records)').click();
    await waitForText(page, 'Accepted publickey for deploy');

    await page.locator('[role=tab]::-p-text(Hunt)').click();
    await page.locator('::-p-aria(Add Huntflow cell)').click();
    await page.locator('>>> .cm-content').click();
    await page.keyboard.type("shell = GET process WHERE name = 'bash' ");
    await page.keyboard.down('Control');
    await page.keyboard.press('Enter');
    await page.keyboard.up('Control');
    await waitForText(page, '1 entity');
    expect(await rowsOf(page, `${CHILDREN_HUNT}\n${SHOW_CHILDREN}`)).toEqual(CHILDREN);
    await waitForText(page, 'Saved');
    await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
    await browser.close();
    await app.stop();

    browser = await launch();
    page = await openApp(await browser.newPage(), app.url);
    await waitForText(page, 'audit.log and 2 more');
    expect(await rowsOf(page, SHOW_CHILDREN)).toEqual(CHILDREN);
    await page.evaluate(async () => window.windhover.openBundle(await window.windhover.exportBundle()));
    expect(await rowsOf(page, SHOW_CHILDREN)).toEqual(CHILDREN);
  } finally {
    await browser.close();
  }
});

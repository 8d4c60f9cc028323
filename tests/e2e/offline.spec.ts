import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { caseMenu, notices, sourceNames, waitUntilCached } from './support/cases.ts';
import { addSources, expect, openApp, rowsOf, test } from './support/index.ts';
import { AUDIT_LOG, AUTH_LOG, CHILDREN, CHILDREN_HUNT, SHOW_CHILDREN } from './support/logs.ts';
import { APP_FOLDER, startApp, startOtherOrigin, startStaticHost } from './support/server.ts';

async function expectOtherOriginRefused(page) {
  const other = await startOtherOrigin();
  await addSources(page, { 'auth.log': AUTH_LOG });
  const attempt = async (url: string) => {
    const violation = new Promise((resolve) =>
      self.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective)),
    );
    return fetch(url).then(
      () => 'reached',
      () => violation,
    );
  };
  const workerNames = () =>
    page
      .workers()
      .map((worker) => /(\w+)\.worker/.exec(worker.url())?.[1])
      .sort();
  await expect.poll(workerNames).toEqual(['case', 'hash', 'replay', 'storage']);
  for (const scope of [page, ...page.workers()])
    expect(await scope.evaluate(attempt, other.url)).toBe('connect-src');
  expect(other.requests).toEqual([]);
  expect(await (await fetch(other.url)).text()).toBe('reached');
  await other.stop();
}

test('the launcher’s headers keep the page and its workers from a second server', async ({ page }) => {
  await expectOtherOriginRefused(await openApp(page));
});

test('the first screen loads at most 150 kB of compressed script', async ({ page, context }) => {
  const scripts = new Set<string>();
  context.on('request', (request) => scripts.add(new URL(request.url()).pathname));
  await openApp(page);
  await expect(page.getByText('No cases in this browser yet.')).toBeVisible();
  const paths = [...scripts].filter((path) => /\.(js|wasm)$/.test(path));
  expect(paths.join()).toContain('storage.worker');
  const bytes = paths.reduce((sum, path) => sum + gzipSync(readFileSync(join(APP_FOLDER, path))).length, 0);
  expect(bytes).toBeLessThanOrEqual(150_000);
});

test.describe('with the service worker', () => {
  test.use({ serviceWorkers: 'allow' });

  test('a plain host serves the app under a sub-path, and the service worker adds the headers', async ({
    page,
  }) => {
    const host = await startStaticHost();
    expect((await page.goto(host.url))?.headers()['content-security-policy']).toBeUndefined();
    await waitUntilCached(page);
    await host.stop();
    expect((await page.reload())?.headers()['content-security-policy']).toContain("default-src 'self'");
    await expectOtherOriginRefused(page);
  });

  test('after one visit, with no reload, parts that load on demand work offline', async ({ page, app }) => {
    await openApp(page);
    await waitUntilCached(page);
    await app.stop();
    const files = readdirSync(APP_FOLDER, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && entry.name !== 'service-worker.js')
      .map((entry) => join(entry.parentPath, entry.name).slice(APP_FOLDER.length));
    const isServed = (paths: string[]) => Promise.all(paths.map(async (path) => (await fetch(path)).ok));
    expect(await page.evaluate(isServed, files)).not.toContain(false);

    await addSources(page, { 'audit.log': AUDIT_LOG });
    await rowsOf(page, CHILDREN_HUNT);
    await page.evaluate(async () => window.windhover.openBundle(await window.windhover.exportBundle()));
    expect(await rowsOf(page, SHOW_CHILDREN)).toEqual(CHILDREN);
  });

  test('an update waits for the user, and leaves another tab at its work', async ({
    page,
    context,
  }, info) => {
    const folder = info.outputPath('app');
    cpSync(APP_FOLDER, folder, { recursive: true });
    const host = await startApp(folder);
    const other = await openApp(await context.newPage(), host.url);
    await waitUntilCached(other);
    await openApp(page, host.url);
    await addSources(page, { 'audit.log': AUDIT_LOG });
    const release = (tab) => tab.locator('html').getAttribute('data-release');

    const edit = (name: string, from: string | RegExp, to: string) =>
      writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replace(from, to));
    edit('index.html', '<html', '<html data-release="next"');
    edit('service-worker.js', /("revision":")\w+(","url":"index.html")/, '$1next$2');
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await expect(notices(page)).toContainText('A new version');
    await rowsOf(page, CHILDREN_HUNT);
    await openApp(page, host.url);
    expect(await release(page)).toBeNull();

    await page.getByRole('button', { name: 'Update and reload' }).click();
    await expect(page.locator('html')).toHaveAttribute('data-release', 'next');
    await expect(caseMenu(page)).toContainText('audit.log');
    expect(await rowsOf(page, SHOW_CHILDREN)).toEqual(CHILDREN);

    await host.stop();
    await addSources(other, { 'auth.log': AUTH_LOG });
    expect([await release(other), await sourceNames(other)]).toEqual([null, ['auth.log']]);
    expect(await page.evaluate(() => caches.keys())).toHaveLength(2);
    await other.close();
    await openApp(page, host.url);
    await expect.poll(() => page.evaluate(() => caches.keys())).toHaveLength(1);
  });
});

test('the app is installable, and opens the files that the system hands it', async ({ openProfile }) => {
  const context = await openProfile();
  const page = await context.newPage();
  await page.addInitScript((text) => {
    const handle = { getFile: async () => new File([text], 'auth.log') };
    Object.defineProperty(window, 'launchQueue', {
      value: { setConsumer: (open) => open({ files: [handle] }) },
    });
  }, AUTH_LOG);
  await openApp(page);
  await expect(caseMenu(page)).toContainText('auth.log');

  const devtools = await context.newCDPSession(page);
  expect((await devtools.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([]);
  const { errors, data } = await devtools.send('Page.getAppManifest');
  expect(errors).toEqual([]);
  expect(JSON.stringify(JSON.parse(data).file_handlers)).toMatch(/\.windhover.*\.log/);
});

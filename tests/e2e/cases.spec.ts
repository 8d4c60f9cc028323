import { mkdirSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import AxeBuilder from '@axe-core/playwright';
import {
  caseMenu,
  chooseInMenu,
  notices,
  saveStatus,
  sourceNames,
  storedKeys,
  variableNames,
} from './support/cases.ts';
import { addSources, dropFiles, expect, openApp, rowsOf, test } from './support/index.ts';
import { accessLog, AUDIT_LOG, AUTH_LOG, CHILDREN, CHILDREN_HUNT, SHOW_CHILDREN } from './support/logs.ts';

async function nameCase(page, action: string, name: string) {
  await chooseInMenu(page, action);
  await page.getByRole('dialog').getByLabel('Name').fill(name);
  await page.keyboard.press('Enter');
  await expect(caseMenu(page)).toContainText(name);
}

test('cases are named, switched and duplicated, and share nothing', async ({ page }) => {
  await openApp(page);
  await addSources(page, { 'audit.log': AUDIT_LOG });
  await rowsOf(page, CHILDREN_HUNT);
  await nameCase(page, 'Rename…', '<b>First</b>');
  await chooseInMenu(page, 'Duplicate');
  await nameCase(page, 'New case…', 'Second');
  expect([await sourceNames(page), await variableNames(page)]).toEqual([[], []]);

  await chooseInMenu(page, /^Copy of <b>First<\/b> [\d.]+ [kM]B$/);
  await expect(caseMenu(page)).toContainText('Copy of');
  expect(await rowsOf(page, SHOW_CHILDREN)).toEqual(CHILDREN);
  await expect(page.getByText('rebuilt')).toHaveCount(0);
  await addSources(page, { 'auth.log': AUTH_LOG });

  await chooseInMenu(page, /^<b>First/);
  await expect(caseMenu(page)).toHaveText('Case menu: <b>First</b>');
  expect(await sourceNames(page)).toEqual(['audit.log']);
});

test('deleting asks first and frees the space', async ({ openProfile }) => {
  const page = await openApp(await (await openProfile()).newPage());
  const used = () =>
    page.evaluate(async () => {
      const { indexedDB = 0, fileSystem = 0 } = (await navigator.storage.estimate()).usageDetails;
      return indexedDB + fileSystem;
    });
  await dropFiles(page, [{ name: 'access.log', content: accessLog(40_000) }]);
  await expect(saveStatus(page)).toHaveText('Saved');
  await expect.poll(used).toBeGreaterThan(8e6);

  await chooseInMenu(page, 'Delete…');
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  expect(await sourceNames(page)).toEqual(['access.log']);

  await chooseInMenu(page, 'Delete…');
  await page.getByRole('button', { name: 'Delete case' }).click();
  await expect(page.getByText('No cases in this browser yet.')).toBeVisible();
  expect(await storedKeys(page, 'parts')).toEqual([]);
  await expect.poll(used).toBeLessThan(1e6);
});

test('a second tab waits, and takes over without loss', async ({ page, context }) => {
  await openApp(page);
  await addSources(page, { 'audit.log': AUDIT_LOG });
  const second = await openApp(await context.newPage());
  await expect(notices(second)).toContainText('is open in another tab');
  await expect(variableNames(second)).rejects.toThrow('open in another tab');

  await rowsOf(page, CHILDREN_HUNT);
  await second.getByRole('button', { name: 'Take over' }).click();
  await expect(notices(page)).toContainText('was taken over by another tab');
  await expect(rowsOf(page, SHOW_CHILDREN)).rejects.toThrow('open in another tab');
  await expect(caseMenu(second)).toContainText('audit.log');
  expect(await rowsOf(second, SHOW_CHILDREN)).toEqual(CHILDREN);
  await addSources(second, { 'auth.log': AUTH_LOG });

  await page.getByRole('button', { name: 'Take over' }).click();
  await expect(caseMenu(page)).toContainText('audit.log');
  expect(await sourceNames(page)).toEqual(['audit.log', 'auth.log']);
});

test('a full quota refuses an import and harms nothing', async ({ openProfile, app }) => {
  const context = await openProfile();
  const page = await context.newPage();
  const devtools = await context.newCDPSession(page);
  // Set before the first write, since the browser remembers the room that it found then.
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(app.url).origin, quotaSize: 12e6 });
  await openApp(page);
  await addSources(page, { 'audit.log': AUDIT_LOG });
  await rowsOf(page, CHILDREN_HUNT);

  // The archive is small enough to pass the check before an import, so it is the write that fails.
  const large = accessLog(150_000);
  await dropFiles(page, [{ name: 'access.log.gz', content: gzipSync(large) }]);
  await expect(notices(page)).toContainText('The browser has no room left');
  await expect(saveStatus(page)).toHaveText('Not saved');

  // This evidence fits, and its database does not.
  const fitting = [...gzipSync(accessLog(70_000))];
  await expect(
    page.evaluate(
      (bytes) => window.windhover.addSources([new File([new Uint8Array(bytes)], 'a.gz')]),
      fitting,
    ),
  ).rejects.toThrow('The browser has no room left');

  await page.evaluate(() => (navigator.storage.estimate = async () => ({ usage: 5e6, quota: 12e6 })));
  await dropFiles(page, [{ name: 'access.log', content: large }]);
  await expect(notices(page)).toContainText(
    /Importing access.log needs about [\d.]+ MB, and the browser has 7.0 MB/,
  );

  await openApp(page);
  expect(await sourceNames(page)).toEqual(['audit.log']);
  expect(await rowsOf(page, SHOW_CHILDREN)).toEqual(CHILDREN);
});

test('where the browser blocks storage, the app works in memory and says so', async ({
  openProfile,
}, info) => {
  mkdirSync(info.outputPath('blocked/Default'), { recursive: true });
  const blockSiteData = { profile: { default_content_setting_values: { cookies: 2 } } };
  writeFileSync(info.outputPath('blocked/Default/Preferences'), JSON.stringify(blockSiteData));
  const page = await openApp(await (await openProfile('blocked')).newPage());
  await expect(notices(page)).toContainText('in memory only');
  await addSources(page, { 'audit.log': AUDIT_LOG });
  await rowsOf(page, CHILDREN_HUNT);
  await expect(saveStatus(page)).toHaveText('In memory only');

  await chooseInMenu(page, 'Close case');
  await page.getByRole('button', { name: 'audit.log', exact: true }).click();
  await expect(caseMenu(page)).toContainText('audit.log');
  expect(await rowsOf(page, SHOW_CHILDREN)).toEqual(CHILDREN);
});

test('the storage dialog shows the quota, and every dialog of a case passes axe', async ({ page }) => {
  await openApp(page);
  await addSources(page, { 'audit.log': AUDIT_LOG });
  for (const [action, text] of [
    ['Storage…', /used of about .*may evict.*A bundle is the backup/s],
    ['Export…', /audit.log 12 records/],
    ['Verify…', /No differences/],
    ['Rename…', /Name/],
    ['Delete…', /cannot be undone/],
  ] as const) {
    await chooseInMenu(page, action);
    await expect(page.getByRole('dialog')).toContainText(text);
    expect((await new AxeBuilder({ page }).include('dialog').analyze()).violations).toEqual([]);
    await page.keyboard.press('Escape');
  }
});

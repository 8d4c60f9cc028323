import { mkdirSync, writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { addSources, dropFiles, expect, openApp, rowsOf, test } from './support/index.ts';

const AUTH = 'Mar  5 10:00:01 web-1 sshd[11]: Failed password for root from 203.0.113.9 port 4000 ssh2\n';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const sourceRows = (page: Page) => page.getByRole('grid', { name: 'Sources' }).locator('[data-index]');

test('a dropped folder is read whole, and each file that is not gets its reason', async ({
  page,
}, testInfo) => {
  const folder = testInfo.outputPath('logs');
  mkdirSync(`${folder}/web-1`, { recursive: true });
  writeFileSync(`${folder}/web-1/auth.log`, AUTH);
  writeFileSync(`${folder}/web-1/copy.log`, AUTH);
  writeFileSync(`${folder}/nothing.log`, '');
  await openApp(page);
  await dropFiles(page, [folder]);
  const report = page.getByRole('region', { name: 'Import report' });
  await expect(report).toContainText('Read 1 record from 1 file. 1 skipped. 1 already here.');
  await expect(report).toContainText(/logs\/nothing\.log.*empty/s);
  await expect(sourceRows(page).filter({ hasText: 'syslog' })).toContainText('logs/web-1/auth.log');
});

test('files are accepted as soon as they enter an element, before they hover over it', async ({ page }) => {
  await openApp(page);
  const isAccepted = await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['text'], 'a.log'));
    return !document.body.dispatchEvent(
      new DragEvent('dragenter', { dataTransfer, bubbles: true, cancelable: true }),
    );
  });
  expect(isAccepted).toBe(true);
});

test('pasted text becomes a source whose assumptions can be changed, and which can be removed', async ({
  page,
}) => {
  await openApp(page);
  await button(page, 'Paste text').click();
  await page.getByLabel('Text', { exact: true }).fill(AUTH);
  await button(page, 'Add').click();
  await sourceRows(page).click();
  const dialog = page.getByRole('dialog', { name: 'pasted.log' });
  await expect(dialog).toContainText('Times name no year');
  await dialog.getByLabel('Year of the first record').fill('2021');
  await dialog.getByLabel('Time zone').selectOption('Europe/Berlin');
  await button(page, 'Apply and read again').click();
  await expect(dialog.getByRole('table', { name: 'Preview' })).toContainText('2021-03-05 09:00:01.000 UTC');

  await dialog.getByLabel('New alias').fill('edge');
  await button(page, 'Add alias').click();
  await expect(button(page, 'Remove alias edge')).toBeVisible();
  expect(await rowsOf(page, 'a = GET ipv4-addr FROM stixshifter://edge\nDISP a ATTR value')).toEqual([
    ['203.0.113.9'],
  ]);

  await dialog.getByLabel('Format').selectOption('text');
  await button(page, 'Apply and read again').click();
  await expect(dialog.getByRole('definition').first()).toHaveText('text');

  await button(page, 'Remove from the case').click();
  await button(page, 'Remove it').click();
  await expect(page.getByRole('region', { name: 'Drop zone' })).toBeVisible();
});

test('an ambiguous date order is asked about, and a guessed field can be corrected', async ({ page }) => {
  await openApp(page);
  await addSources(page, {
    'vpn.csv':
      'time,user,approver\n03/04/2024 10:00:00,deploy,helpdesk\n03/04/2024 11:00:00,deploy,helpdesk\n',
  });
  await button(page, 'Day first').click();
  await expect(sourceRows(page)).toContainText('2024-04-03 10:00:00');
  await expect(page.getByRole('region', { name: 'Date order' })).toBeHidden();

  await sourceRows(page).click();
  const preview = page.getByRole('table', { name: 'Preview' });
  await expect(preview).toContainText('deploy');
  await page.getByLabel('User field').selectOption('approver');
  await expect(preview).toContainText('helpdesk');
  await button(page, 'Apply and read again').click();
  await expect(button(page, 'Apply and read again')).toBeDisabled();
  await page.reload();
  await expect(page.getByLabel('User field')).toHaveValue('approver');
  expect(await rowsOf(page, 'u = GET user-account FROM case://all\nDISP u ATTR account_login')).toEqual([
    ['helpdesk'],
  ]);
});

test('an import shows its progress, and cancelling leaves the case as it was', async ({ page }) => {
  await openApp(page);
  await addSources(page, { 'auth.log': AUTH });
  await page.evaluate((text) => {
    const block = new Blob([text.repeat(10_000)]);
    window.windhover.addSources([new File(Array(200).fill(block), 'flood.log')]).catch(() => undefined);
  }, AUTH);
  const progress = page.getByRole('group', { name: 'Import' });
  await expect(progress).toContainText(/of 178 MB · [1-9][\d,]* records/);
  await progress.getByRole('button', { name: 'Cancel' }).click();
  await expect(progress).toBeHidden();
  expect(await page.evaluate(async () => (await window.windhover.sources()).map(({ name }) => name))).toEqual(
    ['auth.log'],
  );
  await expect(sourceRows(page)).toHaveCount(1);
});

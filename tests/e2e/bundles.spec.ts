import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { repack } from '../unit/exchange/repack.ts';
import {
  caseMenu,
  chooseInMenu,
  downloadBundle,
  notices,
  sourceNames,
  storedKeys,
  waitUntilCached,
} from './support/cases.ts';
import { addSources, dropFiles, expect, openApp, rowsOf, test } from './support/index.ts';
import { CHILDREN, CHILDREN_HUNT, LOGS, SHOW_CHILDREN } from './support/logs.ts';

const reportsOf = (page) => page.evaluate(() => window.windhover.sources());

test.beforeEach(async ({ page }) => {
  await openApp(page);
  await addSources(page, LOGS);
  await rowsOf(page, CHILDREN_HUNT);
  await chooseInMenu(page, 'Export…');
});

test('an encrypted bundle opens in a fresh profile, offline, with the same results', async ({
  page,
  app,
  openProfile,
}, info) => {
  await page.getByLabel('Name for the receiver').fill('Handed on');
  await page.getByLabel('Passphrase (optional)').fill('four quiet river stones');
  await page.getByLabel('Passphrase again').fill('four quiet river stones');
  const bundle = await downloadBundle(page, info.outputPath('case.windhover'));
  expect(readFileSync(bundle, 'latin1')).toMatch(/^age-encryption.org\/v1\n-> scrypt /);

  const receiver = await openApp(await (await openProfile()).newPage());
  await waitUntilCached(receiver);
  await app.stop();
  await dropFiles(receiver, [bundle]);
  const passphrase = receiver.getByLabel('Passphrase');
  await passphrase.fill('a wrong guess');
  await passphrase.press('Enter');
  await expect(receiver.getByRole('dialog')).toContainText('The passphrase is wrong.');
  await passphrase.fill('four quiet river stones');
  await passphrase.press('Enter');
  await expect(caseMenu(receiver)).toContainText('Handed on');

  expect(await reportsOf(receiver)).toEqual(await reportsOf(page));
  expect(await rowsOf(receiver, SHOW_CHILDREN)).toEqual(CHILDREN);
  await chooseInMenu(receiver, 'Verify…');
  await expect(receiver.getByRole('dialog')).toContainText('No differences in 3 sources, 2 variables');
  expect(await storedKeys(receiver, 'cases')).toHaveLength(1);
});

test('a bundle of chosen sources holds what the dialog shows and nothing of the rest', async ({
  page,
}, info) => {
  const leaving = page.getByRole('region', { name: 'What will leave' });
  await expect(leaving).toContainText('children');
  await page.getByLabel('Name for the receiver').fill('Logins');
  await page.getByLabel('Chosen sources').check();
  await page.getByRole('dialog').getByLabel('auth.log').check();
  await expect(leaving).toContainText('auth.log 5 records');
  await expect(leaving).not.toContainText(/audit|access|children/);
  const bundle = await downloadBundle(page, info.outputPath('part.windhover'));
  const everything = Object.values(unzipSync(readFileSync(bundle))).map((bytes) => strFromU8(bytes));
  expect(everything.join()).not.toMatch(/audit\.log|access\.log|kit\.sh|children|bash/);

  await dropFiles(page, [bundle]);
  await expect(caseMenu(page)).toContainText('Logins');
  expect(await sourceNames(page)).toEqual(['auth.log']);
});

test('a damaged or newer bundle is refused whole, and the open case stays', async ({ page }, info) => {
  const whole = readFileSync(await downloadBundle(page, info.outputPath('case.windhover')));
  const partsBefore = await storedKeys(page, 'parts');
  for (const [name, content, reason] of [
    ['cut', whole.subarray(0, whole.length / 2), 'not a whole zip file'],
    [
      'edited',
      repack(whole, { 'evidence/2': 'nothing to see\n' }, { isSigned: false }),
      'evidence/2 does not match',
    ],
    ['newer', repack(whole, {}, { manifest: { version: 2 } }), 'format version 2'],
    [
      'notebook',
      repack(whole, { 'documents/notebook.json': '{"version":1,"cells":7}' }),
      'notebook is damaged',
    ],
    ['variables', repack(whole, { 'variables.json': '[1' }), 'variables.json'],
  ] as const) {
    await dropFiles(page, [{ name: `${name}.windhover`, content }]);
    await expect(notices(page).getByText(`${name}.windhover`)).toContainText(reason);
    expect(await rowsOf(page, SHOW_CHILDREN)).toEqual(CHILDREN);
    expect(await storedKeys(page, 'cases')).toHaveLength(1);
    expect(await storedKeys(page, 'parts')).toEqual(partsBefore);
  }
});

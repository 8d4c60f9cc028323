import { readFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { writeMmdb } from '../unit/analytics/mmdb-writer.ts';
import { addSources, expect, openApp, rowsOf, test } from './support/index.ts';

const MARKUP = '/<img/src=x/onerror=alert(1)>';
const PATHS = ['/', '/', '/cart', '/', '/cart', '/products/a-page-with-a-rather-long-name', MARKUP];
const LOG = Array.from({ length: 300 }, (_, index) => {
  const clock = new Date(index * index * 200).toISOString().slice(11, 19);
  const client = `${index % 5 ? '198.51.100' : '203.0.113'}.${index % 40}`;
  return `${client} - - [05/Mar/2024:${clock} +0000] "GET ${PATHS[index % 7]} HTTP/1.1" 200 ${(index * index * 37) % 9000}\n`;
}).join('');
const CITIES = writeMmdb({
  '198.51.100.0/24': { city: 'Lisbon', latitude: 38.7, longitude: -9.1 },
  '203.0.113.0/24': { city: 'Wellington', latitude: -41.3, longitude: 174.8 },
});
const PLOTS = `e = GET x-oca-event
APPLY attribute-plot ON e WITH XPARAM=url_ref.value
APPLY attribute-plot ON e WITH XPARAM=created
APPLY attribute-plot ON e WITH XPARAM=created, YPARAM=network_ref.dst_byte_count
APPLY attribute-plot ON e WITH XPARAM=network_ref.dst_byte_count
APPLY attribute-plot ON e WITH XPARAM=created, YPARAM=url_ref.value, PLOTTYPE=scatter
APPLY pin-IP-on-map ON e`;

const button = (scope, name) => scope.getByRole('button', { name, exact: true });
const violations = async (page) => (await new AxeBuilder({ page }).analyze()).violations;

async function openHunt(page) {
  await openApp(page);
  await addSources(page, { 'access.log': LOG });
  await page.getByRole('tab', { name: 'Hunt' }).click();
}

async function startAnalytic(page, name) {
  await openHunt(page);
  await button(page, 'Your analytics').click();
  const dialog = page.getByRole('dialog');
  await button(dialog, 'New analytic').click();
  await dialog.getByLabel('Name').fill(name);
  return dialog;
}

for (const [colorScheme, ink] of [
  ['light', '#1b222c'],
  ['dark', '#dfe4eb'],
] as const) {
  test(`every kind of chart draws, lists its figures and downloads (${colorScheme})`, async ({ page }) => {
    const complaints = [];
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    await page.emulateMedia({ colorScheme });
    await openHunt(page);
    await page.evaluate(
      (bytes) => window.windhover.addSources([new File([new Uint8Array(bytes)], 'city.mmdb')]),
      [...CITIES],
    );
    await button(page, 'Add Huntflow cell').click();
    await page
      .getByRole('textbox', { name: /^Text of cell/ })
      .last()
      .fill(PLOTS);
    await page.keyboard.press('Control+Enter');

    const charts = page.getByRole('figure');
    await expect(charts).toHaveCount(6);
    await expect(charts.last().locator('svg[role=img] circle')).toHaveCount(2);
    await button(charts.first(), 'Figures').click();
    await expect(charts.first().getByRole('row', { name: `${MARKUP} 42` })).toBeVisible();
    expect(await violations(page)).toEqual([]);

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(charts.first(), 'Download SVG').click(),
    ]);
    expect(download.suggestedFilename()).toBe('e url_ref.value.svg');
    expect(readFileSync(await download.path(), 'utf8')).toContain(`fill="${ink}"`);
    expect(complaints).toEqual([]);
  });
}

test('a cancelled APPLY changes nothing, then or after a reload', async ({ page }) => {
  const dialog = await startAnalytic(page, 'endless');
  await dialog
    .getByRole('textbox', { name: 'Script' })
    .fill('function analytic(rows) { for (const row of rows) row.x_mark = 1; for (;;); }');
  await button(dialog, 'Save').click();
  await expect(dialog).toBeHidden();
  await rowsOf(page, "u = GET url WHERE value = '/cart' APPLY rarity ON u");
  const variable = () => page.evaluate(() => window.windhover.getVariable('u'));
  const before = await variable();
  expect(before).toMatchObject([{ value: '/cart', x_rarity_count: 86 }]);

  await button(page, 'Add Huntflow cell').click();
  await page
    .getByRole('textbox', { name: /^Text of cell/ })
    .last()
    .fill('APPLY endless ON u');
  await page.keyboard.press('Control+Enter');
  await button(page, 'Cancel').click();
  await expect(page.getByText('Cancelled.')).toBeVisible();
  expect(await variable()).toEqual(before);
  await openApp(page);
  expect(await variable()).toEqual(before);
});

test('an analytic is written, checked, saved and applied after a reload', async ({ page }) => {
  const dialog = await startAnalytic(page, 'length');
  const script = dialog.getByRole('textbox', { name: 'Script' });
  await script.fill('const a = 1;\nconst b = ;');
  await button(dialog, 'Save').click();
  await expect(dialog.getByRole('alert')).toContainText('Analytic "length", line 2');
  expect(await violations(page)).toEqual([]);

  await script.fill('function analytic(rows) { for (const row of rows) row.x_length = row.value.length; }');
  await button(dialog, 'Save').click();
  await expect(dialog).toBeHidden();
  await openApp(page);
  const code =
    "u = GET url WHERE value = '/cart' APPLY length ON u SAVE u TO u.parquet back = LOAD u.parquet DISP back ATTR x_length";
  expect(await rowsOf(page, code)).toEqual([[5]]);
});

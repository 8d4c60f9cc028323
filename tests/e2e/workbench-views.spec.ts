import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { addSources, dropFiles, expect, openApp, test } from './support/index.ts';

const START = Date.parse('2024-03-05T00:00:00Z');
const line = (second: number, message: string) =>
  `${new Date(START + second * 1000).toISOString()} web-1 sshd[${100 + second}]: ${message}\n`;
const log = (count: number, stepSeconds: number, message: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n * stepSeconds, message(n))).join('');

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
const tab = (page: Page, name: string) => page.getByRole('tab', { name, exact: true });
const grid = (page: Page, name: string) => page.getByRole('grid', { name, exact: true });
const selectedRow = (page: Page) => grid(page, 'Records').getByRole('row', { selected: true });
const expectRows = (page: Page, name: string, count: number) =>
  expect(grid(page, name)).toHaveAttribute('aria-rowcount', String(count + 1));

test('views share a range and a filter, which Back, Forward and reload keep', async ({ page }) => {
  await openApp(page);
  await addSources(page, {
    'auth.log': log(120, 60, (n) => `Failed password for root from 203.0.113.9 port ${n} ssh2`),
    'other.log': line(30, 'Accepted publickey for deploy from 198.51.100.4 port 22 ssh2'),
  });
  await page.getByRole('slider', { name: 'Records over time' }).focus();
  for (const key of ['Home', 'Shift+ArrowRight', 'Shift+ArrowRight', 'Enter']) await page.keyboard.press(key);
  await tab(page, 'Sessions').click();
  await expectRows(page, 'Sessions', 4);
  await tab(page, 'Records').click();
  await expectRows(page, 'Records', 4);
  await button(page, 'All sources').click();
  await button(page, 'Only other.log').click();
  await expectRows(page, 'Records', 1);

  await page.reload();
  await expectRows(page, 'Records', 1);
  await page.goBack();
  await expectRows(page, 'Records', 4);
  await page.goBack();
  await expect(tab(page, 'Sessions')).toHaveAttribute('aria-selected', 'true');
  await page.goForward();
  await button(page, 'Show everything').click();
  await expectRows(page, 'Records', 121);

  const box = await page.getByRole('slider').boundingBox();
  await page.mouse.move(box.x + box.width * 0.505, box.y + 10);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width + 5, box.y + 10);
  await page.mouse.up();
  await expectRows(page, 'Records', 60);

  await button(page, /^Time zone/).click();
  await page.getByLabel('Show times in').selectOption('Asia/Tokyo');
  await expect(grid(page, 'Records').getByRole('row').nth(1)).toContainText('2024-03-05 10:00:00.000 +09:00');
});

test('Records reaches every row of a table taller than a browser can lay out', async ({ page }) => {
  await openApp(page);
  const content = log(300_000, 1, (n) => `entry ${n}.`).replaceAll('sshd', 'app');
  await dropFiles(page, [{ name: 'long.log', content }]);
  await tab(page, 'Records').click();
  const records = grid(page, 'Records');
  await expectRows(page, 'Records', 300_000);
  await records.evaluate((element) => (element.scrollTop = element.scrollHeight));
  await expect(records.getByText('entry 299999.')).toBeInViewport();

  await page.getByLabel('Jump to a time').fill('2024-03-06 12:00');
  await page.keyboard.press('Enter');
  await expect(selectedRow(page)).toContainText('entry 129600.');
  await page.keyboard.press('ArrowDown');
  await expect(selectedRow(page)).toContainText('entry 129601.');
  await page.reload();
  await expect(selectedRow(page)).toContainText('entry 129600.');

  await button(page, 'Regular expression').click();
  await page.getByLabel('Search records').fill('entry (7');
  await expect(page.getByRole('alert')).toContainText('missing closing )');
  await page.getByLabel('Search records').fill('entry 7{4,}\\.');
  await expectRows(page, 'Records', 2);
  const downloading = page.waitForEvent('download');
  await button(page, 'Download as CSV').click();
  expect(readFileSync(await (await downloading).path(), 'utf8').split('\r\n')).toEqual([
    '\uFEFFTime (UTC),Source,Line,Record',
    '2024-03-05 02:09:37.000,long.log,7778,2024-03-05T02:09:37.000Z web-1 app[7877]: entry 7777.',
    '2024-03-05 21:36:17.000,long.log,77778,2024-03-05T21:36:17.000Z web-1 app[77877]: entry 77777.',
    '',
  ]);

  await records.getByText('entry 77777.').click();
  await button(page, 'Show in context').click();
  await expect(records.getByText('entry 77778.')).toBeInViewport();
});

test('markup in a log line, a file name, a tag or a note stays text', async ({ page }) => {
  const markup = '<img src=x class=planted>';
  const name = `${markup}.log`;
  const expectOnlyText = async (text = markup) => {
    await expect(page.getByRole('main').getByText(text).first()).toBeVisible();
    await expect(page.locator('.planted, a[href*="example"]')).toHaveCount(0);
  };
  await openApp(page);
  await addSources(page, {
    [name]:
      line(0, `Failed password for ${markup} from 203.0.113.9 port 1 ssh2`) +
      line(0, 'http://example.test/\u202Eexe.txt\x07'),
  });
  await expectOnlyText();
  await grid(page, 'Sources').getByRole('row').nth(1).click();
  await expect(page.getByRole('dialog', { name })).toContainText(`Failed password for ${markup}`);
  await expectOnlyText();
  await page.keyboard.press('Escape');
  await tab(page, 'Sessions').click();
  await grid(page, 'Sessions').getByRole('row').nth(1).click();
  await expectOnlyText();

  await tab(page, 'Records').click();
  await expect(grid(page, 'Records')).toContainText('http://example.test/U+202Eexe.txtU+0007');
  await grid(page, 'Records').getByRole('row').nth(1).click();
  await page.getByLabel('Add a tag').fill(`tag ${markup}`);
  await page.getByLabel('Note', { exact: true }).fill(`note ${markup}`);
  await button(page, /^Findings/).click();
  await expect(page.getByRole('list', { name: 'Findings' })).toContainText(`tag ${markup}`);
  await expectOnlyText(`note ${markup}`);
});

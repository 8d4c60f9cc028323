import AxeBuilder from '@axe-core/playwright';
import { addSources, expect, openApp, rowsOf, test } from './support/index.ts';

const line = (second, message, host = 'app1') =>
  `${new Date(Date.UTC(2025, 2, 1, 10, 0, second)).toISOString()} ${host} worker[7]: ${message}`;
const LOG = [
  line(0, 'job 1 began'),
  line(5, 'idle', 'app2'),
  line(9, 'job 1 ran'),
  line(20, 'job 2 began'),
  line(75, 'job 1 ran'),
];
const JOBS = { name: 'jobs', recipe: "pattern: 'job (?<job>\\d+)'\nkey: job\nidleTimeout: 60\n" };
const SESSIONS = "s = GET x-session WHERE collector = 'jobs'\nDISP s ATTR key, record_count";

async function openCollectors(page, { lines = LOG, collector = undefined, query = '' } = {}) {
  await openApp(page);
  await addSources(page, { 'jobs.log': lines.join('\n') });
  if (collector) await page.evaluate((definition) => window.windhover.addCollector(definition), collector);
  await page.evaluate((hash) => (location.hash = hash), `#/collectors${query}`);
}

const button = (page, name) => page.getByRole('button', { name, exact: true });
const region = (page, name) => page.getByRole('region', { name, exact: true });
const expectAccessible = async (page) =>
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

test('a recipe is built in the form, previewed and applied', async ({ page }) => {
  await openCollectors(page);
  await button(page, 'New recipe').click();
  await page.getByLabel('Name').fill('jobs');
  await page.keyboard.press('Enter');
  await page.getByLabel('Pattern that must match').fill('job (?<job>\\d+)');
  await page.getByLabel('Key', { exact: true }).fill('job');
  await page.getByLabel('Idle timeout').fill('soon');
  const preview = region(page, 'Preview');
  await expect(preview.getByRole('alert')).toContainText('Line 3: idleTimeout');

  await page.getByLabel('Idle timeout').fill('1m');
  await expect(button(preview, '3 sessions')).toBeVisible();
  await button(page, 'Add to: Conditions').click();
  await page.keyboard.type('job');
  await page.getByRole('group', { name: 'Conditions' }).getByLabel('Value').fill('1');
  await expect(button(preview, '2 sessions')).toBeVisible();
  await button(preview, '2 left out').click();
  await expect(preview).toContainText('job 2 began');
  await expectAccessible(page);

  await button(page, 'YAML').click();
  await expect(page.getByRole('textbox', { name: 'Recipe' })).toContainText('idleTimeout: 1m');
  await button(page, 'Apply').click();
  await expect(region(page, 'Definition').getByRole('status')).toContainText('Applied');
  expect((await rowsOf(page, SESSIONS)).sort()).toEqual([
    ['1', 1],
    ['1', 2],
  ]);

  await button(page, 'Remove').click();
  await expect(region(page, 'Definition').getByRole('status')).toContainText('Removed');
  expect(await rowsOf(page, SESSIONS)).toEqual([]);
});

test("a script's error shows with its line and record, and the draft outlasts a visit elsewhere", async ({
  page,
}) => {
  await openCollectors(page);
  await button(page, 'New script').click();
  await button(page, 'Create').click();
  await expect(button(region(page, 'Preview'), '2 sessions')).toBeVisible();
  const editor = page.getByRole('textbox', { name: 'Script' });
  await editor.fill('Record.prototype.parse = function () {\n  if (this.s_RV24 === "app2") missing();\n};');
  const alert = region(page, 'Preview').getByRole('alert');
  await expect(alert).toContainText('line 2');
  await expect(alert).toContainText('jobs.log:2');
  await expect(page.locator('.cm-lintRange-error').first()).toContainText('if');
  await expectAccessible(page);

  await page.evaluate(() => (location.hash = '#/overview'));
  await expect(editor).toBeHidden();
  await page.goBack();
  await expect(editor).toContainText('missing()');
});

test("a built-in's timeout is changed, copied and restored", async ({ page }) => {
  const request = (minute) => `192.0.2.10 - - [01/Mar/2025:10:${minute}:00 +0000] "GET / HTTP/1.1" 200 5`;
  await openCollectors(page, { lines: [request(10), request(20)] });
  const preview = region(page, 'Preview');
  await expect(button(preview, '1 session')).toBeVisible();
  await page.getByLabel('Idle seconds').fill('60');
  await expect(button(preview, '2 sessions')).toBeVisible();
  await button(page, 'Apply').click();
  await expect(page.getByRole('button', { name: /^web-visit 2/ })).toBeVisible();
  await expectAccessible(page);

  await button(page, 'Restore defaults').click();
  await expect(page.getByLabel('Idle seconds')).toHaveValue('1800');
  await expect(page.getByRole('button', { name: /^web-visit 1/ })).toBeVisible();

  await button(page, 'Copy as a recipe').click();
  await button(page, 'Create').click();
  await expect(page.getByRole('heading', { name: 'my-web-visit' })).toBeVisible();
  await expect(button(preview, '1 session')).toBeVisible();
});

test('the replay steps, explains each record and shows why a session closed', async ({ page }) => {
  await openCollectors(page, { collector: JOBS, query: '?pane=replay' });
  const why = region(page, 'Why here?');
  await expect(why).toContainText('jobs gave it the key 1. It opened the session.');
  await expect(region(page, 'Open sessions')).toContainText('10:01:00 UTC (wall)');

  await button(page, 'Next record').click();
  await expect(why).toContainText('No collector took it.');
  await expect(region(page, 'Clocks')).toContainText(
    /Event clock of app1\s+2025-03-01 10:00:00.000\s+UTC\s+5 s behind/,
  );

  await button(page, 'Next timer').click();
  await expect(page.getByText('Record 5 of 5')).toBeVisible();
  await expect(region(page, 'Closings')).toContainText('wall-timer, due 2025-03-01 10:01:09');
  await expectAccessible(page);
  await button(page, 'Sessions with this key').click();
  await expect(page.getByRole('dialog')).toContainText('The wall clock reached its deadline.');
  await page.keyboard.press('Escape');

  await page.getByRole('slider').fill('2');
  await expect(why).toContainText('It joined 1 earlier record');
  await button(page, 'Play').click();
  await expect(why).toContainText('The logs have ended');
  await expect(button(page, 'Play')).toBeVisible();
});

test('the replay reaches a timer and a record far past its first window', async ({ page }) => {
  const lines = [...Array.from({ length: 12_000 }, () => line(0, 'job 1 ran')), line(99, 'job 2 began')];
  await openCollectors(page, { lines, collector: JOBS, query: '?pane=replay' });
  await expect(page.getByText('Record 1 of 12,001')).toBeVisible();
  await button(page, 'Next timer').click();
  await expect(region(page, 'Why here?')).toContainText('jobs.log:12001');
  await page.getByRole('slider').fill('7000');
  await expect(region(page, 'Why here?')).toContainText('It joined 7,000 earlier records');
});

test('a clock offset moves a host, and with it the sessions', async ({ page }) => {
  await openCollectors(page, { collector: JOBS, query: '?pane=replay' });
  await button(page, 'Clock offsets').click();
  await page.getByLabel('Host or file').selectOption({ label: 'Host app1' });
  await page.getByLabel('Seconds').fill('-90');
  await button(page, 'Set').click();
  await expect(page.getByRole('dialog')).toContainText('1 min 30 s earlier');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(region(page, 'Why here?')).toContainText('09:58:30');
});

test('"Why here?" on a record opens the replay at it, with what came before', async ({ page }) => {
  await openCollectors(page, { collector: JOBS });
  await page.evaluate(() => (location.hash = '#/records'));
  await page.getByText('job 2 began').click();
  await button(page, 'Why here?').click();
  await expect(region(page, 'Why here?')).toContainText('jobs gave it the key 2');
  await expect(region(page, 'Records around the one in hand')).toContainText('jobs.log:3');
  await expect(page).toHaveURL(/line=4/);
});

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { AxeBuilder } from '@axe-core/playwright';
import { addSources, expect, openApp, test } from './support/index.ts';

const MARKUP = '<img/src=x/onerror=alert(1)>';
const requests = (count) =>
  Array.from(
    { length: count },
    (_, index) =>
      `192.0.2.${index % 3} - - [05/Mar/2024:10:00:00 +0000] "GET /p${String(index).padStart(5, '0')} HTTP/1.1" 200 1\n`,
  ).join('');

const button = (scope, name) => scope.getByRole('button', { name, exact: true });
const cell = (page, number) => page.getByRole('group', { name: `Cell ${number}`, exact: true });
const editor = (page, number) => page.getByRole('textbox', { name: `Text of cell ${number}`, exact: true });
const showHunt = (page) => page.getByRole('tab', { name: 'Hunt' }).click();
const violations = async (page) => (await new AxeBuilder({ page }).analyze()).violations;

async function openHunt(page, text = requests(30)) {
  await openApp(page);
  await addSources(page, { 'access.log': text });
  await showHunt(page);
}

async function addCell(page, number, text, kind = 'Huntflow') {
  await button(page, `Add ${kind} cell`).click();
  await editor(page, number).fill(text);
  await page.keyboard.press('Control+Enter');
}

async function downloaded(page, start) {
  const [download] = await Promise.all([page.waitForEvent('download'), start()]);
  const path = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

for (const colorScheme of ['light', 'dark'] as const) {
  test(`a row leads to its lines, its parent, a tree and a graph (${colorScheme})`, async ({ page }) => {
    test.slow();
    const complaints = [];
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    await page.emulateMedia({ colorScheme });
    await openApp(page);
    await page.getByRole('button', { name: 'Open the sample incident' }).click();
    await showHunt(page);
    await button(page, 'Run all').click();
    await page
      .getByRole('row', { name: /svchost\.exe.*Users\\Public.*svc-backup/ })
      .last()
      .click();

    const inspector = page.getByRole('complementary');
    await expect(inspector.getByText('First seen')).toBeVisible();
    await expect(inspector.getByRole('button', { name: /:\d+$/ }).first()).toBeVisible();
    await button(inspector, 'Parent').click();
    const added = page.getByRole('group', { name: /^Cell / }).last();
    await expect(added.getByRole('textbox')).toContainText('FIND process CREATED proc_svchost');
    await expect(added.getByRole('gridcell', { name: 'powershell.exe', exact: true })).toBeInViewport();
    expect(await violations(page)).toEqual([]);

    await button(page, 'Draw commands as a process tree').first().click();
    await expect(page.getByRole('grid', { name: 'Process tree' })).toContainText(
      /powershell\.exe.*svchost\.exe/s,
    );
    expect(await violations(page)).toEqual([]);

    await button(page, 'As a graph').click();
    const entities = page.getByRole('listbox', { name: 'Entities in the graph' });
    await expect(entities.getByRole('option', { name: /svchost/ })).toHaveCount(1);
    await expect(entities.getByRole('option', { name: /process-start/ })).toHaveCount(0);
    await entities.focus();
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await expect(entities.getByRole('option', { name: /process-start/ })).toHaveCount(1);
    expect(await violations(page)).toEqual([]);
    expect(complaints).toEqual([]);
  });
}

test('a starter hunt answers in one click, and a counted row opens to its events', async ({ page }) => {
  await openHunt(page);
  await expect(page.getByRole('button', { name: /^Failed logins/ })).toHaveCount(0);
  await page.getByRole('button', { name: /^Busiest web clients/ }).click();
  await page.getByRole('gridcell', { name: '192.0.2.1' }).click();
  await expect(editor(page, 2)).toContainText("requests WHERE network_ref.src_ref.value = '192.0.2.1'");
  await expect(cell(page, 2)).toContainText('10 entities');
});

test('the editor completes, helps, and underlines a mistake before and after the run', async ({ page }) => {
  await openHunt(page);
  await button(page, 'Add Huntflow cell').click();
  await editor(page, 1).pressSequentially('u = GET ur');
  await page.getByRole('option', { name: /^url/ }).click();
  await expect(page.getByTestId('help')).toContainText('Finds the entities of one type');
  await page.keyboard.insertText('\nAPPLY rarity ON u WITH attribute=value');
  await expect(page.getByTestId('help')).toContainText('attribute=');
  await page.keyboard.insertText('\nDISP missing');
  await expect(cell(page, 1).locator('.cm-lintRange-error')).toHaveText('missing');
  await page.keyboard.press('Control+Enter');
  await expect(cell(page, 1).getByRole('alert')).toContainText('Line 3, column 6');
  await expect(cell(page, 1).locator('.cm-lintRange-error')).toHaveText('missing');
});

test('running a cell closes its completions', async ({ page }) => {
  await openHunt(page);
  await button(page, 'Add Huntflow cell').click();
  await editor(page, 1).pressSequentially('u = GET url');
  await expect(page.getByRole('option', { name: /^url/ })).toBeVisible();
  await page.keyboard.press('Control+Enter');
  await expect(cell(page, 1)).toContainText('30 entities');
  await expect(page.getByRole('option', { name: /^url/ })).toBeHidden();
});

test('cells go out of date, move, come back after deletion and outlive a reload', async ({ page }) => {
  await openHunt(page);
  await addCell(page, 1, 'u = GET url');
  await addCell(page, 2, 'DISP u ATTR value');
  await expect(cell(page, 2)).toContainText('30 rows');
  await editor(page, 1).fill("u = GET url WHERE value LIKE '%9'");
  await expect(cell(page, 2)).toContainText('Out of date');
  await button(page, 'Run all').click();
  await expect(cell(page, 2)).toContainText('3 rows');
  await expect(page.getByText('Out of date')).toHaveCount(0);

  await button(page, 'Move cell 2 up').click();
  await expect(editor(page, 1)).toHaveText('DISP u ATTR value');
  await expect(button(page, 'Move cell 1 up')).toBeFocused();
  await button(page, 'Delete cell 1').click();
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  await button(page, 'Undo deletion').click();
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  await page.reload();
  await expect(cell(page, 1)).toContainText('/p00029');
  await expect(cell(page, 1)).toContainText('Out of date');
});

test('a long result pages, sorts, filters and downloads whole', async ({ page }) => {
  await openHunt(page, requests(15_000));
  await addCell(page, 1, 'u = GET url\nDISP u ATTR value SORT BY value ASC');
  const grid = cell(page, 1).getByRole('grid');
  await expect(grid).toContainText('/p00000');
  await grid.press('End');
  await expect(grid).toContainText('/p14999');
  const csv = await downloaded(page, () =>
    cell(page, 1)
      .getByRole('button', { name: /^Download/ })
      .click(),
  );
  expect(readFileSync(csv, 'utf8').trimEnd().split('\n')).toHaveLength(15_001);
  await cell(page, 1).getByRole('searchbox').fill('p1234');
  await expect(cell(page, 1)).toContainText('10 rows');
  await button(grid, 'value').click();
  await button(grid, 'value').click();
  await expect(grid.getByRole('gridcell').first()).toHaveText('/p12349');
  await grid.getByRole('gridcell').first().click();
  await expect(button(page.getByRole('complementary'), 'access.log:12350')).toBeVisible();
});

test('an endless query can be cancelled, and variables and edits are kept', async ({ page }) => {
  await openHunt(page);
  await addCell(page, 1, 'u = GET url');
  await expect(cell(page, 1)).toContainText('30 entities');
  await addCell(
    page,
    2,
    'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n',
    'SQL',
  );
  await editor(page, 1).fill('INFO u');
  await button(page, 'Cancel').click();
  await expect(cell(page, 2).getByRole('alert')).toHaveText('Cancelled.');
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  await page.reload();
  await button(page, 'Run cell 1').click();
  await expect(cell(page, 1)).toContainText(/Number of Entities\s*30/);
});

test('huntbooks and saved files go out and come back', async ({ page }) => {
  await openHunt(page);
  await addCell(page, 1, 'A **note**', 'Markdown');
  await addCell(page, 2, 'u = GET url\nSAVE u TO urls.csv');
  expect(
    readFileSync(await downloaded(page, () => button(page, 'Download urls.csv').click()), 'utf8'),
  ).toContain('/p00029');
  await button(page, 'Save as').click();
  const huntbook = await downloaded(page, () => page.getByRole('button', { name: /\.ipynb/ }).click());
  await page.getByLabel('Huntbook file').setInputFiles(huntbook);
  await expect(cell(page, 3).locator('strong')).toHaveText('note');
  await expect(editor(page, 4)).toContainText('SAVE u TO urls.csv');
});

test('markup stays text in a result, the inspector, a note and the report', async ({ page }) => {
  await openHunt(
    page,
    `${requests(3)}192.0.2.9 - - [05/Mar/2024:10:00:00 +0000] "GET /${MARKUP} HTTP/1.1" 200 1\n`,
  );
  await addCell(page, 1, `${MARKUP} ![a](pixel.png) [b](page.html)`, 'Markdown');
  await addCell(page, 2, 'SELECT entity_id, url FROM events', 'SQL');
  await page.getByRole('gridcell', { name: MARKUP }).click();
  await expect(page.getByRole('complementary').locator('pre')).toContainText(MARKUP);
  await expect(cell(page, 1)).toContainText(`${MARKUP} [image: a] b (page.html)`);
  await expect(page.locator('.hunt, .inspector').locator('img, a')).toHaveCount(0);

  await page.getByRole('button', { name: /^Case menu/ }).click();
  await button(page, 'Export…').click();
  const report = await downloaded(page, () => button(page, 'Download HTML report').click());
  await page.goto(pathToFileURL(report).href);
  await expect(page.getByRole('cell', { name: MARKUP })).toBeVisible();
  await expect(page.locator('img, a, script')).toHaveCount(0);
});

test('a record leads to its session, whose pivot lands in view from another tab', async ({ page }) => {
  await openHunt(page);
  await expect(page.getByRole('button', { name: /^Busiest web clients/ })).toBeVisible();
  expect(await violations(page)).toEqual([]);
  for (const number of [1, 2, 3]) await addCell(page, number, 'SELECT record_id, text FROM records', 'SQL');
  await cell(page, 3).getByRole('gridcell').first().click();
  const inspector = page.getByRole('complementary');
  await button(inspector, 'access.log:1').click();
  await expect(page.getByRole('tab', { name: 'Records' })).toHaveAttribute('aria-selected', 'true');
  expect(await violations(page)).toEqual([]);
  await inspector.getByRole('button', { name: /^web-visit/ }).click();
  await button(inspector, 'Events').click();
  await expect(cell(page, 4).getByText('10 rows')).toBeInViewport();
});

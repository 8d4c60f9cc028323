import AxeBuilder from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { expect, openApp, test } from './support/index.ts';

const IMPLANT_FOLDER = 'C:\\Users\\Public';

const button = (scope: Page | Locator, name: string | RegExp) =>
  scope.getByRole('button', { name, exact: true });
const inspector = (page: Page) => page.getByRole('complementary', { name: 'Inspector' });
const implantTable = (page: Page) =>
  page.getByRole('grid').filter({ has: page.getByRole('gridcell', { name: IMPLANT_FOLDER, exact: true }) });
const firstRow = (page: Page, name: string) =>
  page.getByRole('grid', { name, exact: true }).getByRole('row').nth(1);

async function expectImplantFinding(page: Page) {
  const finding = page.getByRole('list', { name: 'Findings' }).getByRole('listitem');
  await expect(finding).toHaveCount(1);
  await expect(finding).toContainText('svchost.exe');
  await expect(finding).toContainText('fs-01-events.xml:');
  await expect(finding).toContainText('implant');
  await expect(finding.getByRole('img', { name: 'Starred' })).toBeVisible();
}

test('the sample leads to a tagged finding by pointer', async ({ page }) => {
  await openApp(page);
  await button(page, 'Open the sample incident').click();
  await button(page, 'Follow the hunt').click();
  await button(page, 'Run all').click();
  await implantTable(page).getByRole('row').nth(1).click();
  await button(inspector(page), 'Star').click();
  await page.getByLabel('Add a tag').fill('implant');
  await page.getByLabel('Note', { exact: true }).fill('Calls home every 90 seconds.');
  await button(page, /^Findings/).click();
  await expectImplantFinding(page);

  await expect(page.getByRole('list', { name: 'Findings' })).toContainText('Calls home every 90 seconds.');
  await expect(page.getByTestId('save-status')).toHaveText('Saved');
  await page.reload();
  await expectImplantFinding(page);
});

test('the sample leads to a tagged finding by keyboard', async ({ page }) => {
  const { keyboard } = page;
  async function tabTo(target: Locator) {
    const element = await target.elementHandle();
    for (let presses = 0; presses < 300; presses++) {
      if (await element.evaluate((node) => node === document.activeElement)) return;
      await keyboard.press('Tab');
    }
    await expect(target).toBeFocused();
  }

  await openApp(page);
  await tabTo(button(page, 'Open the sample incident'));
  await keyboard.press('Enter');
  await tabTo(button(page, 'Follow the hunt'));
  await keyboard.press('Enter');
  await tabTo(button(page, 'Run all'));
  await keyboard.press('Enter');
  await tabTo(implantTable(page));
  await keyboard.press('ArrowDown');
  await keyboard.press('Enter');
  await keyboard.press('i');
  await expect(inspector(page)).toBeFocused();
  await tabTo(button(inspector(page), 'Star'));
  await keyboard.press('Space');
  await tabTo(page.getByLabel('Add a tag'));
  await keyboard.type('implant\n');
  await keyboard.press('Escape');
  await expect(implantTable(page)).toBeFocused();
  await keyboard.press('6');
  await expectImplantFinding(page);
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing in any view of the ${colorScheme} theme`, async ({ page }) => {
    test.slow();
    async function check(name: string, ready: Locator) {
      await expect(ready).toBeVisible();
      await expect(page.locator('[aria-busy="true"], .placeholder.loading')).toHaveCount(0);
      const { violations } = await new AxeBuilder({ page }).analyze();
      const found = violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`),
      );
      expect.soft(found, name).toEqual([]);
    }
    const show = (name: string) => page.getByRole('tab', { name, exact: true }).click();

    await page.emulateMedia({ colorScheme });
    await openApp(page);
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    await check('first screen', button(page, 'Choose files'));
    await button(page, 'Open the sample incident').click();
    await check('Overview', button(page, 'Follow the hunt'));
    await button(page, 'All sources').click();
    await check('source filter', page.getByLabel('Find a source'));
    await page.keyboard.press('Escape');
    await firstRow(page, 'Sources').click();
    await check('source', page.getByRole('table', { name: 'Preview' }));
    await page.keyboard.press('Escape');

    await show('Sessions');
    await firstRow(page, 'Sessions').click();
    await button(page, 'Star').click();
    await check('Sessions', firstRow(page, 'Records of the session'));

    await show('Records');
    await page.getByLabel('Search records').fill('no such text');
    await check('no records', page.getByText('No record here matches'));
    await page.getByLabel('Search records').fill('203.0.113.66');
    await firstRow(page, 'Records').click();
    await check('Records', button(inspector(page), 'Star'));

    await show('Hunt');
    await button(page, 'Run all').click();
    await implantTable(page).getByRole('row').nth(1).click();
    await check('Hunt', button(inspector(page), 'Star'));
    await button(page, 'Close the inspector').click();
    await show('Collectors');
    await check('Collectors', page.getByRole('tabpanel', { name: 'Collectors' }).getByText('sshd').first());
    await button(page, /^Findings/).click();
    await check('Findings', page.getByRole('list', { name: 'Findings' }));
  });
}

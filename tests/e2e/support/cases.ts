import { expect, type Page } from '@playwright/test';

export const caseMenu = (page: Page) => page.getByRole('button', { name: /^Case menu/ });
export const saveStatus = (page: Page) => page.getByTestId('save-status');
export const notices = (page: Page) => page.getByRole('region', { name: 'Notices' });

export async function chooseInMenu(page: Page, name: string | RegExp) {
  await caseMenu(page).click();
  await page.locator(':popover-open').getByRole('button', { name, exact: true }).click();
}

export const sourceNames = (page: Page) =>
  page.evaluate(async () => (await window.windhover.sources()).map(({ name }) => name));

export const variableNames = (page: Page) =>
  page.evaluate(async () => (await window.windhover.getVariableNames()).filter((name) => name !== '_'));

export async function waitUntilSaved(page: Page) {
  await expect(saveStatus(page)).toHaveText('Saved');
}

/** Resolves once the service worker has cached the app and answers for the page. */
export const waitUntilCached = (page: Page) =>
  page.waitForFunction(() => navigator.serviceWorker.controller !== null);

/** The keys of one of the app's object stores. */
export const storedKeys = (page: Page, store: 'cases' | 'parts') =>
  page.evaluate(
    (store) =>
      new Promise<IDBValidKey[]>((resolve) => {
        const opening = indexedDB.open('windhover');
        opening.onsuccess = () => {
          const request = opening.result.transaction(store).objectStore(store).getAllKeys();
          request.onsuccess = () => resolve(request.result);
          opening.result.close();
        };
      }),
    store,
  );

/** Exports with the choices that the open dialog shows, and resolves to the path of the download. */
export async function downloadBundle(page: Page, path: string) {
  const downloading = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Export bundle' }).click();
  await (await downloading).saveAs(path);
  await page.keyboard.press('Escape');
  return path;
}

import fc from 'fast-check';
import { notices, sourceNames, variableNames, waitUntilSaved } from './support/cases.ts';
import { addSources, dropFiles, expect, openApp, rowsOf, test } from './support/index.ts';
import { accessLog, AUDIT_LOG, CHILDREN, CHILDREN_HUNT, SHOW_CHILDREN } from './support/logs.ts';

const RECORDS = 3000;
const VARIABLES_A_ROUND = 4;

/** Imports a log and makes variables of it. It notes each step that the app says is stored. */
async function work({ round, text, variableCount }) {
  await window.windhover.addSources([new File([text], `round${round}.log`)]);
  console.log(`stored source round${round}.log`);
  for (let step = 0; step < variableCount; step++) {
    await window.windhover.execute(
      `v${round}_${step} = GET url FROM file://round${round}.log WHERE value LIKE '%/7'`,
    );
    console.log(`stored variable v${round}_${step}`);
  }
}

/** Closes the tab `delayMs` after the action begins its nth write, a moment that any machine reaches. */
async function closeDuring(page, act: () => Promise<unknown>, nthWrite: number, delayMs: number) {
  const storage = page.workers().find((worker) => worker.url().includes('storage.worker'));
  await storage.evaluate((writesLeft) => {
    const { put } = IDBObjectStore.prototype;
    self.reached = new Promise<void>((resolve) => {
      IDBObjectStore.prototype.put = function (...args) {
        if (this.name === 'cases' && writesLeft-- === 0) resolve();
        return put.apply(this, args);
      };
    });
  }, nthWrite);
  const reached = storage.evaluate(() => self.reached);
  // The action fails the test if it fails before the moment. After it, the closing tab makes it fail.
  await Promise.race([reached, act().then(() => reached)]);
  await new Promise((resolve) => setTimeout(resolve, delayMs));
  await page.close();
}

test('closing the tab at twenty seeded moments loses nothing that was saved', async ({ openProfile }) => {
  test.slow();
  const context = await openProfile();
  const stored = { source: [], variable: [] };
  context.on('console', (message) => {
    const [word, kind, name] = message.text().split(' ');
    if (word === 'stored') stored[kind].push(name);
  });
  const roundOf = (round: number) => ({
    round,
    text: accessLog(RECORDS, `r${round}`),
    variableCount: VARIABLES_A_ROUND,
  });

  let page = await openApp(await context.newPage());
  await page.evaluate(work, roundOf(0));
  const moments = fc.sample(fc.tuple(fc.nat(2 + VARIABLES_A_ROUND), fc.nat(12)), {
    seed: 8,
    numRuns: 20,
    unbiased: true,
  });
  for (const [index, [writes, delayMs]] of moments.entries()) {
    await closeDuring(page, () => page.evaluate(work, roundOf(index + 1)), writes, delayMs);
    page = await openApp(await context.newPage());
    const sources = await sourceNames(page);
    expect(sources).toEqual(expect.arrayContaining(stored.source));
    expect(await variableNames(page)).toEqual(expect.arrayContaining(stored.variable));
    const [{ entities }] = await page.evaluate(() =>
      window.windhover.execute("all_urls = GET url FROM case://all WHERE value LIKE '%'"),
    );
    expect(entities).toBe(sources.length * RECORDS);
    await expect(notices(page)).not.toContainText('rebuilt');
  }
  for (const name of await variableNames(page)) {
    const round = /^v(\d+)_/.exec(name)?.[1];
    if (round) expect(await rowsOf(page, `DISP ${name} ATTR value`)).toEqual([[`/r${round}/7`]]);
  }
});

const FIELDS = {
  async cell(page) {
    await page.getByRole('tab', { name: 'Hunt' }).click();
    return page.getByRole('textbox', { name: 'Text of cell 1' });
  },
  async note(page) {
    await page.getByRole('tab', { name: 'Records' }).click();
    await page.getByRole('row', { name: /comm="curl"/ }).click();
    return page.getByRole('textbox', { name: 'Note' });
  },
};
const textOf = (field) => field.evaluate((element) => element.value ?? element.textContent);

test('a cell or note that is shown as saved outlives a tab that closes during the next edit', async ({
  openProfile,
}) => {
  const context = await openProfile();
  let page = await openApp(await context.newPage());
  await addSources(page, { 'audit.log': AUDIT_LOG });
  await FIELDS.cell(page);
  await page.getByRole('button', { name: 'Add Huntflow cell' }).click();
  for (const [round, delayMs] of fc.sample(fc.nat(8), { seed: 8, numRuns: 2, unbiased: true }).entries()) {
    for (const find of Object.values(FIELDS)) {
      const field = await find(page);
      await field.fill(`# ${round} saved`);
      await waitUntilSaved(page);
      await closeDuring(page, () => field.fill(`# ${round} later`), 0, delayMs);
      page = await openApp(await context.newPage());
      expect([`# ${round} saved`, `# ${round} later`]).toContain(await textOf(await find(page)));
    }
  }
});

test.describe('with a case at work', () => {
  /** Keeps the replay busy for long enough to be interrupted on any machine. */
  const startLongImport = async (page) => {
    await dropFiles(page, [{ name: 'long.log', content: accessLog(600_000) }]);
    await page.waitForFunction(() =>
      /· [1-9][\d,]* records/.test(document.querySelector('[aria-label=Import]')?.textContent),
    );
  };

  async function expectEarlierWork(page) {
    expect(await sourceNames(page)).toEqual(['audit.log']);
    expect(await rowsOf(page, SHOW_CHILDREN)).toEqual(CHILDREN);
    await waitUntilSaved(page);
  }

  test.beforeEach(async ({ page }) => {
    await openApp(page);
    await addSources(page, { 'audit.log': AUDIT_LOG });
    await rowsOf(page, CHILDREN_HUNT);
  });

  test('an interrupted import is reported on reopening', async ({ page, context }) => {
    await startLongImport(page);
    await page.close();
    const reopened = await openApp(await context.newPage());
    await expect(notices(reopened)).toContainText(/interrupted.*long\.log/);
    await expectEarlierWork(reopened);
  });

  test('a cancelled import adds nothing', async ({ page }) => {
    await startLongImport(page);
    await page.getByRole('button', { name: 'Cancel' }).click();
    await expect(page.getByRole('progressbar')).toBeHidden();
    await expectEarlierWork(page);
  });

  test('a crashed worker says why and is restarted', async ({ page }) => {
    const worker = page.workers().find((each) => each.url().includes('case.worker'))!;
    await worker.evaluate(() => void setTimeout(() => reportError(new Error('made-up fault'))));
    await expect(notices(page)).toContainText(/made-up fault.*restarted/);
    await expectEarlierWork(page);
  });

  test('work that will not stop is ended, and the case goes on', async ({ page }) => {
    await page.getByRole('tab', { name: 'Hunt' }).click();
    await page.getByRole('button', { name: 'Add SQL cell' }).click();
    const endless = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n';
    await page.getByRole('textbox', { name: 'Text of cell 1' }).fill(endless);
    await page.keyboard.press('Control+Enter');
    await page
      .getByRole('button', { name: /^Cancel/ })
      .first()
      .click();
    await expect(page.getByText('Cancelled.')).toBeVisible();
    await expectEarlierWork(page);
  });

  test('a damaged database is rebuilt from the evidence, and a note stays on its record', async ({
    page,
  }) => {
    await (await FIELDS.note(page)).fill('the download');
    await waitUntilSaved(page);
    // A page of the app's origin on which the app does not run.
    await page.goto('./third-party-licences.txt');
    await expect(() =>
      page.evaluate(async () => {
        const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle('windhover');
        for await (const handle of folder.values()) {
          const { size } = await handle.getFile();
          const file = await handle.createWritable();
          await file.write(new Uint8Array(size).fill(7));
          await file.close();
        }
      }),
    ).toPass();
    await openApp(page);
    await expect(notices(page)).toContainText(/rebuilt.*checksum/);
    await expectEarlierWork(page);
    await expect(await FIELDS.note(page)).toHaveValue('the download');
  });
});

import { describe, expect, test } from 'vitest';
import { parseNotebook } from '../../../../src/hunt/notebook/document.ts';
import { staleReasons } from '../../../../src/hunt/notebook/staleness.ts';
import { MemoryDirectory } from '../../../../src/store/directory.ts';
import { filesOf, LOGS, openCase } from './small-case.ts';

const staleIds = async (api) => [...staleReasons(await api.cells(), await api.state()).keys()];
const requests = (count) =>
  Array.from(
    { length: count },
    (_, index) =>
      `192.0.2.1 - - [05/Mar/2024:10:00:00 +0000] "GET /p${String(index).padStart(5, '0')} HTTP/1.1" 200 1`,
  ).join('\n');

describe('running', () => {
  test('keeps the outputs before a mistake, and places the mistake', async () => {
    const { run } = await openCase();
    const text = "a = GET process WHERE name = 'id'\nDISP b";
    const { outputs, error, writes } = await run(text);
    expect(outputs).toMatchObject([{ kind: 'variable', name: 'a', entities: 2 }]);
    expect(text.slice(error.from, error.to)).toBe('b');
    expect(writes.map(({ name }) => name)).toContain('a');
  });

  test('stores the first rows, and pages through the rest after a reopen', async () => {
    const runtimeDirectory = new MemoryDirectory();
    const first = await openCase(filesOf({ 'access.log': requests(12_000) }), { runtimeDirectory });
    await first.run('u = GET url\nDISP u ATTR value SORT BY value ASC');
    await first.hunt.close();

    const { api } = await openCase([], { runtimeDirectory });
    const table = (await api.cells())[0].run.outputs[1];
    expect([table.rows.length, table.total]).toEqual([200, 12_000]);
    const { rows } = await api.page(table, { offset: 11_999, limit: 100 });
    expect(rows).toMatchObject([{ values: ['/p11999'], target: { kind: 'entity' } }]);
    expect(await staleIds(api)).toEqual([]);
  });

  test('never continues a stored table with rows of other data', async () => {
    const { api, hunt, run } = await openCase();
    const [table] = (await run('SELECT url FROM events WHERE url NOT NULL', 'sql')).outputs;
    await hunt.addSources(filesOf({ 'more.log': requests(2) }));
    expect(await api.page(table, { offset: 0, limit: 10 })).toBeUndefined();
  });

  test('a save keeps outputs unless it clears them', async () => {
    const { api, run } = await openCase();
    await run('SELECT 1', 'sql');
    await api.save([{ id: 'c1', kind: 'sql', text: 'SELECT 2' }]);
    expect((await api.cells())[0].run.text).toBe('SELECT 1');
    await api.save([{ id: 'c1', kind: 'markdown', text: 'SELECT 2', run: null }]);
    expect((await api.cells())[0].run).toBeUndefined();
  });

  test('SAVE leaves a file to download', async () => {
    const { api, run } = await openCase();
    const { outputs } = await run("a = NEW url ['/x']\nSAVE a TO out.json");
    expect(JSON.parse(await (await api.savedFile(outputs[1].name)).text())).toMatchObject([{ value: '/x' }]);
  });

  test('names the place where a stored notebook is damaged', () => {
    expect(() => parseNotebook({ version: 1, cells: [{ id: 'a', kind: 'html', text: '' }] })).toThrow(
      'cells.0.kind',
    );
  });
});

describe('staleness', () => {
  async function chain() {
    const opened = await openCase();
    for (const text of [
      'a = GET process',
      "b = a WHERE name = 'id'",
      'DISP b',
      'name = GET url WHERE name = 1',
    ]) {
      await opened.run(text);
    }
    return { ...opened, cells: await opened.api.cells() };
  }

  test('an edit marks the cell and all that took from it', async () => {
    const { api, cells } = await chain();
    await api.run(cells[3]);
    expect(await staleIds(api)).toEqual([]);
    await api.save(
      cells.map(({ id, kind, text }) => ({ id, kind, text: id === 'c1' ? 'a = GET file' : text })),
    );
    expect(await staleIds(api)).toEqual(['c1', 'c2', 'c3']);
  });

  test('so does moving a cell above its input', async () => {
    const { api, cells } = await chain();
    await api.save([cells[1], cells[0], cells[2]]);
    expect(await staleIds(api)).toEqual(['c2', 'c3']);
  });

  test('new data marks every cell, and running them again clears that', async () => {
    const { api, hunt, cells } = await chain();
    await hunt.addSources(filesOf({ 'more.log': requests(1) }));
    expect(await staleIds(api)).toHaveLength(4);
    for (const cell of cells) await api.run(cell);
    expect(await staleIds(api)).toEqual([]);
  });
});

describe('verify', () => {
  const CELLS = [
    'a = GET process\nDISP a ATTR name, pid',
    'g = GROUP a BY name WITH COUNT(pid)\nDISP g\nINFO a',
  ];

  test('finds no difference when the same files came in another order', async () => {
    const original = await openCase();
    for (const text of CELLS) await original.run(text);
    await original.run('SELECT action, host FROM events', 'sql');
    await original.run(
      'e = GET x-oca-event\nAPPLY attribute-plot ON e WITH XPARAM=created, YPARAM=action, PLOTTYPE=scatter',
    );
    const other = await openCase(filesOf(LOGS).reverse());
    await other.api.save(await original.api.cells());
    expect(await other.api.verify()).toEqual({ checked: 4, differences: [], skipped: [] });
  });

  test('reports a stored row that was altered', async () => {
    const { api, run } = await openCase();
    await run(CELLS[0]);
    const cells = await api.cells();
    cells[0].run.outputs[1].rows[0][0] = 'innocent';
    await api.save(cells);
    expect((await api.verify()).differences).toMatchObject([{ position: 1, message: /Output 2/ }]);
  });
});

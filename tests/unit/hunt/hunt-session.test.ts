import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { HuntSession, Store } from '../../../src/hunt/index.ts';
import { file, openHunt, request, rowsOf } from '../store/logs.ts';

const access = file('access.log', [request(1, '192.0.2.7'), request(2, '192.0.2.8')]);

test('a hunt has the id that it is given, or a random UUID', async () => {
  expect((await openHunt([], { sessionId: 'triage' })).sessionId).toBe('triage');
  expect((await openHunt()).sessionId).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
});

test('two hunts share no variable, file or source', async () => {
  const [one, other] = [await openHunt([access]), await openHunt()];
  await one.execute('p = NEW process ["sh"]\nSAVE p TO p.csv');
  expect(await other.getVariableNames()).toEqual([]);
  expect(await other.sources()).toEqual([]);
  await expect(other.execute('p = LOAD p.csv')).rejects.toThrow('no file "p.csv"');
});

test("hunts on a caller's store share its sources only, and leave it open", async () => {
  const store = await Store.open();
  onTestFinished(() => store.close());
  const [one, other] = [await openHunt([access], { store }), await openHunt([], { store })];
  await one.execute("a = GET ipv4-addr WHERE value = '192.0.2.7'");
  await other.execute("a = GET ipv4-addr WHERE value = '192.0.2.8'");
  const copy = await HuntSession.openBundle(await one.exportBundle());
  await one.close();
  expect(await rowsOf(other, 'DISP a ATTR value')).toEqual([['192.0.2.8']]);
  expect(await rowsOf(copy, 'DISP a ATTR value')).toEqual([['192.0.2.7']]);
  await copy.close();
});

test('calls take effect in order, and a closed hunt refuses more', async () => {
  const hunt = await HuntSession.open();
  const pending = [hunt.addSources([access]), hunt.execute('a = GET ipv4-addr'), hunt.getVariableNames()];
  await hunt[Symbol.asyncDispose]();
  expect((await Promise.all(pending))[2]).toContain('a');
  await expect(hunt.execute('DISP a')).rejects.toThrow('is closed');
});

test.each([
  { debugMode: false, isKept: false },
  { debugMode: true, isKept: true },
])('closing with debugMode $debugMode keeps the files: $isKept', async ({ debugMode, isKept }) => {
  const hunt = await openHunt([], { debugMode });
  await hunt.execute('p = NEW process ["sh"]');
  await hunt.close();
  expect((await hunt.runtimeDirectory.list()).includes('log.jsonl')).toBe(isKept);
});

test('a folder keeps the hunt, beside files that are not its own', async () => {
  const runtimeDirectory = mkdtempSync(join(tmpdir(), 'hunt-'));
  onTestFinished(() => rmSync(runtimeDirectory, { recursive: true }));
  writeFileSync(join(runtimeDirectory, 'notes.txt'), 'mine');
  const hunt = await openHunt([access], { runtimeDirectory });
  await hunt.execute("a = GET ipv4-addr WHERE value LIKE '%.8'\nSAVE a TO '../../a.csv'");
  await hunt.close();
  expect(readdirSync(runtimeDirectory)).toContain('notes.txt');
  expect(readdirSync(join(runtimeDirectory, 'files'))).toEqual(['a.csv']);
  expect(await rowsOf(await openHunt([], { runtimeDirectory }), 'DISP a ATTR value')).toEqual([
    ['192.0.2.8'],
  ]);
});

test("a program's data source answers its scheme, and is remembered as the last source", async () => {
  const hunt = await openHunt([access]);
  hunt.dataSourceManager.register({
    scheme: 'archive',
    fetch: (uri) => `${request(1, '192.0.2.9', `/${uri}`)}\n`,
  });
  await hunt.execute('a = GET ipv4-addr FROM archive://march');
  expect(await rowsOf(hunt, 'u = GET url\nDISP u ATTR value')).toEqual([['/archive://march']]);
});

test('a variable is unchanged by later imports, even those that replay its source', async () => {
  const hunt = await openHunt([access]);
  await hunt.execute('e = GET x-oca-event');
  await hunt.addSources([file('access.log.1', [request(0, '192.0.2.1')])]);
  expect(await rowsOf(hunt, 'DISP e ATTR network_ref.src_ref.value')).toEqual([['192.0.2.7'], ['192.0.2.8']]);
});

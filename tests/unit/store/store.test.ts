import initSqlJs from 'sql.js';
import { expect, test } from 'vitest';
import { MemoryDirectory } from '../../../src/hunt/index.ts';
import { LIMITS } from '../../../src/store/limits.ts';
import { securityEvents, writeEvtx } from '../../fixtures/evtx-writer.ts';
import { exec, file, openHunt, request, rowsOf, syslog } from './logs.ts';

const access = file('access.log', [request(1, '192.0.2.7', '/a'), request(2, '192.0.2.8', '/b')]);
const auth = file('auth.log', [
  syslog(3, 'sshd[9]', 'Failed password for root from 192.0.2.7 port 4000 ssh2'),
]);
const ADDRESSES = 'a = GET ipv4-addr\nDISP a ATTR value';
const BOTH = [['192.0.2.7'], ['192.0.2.8']];

async function storedCase(files = [access]) {
  const runtimeDirectory = new MemoryDirectory();
  await (await openHunt(files, { runtimeDirectory })).close();
  return runtimeDirectory;
}

test('an address that two sources name is one entity', async () => {
  const hunt = await openHunt([access]);
  await hunt.addSources([auth]);
  expect((await hunt.execute('a = GET ipv4-addr'))[0]).toMatchObject({ entities: 2 });
});

test('ids do not depend on the order of adding files', async () => {
  const files = [access, auth, file('audit.log', [...exec(4, 50, 1, 'bash'), ...exec(5, 51, 50, 'id')])];
  const idsAfter = async (order: File[]) => {
    const hunt = await openHunt();
    for (const each of order) await hunt.addSources([each]);
    const types = [
      'x-oca-event',
      'x-session',
      'process',
      'file',
      'network-traffic',
      'ipv4-addr',
      'user-account',
    ];
    const ids = [];
    for (const type of types) {
      const [{ entities }] = await hunt.execute(`x = GET ${type}`);
      const rows = await rowsOf(hunt, 'DISP x ATTR id');
      expect(rows).toHaveLength(entities);
      ids.push(rows);
    }
    return ids;
  };
  expect(await idsAfter(files.toReversed())).toEqual(await idsAfter(files));
});

test('bad files are reported by name and the others load', async () => {
  const hunt = await openHunt();
  const binary = new File([Uint8Array.from({ length: 999 }, (_, i) => (i * i) % 256)], 'core.bin');
  const reports = await hunt.addSources([
    new File([], 'empty.log'),
    access,
    binary,
    new File([access], 'copy.log'),
  ]);
  expect(reports.map(({ status }) => status)).toEqual(['skipped', 'read', 'skipped', 'duplicate']);
  for (const { name, reason } of reports.filter(({ status }) => status !== 'read'))
    expect(reason).toContain(name);
  expect(await rowsOf(hunt, 'a = GET ipv4-addr FROM file://copy.log\nDISP a ATTR value')).toEqual(BOTH);
});

test('a file past the size limit is refused without being read', async () => {
  const huge = Object.defineProperty(new File(['x'], 'huge.log'), 'size', { value: LIMITS.caseBytes + 1 });
  const [report] = await (await openHunt()).addSources([huge]);
  expect(report).toMatchObject({
    status: 'failed',
    reason: expect.stringContaining('at most 4,000,000,000 bytes'),
  });
});

test('a wrong setting is refused with its name', async () => {
  await expect((await openHunt()).addSources([auth], { timeZone: 'Mars/Base' })).rejects.toThrow(
    /timeZone.*IANA/,
  );
});

test('adding a file of another kind leaves the stored rows of earlier ones alone', async () => {
  const runtimeDirectory = await storedCase();
  const before = await runtimeDirectory.read('derived/pages/0');
  await (await openHunt([], { runtimeDirectory })).addSources([auth]);
  expect(before).toBeDefined();
  expect(await runtimeDirectory.read('derived/pages/0')).toBe(before);
});

test('a cancelled import leaves the case and its files as they were', async () => {
  const runtimeDirectory = await storedCase();
  const names = await runtimeDirectory.list();
  const hunt = await openHunt([], { runtimeDirectory });
  const cancel = new AbortController();
  const adding = hunt.addSources([auth], { signal: cancel.signal, onProgress: () => cancel.abort() });
  await expect(adding).rejects.toMatchObject({ name: 'AbortError' });
  expect(await runtimeDirectory.list()).toEqual(names);
  expect(await hunt.sources()).toHaveLength(1);
});

test('whichever write of an import fails, the case is as it was and can take the file later', async () => {
  for (let failAt = 1, isDone = false; !isDone; failAt++) {
    const runtimeDirectory = await storedCase();
    const hunt = await openHunt([], { runtimeDirectory });
    const commit = runtimeDirectory.commit.bind(runtimeDirectory);
    let writes = 0;
    runtimeDirectory.commit = (changes) =>
      ++writes === failAt ? Promise.reject(new Error('full')) : commit(changes);
    isDone = await hunt.addSources([auth]).then(
      () => true,
      () => false,
    );
    runtimeDirectory.commit = commit;
    expect(await hunt.sources()).toHaveLength(isDone ? 2 : 1);
    expect(await rowsOf(hunt, ADDRESSES)).toEqual(BOTH);
    await hunt.addSources([auth]);
    const reopened = await openHunt([], { runtimeDirectory });
    expect(await rowsOf(reopened, 'u = GET user-account\nDISP u ATTR account_login')).toEqual([['root']]);
    expect(reopened.store.notices).toEqual([]);
  }
});

test.each([
  {
    harm: 'a page is altered',
    name: 'derived/pages/1',
    to: new Blob([new Uint8Array(16_384)]),
    why: 'checksum',
  },
  { harm: 'a page is lost', name: 'derived/pages/1', to: null, why: 'missing' },
  { harm: 'the index is cut short', name: 'derived/index.json', to: new Blob(['ab\n{']), why: 'damaged' },
])('the database is rebuilt when $harm', async ({ name, to, why }) => {
  const runtimeDirectory = await storedCase();
  await runtimeDirectory.commit(new Map([[name, to]]));
  const hunt = await openHunt([], { runtimeDirectory });
  expect(hunt.store.notices).toEqual([expect.stringContaining(why)]);
  expect(await rowsOf(hunt, ADDRESSES)).toEqual(BOTH);
});

test('a removed source leaves nothing in the database file', async () => {
  const hunt = await openHunt([access, auth]);
  await hunt.store.removeSource(1);
  const bytes = new Uint8Array(await (await hunt.store.databaseFile()).arrayBuffer());
  const database = new (await initSqlJs()).Database(bytes);
  expect(database.exec('PRAGMA integrity_check')[0].values).toEqual([['ok']]);
  expect(database.exec('SELECT value FROM entity WHERE value NOT NULL')[0].values).toEqual([['192.0.2.7']]);
});

test('the attached database refuses writes', async () => {
  const { store } = await openHunt([access]);
  expect(() => store.sql.run('DELETE FROM logs.entity')).toThrow(/readonly/);
});

test('original fields and lines come from the evidence, in any encoding', async () => {
  const line = request(1, '192.0.2.7', '/café');
  const hunt = await openHunt([new File([Buffer.from(`\ufeff${line}\r\n`, 'utf16le')], 'access.log')]);
  expect(await rowsOf(hunt, 'e = GET x-oca-event\nDISP e ATTR x_raw, x_status')).toEqual([[line, 200]]);
});

test('the fields of EVTX records are read again from their chunks, in a wrapped file too', async () => {
  const bytes = writeEvtx(securityEvents(120), { recordsPerChunk: 10, wrappedChunks: 3 });
  const { store } = await openHunt([new File([bytes], 'Security.evtx')]);
  const [input] = await store.replayInputs([1]);
  const read = [];
  for await (const batch of input.batches) read.push(...batch.map((record) => record.fields));
  expect(read).toHaveLength(120);
  expect(store.sql.value('SELECT count(fields) FROM logs.record')).toBe(0);
  expect(read.map((_, i) => store.fields(i + 1))).toEqual(read);
});

test('a later copy of a growing log warns that records count twice, and a look-alike does not', async () => {
  const hunt = await openHunt([access]);
  const grown = new File([access, `${request(3, '192.0.2.9')}\n`], 'later.log');
  const other = file(
    'other.log',
    [1, 2, 3, 4].map((seconds) => request(seconds, '192.0.2.1')),
  );
  const reports = await hunt.addSources([grown, other]);
  expect(reports.map(({ warnings }) => warnings)).toEqual([
    [expect.stringContaining('later.log (3 records) begins with all of access.log (2)')],
    [],
  ]);
});

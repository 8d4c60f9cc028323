import { expect, test } from 'vitest';
import { HuntSession, MemoryDirectory, Store } from '../../../src/hunt/index.ts';
import { file, request, rowsOf, syslog } from './logs.ts';

/** The bytes of a file on disk, and handles on it. */
class Disk {
  bytes = Buffer.alloc(0);
  quota = Infinity;

  handle() {
    return {
      read: (into, { at }) => (at < this.bytes.length ? this.bytes.copy(into, 0, at) : 0),
      write: (bytes, { at }) => {
        if (at + bytes.length > this.quota) throw new DOMException('Full', 'QuotaExceededError');
        if (at + bytes.length > this.bytes.length)
          this.bytes = Buffer.concat([this.bytes], at + bytes.length);
        this.bytes.set(bytes, at);
        return bytes.length;
      },
      truncate: (size) => (this.bytes = this.bytes.subarray(0, size)),
      getSize: () => this.bytes.length,
      flush() {},
      close() {},
    };
  }
}

function storedCase() {
  const [disk, runtimeDirectory] = [new Disk(), new MemoryDirectory()];
  const open = async ({ hasFile = true } = {}) => {
    const store = await Store.open(runtimeDirectory, { pageFile: hasFile ? disk.handle() : undefined });
    return HuntSession.open({ store, runtimeDirectory });
  };
  return { disk, runtimeDirectory, open };
}

const requests = (count, padding = 0) =>
  file(
    'access.log',
    Array.from({ length: count }, (_, n) => request(1, '192.0.2.7', `/secret/${n}${'x'.repeat(padding)}`)),
  );
const auth = file('auth.log', [
  syslog(3, 'sshd[9]', 'Failed password for root from 192.0.2.9 port 4000 ssh2'),
]);
const ADDRESSES = 'a = GET ipv4-addr\nDISP a ATTR value SORT BY value ASC';

test('rows of many chunks, and rows longer than a page, come back after reopening', async () => {
  const { open, runtimeDirectory } = storedCase();
  await (await open()).addSources([requests(300, 40_000)]);
  const hunt = await open();
  // Meeting a URL again reads all the stored ones, with their overflow pages.
  await hunt.addSources([file('more.log', [request(2, '192.0.2.8', '/more')])]);
  const [{ entities }] = await hunt.execute(`u = GET url WHERE value LIKE '/secret/%'`);
  const urls = await rowsOf(hunt, 'DISP u ATTR value');
  expect([entities, urls.length]).toEqual([300, 300]);
  const shapes = urls.map(([url]) => url.replace(/x+$/, (padding) => ` ${padding.length}`));
  expect(new Set(shapes)).toEqual(new Set(Array.from({ length: 300 }, (_, n) => `/secret/${n} 40000`)));
  expect(hunt.store.notices).toEqual([]);
  expect((await runtimeDirectory.list()).filter((name) => name.startsWith('derived/pages'))).toEqual([]);
});

test.each([
  { size: 'small', log: requests(3) },
  { size: 'large', log: requests(300, 40_000) },
])('a removed $size source leaves neither its text nor its room in the file', async ({ log }) => {
  const { open, disk } = storedCase();
  const hunt = await open();
  await hunt.addSources([log, auth]);
  expect(disk.bytes.includes('/secret/')).toBe(true);
  await hunt.store.removeSource(1);
  expect(disk.bytes.includes('/secret/')).toBe(false);
  expect(disk.bytes.length).toBeLessThan(1e6);
  for (const each of [hunt, await open()]) {
    expect(await rowsOf(each, ADDRESSES)).toEqual([['192.0.2.9']]);
    expect(each.store.notices).toEqual([]);
  }
});

test('a full disk stops an import, and the case and its file are as they were', async () => {
  const { open, disk } = storedCase();
  const hunt = await open();
  await hunt.addSources([auth]);
  const size = disk.bytes.length;
  disk.quota = 5e6;
  await expect(hunt.addSources([requests(300, 40_000)])).rejects.toThrow('no room left');
  expect(disk.bytes.length).toBe(size);
  expect(await rowsOf(await open(), ADDRESSES)).toEqual([['192.0.2.9']]);
});

test('a store that was replaced cannot write over its successor', async () => {
  const { open } = storedCase();
  const [replaced, successor] = [await open(), await open()];
  await successor.addSources([auth]);
  await expect(replaced.store.rebuild().then(() => replaced.addSources([requests(3)]))).rejects.toThrow(
    'taken over',
  );
  expect(await rowsOf(successor, ADDRESSES)).toEqual([['192.0.2.9']]);
});

test.each([
  { harm: 'altered', spoil: (disk) => disk.bytes.fill(7, 9000, 9001), why: 'checksum' },
  { harm: 'cut short', spoil: (disk) => disk.handle().truncate(20_000), why: 'missing' },
])('the database is rebuilt when its file is $harm', async ({ spoil, why }) => {
  const { open, disk } = storedCase();
  await (await open()).addSources([auth]);
  spoil(disk);
  const hunt = await open();
  expect(hunt.store.notices).toEqual([expect.stringContaining(why)]);
  expect(await rowsOf(hunt, ADDRESSES)).toEqual([['192.0.2.9']]);
});

test('a case opens whole when the browser gains or loses the file', async () => {
  const { open, runtimeDirectory } = storedCase();
  await (await open()).addSources([auth]);
  for (const hasFile of [false, true]) {
    expect(await rowsOf(await open({ hasFile }), ADDRESSES)).toEqual([['192.0.2.9']]);
    expect((await runtimeDirectory.list()).includes('derived/pages/0')).toBe(!hasFile);
  }
});

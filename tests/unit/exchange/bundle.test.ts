import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { readBundle, writeBundle } from '../../../src/exchange/bundle/index.ts';
import { isBundle } from '../../../src/exchange/bundle/recognise.ts';
import { MemoryDirectory } from '../../../src/store/directory.ts';
import { Store } from '../../../src/store/store.ts';
import { AUTH_LOG } from '../../e2e/support/logs.ts';
import { partsOf, repack } from './repack.ts';

const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());
const directory = new MemoryDirectory();
let whole: Uint8Array;

async function contentOf(from: MemoryDirectory) {
  const names = (await from.list()).filter((name) => !name.startsWith('derived/')).sort();
  return Promise.all(names.map(async (name) => [name, await (await from.read(name))!.text()]));
}

beforeAll(async () => {
  const store = await Store.open(directory);
  await store.addSources([new File([AUTH_LOG], 'auth.log')]);
  await store.close();
  await directory.commit(
    new Map([
      ['files/übersicht 1.csv', new Blob(['a,b\n'])],
      ['files/empty.csv', new Blob([])],
    ]),
  );
  whole = await bytesOf(await writeBundle(directory, { name: 'Logins' }));
});

test('another zip reader finds the parts that the manifest lists, and nothing derived', () => {
  const { 'manifest.json': manifest, mimetype, ...parts } = partsOf(whole);
  expect(mimetype).toBe('application/vnd.windhover.bundle+zip');
  expect(Object.keys(parts)).toEqual([
    'evidence/1',
    'files/empty.csv',
    'files/übersicht 1.csv',
    'sources.json',
  ]);
  expect(JSON.parse(manifest)).toEqual({
    format: 'windhover-bundle',
    version: 1,
    name: 'Logins',
    parts: Object.entries(parts).map(([name, text]) => ({
      name,
      bytes: Buffer.byteLength(text),
      sha256: createHash('sha256').update(text).digest('hex'),
    })),
  });
});

test('a bundle comes back as it went, and the same case gives the same bytes', async () => {
  const copy = new MemoryDirectory();
  await readBundle(new Blob([whole]), copy);
  expect(await contentOf(copy)).toEqual(await contentOf(directory));
  expect(await bytesOf(await writeBundle(copy, { name: 'Logins' }))).toEqual(whole);
});

test('a renamed bundle is recognised, and a zip of logs is not', async () => {
  expect(await isBundle(new File([whole], 'attachment.zip'))).toBe(true);
  expect(await isBundle(new File([zipSync({ 'a.log': new Uint8Array(9) })], 'logs.zip'))).toBe(false);
});

const unsigned = { isSigned: false };
const editCatalog = (changes: object) =>
  repack(whole, {
    'sources.json': JSON.stringify({ ...JSON.parse(partsOf(whole)['sources.json']), ...changes }),
  });

test.each([
  ['is empty', () => new Uint8Array(), /not a whole zip/],
  ['is cut short', () => whole.subarray(0, -30), /not a whole zip/],
  ['is another zip', () => zipSync({ 'a.log': new Uint8Array(9) }), /not a Windhover bundle/],
  ['is newer', () => repack(whole, {}, { manifest: { version: 2, parts: 'new' } }), /version 2.*Update/],
  ['lacks a part', () => repack(whole, { 'evidence/1': null }, unsigned), /evidence\/1 is missing/],
  ['has an unlisted part', () => repack(whole, { 'files/x': 'x' }, unsigned), /does not list files\/x/],
  [
    'has a changed part',
    () => repack(whole, { 'evidence/1': AUTH_LOG.replace('811', '911') }, unsigned),
    /SHA-256/,
  ],
  [
    'unpacks to more than it says',
    () => repack(whole, { 'evidence/1': 'x'.repeat(5e6) }, unsigned),
    /larger than/,
  ],
  ['names a part outside the case', () => repack(whole, { 'files/../../x': 'x' }), /damaged/],
  ['brings a database', () => repack(whole, { 'derived/index.json': '{}' }), /cannot hold a part/],
  [
    'has other evidence than it names',
    () => repack(whole, { 'evidence/1': 'other\n' }),
    /auth.log is not the file/,
  ],
  ['lacks the evidence of a source', () => repack(whole, { 'evidence/1': null }), /auth.log is missing/],
  [
    'has evidence of no source',
    () => repack(whole, { 'evidence/7': 'x' }),
    /evidence\/7 belongs to no source/,
  ],
  ['has a broken catalog', () => repack(whole, { 'sources.json': '{' }), /sources.json is not JSON/],
  ['has a catalog of the wrong shape', () => editCatalog({ aliases: 3 }), /wrong aliases/],
  ['would reuse a source id', () => editCatalog({ nextSourceId: 1 }), /id of auth.log/],
])('refuses a bundle that %s, and keeps nothing', async (_, make, reason) => {
  const target = new MemoryDirectory();
  await expect(readBundle(new Blob([make()]), target)).rejects.toMatchObject({
    name: 'BundleError',
    message: expect.stringMatching(reason),
  });
  expect(await target.list()).toEqual([]);
});

test('a flipped bit is refused or changes nothing', async () => {
  const expected = await contentOf(directory);
  await fc.assert(
    fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(7), async (at, bit) => {
      const flipped = whole.slice();
      flipped[at] ^= 1 << bit;
      const target = new MemoryDirectory();
      const outcome = await readBundle(new Blob([flipped]), target).catch((error) => error);
      if (outcome instanceof Error) expect([outcome.name, await target.list()]).toEqual(['BundleError', []]);
      else expect(await contentOf(target)).toEqual(expected);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a bundle too large for the room, or cancelled, leaves nothing', async () => {
  const target = new MemoryDirectory();
  await expect(readBundle(new Blob([whole]), target, { maxBytes: 100 })).rejects.toThrow(/there is room for/);
  const cancelling = new AbortController();
  const options = { signal: cancelling.signal, onProgress: () => cancelling.abort() };
  await expect(readBundle(new Blob([whole]), target, options)).rejects.toMatchObject({ name: 'AbortError' });
  expect(await target.list()).toEqual([]);
});

test('an encrypted bundle needs its passphrase, and must be whole', async () => {
  const locked = await writeBundle(directory, { passphrase: 'river stones' });
  const open = (blob: Blob, passphrase?: string) => readBundle(blob, new MemoryDirectory(), { passphrase });
  await expect(open(locked)).rejects.toMatchObject({ name: 'PassphraseError' });
  await expect(open(locked, 'wrong')).rejects.toThrow('The passphrase is wrong.');
  await expect(open(locked.slice(0, -5), 'river stones')).rejects.toThrow(/cannot be decrypted/);
  expect((await open(locked, 'river stones')).parts).toHaveLength(4);
});

const hasAge =
  process.platform === 'linux' && ['age', 'script'].every((name) => !spawnSync(name, ['--version']).error);

test.runIf(hasAge)('the age command decrypts a bundle', async () => {
  const cwd = mkdtempSync(join(tmpdir(), 'windhover-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const locked = await writeBundle(directory, { name: 'Logins', passphrase: 'river stones' });
  writeFileSync(join(cwd, 'case.windhover'), await bytesOf(locked));
  // age reads a passphrase only from a terminal, which `script` provides.
  const command = 'age --decrypt --output case.zip case.windhover';
  expect(spawnSync('script', ['-qec', command, '/dev/null'], { cwd, input: 'river stones\n' }).status).toBe(
    0,
  );
  expect(new Uint8Array(readFileSync(join(cwd, 'case.zip')))).toEqual(whole);
});

test('a part of several slices travels whole, and never through blob.stream(), whose reads Chromium can lose', async () => {
  const stream = vi.spyOn(Blob.prototype, 'stream');
  onTestFinished(() => stream.mockRestore());
  const noise = createHash('shake256', { outputLength: 9e6 }).digest();
  const [sender, receiver] = [new MemoryDirectory(), new MemoryDirectory()];
  await sender.commit(new Map([['files/noise', new Blob([noise])]]));
  await readBundle(await writeBundle(sender), receiver);
  expect(noise.equals(await bytesOf((await receiver.read('files/noise'))!))).toBe(true);
  expect(stream.mock.contexts.filter((blob) => blob.size > 1e6)).toEqual([]);
});

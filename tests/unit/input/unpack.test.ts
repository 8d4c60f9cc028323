import fc from 'fast-check';
import { gzipSync, zipSync } from 'fflate';
import { afterEach, describe, expect, test } from 'vitest';
import { LIMITS } from '../../../src/input/limits.ts';
import { unpack } from '../../../src/input/unpack.ts';

const TEXT = 'first line\nsecond line\n';
const BYTES = Buffer.from(TEXT);
/** TEXT, as each tool compresses it by default. */
const COMPRESSED = {
  gz: Buffer.from(gzipSync(BYTES, { mtime: 0 })),
  xz: Buffer.from(
    '/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAWZmlyc3QgbGluZQpzZWNvbmQgbGluZQoAABLpMe+yotpkAAEvF4EISbEftvN9AQAAAAAEWVo=',
    'base64',
  ),
  bz2: Buffer.from(
    'QlpoOTFBWSZTWYsT4YQAAATRgAAQQAAPJZwAIAAhoTIxlCAaAJEqMZVoywSC/VfxdyRThQkIsT4YQA==',
    'base64',
  ),
  zst: Buffer.from('KLUv/QRYuQAAZmlyc3QgbGluZQpzZWNvbmQgbGluZQofO7ig', 'base64'),
};
const LONG_TEXT = Array.from({ length: 5000 }, (_, at) => `line ${at * 7919}\n`).join('');
const FILE_DATE = Date.UTC(2025, 5, 1);
const ENTRY_DATE = Date.UTC(2020, 0, 15);

function tarEntry(path, data, kind = '0') {
  const content = Buffer.from(data);
  const header = Buffer.alloc(512);
  header.write(path.slice(0, 100));
  header.write(content.length.toString(8).padStart(11, '0'), 124);
  header.write((ENTRY_DATE / 1000).toString(8), 136);
  header.write(`        ${kind}`, 148);
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  );
  return Buffer.concat([header, content, Buffer.alloc(-content.length & 511)]);
}

const tar = (...entries) => Buffer.concat([...entries, Buffer.alloc(1024)]);

async function unpacked(name, bytes, signal?) {
  const files = [];
  for await (const { blob, ...file } of unpack(
    new File([bytes], name, { lastModified: FILE_DATE }),
    signal,
  )) {
    files.push({ ...file, text: await blob.text() });
  }
  return files;
}

test('a plain file is itself, whatever its name says', async () => {
  const file = new File([TEXT], 'table.parquet.gz');
  const { value } = await unpack(file).next();
  expect(value.name).toBe('table.parquet.gz');
  expect(value.blob).toBe(file);
});

describe.each(Object.entries(COMPRESSED))('%s', (extension, bytes) => {
  test('gives every member', async () => {
    expect(await unpacked(`a.log.${extension}`, Buffer.concat([bytes, bytes]))).toEqual([
      { name: 'a.log', text: TEXT + TEXT, lastModified: FILE_DATE, warnings: [] },
    ]);
  });

  test('gives what a cut-off file holds, with a warning', async () => {
    const [{ text, warnings }] = await unpacked('a', Buffer.concat([bytes, bytes.subarray(0, 20)]));
    expect(text.startsWith(TEXT)).toBe(true);
    expect(warnings).toEqual([expect.stringContaining('truncated or damaged')]);
  });

  test('never gives changed text without saying so', async () => {
    for (let at = 6; at < bytes.length; at++) {
      const [{ text, warnings, failure }] = await unpacked(
        'a',
        Buffer.concat([bytes.with(at, bytes[at] ^ 4), bytes]),
      );
      expect(text === TEXT + TEXT || warnings.length > 0 || failure !== undefined, `byte ${at}`).toBe(true);
    }
  });
});

test('gzip may be empty, or padded with zeros', async () => {
  expect(await unpacked('a.gz', gzipSync(new Uint8Array()))).toMatchObject([{ text: '', warnings: [] }]);
  expect(await unpacked('a.gz', Buffer.concat([COMPRESSED.gz, Buffer.alloc(500)]))).toMatchObject([
    { text: TEXT, warnings: [] },
  ]);
});

test('nested archives give their files with paths and dates', async () => {
  const longPath = `${'deep/'.repeat(30)}c.log`;
  const inner = tar(
    tarEntry('./log/', '', '5'),
    tarEntry('./log/a.log.2.gz', COMPRESSED.gz),
    tarEntry('link', '', '2'),
    tarEntry('@LongLink', `${longPath}\0`, 'L'),
    tarEntry(longPath, TEXT),
    tarEntry('PaxHeader', '15 path=é.log\n', 'x'),
    tarEntry('_.log', TEXT),
  );
  const files = await unpacked('all.zip', zipSync({ 'web1.tar.gz': gzipSync(inner) }));
  expect(files).toEqual(
    ['log/a.log.2', longPath, 'é.log'].map((path) => ({
      name: `all.zip/web1.tar.gz/${path}`,
      text: TEXT,
      lastModified: ENTRY_DATE,
      warnings: [],
    })),
  );
});

test.each([
  { kind: 'tar', bytes: tar(tarEntry('a', TEXT), tarEntry('b', LONG_TEXT)) },
  { kind: 'tar.gz', bytes: gzipSync(tar(tarEntry('a', TEXT), tarEntry('b', LONG_TEXT))) },
  { kind: 'zip', bytes: zipSync({ a: BYTES, b: Buffer.from(LONG_TEXT) }) },
])('a truncated $kind gives what it holds, with a warning', async ({ kind, bytes }) => {
  const [whole, cut] = await unpacked(`x.${kind}`, bytes.subarray(0, bytes.length >> 1));
  expect(whole.text).toBe(TEXT);
  expect(cut.text.length).toBeGreaterThan(LONG_TEXT.length / 3);
  expect(LONG_TEXT.startsWith(cut.text)).toBe(true);
  expect(cut.warnings[0]).toContain('truncated');
});

test('a zip entry that fails its checksum says so', async () => {
  const bytes = Buffer.from(zipSync({ a: BYTES }, { level: 0 }));
  bytes.write('F', bytes.indexOf('first'));
  const [{ warnings, failure }] = await unpacked('x.zip', bytes);
  expect(failure ?? warnings[0]).toContain('damaged');
});

test('a mutated archive always gives a report', async () => {
  const archives = [
    zipSync({ a: BYTES, 'b.zst': COMPRESSED.zst }, { mtime: ENTRY_DATE }),
    tar(tarEntry('a.bz2', COMPRESSED.bz2)),
    ...Object.values(COMPRESSED),
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(fc.constantFrom(...archives), edits, async (archive, changes) => {
    const bytes = Buffer.from(archive);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    expect((await unpacked('x', bytes)).length).toBeGreaterThan(0);
  });
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

describe('limits', () => {
  const stated = { ...LIMITS };
  afterEach(() => Object.assign(LIMITS, stated));

  test('depth', async () => {
    const nested = (depth) => (depth === 0 ? BYTES : gzipSync(nested(depth - 1)));
    expect(await unpacked('x', nested(8))).toMatchObject([{ text: TEXT }]);
    expect(await unpacked('x', nested(9))).toMatchObject([
      { failure: expect.stringContaining('limit of 8') },
    ]);
  });

  test('entries, before any is read', async () => {
    LIMITS.archiveEntries = 2;
    const files = await unpacked('x.zip', zipSync({ a: BYTES, b: BYTES, c: BYTES }));
    expect(files).toMatchObject([
      { name: 'x.zip', failure: expect.stringContaining('more files than the limit of 2') },
    ]);
  });

  test('size, across all entries', async () => {
    Object.assign(LIMITS, { ratioFreeBytes: 150_000, unpackedRatio: 2 });
    const zeros = new Uint8Array(100_000);
    expect(await unpacked('x.zip', zipSync({ a: zeros, b: zeros, c: zeros }))).toMatchObject([
      { name: 'x.zip/a' },
      { name: 'x.zip', failure: expect.stringContaining('limit of 2 times its size') },
    ]);
  });
});

test('cancelling rejects', async () => {
  await expect(unpacked('a.gz', COMPRESSED.gz, AbortSignal.abort())).rejects.toThrow('aborted');
});

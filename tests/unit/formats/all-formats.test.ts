import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { recordText } from '../../../src/formats/lines.ts';
import { FORMAT_NAMES } from '../../../src/formats/record.ts';
import { FORMATS } from '../../../src/formats/registry.ts';
import { meaningOf, readSource } from './read-source.ts';

const SEED = 20250303;
const encode = (text) => new TextEncoder().encode(text);
const samples = FORMATS.flatMap((format) =>
  (format.samples ?? []).map((text, index) => ({ name: format.name, index, text, format })),
);

const cutting = vi.hoisted(() => ({ sizes: [Infinity], chunks: 0 }));

vi.mock('../../../src/input/chunks.ts', async (original) => ({
  ...(await original()),
  async *readChunks(blob) {
    const bytes = new Uint8Array(await blob.arrayBuffer());
    for (let at = 0; at < bytes.length;) {
      const chunk = bytes.slice(at, (at += cutting.sizes[cutting.chunks++ % cutting.sizes.length]));
      yield chunk;
      // The real reader reuses its buffer.
      chunk.fill(63);
    }
  },
}));

async function readCut(bytes, sizes) {
  Object.assign(cutting, { sizes, chunks: 0 });
  const source = await readSource(bytes).finally(() => (cutting.sizes = [Infinity]));
  return { source, chunks: cutting.chunks };
}

test('every format is registered once', () => {
  expect(FORMATS.map(({ name }) => name).sort()).toEqual([...FORMAT_NAMES].sort());
});

describe.each(samples)('$name sample $index', ({ name, text, format }) => {
  test('is detected, and every record is understood', async () => {
    const source = await readSource(text);
    expect(source.format).toBe(name);
    expect(source.times.some(Boolean)).toBe(true);
    expect(source.records.filter(({ isParsed }) => !isParsed)).toEqual([]);
  });

  test('can be read again from the positions of its records', async () => {
    const bytes = encode(`\ufeff${text.replaceAll('\n', '\r\n')}\r\n`);
    for (const record of (await readSource(bytes)).records) {
      if (!format.render)
        expect(recordText(bytes.subarray(record.offset, record.offset + record.length))).toBe(record.text);
      if (format.fieldsOf) expect(format.fieldsOf(record.text)).toEqual(record.fields);
    }
  });

  test.each([
    { as: 'UTF-8 with a mark', save: () => `\ufeff${text}` },
    { as: 'UTF-16LE with a mark', save: () => Buffer.from(`\ufeff${text}`, 'utf16le') },
    { as: 'UTF-16LE', save: () => Buffer.from(text, 'utf16le') },
    { as: 'UTF-16BE', save: () => Buffer.from(text, 'utf16le').swap16() },
    { as: 'CRLF', save: () => `${text.replaceAll('\n', '\r\n')}\r\n` },
    { as: 'CR', save: () => text.replaceAll('\n', '\r') },
    { as: 'blank lines around it', save: () => `\n\n${text}\n \n\n` },
    { as: 'NUL padding', save: () => `${'\0'.repeat(300)}${text}\n${'\0'.repeat(300)}` },
    { as: 'colour codes', save: () => text.replace(/^.+$/gm, '\x1b[1;32m$&\x1b[0m') },
  ])('reads the same saved with $as', async ({ save }) => {
    const [clean, saved] = [await readSource(text), await readSource(save())];
    expect(saved.format).toBe(name);
    expect(saved.records.map(meaningOf)).toEqual(clean.records.map(meaningOf));
  });

  test('gives the same records wherever its chunks end', async () => {
    const bytes = encode(`${text.replaceAll('\n', '\r\n')}\r\n`);
    const placed = ({ records }) => records.map((r) => [r.line, r.offset, r.length, r.text, meaningOf(r)]);
    const whole = placed(await readSource(bytes));
    const property = fc.asyncProperty(
      fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1 }),
      async (sizes) => {
        const { source, chunks } = await readCut(bytes, sizes);
        expect(chunks).toBeGreaterThan(1);
        expect(placed(source)).toEqual(whole);
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: 20 });
  });

  test('survives mutation, and its records stay within the file and in order', async () => {
    const edit = fc.record({
      at: fc.nat(text.length),
      removed: fc.nat(12),
      added: fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.constantFrom(...'"\\\n{}[]<>=,|\t: 9').map(encode)),
    });
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 5 }), async (edits) => {
      const bytes = [...encode(text)];
      for (const { at, removed, added } of edits) bytes.splice(at, removed, ...added);
      const { records, content } = await readSource(Uint8Array.from(bytes));
      let previousEnd = 0;
      for (const { offset, length, fields, time } of records) {
        expect(offset).toBeGreaterThanOrEqual(previousEnd);
        expect((previousEnd = offset + length)).toBeLessThanOrEqual(content.size);
        expect(fields).toBeTypeOf('object');
        expect(Number.isNaN(time) || new Date(time).getTime() === Math.trunc(time)).toBe(true);
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: 60 });
  });
});

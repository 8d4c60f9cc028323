import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineSplitter, recordText } from '../../../src/formats/lines.ts';
import { LIMITS } from '../../../src/input/limits.ts';
import { readSource } from './read-source.ts';

const entry = (message) => `2025-03-03T08:00:00Z web1 app[1]: ${message}`;
const messages = ({ records }) => records.map((record) => record.parts?.message ?? null);

function split(bytes, size) {
  const lines = [];
  const splitter = new LineSplitter(
    (text, line, offset, length) => text && lines.push({ text, line, offset, length }),
  );
  for (let at = 0; at < bytes.length; at += size) splitter.push(bytes.slice(at, at + size));
  splitter.finish();
  return lines;
}

test('any bytes give the same lines in chunks of any size, and each can be found again', () => {
  const piece = fc.constantFrom(
    'a',
    'é',
    '😀',
    '\n',
    '\r',
    '\r\n',
    '\0',
    '\0'.repeat(9),
    '\x1b[31m',
    '\ufeff',
    0xff,
    0xc3,
  );
  const property = fc.property(
    fc.array(piece, { size: 'medium' }),
    fc.integer({ min: 1, max: 20 }),
    (pieces, size) => {
      const bytes = Uint8Array.from(
        pieces.flatMap((item) => (typeof item === 'number' ? item : [...Buffer.from(item)])),
      );
      const lines = split(bytes, size);
      expect(lines).toEqual(split(bytes, bytes.length));
      for (const { text, offset, length } of lines)
        expect(recordText(bytes.subarray(offset, offset + length))).toBe(text);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a file of many chunks keeps every line and its number', async () => {
  const { records } = await readSource(
    Array.from({ length: 20_000 }, (_, at) => entry(`é${at + 1}`)).join('\n'),
  );
  expect(records).toHaveLength(20_000);
  expect(records.filter(({ line, parts }) => parts.message !== `é${line}`)).toEqual([]);
});

test('padding ends the line that a crash cut off, however long it is', async () => {
  const padding = '\0'.repeat(LIMITS.recordBytes + 2 ** 20);
  const source = await readSource(`${entry('one')}\n${entry('tw')}${padding}${entry('three')}\n`);
  expect(messages(source)).toEqual(['one', 'tw', 'three']);
  expect(source.warnings).toEqual([]);
});

test('a line past the limit costs only itself', async () => {
  const source = await readSource(
    [entry('a'), entry('b'), entry('x'.repeat(LIMITS.recordBytes * 1.1)), entry('c')].join('\n'),
  );
  expect(messages(source)).toEqual(['a', 'b', null, 'c']);
  expect(source.warnings).toEqual([expect.stringContaining('Line 3 is longer than the limit of 16 MiB')]);
});

test('one bad byte leaves the rest of a UTF-8 file as it is', async () => {
  const source = await readSource(
    Buffer.concat([Buffer.from(`${entry('café')}\n${entry('')}`), Buffer.of(0xff)]),
  );
  expect(messages(source)).toEqual(['café', '\ufffd']);
  expect(source.warnings).toEqual([expect.stringContaining('Line 2')]);
});

const cyrillic = (text) => [...text].map((letter) => (letter === ' ' ? 32 : letter.charCodeAt(0) - 0x350));

test.each([
  { encoding: 'windows-1252', bytes: [0x63, 0x61, 0x66, 0xe9, 32, 0x80], text: 'café €' },
  {
    encoding: 'windows-1251',
    bytes: cyrillic('Ошибка при входе пользователя в систему'),
    text: 'Ошибка при входе пользователя в систему',
  },
  { encoding: 'windows-1251', bytes: cyrillic('Ошибка входа'), text: 'Ошибка входа' },
])('guesses $encoding, and says so', async ({ encoding, bytes, text }) => {
  const source = await readSource(Buffer.concat([Buffer.from(entry('')), Buffer.from(bytes)]));
  expect(messages(source)).toEqual([text]);
  expect(source.assumptions).toMatchObject([{ setting: 'encoding', value: encoding }]);
});

test("the user's encoding wins, and an unknown one is an error", async () => {
  const bytes = Buffer.concat([Buffer.from(entry('')), Buffer.of(0xb3)]);
  expect(messages(await readSource(bytes, { encoding: 'windows-1250' }))).toEqual(['ł']);
  await expect(readSource(bytes, { encoding: 'morse' })).rejects.toThrow('"morse" is not an encoding');
});

test.each([
  { content: '', reason: 'empty' },
  { content: '\n \n', reason: 'empty' },
  { content: Uint8Array.from({ length: 999 }, (_, at) => at * 7), reason: 'binary' },
  { content: 'PAR1\x15\x04', reason: 'Parquet' },
  { content: 'LPKSHHRH\0\0', reason: 'journalctl' },
  {
    content: 'Notes\n\nThe server was rebuilt on 2025-03-03 10:00.\nNothing else.\nAsk first.',
    reason: 'no known log format',
  },
  { content: '["192.0.2.1", "192.0.2.2"]', reason: 'LOAD' },
  { content: 'name,pid,first_observed\nbash,4,2025-03-03T08:00:00Z', reason: 'LOAD' },
  { content: '['.repeat(100_000), reason: 'deeper than the limit' },
])('says why a file is not a log: $reason', async ({ content, reason }) => {
  expect((await readSource(content)).reason).toContain(reason);
});

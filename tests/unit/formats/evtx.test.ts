import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evtxFormat } from '../../../src/formats/evtx/evtx.ts';
import * as evtx from '../../fixtures/evtx-writer.ts';
import { readAs } from '../../fixtures/read-as.ts';

const { CHUNK_BYTES, HEADER_BYTES, securityEvents, writeEvtx } = evtx;
const time = Date.UTC(2025, 2, 1, 10, 0, 0, 123);
const read = (bytes) => readAs(evtxFormat, bytes);
const numbers = (records) =>
  records.filter((record) => record.isParsed).map((record) => record.fields.EventRecordID);
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const threeChunks = (options = {}) => writeEvtx(securityEvents(12), { recordsPerChunk: 4, ...options });
const fieldsOf = async (event) => (await read(writeEvtx([{ id: 1, time, ...event }]))).records[0].fields;

describe('fields', () => {
  test('gives the system fields, time and host', async () => {
    const { records, warnings } = await read(
      writeEvtx([{ id: 4624, time, data: { LogonType: evtx.uint32(3) } }]),
    );
    expect(warnings).toEqual([]);
    expect(records).toMatchObject([
      { line: 1, offset: HEADER_BYTES + 512, time, host: 'ws1', isParsed: true },
    ]);
    expect(records[0].fields).toEqual({
      Provider: 'Microsoft-Windows-Security-Auditing',
      EventID: 4624,
      Level: 0,
      Keywords: '0x8020000000000000',
      TimeCreated: '2025-03-01T10:00:00.1230000Z',
      EventRecordID: 1,
      ExecutionProcessID: 700,
      ExecutionThreadID: 704,
      Channel: 'Security',
      Computer: 'ws1',
      LogonType: '3',
    });
  });

  const raw = (type, hex) => ({ type, bytes: Buffer.from(hex, 'hex') });
  test.each([
    ['text outside the first plane', 'größe 😀 ', 'größe 😀 '],
    ['ANSI text', raw(0x02, '636166e900'), 'café'],
    ['a negative integer', raw(0x07, 'feffffff'), '-2'],
    ['an integer past 2^53', evtx.uint64(2n ** 64n - 1n), '18446744073709551615'],
    ['a real', raw(0x0c, '000000000000f83f'), '1.5'],
    ['a boolean', raw(0x0d, '01000000'), 'true'],
    ['binary data', raw(0x0e, '00ab'), '00AB'],
    ['a GUID', evtx.guid('01020304-0506-0708-090a-0b0c0d0e0f10'), '{01020304-0506-0708-090A-0B0C0D0E0F10}'],
    ['a pointer', raw(0x10, '6802000000000000'), '0x268'],
    ['a file time', raw(0x11, '01803ed5deb19d01'), '1970-01-01T00:00:00.0000001Z'],
    ['a system time', raw(0x12, 'e9070300060001000a000b000c000500'), '2025-03-01T10:11:12.0050000Z'],
    ['a SID', evtx.sid('S-1-5-21-4000000000-2-3-500'), 'S-1-5-21-4000000000-2-3-500'],
    ['hex', evtx.hex64(0x1_0000_03e7n), '0x1000003e7'],
    ['nothing', raw(0x00, ''), ''],
    ['an array of text', ['a', 'b'], ['a', 'b']],
    ['an array of integers', raw(0x86, '01000200'), ['1', '2']],
    ['a value of the wrong size', raw(0x08, '0102'), '0102'],
  ])('reads %s', async (_, Value, expected) => {
    expect((await fieldsOf({ data: { Before: evtx.uint8(1), Value } })).Value).toEqual(expected);
  });

  test('numbers unnamed data by position', async () => {
    expect(await fieldsOf({ unnamed: ['a', '', 'c'] })).toMatchObject({ param1: 'a', param3: 'c' });
  });

  test('keeps data from hiding system fields or the prototype', async () => {
    const data = { Channel: 'System', ['__proto__']: 'x', constructor: 'y' };
    expect(await fieldsOf({ userData: { element: 'LogFileCleared', data } })).toMatchObject({
      UserData: 'LogFileCleared',
      Channel: 'Security',
      'EventData.Channel': 'System',
      'EventData.__proto__': 'x',
      constructor: 'y',
    });
  });

  test('reads a forwarded event, which has no template', async () => {
    const event = { id: 4625, computer: 'ws2', data: { TargetUserName: 'deploy' } };
    expect(await fieldsOf({ ...event, forwardedMessage: 'Failed.' })).toEqual({
      ...(await fieldsOf(event)),
      'RenderingInfo.Culture': 'en-US',
      'RenderingInfo.Message': 'Failed.',
    });
  });
});

describe('chunks', () => {
  test('reads past the chunk count of a dirty header', async () => {
    const { records, warnings } = await read(threeChunks({ isDirty: true }));
    expect([numbers(records), warnings]).toEqual([range(1, 12), []]);
  });

  test('reads a wrapped file in the order of its record numbers', async () => {
    const { records } = await read(threeChunks({ wrappedChunks: 1, firstRecordNumber: 500 }));
    expect(numbers(records)).toEqual(range(500, 511));
    expect(records.map((record) => record.line)).toEqual(range(1, 12));
  });

  test('reads more chunks than one fetch holds', async () => {
    const { records } = await read(writeEvtx(securityEvents(150), { recordsPerChunk: 2, wrappedChunks: 35 }));
    expect(numbers(records)).toEqual(range(1, 150));
  });

  test.each([
    { isDirty: true, expected: range(1, 4) },
    { isDirty: false, expected: range(1, 3) },
  ])(
    'counts a record past the end of a chunk only when the file is dirty: $isDirty',
    async ({ isDirty, expected }) => {
      const file = writeEvtx(securityEvents(4), { isDirty });
      file.writeUInt32LE(file.readUInt32LE(HEADER_BYTES + 44), HEADER_BYTES + 48);
      expect(numbers((await read(file)).records)).toEqual(expected);
    },
  );

  test('passes over junk after the last chunk', async () => {
    const { records, warnings } = await read(
      Buffer.concat([threeChunks(), Buffer.alloc(CHUNK_BYTES, 'junk')]),
    );
    expect([numbers(records), warnings]).toEqual([range(1, 12), []]);
  });

  test('recovers a chunk whose header is gone', async () => {
    const start = HEADER_BYTES + CHUNK_BYTES;
    const { records, warnings } = await read(threeChunks().fill(0xff, start, start + 512));
    expect(numbers(records)).toEqual(range(1, 12));
    expect(warnings).toEqual([
      `A chunk has a damaged header and was searched for records, at byte ${start}.`,
    ]);
  });

  test('says what is missing when a chunk is wiped', async () => {
    const start = HEADER_BYTES + CHUNK_BYTES;
    const { records, warnings } = await read(threeChunks().fill(0, start, start + CHUNK_BYTES));
    expect(numbers(records)).toEqual([...range(1, 4), ...range(9, 12)]);
    expect(warnings).toContain('Record numbers are missing, at the step from 4 to 9.');
  });

  test('loses only the record that is damaged, and counts it', async () => {
    const file = threeChunks();
    const { offset } = (await read(file)).records[2];
    const { records, warnings } = await read(file.fill(0xff, offset, offset + 40));
    expect(numbers(records)).toEqual([1, 2, ...range(4, 12)]);
    expect(records[2]).toMatchObject({ isParsed: false, offset });
    expect(warnings.join()).toMatch(/fails its checksum.*damaged record/);
  });

  test('gives the whole records of a file that is cut off', async () => {
    const file = threeChunks();
    const { offset } = (await read(file)).records[6];
    const { records, warnings } = await read(file.subarray(0, offset + 50));
    expect(numbers(records)).toEqual(range(1, 6));
    expect(warnings.join()).toContain('The file ends inside a chunk');
  });

  test('reads chunks that come without a file header', async () => {
    expect(numbers((await read(threeChunks().subarray(HEADER_BYTES))).records)).toEqual(range(1, 12));
  });
});

describe('hostile input', () => {
  test('refuses a template that contains itself', async () => {
    const file = threeChunks();
    const instance = HEADER_BYTES + 512 + 24;
    const templateBody = instance + 14 + 24;
    file.copy(file, templateBody, instance, instance + 14);
    const { records } = await read(file);
    expect(records[0].fields.Damage).toBe('it is nested more than 64 deep');
    expect(numbers(records)).toEqual(range(5, 12));
  });

  test('no mutation throws, hangs or harms another chunk', async () => {
    const clean = threeChunks();
    const untouched = (await read(clean)).records.slice(4).map((record) => record.fields);
    const mutation = fc.tuple(
      fc.nat(clean.readUInt32LE(HEADER_BYTES + 48)),
      fc.uint8Array({ minLength: 1, maxLength: 4 }),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(fc.noBias(mutation), { minLength: 1, maxLength: 12 }), async (mutations) => {
        const file = Buffer.from(clean);
        for (const [at, bytes] of mutations) file.set(bytes, HEADER_BYTES + at);
        const { records } = await read(file);
        const others = records.filter((record) => record.offset >= HEADER_BYTES + CHUNK_BYTES);
        expect(others.map((record) => record.fields)).toEqual(untouched);
      }),
      { seed: 6, numRuns: 500 },
    );
  });
});

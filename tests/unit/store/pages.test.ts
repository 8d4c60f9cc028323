import fc from 'fast-check';
import initSqlJs from 'sql.js';
import { expect, test } from 'vitest';
import { assemble } from '../../../src/store/pages/assemble.ts';
import { ChunkWriter, firstPageOf, LOCK_PAGE, PAGE_BYTES, slotOf } from '../../../src/store/pages/chunks.ts';
import { LeafWriter, readLeaf } from '../../../src/store/pages/leaves.ts';
import { decodeRow, RowEncoder } from '../../../src/store/pages/row-codec.ts';
import { decodeRecordIds, encodeRecordIds } from '../../../src/store/record-ids.ts';

const SQL = await initSqlJs();
const COLUMNS = ['a', 'b', 'c'];

function write(rows) {
  const chunks = [];
  const writer = new ChunkWriter({
    takeSlot: () => chunks.length,
    put: (_, bytes) => chunks.push(bytes.slice()),
  });
  const leafWriter = new LeafWriter(writer);
  const row = new RowEncoder();
  for (const [id, ...values] of rows) {
    row.begin();
    values.forEach((value, column) => row.value(column, value));
    row.finish();
    leafWriter.add(id, row.view, row.start, row.end);
  }
  const leaves = leafWriter.finish();
  const { header, tail } = assemble([{ name: 't', columns: COLUMNS, leaves }], writer.peek());
  writer.flush();
  return { file: Buffer.concat([header, ...chunks, ...tail]), leaves };
}

function query(file, sql) {
  const database = new SQL.Database(file);
  try {
    expect(database.exec('PRAGMA integrity_check')[0].values).toEqual([['ok']]);
    return database.exec(sql)[0]?.values ?? [];
  } finally {
    database.close();
  }
}

const value = fc.oneof(
  fc.constant(null),
  fc.maxSafeInteger(),
  fc.integer({ min: -70_000, max: 70_000 }),
  fc.integer({ min: -(2 ** 20), max: 2 ** 20 }).map((n) => n * 2 ** 20 + 1),
  fc.double({ noNaN: true }).filter((n) => n !== 0),
  fc.string({ unit: 'grapheme' }),
  fc.uint8Array(),
  // Around the sizes at which a row spills onto one, two and three more pages.
  fc
    .tuple(fc.nat(3), fc.integer({ min: -80, max: 80 }))
    .map(([n, off]) => 'x'.repeat((n + 1) * PAGE_BYTES + off)),
);

test('SQLite and our own reader both read back any rows that were written', () => {
  const table = fc.array(fc.tuple(fc.integer({ min: 1, max: 2 ** 36 }), value, value, value), {
    maxLength: 30,
  });
  fc.assert(
    fc.property(table, (steps) => {
      let id = 0;
      const rows = steps.map(([step, ...values]) => [(id += step), ...values]);
      const { file, leaves } = write(rows);
      expect(query(file, 'SELECT * FROM t')).toEqual(rows);

      const bytes = new Uint8Array(file);
      const readPage = (n) => bytes.subarray((n - 1) * PAGE_BYTES, n * PAGE_BYTES);
      const read = [];
      for (const page of leaves.pages) {
        readLeaf(readPage, page, (id, payload) => {
          const values = decodeRow(payload);
          read.push([id, ...COLUMNS.map((_, i) => values[i] ?? null)]);
        });
      }
      expect(read).toEqual(rows);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a table too large for one interior page can be scanned and sought', () => {
  const padding = 'x'.repeat(9000);
  const { file } = write(Array.from({ length: 2500 }, (_, i) => [2 * i + 1, i, padding]));
  expect(query(file, 'SELECT count(*), sum(a), (SELECT a FROM t WHERE id = 3001) FROM t')).toEqual([
    [2500, (2499 * 2500) / 2, 1500],
  ]);
});

test("no page takes the number of SQLite's lock page", () => {
  let slot = slotOf(LOCK_PAGE);
  const first = firstPageOf(slot);
  const writer = new ChunkWriter({ takeSlot: () => slot++, put: () => undefined });
  const numbers = Array.from({ length: 200 }, () => writer.add(new Uint8Array(PAGE_BYTES)));
  expect(numbers).not.toContain(LOCK_PAGE);
  expect(numbers.at(-1)).toBe(first + 200);
});

test('record ids come back in the order given', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 2 ** 27 })), (ids) => {
      const row = new RowEncoder().begin();
      encodeRecordIds(row, 0, ids);
      expect(decodeRecordIds(decodeRow(row.finish().payload)[0] ?? null)).toEqual(ids);
    }),
    { seed: 1 },
  );
});

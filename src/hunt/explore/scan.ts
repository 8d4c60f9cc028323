/** Reads numbers straight from stored rows, since stepping through sql.js is too slow for millions. */
import { ENTITY_COLUMNS, IDS_PER_TYPE, type TableName, TABLES } from '../../store/schema.ts';
import type { Snapshot } from './snapshot.ts';

const INTEGER_BYTES = [0, 1, 2, 3, 4, 6, 8];
const FLOAT_TYPE = 7;
const FIRST_STRING_TYPE = 12;
const RECORDS_COLUMN = ENTITY_COLUMNS.indexOf('_records');

export type IdRange = readonly [first: number, last: number];
export const EVERY_ID: IdRange = [0, Number.MAX_SAFE_INTEGER];
export const idsOfCode = (code: number): IdRange => [code * IDS_PER_TYPE, (code + 1) * IDS_PER_TYPE - 1];

/** A list of record ids begins with twice its first id, as a varint. */
function firstRecordId(payload: Uint8Array, start: number): number {
  let value = 0;
  for (let at = start; at < payload.length; at++) {
    value = value * 0x80 + (payload[at]! & 0x7f);
    if (payload[at]! < 0x80) return value / 2;
  }
  return NaN;
}

function readNumber(payload: Uint8Array, at: number, serialType: number): number {
  if (serialType === 0 || serialType > FLOAT_TYPE) return NaN;
  if (serialType === FLOAT_TYPE) return new DataView(payload.buffer, payload.byteOffset).getFloat64(at);
  let value = (payload[at]! << 24) >> 24;
  for (let i = 1; i < INTEGER_BYTES[serialType]!; i++) value = value * 256 + payload[at + i]!;
  return value;
}

/**
 * Visits the rows in id order with the values of `columns`: NaN where a row has no number, and
 * for `_records` the first record's id. The array of values is reused.
 */
export function scanNumbers<Table extends TableName>(
  snapshot: Snapshot,
  table: Table,
  [firstId, lastId]: IdRange,
  columns: readonly (typeof TABLES)[Table][number][],
  visit: (id: number, values: Float64Array) => void,
): Promise<void> {
  const names: readonly string[] = TABLES[table];
  const lastColumn = Math.max(...columns.map((name) => names.indexOf(name)));
  const slots = Int8Array.from(names, (name) => (columns as readonly string[]).indexOf(name));
  const recordsColumn = table === 'entity' ? RECORDS_COLUMN : -1;
  const values = new Float64Array(columns.length);

  const read = (id: number, payload: Uint8Array): void => {
    for (let slot = 0; slot < values.length; slot++) values[slot] = NaN;
    const hasLongHeader = payload[0]! >= 0x80;
    const bodyStart = hasLongHeader ? (payload[0]! & 0x7f) * 0x80 + payload[1]! : payload[0]!;
    // After its own size, the header has a NULL for the rowid.
    let header = hasLongHeader ? 3 : 2;
    for (let column = 0, at = bodyStart; column <= lastColumn && header < bodyStart; column++) {
      let serialType = 0;
      for (let byte = 0x80; byte >= 0x80;)
        serialType = serialType * 0x80 + ((byte = payload[header++]!) & 0x7f);
      const slot = slots[column]!;
      const isString = serialType >= FIRST_STRING_TYPE;
      if (slot >= 0) {
        const isIdList = isString && column === recordsColumn;
        values[slot] = isIdList ? firstRecordId(payload, at) : readNumber(payload, at, serialType);
      }
      at += isString ? (serialType - FIRST_STRING_TYPE) >>> 1 : (INTEGER_BYTES[serialType] ?? 8);
    }
    visit(id, values);
  };
  return snapshot.store.scan(table, firstId, lastId, read, snapshot.pause);
}

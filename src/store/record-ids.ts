/** `_records` is one id, or a BLOB of the steps from each id to the next, with the sign in bit 0. */
import type { RowEncoder, SqlValue } from './pages/row-codec.ts';
import { VarintReader, writeVarint } from './pages/varint.ts';

export type RecordIds = number | readonly number[];

let scratch = new DataView(new ArrayBuffer(1024));

export function encodeRecordIds(row: RowEncoder, column: number, ids: RecordIds): void {
  if (typeof ids === 'number') return row.number(column, ids);
  if (ids.length <= 1) return row.number(column, ids[0]);
  if (scratch.byteLength < ids.length * 5) scratch = new DataView(new ArrayBuffer(ids.length * 10));
  let length = 0;
  let previous = 0;
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i]!;
    length = writeVarint(scratch, length, id >= previous ? (id - previous) * 2 : (previous - id) * 2 + 1);
    previous = id;
  }
  row.blob(column, scratch, length);
}

export function decodeRecordIds(value: SqlValue): number[] {
  if (typeof value === 'number') return [value];
  if (!(value instanceof Uint8Array)) return [];
  const ids: number[] = [];
  for (let reader = new VarintReader(value), id = 0; reader.at < value.length;) {
    const step = reader.next();
    ids.push((id += step % 2 === 0 ? step / 2 : -(step - 1) / 2));
  }
  return ids;
}

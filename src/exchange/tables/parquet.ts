import { gunzipSync, gzipSync } from 'fflate';
import { decompress as unzstd } from 'fzstd';
import { parquetReadObjects } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import type { Attributes } from '../../entities/log-event.ts';
import type { FieldValue } from '../../formats/record.ts';

/** A column of mixed values, lists or dictionaries is stored as JSON. */
function columnType(values: FieldValue[]): 'STRING' | 'BOOLEAN' | 'INT64' | 'DOUBLE' | 'JSON' {
  const known = values.filter((value) => value !== null);
  if (known.every((value) => typeof value === 'string')) return 'STRING';
  if (known.every((value) => typeof value === 'boolean')) return 'BOOLEAN';
  if (known.every((value) => Number.isSafeInteger(value))) return 'INT64';
  return known.every((value) => typeof value === 'number') ? 'DOUBLE' : 'JSON';
}

export function writeParquet(columns: string[], rows: FieldValue[][], isZipped: boolean): ArrayBuffer {
  const columnData = columns.map((name, index) => {
    const values = rows.map((row) => row[index] ?? null);
    const type = columnType(values);
    const data =
      type === 'INT64' ? values.map((value) => (typeof value === 'number' ? BigInt(value) : null)) : values;
    return { name, type, data };
  });
  return parquetWriteBuffer({
    columnData,
    codec: isZipped ? 'GZIP' : 'SNAPPY',
    compressors: { GZIP: (page) => gzipSync(page, { mtime: 0 }) },
  });
}

function plainValue(value: unknown): FieldValue {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? null : value.toISOString();
  if (value instanceof Uint8Array)
    return Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('');
  if (Array.isArray(value)) return value.map(plainValue);
  return typeof value === 'object' && value !== null ? plainRow(value) : null;
}

const plainRow = (row: object): Attributes =>
  Object.fromEntries(Object.entries(row).map(([name, value]) => [name, plainValue(value)]));

/** By default a decoder drops a byte order mark that begins a value. */
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

export async function readParquet(file: ArrayBuffer): Promise<Attributes[]> {
  const rows = await parquetReadObjects({
    file,
    parsers: { stringFromBytes: (bytes) => bytes && utf8.decode(bytes) },
    compressors: {
      GZIP: (input, length) => gunzipSync(input, { out: new Uint8Array(length) }),
      ZSTD: (input, length) => unzstd(input, new Uint8Array(length)),
    },
  });
  return rows.map(plainRow);
}

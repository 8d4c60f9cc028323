import { VarintReader, varintLength, writeVarint } from './varint.ts';

export type SqlValue = number | string | Uint8Array | null;

const utf8Encoder = new TextEncoder();
const utf8Decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Below this length a loop is faster than a call into the runtime. */
const SHORT_BYTES = 96;
/** Room before the body for the header, so that a finished row is contiguous. */
const BODY_START = 512;
const INTEGER_BYTES = [0, 1, 2, 3, 4, 6, 8];

export function copyBytes(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): void {
  if (end - start > SHORT_BYTES * 2) to.set(from.subarray(start, end), at);
  else for (let i = start; i < end; i++) to[at++] = from[i]!;
}

/**
 * Builds one row in SQLite's record format. Columns are given in rising order, counted from 0
 * after the rowid; those passed over are NULL. After `finish`, the row is `bytes[start..end]`.
 */
export class RowEncoder {
  bytes = new Uint8Array(4096);
  start = 0;
  end = BODY_START;
  /** 1 for each column that any row has filled. */
  readonly usedColumns = new Uint8Array(64);
  private view = new DataView(this.bytes.buffer);
  private readonly header = new Uint8Array(BODY_START);
  private headerLength = 0;
  private nextColumn = 0;

  begin(): this {
    this.end = BODY_START;
    this.headerLength = 0;
    // The rowid's own column is stored as NULL.
    this.nextColumn = -1;
    return this;
  }

  /** NaN is NULL. */
  number(column: number, value: number | undefined): void {
    if (value === undefined || value !== value) return;
    this.reserve(8);
    const { view, end } = this;
    if (value === (value | 0)) {
      if (value >= -0x80 && value < 0x80) {
        view.setInt8(end, value);
        this.declare(column, 1, 1);
      } else if (value >= -0x8000 && value < 0x8000) {
        view.setInt16(end, value);
        this.declare(column, 2, 2);
      } else {
        view.setInt32(end, value);
        this.declare(column, 4, 4);
      }
    } else if (!Number.isSafeInteger(value)) {
      view.setFloat64(end, value);
      this.declare(column, 7, 8);
    } else if (Math.abs(value) < 2 ** 47) {
      view.setInt16(end, Math.floor(value / 2 ** 32));
      view.setUint32(end + 2, value >>> 0);
      this.declare(column, 5, 6);
    } else {
      view.setBigInt64(end, BigInt(value));
      this.declare(column, 6, 8);
    }
  }

  text(column: number, value: string | undefined): void {
    if (value === undefined) return;
    this.reserve(value.length * 3);
    const { bytes, end } = this;
    let length = 0;
    if (value.length < SHORT_BYTES) {
      for (let code; length < value.length && (code = value.charCodeAt(length)) < 0x80; length++) {
        bytes[end + length] = code;
      }
    }
    if (length < value.length) length = utf8Encoder.encodeInto(value, bytes.subarray(end)).written;
    this.declare(column, length * 2 + 13, length);
  }

  blob(column: number, value: Uint8Array | undefined, length = value?.length ?? 0): void {
    if (value === undefined) return;
    this.reserve(length);
    copyBytes(value, 0, length, this.bytes, this.end);
    this.declare(column, length * 2 + 12, length);
  }

  value(column: number, value: SqlValue | undefined): void {
    if (typeof value === 'number') this.number(column, value);
    else if (typeof value === 'string') this.text(column, value);
    else if (value) this.blob(column, value);
  }

  finish(): this {
    if (this.headerLength === 0) this.header[this.headerLength++] = 0;
    const size = this.headerLength + varintLength(this.headerLength + 1);
    this.start = BODY_START - size;
    copyBytes(this.header, 0, this.headerLength, this.bytes, writeVarint(this.bytes, this.start, size));
    return this;
  }

  /** The finished row, valid until the next `begin`. */
  get payload(): Uint8Array {
    return this.bytes.subarray(this.start, this.end);
  }

  private declare(column: number, serialType: number, byteCount: number): void {
    const { header } = this;
    let at = this.headerLength;
    for (let skipped = this.nextColumn; skipped < column; skipped++) header[at++] = 0;
    this.headerLength = writeVarint(header, at, serialType);
    this.nextColumn = column + 1;
    this.usedColumns[column] = 1;
    this.end += byteCount;
  }

  private reserve(byteCount: number): void {
    if (this.end + byteCount <= this.bytes.length) return;
    const larger = new Uint8Array((this.end + byteCount) * 2);
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

/** The values of a row that `RowEncoder` made, without the rowid's column. */
export function decodeRow(payload: Uint8Array): SqlValue[] {
  const header = new VarintReader(payload);
  const bodyStart = header.next();
  const values: SqlValue[] = [];
  header.next();
  for (let at = bodyStart; header.at < bodyStart;) {
    const serialType = header.next();
    const length = serialType >= 12 ? (serialType - 12) >> 1 : (INTEGER_BYTES[serialType] ?? 8);
    values.push(serialType === 0 ? null : decodeValue(serialType, payload.subarray(at, at + length)));
    at += length;
  }
  return values;
}

function decodeValue(serialType: number, bytes: Uint8Array): SqlValue {
  if (serialType >= 12) return serialType % 2 === 1 ? utf8Decoder.decode(bytes) : bytes.slice();
  if (serialType === 7) return new DataView(bytes.buffer, bytes.byteOffset).getFloat64(0);
  return bytes.reduce((value, byte, i) => (i === 0 ? (byte << 24) >> 24 : value * 256 + byte), 0);
}

import { VarintReader, varintLength, writeVarint } from './varint.ts';

export type SqlValue = number | string | Uint8Array | null;

const utf8Encoder = new TextEncoder();
const utf8Decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Below this length a loop is faster than a call into the runtime. */
const SHORT_BYTES = 400;
/** Room before the body for the header, so that a finished row is contiguous. */
const BODY_START = 512;
const INTEGER_BYTES = [0, 1, 2, 3, 4, 6, 8];

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const bytesOf = (view: DataView, start: number, end: number): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset + start, end - start);

export function copyBytes(from: DataView, start: number, end: number, to: DataView, at: number): void {
  const shift = at - start;
  if (end - start > SHORT_BYTES) {
    bytesOf(to, at, end + shift).set(bytesOf(from, start, end));
  } else if (end - start < 4) {
    for (let i = start; i < end; i++) to.setUint8(i + shift, from.getUint8(i));
  } else {
    const last = end - 4;
    for (let i = start; i < last; i += 4) to.setInt32(i + shift, from.getInt32(i, true), true);
    to.setInt32(last + shift, from.getInt32(last, true), true);
  }
}

/**
 * Builds one row in SQLite's record format. Columns are given in rising order, counted from 0
 * after the rowid; those passed over are NULL. After `finish`, the row is `view` from `start` to `end`.
 */
export class RowEncoder {
  view = new DataView(new ArrayBuffer(4096));
  start = 0;
  end = BODY_START;
  /** 1 for each column that any row has filled. */
  readonly usedColumns = new Uint8Array(64);
  /** A number always fits: only text and blobs ask for room, and they leave this much spare. */
  private limit = 4096 - BODY_START;
  private readonly header = new DataView(new ArrayBuffer(BODY_START));
  private headerLength = 0;
  private nextColumn = 0;

  begin(): this {
    // NULL's type is 0, so a column is passed over by stepping past it.
    for (let at = 0; at < this.headerLength; at += 4) this.header.setInt32(at, 0);
    this.end = BODY_START;
    this.headerLength = 0;
    // The rowid's own column is stored as NULL.
    this.nextColumn = -1;
    return this;
  }

  /** NaN is NULL. */
  number(column: number, value: number | undefined): void {
    if (value === undefined) return;
    const integer = value | 0;
    if (integer !== value) return this.wideNumber(column, value);
    const byteCount = integer === (integer << 24) >> 24 ? 1 : integer === (integer << 16) >> 16 ? 2 : 4;
    this.view.setInt32(this.end, integer << (32 - 8 * byteCount));
    this.declare(column, byteCount, byteCount);
  }

  text(column: number, value: string | undefined): void {
    if (value === undefined) return;
    const characterCount = value.length;
    if (this.end + characterCount * 3 > this.limit) this.grow(characterCount * 3);
    const { view, end } = this;
    let length = 0;
    if (characterCount < SHORT_BYTES) {
      for (let code; length < characterCount && (code = value.charCodeAt(length)) < 0x80; length++) {
        view.setUint8(end + length, code);
      }
    }
    if (length < characterCount)
      length = utf8Encoder.encodeInto(value, bytesOf(view, end, this.limit)).written;
    this.declare(column, length * 2 + 13, length);
  }

  blob(column: number, value: DataView, length: number): void {
    if (this.end + length > this.limit) this.grow(length);
    copyBytes(value, 0, length, this.view, this.end);
    this.declare(column, length * 2 + 12, length);
  }

  value(column: number, value: SqlValue | undefined): void {
    if (typeof value === 'number') this.number(column, value);
    else if (typeof value === 'string') this.text(column, value);
    else if (value) this.blob(column, viewOf(value), value.length);
  }

  finish(): this {
    const length = this.headerLength || 1;
    const size = length + varintLength(length + 1);
    this.start = BODY_START - size;
    copyBytes(this.header, 0, length, this.view, writeVarint(this.view, this.start, size));
    return this;
  }

  /** The finished row, valid until the next `begin`. */
  get payload(): Uint8Array {
    return bytesOf(this.view, this.start, this.end);
  }

  private wideNumber(column: number, value: number): void {
    const { view, end } = this;
    if (value === Math.floor(value) && Math.abs(value) < 2 ** 47) {
      view.setInt16(end, Math.floor(value / 2 ** 32));
      view.setUint32(end + 2, value >>> 0);
      this.declare(column, 5, 6);
    } else if (Number.isSafeInteger(value)) {
      view.setBigInt64(end, BigInt(value));
      this.declare(column, 6, 8);
    } else if (!Number.isNaN(value)) {
      view.setFloat64(end, value);
      this.declare(column, 7, 8);
    }
  }

  private declare(column: number, serialType: number, byteCount: number): void {
    this.headerLength = writeVarint(this.header, this.headerLength + column - this.nextColumn, serialType);
    this.nextColumn = column + 1;
    this.usedColumns[column] = 1;
    this.end += byteCount;
  }

  private grow(byteCount: number): void {
    this.limit = (this.end + byteCount) * 2;
    const larger = new DataView(new ArrayBuffer(this.limit + BODY_START));
    copyBytes(this.view, 0, this.end, larger, 0);
    this.view = larger;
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

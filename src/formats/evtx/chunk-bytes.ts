export const CHUNK_BYTES = 65_536;

/** Damage that costs one record. */
export class EvtxError extends Error {
  override name = 'EvtxError';
}

const KEPT_LENGTHS = 256;
/** Most strings are short, and an array for each would cost more than the string. */
const unitsByLength = Array.from<number[] | undefined>({ length: KEPT_LENGTHS });

/** One 64 KiB chunk. Every offset in binary XML counts from its start. */
export class ChunkBytes {
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  u8(at: number): number {
    return this.view.getUint8(at);
  }

  u16(at: number): number {
    return this.view.getUint16(at, true);
  }

  u32(at: number): number {
    return this.view.getUint32(at, true);
  }

  /** UTF-16 text without the NULs that end it. */
  utf16(at: number, unitCount: number): string {
    const { view } = this;
    if (at + 2 * unitCount > this.bytes.length)
      throw new EvtxError('a string runs past the end of the chunk');
    let length = unitCount;
    while (length > 0 && view.getUint16(at + 2 * length - 2) === 0) length--;
    const units = length < KEPT_LENGTHS ? (unitsByLength[length] ??= new Array<number>(length).fill(0)) : [];
    for (let i = 0; i < length; i++) units[i] = view.getUint16(at + 2 * i, true);
    return String.fromCharCode.apply(null, units);
  }
}

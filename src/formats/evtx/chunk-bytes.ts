export const CHUNK_BYTES = 65_536;

/** Damage that costs one record. */
export class EvtxError extends Error {
  override name = 'EvtxError';
}

/** One 64 KiB chunk. Every offset in binary XML counts from its start. */
export class ChunkBytes {
  readonly view: DataView;
  private readonly evenUnits: Uint16Array;
  private readonly oddUnits: Uint16Array;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // Strings are not aligned, and a Uint16Array must be.
    this.evenUnits = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length >> 1);
    const shifted = bytes.slice(1);
    this.oddUnits = new Uint16Array(shifted.buffer, 0, shifted.length >> 1);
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
    const units = at & 1 ? this.oddUnits : this.evenUnits;
    const start = at >> 1;
    let end = start + unitCount;
    if (end > units.length) throw new EvtxError('a string runs past the end of the chunk');
    while (end > start && units[end - 1] === 0) end--;
    return String.fromCharCode.apply(null, units.subarray(start, end) as unknown as number[]);
  }
}

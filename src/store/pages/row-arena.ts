import { copyBytes } from './row-codec.ts';
import { VarintReader, writeVarint } from './varint.ts';

const FIRST_BLOCK_BYTES = 2 ** 14;
const BLOCK_BYTES = 2 ** 22;

/** Encoded rows by index, for rows that are finished out of order or amended. Off the JS heap. */
export class RowArena {
  private readonly blocks: Uint8Array[] = [];
  private block = new Uint8Array(0);
  private used = 0;
  /** Block and offset of each row, plus one so that zero means no row. */
  private places = new Float64Array(256);

  put(index: number, bytes: Uint8Array, start: number, end: number): void {
    const needed = end - start + 5;
    if (this.used + needed > this.block.length) {
      const usual = Math.min(BLOCK_BYTES, FIRST_BLOCK_BYTES * 4 ** this.blocks.length);
      this.blocks.push((this.block = new Uint8Array(Math.max(usual, needed))));
      this.used = 0;
    }
    if (index >= this.places.length) {
      const larger = new Float64Array(Math.ceil(index * 1.5));
      larger.set(this.places);
      this.places = larger;
    }
    this.places[index] = (this.blocks.length - 1) * 2 ** 32 + this.used + 1;
    const at = writeVarint(this.block, this.used, end - start);
    copyBytes(bytes, start, end, this.block, at);
    this.used = at + end - start;
  }

  /** Calls `visit` with the row's place, if there is such a row. */
  read<T>(index: number, visit: (bytes: Uint8Array, start: number, end: number) => T): T | undefined {
    const place = (this.places[index] ?? 0) - 1;
    if (place < 0) return undefined;
    const reader = new VarintReader(this.blocks[Math.floor(place / 2 ** 32)]!, place >>> 0);
    const length = reader.next();
    return visit(reader.bytes, reader.at, reader.at + length);
  }
}

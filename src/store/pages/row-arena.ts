import { copyBytes } from './row-codec.ts';

const FIRST_BLOCK_BYTES = 2 ** 14;
const BLOCK_BYTES = 2 ** 22;
const LENGTH_BYTES = 4;

/** Encoded rows by index, for rows that are finished out of order or amended. Off the JS heap. */
export class RowArena {
  private readonly blocks: DataView[] = [];
  private block = new DataView(new ArrayBuffer(0));
  private free = 0;
  private used = 0;
  /** For each row its block, counted from 1 so that 0 means no row, and its offset. */
  private places = new Int32Array(512);

  put(index: number, row: DataView, start: number, end: number): void {
    const needed = LENGTH_BYTES + end - start;
    if (needed > this.free) {
      this.free = Math.max(needed, Math.min(BLOCK_BYTES, FIRST_BLOCK_BYTES * 4 ** this.blocks.length));
      this.blocks.push((this.block = new DataView(new ArrayBuffer(this.free))));
      this.used = 0;
    }
    if (2 * index >= this.places.length) {
      const larger = new Int32Array(4 * index);
      larger.set(this.places);
      this.places = larger;
    }
    this.places[2 * index] = this.blocks.length;
    this.places[2 * index + 1] = this.used;
    this.block.setInt32(this.used, end - start, true);
    copyBytes(row, start, end, this.block, this.used + LENGTH_BYTES);
    this.used += needed;
    this.free -= needed;
  }

  /** Calls `visit` with the row's place, if there is such a row. */
  read<T>(index: number, visit: (row: DataView, start: number, end: number) => T): T | undefined {
    const blockNumber = this.places[2 * index];
    if (!blockNumber) return undefined;
    const block = this.blocks[blockNumber - 1]!;
    const start = this.places[2 * index + 1]! + LENGTH_BYTES;
    return visit(block, start, start + block.getInt32(start - LENGTH_BYTES, true));
  }
}

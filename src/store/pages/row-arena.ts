import type { LeafWriter } from './leaves.ts';
import { bytesOf, copyBytes } from './row-codec.ts';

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

  get(index: number): Uint8Array | undefined {
    const block = this.blockOf(index);
    const start = this.places[2 * index + 1]! + LENGTH_BYTES;
    return block && bytesOf(block, start, start + block.getInt32(start - LENGTH_BYTES, true));
  }

  /** Writes the rows that lie among `count` indexes from `first`. Index 0 has the id `firstId`. */
  copyTo(leaves: LeafWriter, firstId: number, first: number, count: number): void {
    const end = Math.min(first + count, this.places.length / 2);
    for (let index = first; index < end; index++) {
      const block = this.blockOf(index);
      const start = this.places[2 * index + 1]! + LENGTH_BYTES;
      if (block)
        leaves.add(firstId + index, block, start, start + block.getInt32(start - LENGTH_BYTES, true));
    }
  }

  private blockOf(index: number): DataView | undefined {
    const blockNumber = this.places[2 * index];
    return blockNumber ? this.blocks[blockNumber - 1] : undefined;
  }
}

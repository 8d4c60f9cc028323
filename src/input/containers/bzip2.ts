import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { BlobCursor } from '../chunks.ts';
import type { ByteSink } from './container.ts';

const BLOCK_UNIT = 100_000;
/** More than the largest block takes, so that one can be decoded without waiting for input. */
const LOOK_AHEAD_BYTES = 12 * BLOCK_UNIT;

/** The package's own entry point needs Node's streams, so its block decoder is driven directly. */
export async function decompress(blob: Blob, write: ByteSink): Promise<void> {
  const cursor = new BlobCursor(blob);
  let input: Uint8Array = new Uint8Array();
  let bit = 0;
  const bits = (count: number | null): number => {
    if (count === null) bit = (bit + 7) & ~7;
    if (bit + (count ?? 0) > input.length * 8) throw new Error('it ends early');
    let value = 0;
    for (const end = bit + (count ?? 0); bit < end; bit++)
      value = (value << 1) | ((input[bit >> 3]! >> (7 - (bit & 7))) & 1);
    return value;
  };

  const output = new Uint8Array(BLOCK_UNIT);
  let filled = 0;
  const flush = (): void => {
    write(output.subarray(0, filled));
    filled = 0;
  };
  const put = (byte: number): void => {
    output[filled++] = byte;
    if (filled === output.length) flush();
  };

  const work = new Int32Array(9 * BLOCK_UNIT);
  let blockBytes = 0;
  let crc: number | null = null;
  while (crc !== null || cursor.position < blob.size) {
    input = await cursor.peek(LOOK_AHEAD_BYTES);
    if (crc === null) blockBytes = bzip2.header(bits) * BLOCK_UNIT;
    try {
      crc = bzip2.decompress(bits, put, work, blockBytes, crc ?? 0);
    } catch (error) {
      throw error instanceof Error && error.name === 'Bzip2Error'
        ? new Error('a block cannot be decoded')
        : error;
    }
    flush();
    cursor.position += bit >> 3;
    bit &= 7;
  }
}

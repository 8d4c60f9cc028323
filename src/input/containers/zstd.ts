import { Decompress } from 'fzstd';
import { createXXHash64 } from 'hash-wasm';
import { BlobCursor, littleEndian } from '../chunks.ts';
import { describeBytes, LIMITS } from '../limits.ts';
import { type ByteSink, Refusal } from './container.ts';

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const RUN_LENGTH_BLOCK = 1;

async function takeFrameHeader(cursor: BlobCursor): Promise<{ header: Uint8Array; hasChecksum: boolean }> {
  const [flags = 0, windowCode = 0] = (await cursor.peek(6)).subarray(4);
  const isOneSegment = (flags & 32) !== 0;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : Number(isOneSegment);
  const dictionaryBytes = (1 << (flags & 3)) >> 1;
  const header = await cursor.take((isOneSegment ? 5 : 6) + dictionaryBytes + sizeBytes);
  const windowBytes = isOneSegment
    ? littleEndian(header.subarray(-sizeBytes))
    : 2 ** (10 + (windowCode >> 3));
  if (windowBytes > LIMITS.zstdWindowBytes) {
    throw new Refusal(`It needs a zstd window past the limit of ${describeBytes(LIMITS.zstdWindowBytes)}.`);
  }
  return { header, hasChecksum: (flags & 4) !== 0 };
}

/** Feeds fzstd a block at a time, since it neither shows where a frame ends nor checks its sum. */
export async function decompress(blob: Blob, write: ByteSink): Promise<void> {
  const cursor = new BlobCursor(blob);
  const hash = await createXXHash64();
  let isIntact = true;
  while (cursor.position < blob.size) {
    const magic = littleEndian(await cursor.peek(4));
    if (magic >>> 4 === SKIPPABLE_MAGIC) {
      const skipped = littleEndian((await cursor.take(8)).subarray(4));
      cursor.position += skipped;
      continue;
    }
    if (magic !== FRAME_MAGIC) throw new Error('something else follows its last frame');
    const { header, hasChecksum } = await takeFrameHeader(cursor);
    hash.init();
    const frame = new Decompress((bytes) => {
      hash.update(bytes);
      write(bytes);
    });
    frame.push(header);
    for (let isLast = false; !isLast;) {
      const head = littleEndian(await cursor.peek(3));
      isLast = (head & 1) === 1;
      const contentBytes = ((head >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : head >> 3;
      const block = await cursor.take(3 + contentBytes + (isLast && hasChecksum ? 4 : 0));
      frame.push(block, isLast);
      if (isLast && hasChecksum)
        isIntact &&= littleEndian(block.subarray(-4)) === parseInt(hash.digest().slice(8), 16);
    }
  }
  if (!isIntact) throw new Error('its checksum does not match');
}

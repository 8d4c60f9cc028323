/** Chromium can lose a pending read of `blob.stream()` to the garbage collector, so these read slices. */
import { readBytes } from './chunks.ts';

const SLICE_BYTES = 4 * 2 ** 20;
const CHUNK_BYTES = 256 * 1024;

/** The bytes of a blob, with `see` called on each chunk as it passes. */
export function streamOf(
  blob: Blob,
  see?: (chunk: Uint8Array) => void,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  let start = 0;
  return new ReadableStream({
    async pull(controller) {
      const bytes = await readBytes(blob, start, (start += SLICE_BYTES));
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
        const chunk = bytes.slice(at, at + CHUNK_BYTES);
        see?.(chunk);
        controller.enqueue(chunk);
      }
      if (start >= blob.size) controller.close();
    },
  });
}

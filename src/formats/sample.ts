import { readBytes } from '../input/chunks.ts';
import { linesOf, recordText, SAMPLE_BYTES } from './lines.ts';
import type { Sample } from './record.ts';

/** The start of UTF-8 text. */
export async function sampleOf(name: string, content: Blob): Promise<Sample> {
  let start = 0;
  let bytes = await readBytes(content, 0, SAMPLE_BYTES);
  // A log that was truncated under its writer starts with a hole, which can be of any length.
  while (start + bytes.length < content.size && bytes[0] === 0) {
    const filled = bytes.findIndex((byte) => byte !== 0);
    start += filled < 0 ? bytes.length : filled;
    bytes = await readBytes(content, start, start + SAMPLE_BYTES);
  }
  const lines = linesOf(bytes, start + bytes.length === content.size);
  return { name, bytes, text: recordText(bytes), lines };
}

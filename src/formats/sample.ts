import { readBytes } from '../input/chunks.ts';
import { LIMITS } from '../input/limits.ts';
import { linesOf, recordText, SAMPLE_BYTES } from './lines.ts';
import type { Sample } from './record.ts';

/** JSON and XML may have all their records on one line. */
const RECORD_BOUNDARY = /\}\s*,?\s*\{|></;

/** The start of UTF-8 text. */
export async function sampleOf(name: string, content: Blob): Promise<Sample> {
  let start = 0;
  for (let size = SAMPLE_BYTES; ;) {
    const bytes = await readBytes(content, start, start + size);
    const isWhole = start + bytes.length === content.size;
    if (bytes[0] === 0 && !isWhole) {
      // A log that was truncated under its writer starts with a hole, which can be of any length.
      const filled = bytes.findIndex((byte) => byte !== 0);
      start += filled < 0 ? bytes.length : filled;
      continue;
    }
    const sample = { name, bytes, text: recordText(bytes), lines: linesOf(bytes, isWhole) };
    if (isWhole || sample.lines.length > 1 || size > LIMITS.recordBytes || RECORD_BOUNDARY.test(sample.text))
      return sample;
    size *= 9;
  }
}

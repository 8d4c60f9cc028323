/** Finds the chunks of a file and the records of a chunk, trusting no count in any header. */
import { CHUNK_BYTES, ChunkBytes } from './chunk-bytes.ts';

export const FILE_HEADER_BYTES = 4096;
export const CHUNK_HEADER_BYTES = 512;
export const RECORD_HEADER_BYTES = 24;
export const RECORD_TRAILER_BYTES = 4;
export const FILE_SIGNATURE = 'ElfFile\0';
export const CHUNK_SIGNATURE = 'ElfChnk\0';

const RECORD_SIGNATURE = 0x2a2a;
const FREE_SPACE_OFFSET_AT = 48;
const BLOCKS_PER_READ = 32;

export const hasSignature = (bytes: Uint8Array, at: number, signature: string): boolean =>
  String.fromCharCode(...bytes.subarray(at, at + signature.length)) === signature;

const bytesOf = async (content: Blob, start: number, size: number): Promise<Uint8Array> =>
  new Uint8Array(await content.slice(start, start + size).arrayBuffer());

export const recordNumberAt = (view: DataView, at: number): number =>
  view.getUint32(at + 8, true) + view.getUint32(at + 12, true) * 2 ** 32;

/** The number of the block's first record, or undefined for a block that is not a chunk. */
function firstRecordNumber(head: Uint8Array): number | undefined {
  if (head.length < CHUNK_HEADER_BYTES + RECORD_HEADER_BYTES) return undefined;
  const view = new DataView(head.buffer);
  if (view.getUint32(CHUNK_HEADER_BYTES, true) === RECORD_SIGNATURE)
    return recordNumberAt(view, CHUNK_HEADER_BYTES);
  return hasSignature(head, 0, CHUNK_SIGNATURE) ? Number(view.getBigUint64(24, true)) : undefined;
}

export interface ChunkSurvey {
  /** Oldest first: a full log wraps around and overwrites its first chunks. */
  offsets: number[];
  /** Blocks that are no chunk although one follows them. Unused space at the end is normal. */
  lostOffsets: number[];
}

export async function surveyChunks(content: Blob, firstOffset: number): Promise<ChunkSurvey> {
  const blocks: { offset: number; first: number | undefined }[] = [];
  for (let start = firstOffset; start < content.size; start += BLOCKS_PER_READ * CHUNK_BYTES) {
    // One large read costs less than a small one for each block.
    const window = await bytesOf(content, start, BLOCKS_PER_READ * CHUNK_BYTES);
    for (let at = 0; at < window.length; at += CHUNK_BYTES) {
      const head = window.slice(at, at + CHUNK_HEADER_BYTES + RECORD_HEADER_BYTES);
      blocks.push({ offset: start + at, first: firstRecordNumber(head) });
    }
  }
  const used = blocks.slice(0, blocks.findLastIndex(({ first }) => first !== undefined) + 1);
  for (const block of used) {
    // The start of this block is destroyed, but records further in may have survived.
    block.first ??= spansOf(new ChunkBytes(await bytesOf(content, block.offset, CHUNK_BYTES)), false).find(
      ({ recordNumber }) => recordNumber !== undefined,
    )?.recordNumber;
  }
  return {
    offsets: used
      .flatMap(({ offset, first }) => (first === undefined ? [] : [{ offset, first }]))
      .sort((a, b) => a.first - b.first)
      .map(({ offset }) => offset),
    lostOffsets: used.filter(({ first }) => first === undefined).map(({ offset }) => offset),
  };
}

/** The chunks at `offsets`, with neighbours fetched in one read. */
export async function* readChunks(
  content: Blob,
  offsets: readonly number[],
): AsyncGenerator<{ offset: number; bytes: Uint8Array }> {
  let windowStart = 0;
  let window: Uint8Array = new Uint8Array();
  for (const [index, offset] of offsets.entries()) {
    if (offset < windowStart || offset >= windowStart + window.length) {
      let count = 1;
      while (count < BLOCKS_PER_READ && offsets[index + count] === offset + count * CHUNK_BYTES) count++;
      windowStart = offset;
      window = await bytesOf(content, offset, count * CHUNK_BYTES);
    }
    yield { offset, bytes: window.subarray(offset - windowStart, offset - windowStart + CHUNK_BYTES) };
  }
}

/** Where the header says that the records end, if it can be believed. */
export function declaredEnd(chunk: ChunkBytes): number | undefined {
  const end = chunk.u32(FREE_SPACE_OFFSET_AT);
  const isPlausible = end >= CHUNK_HEADER_BYTES && end <= CHUNK_BYTES;
  return isPlausible && hasSignature(chunk.bytes, 0, CHUNK_SIGNATURE) ? end : undefined;
}

/** The size of the record that starts at `at`, or 0 when none does. */
function recordSizeAt(chunk: ChunkBytes, at: number): number {
  if (at + RECORD_HEADER_BYTES > chunk.bytes.length || chunk.u32(at) !== RECORD_SIGNATURE) return 0;
  const size = chunk.u32(at + 4);
  if (size <= RECORD_HEADER_BYTES + RECORD_TRAILER_BYTES || at + size > chunk.bytes.length) return 0;
  return chunk.u32(at + size - RECORD_TRAILER_BYTES) === size ? size : 0;
}

export interface Span {
  at: number;
  size: number;
  /** Absent for bytes that should hold records and do not. */
  recordNumber?: number;
}

export function spansOf(chunk: ChunkBytes, isDirty: boolean): Span[] {
  const declared = declaredEnd(chunk);
  const end = Math.min(declared ?? CHUNK_BYTES, chunk.bytes.length);
  const spans: Span[] = [];
  let at = CHUNK_HEADER_BYTES;
  let latest = -1;
  while (at < end) {
    const size = recordSizeAt(chunk, at);
    if (size > 0) {
      const recordNumber = recordNumberAt(chunk.view, at);
      // With no header to say where the slack begins, an older record shows it.
      if (declared === undefined && recordNumber <= latest) break;
      spans.push({ at, size, recordNumber });
      latest = recordNumber;
      at += size;
      continue;
    }
    const start = at;
    while (at < end && recordSizeAt(chunk, at) === 0) at++;
    const isPadding = chunk.bytes.subarray(start, at).every((byte) => byte === 0);
    if (!isPadding) spans.push({ at: start, size: at - start });
  }
  if (declared === undefined && spans.at(-1)?.recordNumber === undefined) spans.pop();

  // A log that was never closed can hold records that its chunk's header does not count yet.
  while (isDirty && recordSizeAt(chunk, at) > 0 && recordNumberAt(chunk.view, at) === latest + 1) {
    const size = recordSizeAt(chunk, at);
    spans.push({ at, size, recordNumber: ++latest });
    at += size;
  }
  return spans;
}

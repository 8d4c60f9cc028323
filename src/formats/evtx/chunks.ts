/** Finds the chunks of a file and the records of a chunk, trusting no count in any header. */
import { readBytes, readChunks as readPieces } from '../../input/chunks.ts';
import { CHUNK_BYTES, ChunkBytes } from './chunk-bytes.ts';

export const FILE_HEADER_BYTES = 4096;
export const CHUNK_HEADER_BYTES = 512;
export const RECORD_HEADER_BYTES = 24;
export const RECORD_TRAILER_BYTES = 4;
export const FILE_SIGNATURE = 'ElfFile\0';
export const CHUNK_SIGNATURE = 'ElfChnk\0';

const RECORD_SIGNATURE = 0x2a2a;
const FREE_SPACE_OFFSET_AT = 48;

interface Block {
  offset: number;
  bytes: Uint8Array;
}

export const hasSignature = (bytes: Uint8Array, at: number, signature: string): boolean =>
  String.fromCharCode(...bytes.subarray(at, at + signature.length)) === signature;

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
  for await (const { offset, bytes } of readBlocks(content, firstOffset, content.size)) {
    blocks.push({ offset, first: firstRecordNumber(bytes) });
  }
  const used = blocks.slice(0, blocks.findLastIndex(({ first }) => first !== undefined) + 1);
  for (const block of used) {
    // The start of this block is destroyed, but records further in may have survived.
    block.first ??= spansOf(
      new ChunkBytes(await readBytes(content, block.offset, block.offset + CHUNK_BYTES)),
      false,
    ).find(({ recordNumber }) => recordNumber !== undefined)?.recordNumber;
  }
  return {
    offsets: used
      .flatMap(({ offset, first }) => (first === undefined ? [] : [{ offset, first }]))
      .sort((a, b) => a.first - b.first)
      .map(({ offset }) => offset),
    lostOffsets: used.filter(({ first }) => first === undefined).map(({ offset }) => offset),
  };
}

/** The 64 KiB blocks of a range. One buffer is reused: a block is valid until the next is asked for. */
async function* readBlocks(content: Blob, start: number, end: number): AsyncGenerator<Block> {
  const bytes = new Uint8Array(CHUNK_BYTES);
  let offset = start;
  let filled = 0;
  for await (const piece of readPieces(content.slice(start, end))) {
    for (let at = 0; at < piece.length;) {
      const part = piece.subarray(at, at + CHUNK_BYTES - filled);
      bytes.set(part, filled);
      at += part.length;
      filled += part.length;
      if (filled < CHUNK_BYTES) continue;
      yield { offset, bytes };
      offset += CHUNK_BYTES;
      filled = 0;
    }
  }
  if (filled > 0) yield { offset, bytes: bytes.subarray(0, filled) };
}

/** The chunks at `offsets`, with neighbours fetched in one stream. */
export async function* readChunks(content: Blob, offsets: readonly number[]): AsyncGenerator<Block> {
  for (let index = 0; index < offsets.length;) {
    const start = offsets[index++]!;
    let end = start + CHUNK_BYTES;
    for (; offsets[index] === end; index++) end += CHUNK_BYTES;
    yield* readBlocks(content, start, end);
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
